import pytest
import sympy as sp

import symctl
from tests.support import lines, verdict

x, y = sp.symbols("x y")


@pytest.mark.parametrize(
    "f", [[x * y, sp.sin(x)], [x * y / (x + y)], [sp.atan2(y, x), x**y, sp.exp(-(x**2)) * y]]
)
def test_both_layouts_agree_with_sympy(f):
    expected = sp.Matrix(f).jacobian([x, y])
    for layout, matrix in (("numerator", expected), ("denominator", expected.T)):
        found = symctl.jacobian(f, [x, y], layout)["jacobian"]
        assert (found - matrix).subs({x: 0.7, y: 1.3}).norm() < 1e-12


def test_a_run_of_letters_that_holds_a_variable_is_a_product():
    assert verdict(symctl.jacobian("ax1 + b x2, x1x2", "x1, x2"), "[a b; x2 x1]") == "exact"
    assert verdict(symctl.jacobian("xy", "x y"), "[y x]") == "exact"


def test_the_chain_rule_is_written_out():
    (line,) = lines(symctl.jacobian("sin(x^2)", "x"), "jacobian.component")
    assert line.count("=") == 3


@pytest.mark.parametrize(("f", "variables"), [("max(x, 1)", "x"), ("x", "x, x"), ("x", "2")])
def test_bad_input(f, variables):
    with pytest.raises((symctl.InputError, symctl.UnsupportedError)):
        symctl.jacobian(f, variables)
