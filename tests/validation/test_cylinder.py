"""Flow past a cylinder, through dln-flow. docs/validation.md credits the reference values."""

import re

from dln_flow import frames, history, run, solve
from pytest import approx


def test_no_arguments_solve_the_steady_cylinder(tmp_path):
    done = run("", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    for name, reference, tolerance in [
        ("drag", 5.57953523384, 1e-4),
        ("lift", 0.010618948146, 5e-3),
        ("pressure_drop", 0.11752016697, 1e-3),
    ]:
        ours, shown = re.search(rf"^{name} +(\S+) +reference (\S+)", done.stdout, re.M).groups()
        assert float(ours) == approx(reference, rel=tolerance)
        assert float(shown) == approx(reference)
    assert frames(tmp_path / "dln-output")[-1][1].exists()


def test_the_cylinder_with_a_ramped_inflow():
    result = solve("cylinder --variant ramp")
    assert result["drag_max"] == approx(2.950921575, rel=1e-3)
    assert result["drag_max_time"] == approx(3.93625, abs=0.01)
    assert result["lift_max"] == approx(0.47795, rel=1e-2)
    assert result["lift_max_time"] == approx(5.693125, abs=0.01)
    assert result["pressure_drop"] == approx(-0.1116, rel=5e-3)


def test_the_vortex_street(tmp_path):
    result = solve("cylinder --variant periodic --dt 0.01 --t-end 5 --output", tmp_path)
    assert 0.295 <= result["strouhal"] <= 0.305
    period = 0.1 / result["strouhal"]
    for name in ("drag", "lift"):
        t = result[f"{name}_max_time"]
        assert t > 5 - 2 * period
        sampled = max(row[name] for row in history(tmp_path) if abs(row["t"] - t) < 0.02)
        assert sampled <= result[f"{name}_max"] <= 1.01 * sampled


def test_the_cylinder_in_3d():
    assert solve("cylinder --variant 3d --dt 1 --steady-tol 1e-3")["drag"] == approx(
        6.18533, rel=5e-3
    )
