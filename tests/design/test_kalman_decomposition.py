import random

import pytest
import sympy as sp

import symctl
from tests.support import lines, verdict

A = sp.Matrix([[-1, 0, 1, 0], [1, -2, 1, 1], [0, 0, -3, 0], [0, 0, 1, -4]])
B, C = sp.Matrix([1, 2, 0, 0]), sp.Matrix([[1, 0, 1, 0]])


def disguised(seed):
    rng = random.Random(seed)
    lower = sp.Matrix(4, 4, lambda i, j: int(i == j) + int(bool(i > j)) * rng.randint(-1, 1))
    S = lower * lower.T
    return S, symctl.kalman_decomposition(S * A * S.inv(), S * B, C * S.inv())


@pytest.mark.parametrize("seed", range(4))
def test_the_parts_are_found_in_any_coordinates(seed):
    S, found = disguised(seed)
    assert list(found["A"].diagonal()) == [-1, -2, -3, -4]
    assert found["B"][0] * found["C"][0] == 1
    assert len(lines(found, "kalman.minimal")) == 3
    assert verdict(found, S) == verdict(found, S[:, [3, 0, 2, 1]]) == "exact"
    assert verdict(found, S + S[:, 0] * sp.eye(4)[1, :]) == "wrong"


def test_the_new_matrices_are_judged_with_or_without_t():
    S, found = disguised(0)
    assert verdict(found, A=A, B=B, C=C) == verdict(found, A=A) == "exact"
    assert verdict(found, T=S, A=A, B=B, C=C) == "exact"
    assert verdict(found, A=A, B=2 * B, C=C) == verdict(found, T=S, B=2 * B) == "wrong"
    assert verdict(found, A=S * A * S.inv()) == verdict(found, A=sp.eye(2)) == "wrong"
    assert verdict(found, sp.zeros(4)) == verdict(found, sp.eye(3)) == "wrong"


def test_a_rounded_t():
    found = symctl.kalman_decomposition("[0 1; -6 -5]", "[0; 1]", "[3 1]")
    assert verdict(found, "[0.9487 0.3162; 0.3162 -0.9487]") == "rounded"
    assert verdict(found, "[0.9487 0.3262; 0.3162 -0.9487]") == "wrong"


def test_a_system_with_no_minimal_part():
    found = symctl.kalman_decomposition("[1 0; 0 2]", "[1; 0]", "[0 1]")
    assert "empty" in found.text()
