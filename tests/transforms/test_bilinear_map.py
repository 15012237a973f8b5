import random

import numpy as np
import pytest
import sympy as sp

import symctl
from symctl.errors import InputError
from tests.support import lines, texts, verdict

z = sp.Symbol("z")


def test_points_of_the_circle_land_on_the_image():
    rng = random.Random(2)
    for _ in range(5):
        a, b, c, d, center = (rng.randint(1, 4) + sp.I * rng.randint(-3, 3) for _ in range(5))
        f = (a * z + b) / (c * z + d)
        found = symctl.bilinear_map(f, center=center, radius="3/7").result
        image = sp.lambdify(z, f)(complex(center) + 3 / 7 * np.exp(1j * np.arange(6)))
        assert abs(image - complex(found["center"])) == pytest.approx(float(found["radius"]))


def test_the_inverse_map_is_shown():
    solution = symctl.bilinear_map("(s + 1)/(s - 2)", radius=1)
    assert verdict(solution, center=-1, radius=1) == "exact"
    assert verdict(solution, line="u = -1") == "wrong"
    assert lines(solution, "bilinear.invert") == [r"s = \frac{2w + 1}{w - 1}"]


def test_a_line_may_be_written_in_many_ways():
    solution = symctl.bilinear_map("1/z", center=1, radius=1)
    for right in ("u = 1/2", "1 - 2x = 0", "re(w) = 0.5", "abs(w) = abs(w - 1)", texts(solution)):
        assert verdict(solution, right) == "exact"
    for wrong in ("v = 1/2", "u = 1", "0 = 0", "u^2 = 1/4", {"radius": 1}):
        assert verdict(solution, wrong) == "wrong"


def test_parameters():
    solution = symctl.bilinear_map("(z - a)/(1 - a z)", radius=1, assume="0 < a < 1")
    assert texts(solution) == {"center": "0", "radius": "1"}


@pytest.mark.parametrize("f", ["z^2", "(2z + 2)/(z + 1)", "0"])
def test_the_map_must_be_bilinear(f):
    with pytest.raises(InputError):
        symctl.bilinear_map(f, radius=1)
