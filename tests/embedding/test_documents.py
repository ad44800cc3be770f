"""The code in the README and the guides is compiled and run against an installed prefix.

Each fenced block of C, Fortran or Python must be a whole program, unless the line before it is
`<!-- excerpt of PATH -->`. Then its lines must appear in that file, in the same order.
"""

import importlib.util
import re
import sys
import unittest

from harness import SOURCE, Prefix, is_on, run, scratch_folder

PAGES = ["README.md", "docs/tutorial.md", "docs/embedding.md", "docs/fortran.md"]
BLOCK = re.compile(
    r"^(?:<!-- excerpt of (\S+) -->\n+)?```(c|fortran|python)\n(.*?)^```$", re.MULTILINE | re.DOTALL
)
SUFFIXES = {"c": ".c", "fortran": ".f90", "python": ".py"}
STANDARDS = {"c": "-std=c99", "fortran": "-std=f2008"}


def python_with_numpy():
    if importlib.util.find_spec("numpy"):
        return sys.executable
    script = "source ./common.sh && source ./venv.sh && tool_venv"
    return run("bash", "-c", script, cwd=SOURCE / "scripts/lib").strip() + "/bin/python"


class Documents(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.prefix = Prefix()

    def check_excerpt(self, path, code):
        remaining = (line.strip() for line in (SOURCE / path).read_text().splitlines())
        for line in filter(None, map(str.strip, code.splitlines())):
            self.assertTrue(line in remaining, f"{path} lacks '{line}' at that point")

    def check_program(self, language, code):
        folder = scratch_folder()
        source = folder / f"program{SUFFIXES[language]}"
        source.write_text(code)
        if language == "python":
            library = self.prefix.lib / "libdln.so"
            package = SOURCE / "bindings/python"
            run(python_with_numpy(), source, cwd=folder, PYTHONPATH=package, DLN_LIBRARY=library)
        elif language == "fortran" and not is_on("DLN_BUILD_FORTRAN"):
            self.skipTest("DLN_BUILD_FORTRAN is off")
        else:
            program = self.prefix.compile(source, STANDARDS[language], "-Wall", "-Werror")
            run(program, cwd=folder)

    def test_every_block(self):
        for page in PAGES:
            text = (SOURCE / page).read_text()
            blocks = list(BLOCK.finditer(text))
            self.assertTrue(blocks, f"{page} has no code")
            for block in blocks:
                excerpt_of, language, code = block.groups()
                with self.subTest(page=page, line=text.count("\n", 0, block.start()) + 1):
                    if excerpt_of:
                        self.check_excerpt(excerpt_of, code)
                    else:
                        self.check_program(language, code)


if __name__ == "__main__":
    unittest.main()
