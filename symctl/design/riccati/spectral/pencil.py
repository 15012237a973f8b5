"""The matrix or pencil of the state and costate equations, and its characteristic polynomial."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp
from sympy import ImmutableMatrix as Matrix
from sympy import Symbol

from symctl.design.riccati.problem import Problem
from symctl.display.decimals import Rounded
from symctl.display.room import Order, has_short_rows
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.zero import is_zero
from symctl.exact.facts import Role
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.matrices.characteristic import find_characteristic_polynomial
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Label, hold
from symctl.notation.forms.functions import call
from symctl.notation.formulas import eye, formula, label, zero
from symctl.trace.relations import ROUNDS_TO
from symctl.trace.tracer import Tracer


@dataclass(frozen=True)
class Pencil:
    """x N - M. Where N is the identity it is left out."""

    M: Label
    N: Label | None
    x: Symbol

    @property
    def noun(self) -> Form:
        return self.M if self.N is None else formula("{x} {N} - {M}", x=self.x, N=self.N, M=self.M)


def form_pencil(t: Tracer, problem: Problem) -> Pencil:
    if not problem.discrete:
        return Pencil(_hamiltonian(t, problem), None, t.symbol(Role.VARIABLE, "s", "lambda"))
    z = t.symbol(Role.VARIABLE, "z", "lambda")
    if _invertible(problem.R):
        shift = linear.product(problem.B, linear.inverse(problem.R), problem.S.T)
        if _invertible(tidy(problem.A - shift)):
            return Pencil(_symplectic(t, problem), None, z)
    return Pencil(*_extended(t, problem), z)


def _invertible(matrix: Matrix) -> bool:
    return is_zero(linear.determinant(matrix)) is False


def _named(t: Tracer, name: str | Form, form: Form) -> Label:
    value = tidy(form.value)
    if value.free_symbols or has_short_rows(value):
        return t.let(name, form, value)
    named = label(name, value)
    t.compare(named, "=", form, ROUNDS_TO, Rounded(hold(value)))
    return named


def _blocks(t: Tracer, problem: Problem) -> tuple[Label, Form, Label, Label]:
    """A, its transpose, G and Q, once the input has been eliminated."""
    A, B, Q, R, S = map(problem.label, "ABQRS")
    Bt, St, inverse = problem.label("B", True), problem.label("S", True), R**-1
    At: Form = problem.label("A", True)
    if problem.crossed:
        t.say("Completing the square in the input moves the cross term into $A$ and $Q$.")
        A = _named(t, "A_1", A - B * inverse * St)
        Q = _named(t, "Q_1", Q - S * inverse * St)
        At = A.T
    return A, At, _named(t, "G", B * inverse * Bt), Q


def _hamiltonian(t: Tracer, problem: Problem) -> Label:
    t.step("riccati.hamiltonian", "Form the Hamiltonian matrix.")
    A, At, G, Q = _blocks(t, problem)
    H = _named(t, "H", array([[A, -G], [-Q, -At]]))
    _state_invariance(t, "H V = V A_c")
    return H


def _symplectic(t: Tracer, problem: Problem) -> Label:
    t.step("riccati.symplectic", "Form the symplectic matrix.")
    A, At, G, Q = _blocks(t, problem)
    E = _named(t, "E", At**-1)
    Z = _named(t, "Z", array([[A + G * E * Q, -(G * E)], [-(E * Q), E]]))
    _state_invariance(t, "Z V = V A_c")
    return Z


def _state_invariance(t: Tracer, relation: str | Form) -> None:
    t.say("Block by block, the Riccati equation with closed-loop matrix $A_c$ says that")
    t.cite(relation)
    t.cite("V = {graph}", graph=array([[formula("I")], [formula("P")]]))


def _extended(t: Tracer, problem: Problem) -> tuple[Label, Label]:
    A, B, Q, R, S = map(problem.label, "ABQRS")
    At, Bt, St = (problem.label(name, True) for name in "ABS")
    n, m = problem.B.shape
    singular = formula("A - B R^-1 S'") if problem.crossed else A
    t.step(
        "riccati.pencil",
        "Form the extended pencil.",
        "The symplectic matrix needs the inverse of {singular}, which is singular. Keep the "
        "equations of the state, the costate and the input side by side instead.",
        singular=singular if _invertible(problem.R) else R,
    )

    unit = eye(n)
    right, below = (-S, St) if problem.crossed else (zero(n, m), zero(m, n))
    M = _named(t, "M", array([[A, zero(n, n), B], [-Q, unit, right], [below, zero(m, n), R]]))
    square, tall = zero(n, n), zero(n, m)
    rows = [[unit, square, tall], [square, At, tall], [zero(m, n), -Bt, zero(m, m)]]
    N = _named(t, "N", array(rows))
    stacked = array([[formula("V")], [formula("-L'" if problem.dual else "-K")]])
    _state_invariance(t, formula("M {X} = N {X} A_c", X=stacked))
    return M, N


def find_polynomial(t: Tracer, problem: Problem, pencil: Pencil) -> Polynomial:
    """A step that finds det(x N - M), and returns it monic."""
    M, N, x = pencil.M, pencil.N, pencil.x
    t.step(
        "riccati.polynomial",
        "Find the characteristic polynomial.",
        "By that relation, the closed-loop poles are among its roots.",
    )
    if N is None:
        polynomial = linear.characteristic_polynomial(M.value, x)
        matrix = hold(x) * eye(M.value.rows) - M
        if M.value.rows <= Order.BY_HAND:
            with t.substeps(routine=True):
                find_characteristic_polynomial(t, M, x)
    else:
        polynomial = _determinant(M.value, N.value, x)
        matrix = hold(x) * N - M
    t.equal(call("det", matrix), polynomial)
    if polynomial.degree < 0:
        t.say(
            "For a stabilising solution this would be a nonzero multiple of "
            "$det(R + {Bt} P {B})$, and the equation needs that matrix to be invertible.",
            Bt=problem.label("B", True),
            B=problem.label("B"),
        )
        t.no_solution("The pencil {pencil} is singular for every {x}.", pencil=pencil.noun, x=x)
    t.require(polynomial.leading, "!=")
    return polynomial.monic()


def _determinant(M: Matrix, N: Matrix, x: Symbol) -> Polynomial:
    """det(x N - M) = det(c N - M) det(I + (x - c)(c N - M)^-1 N), for a c that is no root."""
    for c in range(-1, M.rows):
        shifted = tidy(c * N - M)
        if not is_zero(scale := linear.determinant(shifted)):
            inner = linear.product(linear.inverse(shifted), N)
            ascending = linear.characteristic_polynomial(-inner, x).coefficients
            scaled = [tidy(scale * a) for a in reversed(ascending)]
            return Polynomial.from_coefficients(scaled, x).shifted(sp.Integer(-c))
    return Polynomial.from_coefficients([], x)
