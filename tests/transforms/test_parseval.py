import random

import numpy as np
import pytest
import sympy as sp

import symctl
from tests.support import rules, verdict

z, a = sp.symbols("z a")


@pytest.mark.parametrize(
    ("X", "expected"),
    [
        ("z/(z - 1/2)", "4/3"),
        ("1 + 2/z + 3/z^5", "14"),
        ("z^-20/(z - 0.5)^2", "80/27"),
        ("(z - 2)/(z - 1/2)", "4"),
        ("0", "0"),
        ("z/(z - 1)", "none"),
        ("z^2/(z - 1/2)", "none"),
    ],
)
def test_known_sums(X, expected):
    solution = symctl.parseval(X)
    assert rules(solution)[0] == "parseval.condition"
    assert verdict(solution, expected) == "exact"


def test_a_symbolic_pole_must_lie_inside():
    solution = symctl.parseval("z/(z - a)")
    assert verdict(solution, "1/(1 - a^2)") == "exact"
    assert set(solution.conditions) == {a < 1, a > -1}


@pytest.mark.parametrize("seed", range(6))
def test_random_sums_agree_with_the_mean_square_on_the_circle(seed):
    generator = random.Random(seed)
    bases = [z, (3 * z + 1) ** 2, 2 * z**2 - 2 * z + 1, 3 * z**2 - 1, 7 * z**5 + z + 1]
    X = (z + generator.randint(2, 5)) / sp.Mul(*generator.sample(bases, 2))
    values = sp.lambdify(z, X)(np.exp(2j * np.pi * np.arange(512) / 512))
    assert float(symctl.parseval(X)["sum"]) == pytest.approx(np.mean(abs(values) ** 2))
