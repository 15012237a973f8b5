import random

import numpy as np
import pytest

import symctl
from tests.matrices.test_rank import random_matrix
from tests.support import rules, texts, verdict


@pytest.mark.parametrize("seed", range(8))
def test_agrees_with_numpy(seed):
    A = random_matrix(random.Random(seed), seed % 3 == 0)
    Q, R = np.linalg.qr(np.array(A[:, list(A.rref(simplify=True)[1])], complex))
    found = symctl.gram_schmidt(A)["Q"]
    assert np.allclose(np.array(found, complex), Q * (np.diag(R) / abs(np.diag(R))))


@pytest.mark.parametrize(
    ("Q", "expected"),
    [
        ("[3/5 4/5; 4/5 -3/5]", "exact"),
        ("[-3/5 4j/5; -4/5 -3j/5]", "exact"),
        ("[3 4; 4 -3]", "wrong"),
        ("[1 0; 0 1]", "wrong"),
        ("[4/5 3/5; -3/5 4/5]", "wrong"),
        ("[3/5; 4/5]", "wrong"),
        ("[0.707 0.707; 0.707 -0.707]", "wrong"),
    ],
)
def test_verdicts(Q, expected):
    assert verdict(symctl.gram_schmidt("[3 1; 4 0]"), Q) == expected


@pytest.mark.parametrize(
    "A", ["[0 0; 0 0]", "[a b; c d]", "[1 a; 1 b; 1 c]", "[sqrt(a) 1; 1 1]", "[1+sqrt(2) 1; 1 0]"]
)
def test_awkward_entries(A):
    found = symctl.gram_schmidt(A)
    assert verdict(found, texts(found)) == "exact"
    assert "numerically" not in found.text()


def test_a_dependent_column_is_dropped():
    found = symctl.gram_schmidt("[1 2 0; 1 2 1]")
    assert found["Q"].shape == (2, 2)
    assert rules(found)[:4] == ["gram-schmidt.column"] * 3 + ["gram-schmidt.normalise"]
    assert verdict(found, "[0.707 -0.707; 0.707 0.707]") == "rounded"
