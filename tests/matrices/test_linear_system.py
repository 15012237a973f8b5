import random

import numpy as np
import pytest

import symctl
from symctl.errors import InputError
from tests.matrices.test_rank import random_matrix
from tests.support import rules, verdict


@pytest.mark.parametrize("seed", range(12))
def test_agrees_with_numpy(seed):
    generator = random.Random(seed)
    A = random_matrix(generator, seed % 3 == 0)
    b = [[generator.randint(-3, 3)] for _ in range(A.rows)]
    expected = np.linalg.lstsq(np.array(A, complex), np.array(b), rcond=1e-10)[0]
    assert np.allclose(np.array(symctl.linear_system(A, b=b)["x"], complex), expected)


@pytest.mark.parametrize(
    ("A", "b", "x", "kind"),
    [
        ("[1 1; 1 2]", "[1 2]", "[0 1]", "the unique solution"),
        ("[1 5]", "1", "[1/26; 5/26]", "the solution of least norm"),
        ("[1 0; 1 1; 1 2]", "[6; 0; 0]", "[5; -3]", "the least-squares solution"),
        ("[1 1; 1 1]", "[1; a]", "[(a+1)/4; (a+1)/4]", "least-squares solution of least norm"),
        ("[0 0]", "1", "[0; 0]", "least-squares solution of least norm"),
    ],
)
def test_says_which_kind_of_solution(A, b, x, kind):
    found = symctl.linear_system(A, b=b)
    assert verdict(found, x) == "exact"
    assert kind in " ".join(found.text(detail="answer").split())
    assert ("linear-system.normal" in rules(found)) == ("squares" in kind)


def test_verdicts():
    found = symctl.linear_system("[1 5]", b="1")
    assert verdict(found, "[1; 0]") == "wrong"
    assert verdict(found, x="[0.0385 0.192]", nullspace="[0.981; -0.196]") == "rounded"
    assert verdict(found, nullspace="[10; -2]") == "exact"
    assert verdict(found, nullspace="[1; 5]") == "wrong"


def test_mismatched_sizes_are_both_named():
    with pytest.raises(InputError, match="A is 2 × 2 and b is 3 × 1"):
        symctl.linear_system("[1 0; 0 1]", b="[1; 2; 3]")
