"""Runs clang-tidy once over each source named on standard input.

Most of clang-tidy's time goes into system headers, so sources are checked in the unity files that
the build compiles. A source that no build compiles is checked with its neighbours' flags.
"""

import argparse
import json
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def sources_in(unit: Path) -> set[Path]:
    if unit.parent.name != "Unity":
        return {unit}
    return {Path(name).resolve() for name in re.findall(r'#include "(.*)"', unit.read_text())}


def plan(sources: set[Path], builds: list[Path]) -> list[tuple[Path, Path]]:
    """Pairs of a build folder and a file, which between them cover the sources."""
    jobs = []
    left = set(sources)
    for build in builds:
        for entry in json.loads((build / "compile_commands.json").read_text()):
            unit = Path(entry["directory"], entry["file"]).resolve()
            if covered := sources_in(unit) & left:
                jobs.append((build, unit))
                left -= covered
    return jobs + [(builds[0], source) for source in sorted(left)]


def passes(job: tuple[Path, Path]) -> bool:
    build, unit = job
    headers = [f"--extra-arg=-I{Path(folder).resolve()}" for folder in ("include", "lib")]
    command = ["clang-tidy", "--quiet", *headers, "-p", str(build), str(unit)]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        print(result.stdout or result.stderr, flush=True)
    return result.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("builds", type=Path, nargs="+")
    arguments = parser.parse_args()
    sources = {Path(line).resolve() for line in sys.stdin.read().splitlines()}
    with ThreadPoolExecutor(arguments.jobs) as pool:
        results = list(pool.map(passes, plan(sources, arguments.builds)))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
