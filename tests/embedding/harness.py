"""What the embedding tests share: the build's settings, commands, and an installed prefix."""

import os
import re
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("DLN_BUILD_DIR", SOURCE / "build"))
CACHE = dict(re.findall(r"^(\w+):\w+=(.*)$", (BUILD / "CMakeCache.txt").read_text(), re.MULTILINE))
CMAKE = CACHE["CMAKE_COMMAND"]


def is_on(option: str) -> bool:
    return CACHE[option].upper() in ("1", "ON", "TRUE", "YES", "Y")


needs_fortran = unittest.skipUnless(is_on("DLN_BUILD_FORTRAN"), "DLN_BUILD_FORTRAN is off")


def attempt(
    *command: object, cwd: Path | None = None, **environment: object
) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        [str(word) for word in command],
        cwd=cwd,
        env=os.environ | {name: str(value) for name, value in environment.items()},
        capture_output=True,
        text=True,
        check=False,
    )


def run(*command: object, cwd: Path | None = None, **environment: object) -> str:
    """The standard output of a command that must succeed."""
    result = attempt(*command, cwd=cwd, **environment)
    if result.returncode != 0:
        raise AssertionError(
            f"{result.args} ended with {result.returncode}\n{result.stdout}\n{result.stderr}"
        )
    return result.stdout


def figures(output: str) -> dict[str, float]:
    """Reads "name value" pairs."""
    words = output.split()
    return {name: float(value) for name, value in zip(words[::2], words[1::2], strict=True)}


def scratch_folder() -> Path:
    """A folder outside the checkout, removed when the tests end."""
    folder = tempfile.TemporaryDirectory(prefix="dln-")
    unittest.addModuleCleanup(folder.cleanup)
    return Path(folder.name)


class Prefix:
    """The build, installed in one place and then moved to another."""

    def __init__(self) -> None:
        folder = scratch_folder()
        self.first_path = folder / "installed"
        run(CMAKE, "--install", BUILD, "--prefix", self.first_path)
        self.path = self.first_path.rename(folder / "moved away")
        self.lib = self.path / CACHE["CMAKE_INSTALL_LIBDIR"]

    def compile(self, source: Path, *flags: str) -> Path:
        """Builds one C or Fortran file with what pkg-config says, in a folder of its own."""
        language, package = ("C", "dln") if source.suffix == ".c" else ("Fortran", "dln-fortran")
        found = run(
            "pkg-config", "--cflags", "--libs", package, PKG_CONFIG_PATH=self.lib / "pkgconfig"
        )
        program = scratch_folder() / source.stem
        compiler = CACHE[f"CMAKE_{language}_COMPILER"]
        link = [*shlex.split(found), "-lm", f"-Wl,-rpath,{self.lib}"]
        run(compiler, *flags, source, "-o", program, *link, cwd=program.parent)
        return program
