import pytest
import sympy as sp

import symctl
from symctl.errors import InputError
from tests.matrices.test_determinant import integers
from tests.support import lines, rules, verdict

each_method = pytest.mark.parametrize("method", ["adjugate", "leverrier"])


@each_method
@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_agrees_with_sympy_at_a_point(n, method):
    A, point = integers(n, n, range(-2, 3)), sp.Rational(7, 3)
    found = symctl.resolvent(A, method=method)["resolvent"]
    assert found.subs(sp.Symbol("s"), point) == (point * sp.eye(n) - A).inv()


@each_method
def test_another_variable(method):
    solution = symctl.resolvent("[5/6 -1/6; 1 0]", var="z", method=method)
    assert verdict(solution, "1/(6z^2 - 5z + 1) * [6z, -1; 6, 6z - 5]") == "exact"
    assert verdict(solution, "1/(6z^2 - 5z + 1) * [6z, 6; -1, 6z - 5]") == "wrong"


@each_method
def test_parameters_need_no_condition(method):
    solution = symctl.resolvent("[a 1; 0 b]", method=method)
    assert verdict(solution, "[1/(s - a), 1/((s - a)(s - b)); 0, 1/(s - b)]") == "exact"
    assert not solution.conditions


def test_denominator_is_factored():
    assert "s + 1" in lines(symctl.resolvent("[0 1; -2 -3]"), "resolvent.divide")[-1]


def test_leverrier_has_a_stage_for_each_coefficient():
    assert rules(symctl.resolvent(integers(4, 0))).count("resolvent.stage") == 4


def test_matrix_may_not_hold_the_variable():
    with pytest.raises(InputError, match="var"):
        symctl.resolvent("[s 1; 0 1]")
