import pytest
import sympy as sp

import symctl
from symctl.errors import InputError
from tests.matrices.test_determinant import integers
from tests.support import record, rules, verdict


@pytest.mark.parametrize("seed", range(18))
def test_agrees_with_the_inverse_of_the_sum(seed):
    n, p, q = 1 + seed % 3, 1 + seed % 2, 1 + seed // 9
    A, B, C, D = (integers(3, 4 * seed + k, [0, 1, -1, 2]) for k in range(4))
    A, B, C, D = A[:n, :n], B[:n, :p], C[:p, :q], D[:q, :n]
    solution, whole = symctl.inverse_update(A, B, C, D), A + B * C * D
    if whole.det() == 0:
        assert record(solution)["status"] == "no-solution"
    else:
        assert solution["inverse"] == whole.inv()
    assert ("update.lemma" in rules(solution)) == (A.det() != 0)


def test_only_the_sum_needs_to_be_invertible():
    solution = symctl.inverse_update("[a 0; 0 1]", "[1; 0]", "c", "[1 0]")
    assert verdict(solution, "[1/(a + c), 0; 0, 1]") == "exact"
    (condition,) = solution.conditions
    assert condition.free_symbols == set(sp.symbols("a c"))


def test_mismatch_names_both_sizes():
    with pytest.raises(InputError, match="B is 3 × 1 and A is 2 × 2"):
        symctl.inverse_update("[1 0; 0 1]", "[1; 2; 3]", "1", "[1 1]")
