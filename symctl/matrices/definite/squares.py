"""Lagrange's method: complete one square at a time, and read the signs of the weights."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import sympy as sp
from sympy import Expr, S, Symbol
from sympy import ImmutableMatrix as Matrix

from symctl.display.room import bulk, is_large_matrix
from symctl.exact import linear, submatrices
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.conditions import vanishing_factors
from symctl.exact.decisions.signs import signs
from symctl.exact.decisions.zero import is_zero
from symctl.exact.entries import entries_of
from symctl.exact.fields.rewrite import conjugate, is_real
from symctl.matrices.definite.cases import Cases, all_cases, always, by_sign_chart, definite_cases
from symctl.matrices.definite.criteria import Indicator, settled, show_sign, signs_in_words
from symctl.matrices.definite.minors import by_minors
from symctl.matrices.definite.quadratic import quadratic_form
from symctl.matrices.formulas import adjoint
from symctl.notation.forms.arithmetic import total, transposed
from symctl.notation.forms.basic import Form, Label, Transpose, add, hold, multiply
from symctl.notation.forms.functions import call
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import label
from symctl.trace.briefly import in_turn
from symctl.trace.sentences import listed
from symctl.trace.tracer import Tracer


@dataclass(frozen=True)
class Square:
    """weight |row x|^2."""

    weight: Expr
    row: Matrix

    def taken_from(self, A: Matrix) -> Matrix:
        """The matrix of the form less this square."""
        column = submatrices.scaled(transposed(self.row, True), -self.weight)
        return tidy(total([A, linear.raw_product(column, self.row)]))

    def shown(self, variables: Sequence[Symbol] | None) -> Form:
        if variables is None:
            return multiply([self.weight, Transpose(hold(self.row), True), self.row])
        terms = [multiply([c, x]) for c, x in zip(self.row, variables, strict=True) if c != 0]
        return multiply([self.weight, add(terms) ** 2])


def by_squares(t: Tracer, A: Label, variables: Sequence[Symbol]) -> Cases:
    matrix = A.value
    shown = variables if all(map(is_real, matrix)) else None
    with t.facts.provisional():  # the zeros of the pivots are worked apart
        squares = _complete(t, matrix, shown)
    divisors = _divisors(squares)
    t.step(
        "definite.weights",
        "Read off the weights.",
        "The squares are of independent combinations, so by the law of inertia their weights "
        "have the signs of the eigenvalues.",
    )
    if len(squares) < matrix.rows:
        t.say("There are fewer squares than variables, so the other weights are zero.")
    weights = _weights(squares, matrix.rows)
    with t.facts.provisional():
        for weight in weights:
            show_sign(t, weight.name)
    kind = None if divisors else settled(weights)
    if kind is not None:
        t.say("So {why}, and {A} is {kind}.", why=signs_in_words(kind, "weight"), A=A, kind=kind)
        return always(kind)
    if not divisors:
        return all_cases(t, matrix, weights)
    zeros = [Chain((hold(divisor), hold(0)), ("=",)) for divisor in divisors]
    t.say("The squares do not exist where {zeros}.", zeros=listed(zeros, "or"))

    def apart(x: Symbol, point: Expr) -> str:
        place = Chain((hold(x), hold(point)), ("=",))
        t.say("At {place} the squares must be completed afresh.", place=place)
        with t.substeps():
            found = _complete(t, tidy(matrix.xreplace({x: point})), shown, place)
        return str(settled(_weights(found, matrix.rows)))

    cases = by_sign_chart(t, matrix, weights, divisors, apart) or definite_cases(t, weights)
    if not cases:
        t.say("The other kinds may hold where the squares do not exist, so turn to the minors.")
    return cases or by_minors(t, A)


def _weights(squares: list[Square], count: int) -> list[Indicator]:
    values = [square.weight for square in squares] + [S.Zero] * (count - len(squares))
    return [Indicator(label(f"d{n}", value)) for n, value in enumerate(values, 1)]


def _divisors(squares: list[Square]) -> list[Expr]:
    values = [value for square in squares for value in (square.weight, *square.row)]
    below = [sp.denom(sp.together(value)) for value in values]
    real = [b if is_real(b) else tidy(b * conjugate(b)) for b in below]
    return list(dict.fromkeys(piece for b in real for piece in vanishing_factors(b)))


def _complete(
    t: Tracer, A: Matrix, variables: Sequence[Symbol] | None, place: Form | None = None
) -> list[Square]:
    title = "Complete the squares." if place is None else "Complete the squares at {place}."
    t.step("definite.squares", title, place=place)
    whole = label("A", A)
    if variables is None:
        t.say("Each term $d r^H r$ of the matrix is a square $d abs(r x)^2$ of the form.")
    elif not is_large_matrix(A):
        whole = label("Q", quadratic_form(A, variables))
        t.show(t.definition(whole))
    squares: list[Square] = []
    rest = A
    for here in in_turn(t, A.rows, then=""):
        if not (found := _next_squares(here, rest, variables)):
            break
        squares += found
        for square in found:
            rest = square.taken_from(rest)
        if is_large_matrix(A):
            here.say("That gives {these}.", these=[square.shown(variables) for square in found])
            continue
        left = hold(rest) if variables is None else quadratic_form(rest, variables)
        parts = [square.shown(variables) for square in squares]
        t.equal(whole, add(parts + [left] * any(entry != 0 for entry in rest)))
    if is_large_matrix(A) and squares:
        _show_as_product(t, A, squares)
    return squares


def _show_as_product(t: Tracer, A: Matrix, squares: list[Square]) -> None:
    t.say(
        "Go on in the same way with what is left. At this size the other squares are not "
        "written out: each row of $L$ holds the coefficients inside one, and $D$ has their "
        "weights."
    )
    L = label("L", submatrices.from_rows([entries_of(square.row) for square in squares]))
    D = label("D", call("diag", *(square.weight for square in squares)).value)
    product = t.claim([label("A", A), adjoint(L) * D * L])
    for line in (t.definition(L, by=product), t.definition(D, by=product), product):
        t.show(line)


def _next_squares(t: Tracer, A: Matrix, variables: Sequence[Symbol] | None) -> list[Square]:
    pivots = [n for n in range(A.rows) if not is_zero(A[n, n])]
    if pivots:
        by_size = not linear.is_rational(A) and bool(A.free_symbols)
        n = min(pivots, key=lambda n: (0 in signs(A[n, n]), bulk(A[n, n]) * by_size))
        if variables is None:
            t.say("Take out row and column {n}.", n=n + 1)
        else:
            t.say("Gather the terms in {x} into one square.", x=variables[n])
        row = submatrices.submatrix(A, [n], None)
        return [Square(A[n, n], tidy(submatrices.scaled(row, 1 / A[n, n])))]
    for i, j in combinations(range(A.rows), 2):
        if not is_zero(b := A[i, j]):
            t.say("No square is left to complete, so use $4 u v = (u + v)^2 - (u - v)^2$.")
            u, v, weight = A[j, :] / conjugate(b), A[i, :] / b, b / 2
            if not is_real(b):  # turn one of them, so that the weight is real
                v, weight = v / conjugate(b), b * conjugate(b) / 2
            return [Square(tidy(side * weight), tidy(u + side * v)) for side in (1, -1)]
    return []
