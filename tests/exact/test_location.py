import random

import numpy as np
import pytest
import sympy as sp

from symctl.exact.facts import Condition, Facts, assuming
from symctl.exact.polynomials.location import AXIS, UNIT_CIRCLE, Circle, count, side
from symctl.exact.polynomials.polynomial import Polynomial

x, a, b = sp.symbols("x a b")
LEHMER = x**10 + x**9 - x**7 - x**6 - x**5 - x**4 - x**3 + x + 1


@pytest.mark.parametrize(
    ("p", "boundary", "expected"),
    [
        (LEHMER, UNIT_CIRCLE, (1, 8, 1)),
        (LEHMER.subs(x, (x - 3) / 2), Circle(sp.S(2), sp.S(3)), (1, 8, 1)),
        ((x**7 - 2) ** 2, Circle(sp.root(2, 7)), (0, 14, 0)),
        (x**10 + 3 * x**2 + 1, AXIS, (4, 2, 4)),
        (x**3 * (x**2 + 2) * (x - 1), AXIS, (0, 5, 1)),
        (x**5 - 1 - sp.Rational(1, 10**60), UNIT_CIRCLE, (0, 0, 5)),
    ],
)
def test_roots_on_the_boundary(p, boundary, expected):
    with assuming(Facts()):
        assert count(Polynomial.of(p, x), boundary) == expected


def test_parameters_are_placed_only_by_the_facts():
    quadratic, cubic = (Polynomial.of(p, x) for p in (x**2 + a * x + b, x**3 + x**2 + x + a))
    with assuming(Facts()) as facts:
        assert count(quadratic, AXIS) is None
        assert side(sp.exp(-a), UNIT_CIRCLE) is None
        assert not facts.conditions
    with assuming(Facts([Condition(a, ">", sp.S.One), Condition(b, ">", sp.S.Zero)])):
        assert count(quadratic, AXIS) == (2, 0, 0)
        assert count(cubic, AXIS) == (1, 0, 2)
        assert side(sp.exp(-a), UNIT_CIRCLE) == -1
        assert side(sp.exp(sp.I * a), UNIT_CIRCLE) == 0


def test_counts_agree_with_numpy():
    rng = random.Random(3)
    for _ in range(15):
        coefficients = [1, *(rng.randint(-5, 5) for _ in range(5))]
        gaps = abs(np.roots(coefficients) - 0.5) - 1.25
        with assuming(Facts()):
            circle = Circle(sp.Rational(5, 4), sp.S.Half)
            found = count(Polynomial.from_coefficients(coefficients, x), circle)
        assert found == (sum(gaps < 0), 0, sum(gaps > 0))
