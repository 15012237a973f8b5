import numpy as np
import pytest
import sympy as sp

import symctl
from tests.support import record, verdict


@pytest.mark.parametrize("seed", range(20))
def test_agrees_with_sympy(seed):
    A = sp.Matrix(np.random.default_rng(seed).integers(-1, 2, (2 + seed % 2,) * 2))
    expected = {
        "symmetric": A.is_symmetric(),
        "skew": A.is_anti_symmetric(),
        "orthogonal": sp.eye(A.rows) == A.T * A,
        "normal": A.T * A == A * A.T,
        "nilpotent": A.is_nilpotent(),
        "triangular": A.is_upper or A.is_lower,
        "defective": A.charpoly().discriminant() == 0 and not A.is_diagonalizable(),
    }
    found = symctl.classify(A)["properties"]
    assert {name: name in found for name in expected} == expected


def test_special_values_are_left_out():
    assert record(symctl.classify("[1 a; 0 1]"))["conditions"] == ["a != 0"]


@pytest.mark.parametrize(
    ("A", "answer", "expected"),
    [
        ("[2 1; 1 2]", "normal and symmetric", "exact"),
        ("[2 1; 1 2]", "symmetric", "wrong"),
        ("[2 1; 1 2]", "symmetric, normal, orthogonal", "wrong"),
        ("[1 2; 0 3]", "upper triangular", "exact"),
        ("[1 2; 0 3]", "lower triangular", "wrong"),
        ("[0 j; j 0]", "symmetric, unitary, normal, skew-Hermitian", "exact"),
        ("[1 2; 3 4]", "[]", "exact"),
        ("[1 2; 3 4]", "none", "exact"),
    ],
)
def test_verdicts(A, answer, expected):
    assert verdict(symctl.classify(A), answer) == expected
