"""Flows with exact solutions, through dln-flow."""

import math

import pytest
from dln_flow import solve
from pytest import approx

# From W. Pei, "The Semi-implicit DLN Algorithm for the Navier Stokes Equations". The scheme, theta
# and cells; then the errors in velocity L2, velocity H1 and pressure L2: largest, and L2 in time.
TAYLOR_GREEN = """
semi 2/3 16  3.9474e-4 4.6605e-2 2.7357e-3  2.3215e-4 2.6161e-2 1.3270e-3
semi 2/3 32  2.8230e-5 6.4712e-3 7.0563e-4  1.6575e-5 3.3174e-3 3.1602e-4
semi 2/3 64  2.1586e-6 8.5120e-4 1.7820e-4  1.4593e-6 4.1514e-4 7.6861e-5
semi 1   16  4.1609e-4 4.9275e-2 3.2988e-3  2.3657e-4 2.6577e-2 3.0674e-3
semi 1   32  3.0244e-5 7.0048e-3 8.5923e-4  1.6833e-5 3.3987e-3 8.1328e-4
semi 1   64  2.2919e-6 9.3311e-4 2.1772e-4  1.4761e-6 4.3047e-4 2.0835e-4
full 2/3 16  3.9446e-4 4.6505e-2 2.7694e-3  2.3156e-4 2.6098e-2 1.3308e-3
full 2/3 32  2.8227e-5 6.4700e-3 7.1375e-4  1.6574e-5 3.3170e-3 3.1649e-4
full 2/3 64  2.1586e-6 8.5118e-4 1.8025e-4  1.4593e-6 4.1514e-4 7.6911e-5
full 1   16  4.1578e-4 4.9177e-2 3.3032e-3  2.3141e-4 2.6100e-2 3.0611e-3
full 1   32  3.0240e-5 7.0035e-3 8.5935e-4  1.6803e-5 3.3893e-3 8.1693e-4
full 1   64  2.2919e-6 9.3310e-4 2.1773e-4  1.4757e-6 4.3010e-4 2.0943e-4
"""


@pytest.mark.parametrize(
    "row",
    [line.split() for line in TAYLOR_GREEN.strip().splitlines()],
    ids=lambda r: "-".join(r[:3]),
)
def test_the_taylor_green_table(row):
    scheme, theta, cells, *published = row
    result = solve(f"taylor-green --scheme {scheme} --theta {theta} --cells {cells}")
    errors = result["max_in_time"] + result["l2_in_time"]
    assert errors == approx(list(map(float, published)), rel=1e-3 if scheme == "semi" else 5e-3)


def test_auto_needs_few_corrections_on_a_resolved_flow():
    result = solve("taylor-green --cells 64")
    assert result["linear_solves"] <= 1.1 * result["steps"]
    assert result["max_in_time"][0] == approx(2.1586e-6, rel=0.01)


def test_ethier_steinman_converges_at_the_orders_of_taylor_hood():
    coarse, fine = (solve("ethier-steinman --dt 0.005 --cells", n)["true_errors"] for n in (4, 8))
    velocity, gradient, pressure = (math.log2(a / b) for a, b in zip(coarse, fine, strict=True))
    assert velocity == approx(3, abs=0.2)
    assert gradient == approx(2, abs=0.2)
    assert pressure > 1.8


@pytest.mark.parametrize("controller", ["pi", "lte", "dissipation"])
def test_the_growing_vortex_grows_at_the_exact_rate(controller):
    result = solve("growing-vortex --cells 16 --nu 0.01 --t-end 0.25 --controller", controller)
    growth = math.exp(4 * math.pi**2 * 0.01 * 0.25) - 1
    assert result["energy"] - 0.25 == approx(0.25 * growth, rel=0.02)
