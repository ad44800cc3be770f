"""The two flows that NGSolve is timed on."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import meshio
import ngsolve as ng
import numpy as np
from netgen import meshing


@dataclass(frozen=True)
class Case:
    """`amplitude(t) * profile` is the inflow of a flow from rest, or else the exact solution."""

    mesh: Any
    nu: float
    dirichlet: str
    profile: Any
    amplitude: Callable[[float], float]
    from_rest: bool


def cylinder_ramp(gmsh_file: str) -> Case:
    """Schaefer and Turek's case 2D-3, on a second-order Gmsh mesh."""
    return Case(
        mesh=read_curved_triangles(gmsh_file),
        nu=0.001,
        dirichlet="inlet|walls|cylinder",
        profile=ng.CF((4 * ng.y * (0.41 - ng.y) / 0.41**2, 0)),
        amplitude=lambda t: 1.5 * math.sin(math.pi * t / 8),
        from_rest=True,
    )


def ethier_steinman(cells: int, nu: float) -> Case:
    """Ethier and Steinman's Beltrami flow."""
    a, d = math.pi / 4, math.pi / 2
    cycles = [(ng.x, ng.y, ng.z), (ng.y, ng.z, ng.x), (ng.z, ng.x, ng.y)]
    velocity = tuple(
        -a * (ng.exp(a * x) * ng.sin(a * y + d * z) + ng.exp(a * z) * ng.cos(a * x + d * y))
        for x, y, z in cycles
    )
    return Case(
        mesh=kuhn_box(cells),
        nu=nu,
        dirichlet=".*",
        profile=ng.CF(velocity).Compile(),
        amplitude=lambda t: math.exp(-nu * d * d * t),
        from_rest=False,
    )


def read_curved_triangles(gmsh_file: str) -> Any:
    """Netgen's own reader takes a plane second-order mesh for a 3D one."""
    source = meshio.read(gmsh_file, "gmsh")
    triangles = source.cells_dict["triangle6"]
    # Netgen wants the vertices first, and each mid-side node listed opposite its vertex.
    order = np.concatenate([np.unique(triangles[:, :3]), np.unique(triangles[:, 3:])])
    number = np.zeros(len(source.points), dtype=np.int32)
    number[order] = np.arange(len(order))

    mesh = meshing.Mesh(dim=2)
    mesh.AddPoints(source.points[order])
    fluid = mesh.AddRegion("fluid", dim=2)
    for nodes in (1 + number[triangles[:, [0, 1, 2, 4, 5, 3]]]).tolist():
        mesh.Add(meshing.Element2D(fluid, nodes))
    lines, tags = source.cells_dict["line3"], source.cell_data_dict["gmsh:physical"]["line3"]
    for name, (tag, dimension) in source.field_data.items():
        if dimension == 1:
            boundary = mesh.AddRegion(name, dim=1)
            for nodes in (1 + number[lines[tags == tag]]).tolist():
                mesh.Add(meshing.Element1D(nodes, index=boundary))
    return ng.Mesh(mesh)


def kuhn_box(cells: int) -> Any:
    """[-1, 1]^3 in cubes, each cut into the six tetrahedra round its rising diagonal."""
    number = np.arange((cells + 1) ** 3, dtype=np.int32).reshape((cells + 1,) * 3)
    strides = [(cells + 1) ** 2, cells + 1, 1]

    def simplices(corners: Any, steps: list[int]) -> Any:
        paths = [np.cumsum((0, *order)) for order in itertools.permutations(steps)]
        return np.add.outer(corners.ravel(), paths).reshape(-1, len(steps) + 1).astype(np.int32)

    mesh = meshing.Mesh(dim=3)
    grid = np.indices(number.shape).reshape(3, -1).T
    mesh.AddPoints(np.ascontiguousarray(2 * grid / cells - 1))
    fluid, walls = mesh.AddRegion("fluid", dim=3), mesh.AddRegion("walls", dim=2)
    mesh.AddElements(dim=3, index=fluid, data=simplices(number[:-1, :-1, :-1], strides), base=0)
    for axis, side in itertools.product(range(3), (0, cells)):
        face = np.moveaxis(number, axis, 0)[side, :-1, :-1]
        triangles = simplices(face, strides[:axis] + strides[axis + 1 :])
        mesh.AddElements(dim=2, index=walls, data=triangles, base=0)
    return ng.Mesh(mesh)
