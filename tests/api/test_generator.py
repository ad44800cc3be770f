"""The generated files are current, and the generator notices what it cannot handle."""

import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def generate(root: Path, *options: str) -> subprocess.CompletedProcess[str]:
    command = [sys.executable, "-B", "-m", "generate", "--root", str(root), *options]
    return subprocess.run(command, capture_output=True, text=True, check=False)


class Generator(unittest.TestCase):
    def setUp(self) -> None:
        self.copy = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.copy)
        shutil.copytree(ROOT / "include", self.copy / "include")

    def declare(self, declaration: str) -> None:
        with (self.copy / "include/dln/mesh.h").open("a") as header:
            header.write(declaration)

    def test_the_committed_files_are_current(self) -> None:
        result = generate(ROOT, "--check")
        self.assertEqual(result.returncode, 0, result.stderr)

    def test_a_new_function_is_drift_until_it_is_generated(self) -> None:
        self.assertEqual(generate(self.copy).returncode, 0)
        self.declare("/** Moves it. */\nDLN_API dln_status dln_mesh_move(dln_mesh *mesh);\n")
        result = generate(self.copy, "--check")
        self.assertEqual(result.returncode, 1)
        for name in "dln_c.f90", "capi.jl", "_capi.py", "api.md":
            self.assertIn(name, result.stderr)
        generate(self.copy)
        self.assertEqual(generate(self.copy, "--check").returncode, 0)

    def test_an_undocumented_function_is_refused(self) -> None:
        self.declare("DLN_API dln_status dln_mesh_move(dln_mesh *mesh);\n")
        self.assertIn("not a documented declaration", generate(self.copy).stderr)

    def test_a_type_of_no_fixed_width_is_refused(self) -> None:
        self.declare("/** Moves it. */\nDLN_API dln_status dln_mesh_move(long by);\n")
        self.assertIn("`long by`", generate(self.copy).stderr)

    def test_an_ambiguous_pointer_is_refused(self) -> None:
        self.declare("/** Both. */\nDLN_API dln_status dln_two(int64_t n, double *a, double *b);\n")
        self.assertIn("add `b` to LATER_ARRAYS", generate(self.copy).stderr)


if __name__ == "__main__":
    unittest.main()
