import pytest
import sympy as sp

import symctl
from symctl.errors import InputError, LimitError
from tests.matrices.test_determinant import integers
from tests.support import rules, verdict


@pytest.mark.parametrize("power", [-5, -2, -1, 0, 1, 3, 6, 25])
def test_agrees_with_sympy(power):
    for n in (1, 2, 3):
        A = integers(n, n)
        solution = symctl.cayley_hamilton(A, power=power)
        assert solution["power"] == A**power
        assert solution["charpoly"] == A.charpoly().as_expr()


def test_shows_the_theorem_and_the_inverse_without_a_condition():
    solution = symctl.cayley_hamilton("[a 1; 0 2]")
    assert {"cayley-hamilton.zero", "inverse.cayley-hamilton"} <= set(rules(solution))
    assert not solution.conditions


def test_polynomial_may_be_in_another_letter():
    solution = symctl.cayley_hamilton("[a 1; 0 2]")
    assert verdict(solution, "(s - a)(s - 2)") == "exact"
    assert verdict(solution, "(s - a)(s + 2)") == "wrong"
    assert verdict(solution, "0") == "wrong"


def test_singular_matrix():
    assert symctl.cayley_hamilton("[0 1; 0 0]", power=50)["power"] == sp.zeros(2)
    solution = symctl.cayley_hamilton("[0 1; 0 0]", power=-2)
    assert verdict(solution, "none") == "exact"
    assert not solution.result


def test_refusals():
    with pytest.raises(InputError, match="whole number"):
        symctl.cayley_hamilton("[1 2; 3 4]", power="1/2")
    with pytest.raises(LimitError, match="digits"):
        symctl.cayley_hamilton("[1 2; 3 4]", power=10**6)
