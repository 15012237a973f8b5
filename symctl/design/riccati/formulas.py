"""The Riccati equation and its gain as forms, in the letters of a regulator or of a filter."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

import sympy as sp
from sympy import Expr, Symbol
from sympy import ImmutableMatrix as Matrix

from symctl.design.riccati.problem import Problem
from symctl.display.room import Room
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Named, Root
from symctl.exact.decisions.signs import signs
from symctl.exact.entries import columns_of, entries_of, matrix_of, rows_of
from symctl.exact.facts import Role
from symctl.exact.fields.number_field import field_holding
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation.forms.basic import Form, Label, Product, hold
from symctl.notation.forms.calculus import at
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label, supplied
from symctl.steps.stability.poles import show_side
from symctl.trace.tracer import Tracer


def linear_part(problem: Problem, P: Form) -> Form:
    A, AT = problem.label("A"), problem.label("A", True)
    return AT * P * A - P if problem.discrete else AT * P + P * A


def input_weight(problem: Problem, P: Form) -> Form:
    """What the gain divides by: R, or R + B'PB."""
    R = problem.label("R")
    return R + problem.label("B", True) * P * problem.label("B") if problem.discrete else R


def coupling(problem: Problem, P: Form) -> Form:
    """What it divides: B'P + S', or B'PA + S'."""
    product = problem.label("B", True) * P
    product = product * problem.label("A") if problem.discrete else product
    return product + problem.label("S", True) if problem.crossed else product


def transposed_coupling(problem: Problem, P: Form) -> Form:
    product = (problem.label("A", True) * P if problem.discrete else P) * problem.label("B")
    return product + problem.label("S") if problem.crossed else product


def _joined(*factors: Form) -> Form:
    """A product without brackets around the factors that are products."""
    parts = (f.factors if isinstance(f, Product) else (f,) for f in factors)
    return Product(tuple(part for group in parts for part in group))


def gain(problem: Problem, P: Form) -> Form:
    return _joined(input_weight(problem, P) ** -1, coupling(problem, P))


def shown_gain(problem: Problem, P: Form) -> Form:
    """K, or for a filter its transpose L."""
    if problem.dual:
        return transposed_coupling(problem, P) * input_weight(problem, P) ** -1
    return gain(problem, P)


def quadratic_part(problem: Problem, P: Form) -> Form:
    return _joined(transposed_coupling(problem, P), gain(problem, P))


def residual(problem: Problem, P: Form) -> Form:
    return linear_part(problem, P) - quadratic_part(problem, P) + problem.label("Q")


def closed_loop(problem: Problem, K: Matrix) -> Form:
    """A - BK, or A - LC."""
    if problem.dual:
        return problem.label("A", True) - label("L", K.T) * problem.label("B", True)
    return problem.label("A") - problem.label("B") * label("K", K)


def frequency(t: Tracer, problem: Problem) -> Symbol:
    return t.symbol(Role.VARIABLE, problem.domain.variable, "lambda", "mu")


def _extended_pencil(problem: Problem, x: Symbol) -> Matrix:
    A, B, Q, R, S = problem.matrices
    one, none = linear.identity(A.rows), linear.zeros(*A.shape)
    costate, pull = (x * A.T - one, x * B.T) if problem.discrete else (x * one + A.T, B.T)
    rows = [(x * one - A, none, -B), (Q, costate, S), (S.T, pull, R)]
    return Matrix.vstack(*(Matrix.hstack(*row) for row in rows))


def hamiltonian_polynomial(problem: Problem, x: Symbol) -> Polynomial:
    """Its roots are the closed-loop poles and their mirror images. No inverse is needed."""
    return Polynomial.of(linear.determinant(_extended_pencil(problem, x)), x)


def state_hamiltonian(t: Tracer, problem: Problem) -> Polynomial:
    """Show that polynomial as Δ, monic unless it is zero."""
    x = frequency(t, problem)
    whole = hamiltonian_polynomial(problem, x)
    scale, monic = (whole.leading, whole.monic()) if whole.degree >= 0 else (sp.S.One, whole)
    same = t.claim([call("det", _extended_pencil(problem, x)), hold(scale) * monic])
    t.let("Delta({x})", monic, x=x, by=same)
    return monic


def is_heavy(matrix: Matrix) -> bool:
    """Whether its entries are carried whole, and not multiplied out."""
    return bool(matrix.has(Root, Named)) or not Room.LINE.holds_each(entries_of(matrix))


def _outermost_names(value: Expr) -> list[Expr]:
    if isinstance(value, (Named, Root)):
        return [value]
    return [name for part in value.args for name in _outermost_names(part)]


def carried_whole(compute: Callable[[Matrix], Any], matrix: Matrix) -> Any:
    """Compute with a letter for each heavy entry, so that no large field is built."""
    if not is_heavy(matrix):
        return tidy(compute(matrix))
    if field_holding(matrix):  # one number field does this faster than letters would
        return compute(matrix)
    parts = [
        part
        for entry in matrix
        for part in (_outermost_names(entry) if entry.has(Named) else [entry])
        if not part.is_Rational
    ]
    letters = {part: sp.Dummy() for part in parts}
    found = tidy(compute(matrix.xreplace(letters)))
    return found.xreplace({letter: entry for entry, letter in letters.items()})


def evaluated(written: Callable[[Problem, Form], Form], problem: Problem, P: Matrix) -> Label:
    """A formula in P, written as such, with its value."""
    value = carried_whole(lambda M: written(problem, label("P", M)).value, P)
    return supplied(written(problem, label("P", P)), value)


def leading_minors(M: Matrix) -> list[Expr]:
    """All are positive exactly when the symmetric M is positive definite."""
    return [carried_whole(linear.determinant, M[:k, :k]) for k in range(1, M.rows + 1)]


def characteristic_coefficients(M: Matrix) -> Matrix:
    return matrix_of(M.rows, 1, linear.characteristic_polynomial(M, sp.Dummy()).coefficients[1:])


def minor_sums(M: Matrix) -> list[Expr]:
    """None is negative exactly when the symmetric M is positive semidefinite."""
    return list(carried_whole(characteristic_coefficients, -M))


def is_definite(M: Matrix) -> bool:
    if linear.is_rational(M):
        return all(total > 0 for total in minor_sums(M))
    return all(signs(minor) == {1} for minor in leading_minors(M))


def is_semidefinite(M: Matrix) -> bool:
    return all(signs(total) <= {0, 1} for total in minor_sums(M))


def weights(problem: Problem) -> Matrix:
    """The matrix of the cost as a quadratic form in x and u."""
    _, _, Q, R, S = problem.matrices
    halves = zip([*rows_of(Q), *columns_of(S)], [*rows_of(S), *rows_of(R)], strict=True)
    order = Q.rows + R.rows
    return matrix_of(order, order, (entry for left, right in halves for entry in left + right))


def claim_roots(
    t: Tracer, problem: Problem, p: Polynomial, roots: Iterable[Expr], side: int
) -> None:
    """What stands behind a sentence that p has these roots on one side of the boundary."""
    with t.facts.provisional():
        for root in dict.fromkeys(roots):
            if isinstance(root, Root):
                own = Polynomial(root.coefficients, p.x)
                t.claim([p, hold(own) * (p // own)])
            else:
                t.claim([at(p, p.x, root), 0])
            show_side(t.aside(), root, side, problem.domain)
