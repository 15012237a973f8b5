import random

import numpy as np
import pytest

import symctl
from symctl.errors import InputError
from tests.matrices.test_rank import random_matrix
from tests.support import rules, verdict


@pytest.mark.parametrize("seed", range(10))
def test_every_method_agrees_with_numpy(seed):
    A = random_matrix(random.Random(seed), seed % 3 == 0)
    sides = [side for side, count in (("left", A.cols), ("right", A.rows)) if A.rank() == count]
    expected = np.linalg.pinv(np.array(A, complex), 1e-10)
    for method in (None, "rank-factorisation", *sides):
        found = symctl.pseudoinverse(A, method=method)["pinv"]
        assert np.allclose(np.array(found, complex), expected)


def test_rank_deficient():
    found = symctl.pseudoinverse("[1 2; 1 2]")
    assert "pseudoinverse.factor" in rules(found)
    assert verdict(found, "[1/10 1/10; 1/5 1/5]") == "exact"
    assert verdict(found, "[1 0; 0 0]") == "wrong"


def test_holds_wherever_it_is_defined():
    assert not symctl.pseudoinverse("[a 1]").conditions


def test_a_one_sided_inverse_needs_full_rank():
    with pytest.raises(InputError, match="independent columns"):
        symctl.pseudoinverse("[1 2]", method="left")
