import pytest
import sympy as sp

import symctl
from tests.support import lines, verdict

x, y = sp.symbols("x y")


@pytest.mark.parametrize("f", [100 * (y - x**2) ** 2, sp.log(x + y**2), x * sp.cos(x * y), x])
def test_agrees_with_sympy(f):
    found = symctl.hessian(f, "x, y")["hessian"]
    assert (found - sp.hessian(f, [x, y])).subs({x: 0.7, y: 1.3}).norm() < 1e-10


def test_a_mixed_derivative_is_worked_once_and_a_gradient_may_be_a_row():
    solution = symctl.hessian("x^2 y^2", "x, y")
    assert len(lines(solution, "hessian.second")) == 4
    assert verdict(solution, gradient="[2x*y^2, 2x^2*y]") == "exact"
    assert verdict(solution, gradient="[2x^2*y; 2x*y^2]") == "wrong"
