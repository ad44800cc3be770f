"""Times NGSolve on one flow, and prints a line of JSON for each scheme as it ends."""

import argparse
import json
import math
import resource
import time
from typing import Any

import ngsolve as ng

from . import cases
from .schemes import Force, Imex, Scheme, SemiImplicitDln, Stokes

SCHEMES = {"imex": Imex, "dln": SemiImplicitDln}
# 2 / (mean inflow^2 * diameter), which turns a force on the cylinder into a coefficient.
FORCE_SCALE = 20.0


def emit(**values: Any) -> None:
    print(json.dumps(values), flush=True)


def clock() -> float:
    """Wall time, less what NGSolve's calls to the C++ compiler took: ours is not timed either."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.monotonic() - children.ru_utime - children.ru_stime


def track_forces(scheme: Scheme, steps: int) -> dict[str, float]:
    drag, lift = (Force(scheme.stokes, "cylinder", axis) for axis in ((1, 0), (0, 1)))
    drag_max = lift_max = -math.inf
    for _ in range(steps):
        scheme.step()
        latest = FORCE_SCALE * drag(scheme)
        if not abs(latest) < 1e3:
            raise SystemExit(f"the flow blew up at t = {scheme.time:g}; take a smaller --dt")
        drag_max = max(drag_max, latest)
        lift_max = max(lift_max, FORCE_SCALE * lift(scheme))
    return {"drag_max": drag_max, "lift_max": lift_max}


def velocity_error(scheme: Scheme) -> float:
    case = scheme.stokes.case
    error = scheme.current.components[0] - case.amplitude(scheme.time) * case.profile
    return math.sqrt(ng.Integrate((error * error).Compile(), case.mesh, order=7))


def run(stokes: Stokes, stokes_seconds: float, name: str, steps: int) -> None:
    emit(origin=time.monotonic() - stokes_seconds)
    start = clock()
    scheme = SCHEMES[name](stokes)
    setup_seconds = stokes_seconds + clock() - start
    emit(origin=time.monotonic() - setup_seconds)

    start = clock()
    results = {}
    if stokes.case.from_rest:
        results = track_forces(scheme, steps)
    else:
        for _ in range(steps):
            scheme.step()
    seconds = clock() - start
    if not stokes.case.from_rest:
        results = {"velocity_error": velocity_error(scheme)}
    emit(
        scheme=name,
        version=ng.__version__,
        unknowns=stokes.space.ndof,
        t=scheme.time,
        steps=steps,
        setup_seconds=setup_seconds,
        seconds=seconds,
        **results,
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m ngsolve_peer", description=__doc__)
    flow = parser.add_mutually_exclusive_group(required=True)
    flow.add_argument("--cylinder", metavar="MESH", help="the ramp, on this Gmsh mesh")
    flow.add_argument("--ethier-steinman", type=int, metavar="CELLS")
    parser.add_argument("--nu", type=float, default=1.0, help="Ethier-Steinman's viscosity")
    parser.add_argument("--dt", type=float, required=True)
    parser.add_argument("--threads", type=int, required=True)
    parser.add_argument("--solver", choices=["sparsecholesky", "pardiso"], required=True)
    for name in SCHEMES:
        parser.add_argument(f"--{name}", type=int, default=0, metavar="STEPS")
    options = parser.parse_args()

    if options.cylinder:
        case = cases.cylinder_ramp(options.cylinder)
    else:
        case = cases.ethier_steinman(options.ethier_steinman, options.nu)
    ng.SetNumThreads(options.threads)
    with ng.TaskManager():
        # With the origin of the timed part, a caller that stops this process has a lower bound.
        emit(origin=time.monotonic())
        start = clock()
        stokes = Stokes(case, options.dt, options.solver)
        stokes_seconds = clock() - start
        for name in SCHEMES:
            if steps := getattr(options, name):
                run(stokes, stokes_seconds, name, steps)


if __name__ == "__main__":
    main()
