"""Reads the library's output with meshio, which also reads the Gmsh file that it came from."""

import os
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest

SEEDS = Path(__file__).parents[1] / "fuzz" / "seeds" / "gmsh"
EDGES = [(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)]


def edges_by_place(points, cells, vertices):
    """Maps the two ends of each edge to the node that VTK's order puts between them."""
    places = [tuple(point) for point in points.round(8)]
    return {
        frozenset((places[cell[a]], places[cell[b]])): places[node]
        for cell in cells
        for (a, b), node in zip(EDGES, cell[vertices:], strict=False)
    }


@pytest.mark.parametrize(
    ("name", "kind", "vertices"), [("plate-22.msh", "triangle6", 3), ("wedge-41.msh", "tetra10", 4)]
)
def test_cells_and_fields_come_back(tmp_path, name, kind, vertices):
    subprocess.run([os.environ["DLN_WRITE_SAMPLE"], SEEDS / name, tmp_path], check=True)
    (frame,) = ElementTree.parse(tmp_path / '<a> & "b".pvd').iter("DataSet")
    assert frame.get("timestep") == "0.1"
    written = meshio.read(tmp_path / frame.get("file"))
    source = meshio.read(SEEDS / name, file_format="gmsh")

    cells = written.cells_dict[kind]
    assert edges_by_place(written.points, cells, vertices) == edges_by_place(
        source.points, source.cells_dict[kind], vertices
    )
    sides = written.points[cells[:, 1:vertices]] - written.points[cells[:, :1]]
    assert (np.linalg.det(sides[:, :, : vertices - 1]) > 0).all()

    assert written.field_data["TimeValue"] == 0.1
    np.testing.assert_array_equal(written.point_data["place"], written.points)
    numbers = written.point_data["<n>, \"é\" & 'c'"]
    np.testing.assert_array_equal(numbers[cells[:, :vertices]], cells[:, :vertices])
    for (a, b), nodes in zip(EDGES, cells[:, vertices:].T, strict=False):
        np.testing.assert_array_equal(numbers[nodes], (cells[:, a] + cells[:, b]) / 2)
