import numpy as np
import pytest
import sympy as sp

import symctl
from symctl.errors import InputError, LimitError, UnsupportedError
from tests.support import rules, texts, verdict

z = sp.Symbol("z")


@pytest.mark.parametrize(
    ("F", "center", "radius"),
    [
        (1 / (z * (z + 3)), 0, 1),
        (sp.tan(z), 0, 4),
        (sp.exp(z) / (z**2 + 1) ** 2, sp.I, 1),
        (1 / (z**3 + z + 1), 0, 1),
        (z**5 / (z**3 + z + 1) ** 2, 0, 2),
        (1 / (z * (1 - 2 * sp.exp(-z))), 1, 2),
        (sp.exp(1 / z) / (z - 2), 0, 1),
        (sp.log(z + 3) / z**2, 0, 1),
    ],
)
def test_agrees_with_the_trapezoidal_rule(F, center, radius):
    offsets = radius * np.exp(2j * np.pi * np.arange(2000) / 2000)
    expected = 2j * np.pi * np.mean(sp.lambdify(z, F)(complex(center) + offsets) * offsets)
    solution = symctl.contour_integral(F, center=center, radius=radius)
    assert complex(sp.N(solution.result["integral"])) == pytest.approx(expected)


def test_all_the_roots_of_a_quintic_add_up_to_a_number():
    assert texts(symctl.contour_integral("1/(z^5 - z + 1)", radius=2)) == {"integral": "0"}


def test_only_a_true_pole_blocks_the_path():
    assert verdict(symctl.contour_integral("1/(z^5 - 1)", radius=1), "none") == "exact"
    removable = symctl.contour_integral("sin(z)/z", center=1, radius=1)
    assert "contour.cauchy" in rules(removable)


def test_the_facts_place_a_pole():
    solution = symctl.contour_integral("exp(z)/(z - a)^2", radius=1, assume="-1 < a < 1")
    assert verdict(solution, "2pi*j*exp(a)") == "exact"


@pytest.mark.parametrize(
    ("F", "radius", "error"),
    [
        ("1/(z - a)", 1, InputError),
        ("1/z", 0, InputError),
        ("1/z", "j", InputError),
        ("conj(z)", 1, UnsupportedError),
        ("sqrt(z + 1)/z", 2, UnsupportedError),
        ("1/sin(z)", 1000, LimitError),
    ],
)
def test_refusals(F, radius, error):
    with pytest.raises(error):
        symctl.contour_integral(F, radius=radius)
