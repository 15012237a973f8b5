import random

import numpy as np
import pytest
import sympy as sp

import symctl
from symctl.errors import UnsupportedError
from symctl.transforms.contours.poles import Point
from symctl.transforms.operations import argument_principle
from tests.support import lines, verdict

z = sp.Symbol("z")


def turns_of_the_image(F, center, radius):
    image = sp.lambdify(z, F)(center + radius * np.exp(2j * np.pi * np.linspace(0, 1, 20001)))
    angles = np.unwrap(np.angle(image))
    return round((angles[-1] - angles[0]) / (2 * np.pi))


def test_agrees_with_following_the_image():
    rng = random.Random(8)
    sides = [sp.Poly([1, *rng.choices(range(-4, 5), k=3)], z).as_expr() for _ in range(12)]
    functions = [top / bottom for top, bottom in zip(sides[::2], sides[1::2], strict=True)]
    for F in (*functions, sp.sin(3 * z) * sp.exp(z) / z**2):
        solution = symctl.argument_principle(F, center="0.25j", radius=1.3)
        assert solution.result["turns"] == turns_of_the_image(F, 0.25j, 1.3)


def test_counts_by_multiplicity_in_lowest_terms():
    solution = symctl.argument_principle("(s - 1/2) s/(s^4 + s^2/4)", radius=1)
    assert verdict(solution, turns=-2, zeros=1, poles=3) == "exact"
    assert lines(solution, "argument.count")[-1].endswith("1 - 3 = -2")


@pytest.mark.parametrize("F", ["z^2 + 1", "1/(z^4 + z^3 + z^2 + z + 1)", "0"])
def test_no_angle_on_the_circle(F):
    assert verdict(symctl.argument_principle(F, radius=1), "none") == "exact"


def test_an_essential_singularity_is_refused():
    with pytest.raises(UnsupportedError, match="essential"):
        symctl.argument_principle("exp(1/z)", radius=1)


@pytest.mark.parametrize("F", ["z/(z - 2)", "sin(z)/(z - 2)"])
def test_a_false_zero_and_a_false_pole_do_not_cancel_in_the_check(monkeypatch, F):
    right, false = argument_principle.points_inside, [Point(sp.S.Half, 1), Point(-sp.S.Half, -1)]
    monkeypatch.setattr(argument_principle, "points_inside", lambda *given: right(*given) + false)
    with pytest.raises(symctl.CheckError):
        symctl.argument_principle(F, radius=1)
