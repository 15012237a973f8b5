import random

import numpy as np
import pytest
import sympy as sp
from scipy.signal import lfilter

import symctl
from tests.support import lines, verdict

z = sp.Symbol("z")


def samples(X, count=14):
    above, below = (np.array(sp.Poly(p, z).all_coeffs(), float) for p in sp.fraction(sp.cancel(X)))
    return lfilter(np.pad(above, (len(below) - len(above), 0)), below, np.eye(count)[0])


@pytest.mark.parametrize(
    ("X1", "X2", "expected"),
    [
        ("z/(z - 1/2)", "z/(z - 1)^2", "2z/(2z - 1)^2"),
        ("1/(z - a)", "1/(z - b)", "1/(z - a*b)"),
        ("z^-3", "1/(z - 2)^2", "4/z^3"),
        ("0", "1", "0"),
        ("z", "1", "none"),
    ],
)
def test_known_products(X1, X2, expected):
    assert verdict(symctl.z_product(X1, X2), expected) == "exact"


def test_the_residues_are_taken_at_the_simpler_transform():
    assert len(lines(symctl.z_product("z/(z^2 + 1)", "z/(z - 2)"), "z-product.residues")) == 1


@pytest.mark.parametrize("seed", range(6))
def test_random_products_agree_with_filtering(seed):
    generator = random.Random(seed)
    bases = [z * (z - 1), (2 * z + 1) ** 2, z**2 - z + 1, z**2 - 2, z**3 - z - 1]
    X1, X2 = ((z + generator.randint(2, 5)) / generator.choice(bases) for _ in range(2))
    assert samples(symctl.z_product(X1, X2)["X"]) == pytest.approx(samples(X1) * samples(X2))
