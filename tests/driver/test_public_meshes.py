"""Files from other projects, where $DLN_SHARED or ../shared has them, with their SOURCES.tsv."""

import csv

import pytest
from dln_flow import SHARED, run, solve

FOLDER = SHARED / "meshes/public"


def listed_files():
    if not FOLDER.is_dir():
        return []
    with (FOLDER / "SOURCES.tsv").open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


@pytest.mark.parametrize("entry", listed_files(), ids=lambda entry: entry["file"])
def test_a_file_runs_or_is_refused_as_listed(entry):
    flags = ("mesh --nu 1 --dt 0.01 --t-end 0.03 --mesh", FOLDER / entry["file"])
    quirks = entry["what is unusual"]
    if "refusal" in quirks:
        done = run(*flags)
        assert done.returncode == 2
        assert ("quadrilateral" if "MIXED" in quirks else "order") in done.stderr
        return
    result = solve(*flags, "--force", "-y,x" if entry["dimension"] == "2" else "-y,x,0")
    assert result["cells"] == int(entry["number of cells"])
    assert result["steps"] == 3
    assert result["energy"] > 0
