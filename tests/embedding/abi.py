"""The ABI that the headers declare, in a form that abidiff can compare.

A release build has no debug information, and the constants are anonymous enums that no symbol
mentions. So abidiff reads a stub library instead: an empty body for each function, and for each
constant an array sized by its value. (In one named enum, abidiff 2.2 lets a changed value
pass.) test_symbols.py checks that libdln.so exports the same functions.

Run as a program, it rewrites the baseline.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

INCLUDE = Path(__file__).resolve().parents[2] / "include"
BASELINE = Path(__file__).with_name("libdln.abi")


def read_headers(include: Path) -> str:
    text = "".join(path.read_text() for path in sorted(include.glob("dln/*.h")))
    return re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL)


def prototypes(include: Path = INCLUDE) -> dict[str, str]:
    """The declaration of each function, by name."""
    found = re.finditer(r"^DLN_API [^(;]*?(\w+)\([^;]*", read_headers(include), re.MULTILINE)
    return {match[1]: match[0] for match in found}


def build_stub(include: Path, folder: Path) -> Path:
    headers = read_headers(include)
    constants = re.findall(r"DLN_\w+", " ".join(re.findall(r"enum \{(.*?)\}", headers, re.DOTALL)))
    (major,) = re.findall(r"#define DLN_VERSION_MAJOR (\d+)", headers)
    lines = [
        "#include <dln/dln.h>",
        *(f"char one_more_than_{name}[{name} + 1];" for name in constants),
        *(f"{prototype} {{}}" for prototype in prototypes(include).values()),
    ]
    (folder / "stub.c").write_text("\n".join(lines))
    soname = f"libdln.so.{major}"
    flags = ["-g", "-w", "-shared", "-fPIC", "-nostdlib", f"-Wl,-soname,{soname}"]
    subprocess.run(["cc", *flags, f"-I{include}", "stub.c", "-o", soname], cwd=folder, check=True)
    return folder / soname


def breaks(include: Path = INCLUDE) -> str:
    """abidiff's report of what the headers break in the baseline; empty if they only add."""
    with tempfile.TemporaryDirectory() as folder:
        stub = build_stub(include, Path(folder))
        command = ["abidiff", "--no-added-syms", "--no-architecture", str(BASELINE), str(stub)]
        result = subprocess.run(command, capture_output=True, text=True, check=False)
    could_not_compare = 3
    if result.returncode & could_not_compare:
        raise RuntimeError(f"abidiff failed: {result.stderr}")
    return result.stdout if result.returncode else ""


def update_baseline(accept_breaks: bool) -> None:
    if not accept_breaks and (report := breaks()):
        sys.exit(f"{report}\nThis breaks hosts. For a new major version, pass --accept-breaks.")
    left_out = ["architecture", "corpus-path", "comp-dir-path", "elf-needed", "show-locs"]
    with tempfile.TemporaryDirectory() as folder:
        stub = build_stub(INCLUDE, Path(folder))
        options = [*(f"--no-{part}" for part in left_out), "--type-id-style", "hash"]
        BASELINE.write_bytes(subprocess.check_output(["abidw", *options, str(stub)]))


if __name__ == "__main__":
    if sys.argv[1:] not in ([], ["--accept-breaks"]):
        sys.exit("usage: scripts/update-abi-baseline [--accept-breaks]")
    update_baseline(accept_breaks=bool(sys.argv[1:]))
