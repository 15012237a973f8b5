import random

import pytest
import sympy as sp

import symctl
from tests.matrices.test_rank import random_matrix
from tests.support import texts, verdict


@pytest.mark.parametrize("seed", range(8))
def test_bases_have_the_defining_properties(seed):
    A = random_matrix(random.Random(seed), seed % 4 == 0)
    found, rank = symctl.subspaces(A), A.rank()
    for M, null, span in ((A, "nullspace", "range"), (A.T, "left_nullspace", "row_space")):
        assert (M * found[null]).expand().is_zero_matrix
        assert found[null].rank() == found[null].cols == M.cols - rank
        assert found[span].rank() == found[span].cols == M.row_join(found[span]).rank() == rank
    assert verdict(found, texts(found)) == "exact"


@pytest.mark.parametrize(
    ("result", "basis", "expected"),
    [
        ("nullspace", "[1 3; -1 -1; 1 -1]", "exact"),
        ("nullspace", "[0.894 0.707; -0.447 0; 0 -0.707]", "exact"),
        ("nullspace", "[1.333 1; -1 0; 0.6667 -1]", "rounded"),
        ("nullspace", "[1.333 0; -1 0; 0.6667 0]", "wrong"),
        ("nullspace", "[1 2; -1 -2; 1 2]", "wrong"),
        ("nullspace", "[1; -1; 1]", "wrong"),
        ("nullspace", "[1.333; -1; 0.6667]", "wrong"),
        ("nullspace", "[1 0; 0 1]", "wrong"),
        ("nullspace", "[]", "wrong"),
        ("range", "[-3 -6]", "exact"),
        ("range", "[0.333; 0.667]", "rounded"),
        ("range", "[1; 0]", "wrong"),
        ("range", "[0; 0]", "wrong"),
        ("row_space", "[j; 2j; j]", "exact"),
        ("left_nullspace", "[2; -1]", "exact"),
        ("left_nullspace", "[1; 2]", "wrong"),
    ],
)
def test_any_basis_is_accepted_and_nothing_else(result, basis, expected):
    assert verdict(symctl.subspaces("[1 2 1; 2 4 2]"), {result: basis}) == expected


def test_empty_bases():
    found = symctl.subspaces("[1 2; 3 4]")
    assert found["nullspace"] == sp.zeros(2, 0)
    assert "its basis is empty" in " ".join(found.text().split())
    assert [verdict(found, x) for x in ("[]", "0", "[1; 0]")] == ["exact", "exact", "wrong"]
    assert symctl.subspaces("[0 0]")["range"] == sp.zeros(1, 0)
