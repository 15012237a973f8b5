import pytest
import sympy as sp
from scipy.integrate import quad

import symctl
from tests.matrices.planted import assert_rejected
from tests.support import rules, verdict

t = sp.Symbol("t")
A = sp.Matrix([[t**2, sp.sin(t)], [1, t + 1]])


@pytest.mark.parametrize(("of", "matrix"), [("matrix", A), ("inverse", A.adjugate() / A.det())])
def test_derivatives_agree_with_sympy(of, matrix):
    found = symctl.matrix_derivative(A, of=of)["value"]
    assert (found - matrix.diff(t)).subs(t, 1.3).norm() < 1e-10


@pytest.mark.parametrize(
    "entry",
    [
        t**2 * sp.exp(-3 * t),
        sp.exp(-t) * sp.cos(2 * t),
        sp.sin(t) ** 2,
        t * sp.sin(2 * t + 1),
        sp.sin(t) * sp.cos(3 * t),
        t * sp.exp(t**2),
        2**t,
        sp.tan(t),
        sp.sqrt(t),
        sp.log(t),
        t * sp.log(t),
        t * sp.atan(t),
        t**3 / ((t + 1) * (t - 2)),
        t / (t**2 + 2 * t + 5) ** 2,
    ],
    ids=str,
)
def test_integrals_agree_with_quadrature(entry):
    found = symctl.matrix_derivative([[entry]], of="integral")["value"][0]
    assert not found.has(sp.I)
    assert float(found.subs(t, 1)) == pytest.approx(quad(sp.lambdify(t, entry), 0, 1)[0])


def test_any_antiderivative_is_accepted():
    solution = symctl.matrix_derivative("[x^2, 1/x]", var="x", of="integral")
    assert "integral.limits" not in rules(solution)
    assert verdict(solution, "[x^3/3 + C, ln(abs(x))]") == "exact"
    assert verdict(solution, "[0.333x^3 + 1, ln(x)]") == "rounded"
    assert verdict(solution, "[x^3, ln(x)]") == "wrong"


def test_what_cannot_be_done():
    assert symctl.matrix_derivative("[t t; 1 1]", of="inverse").status == "no-solution"
    with pytest.raises(symctl.UnsupportedError, match="no antiderivative"):
        symctl.matrix_derivative("exp(t^2)", of="integral")
    with pytest.raises(symctl.InputError, match="1 × 2"):
        symctl.matrix_derivative("[t 1]", of="inverse")


def test_the_integral_from_zero_has_no_constant_added(monkeypatch):
    def solve():
        return symctl.matrix_derivative("[t 1]", of="integral")

    assert_rejected(monkeypatch, solve, value=lambda F: F + sp.ones(1, 2))
