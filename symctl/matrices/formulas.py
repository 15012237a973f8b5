"""Formulas in a matrix, such as det A and xI - A, and the lines that work them out."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import sympy as sp
from sympy import Expr, Symbol
from sympy import ImmutableMatrix as Matrix

from symctl.display.room import Order, Room, is_bulky, is_large_matrix, width
from symctl.exact import linear, submatrices
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.entries import entries_of
from symctl.exact.facts import Role
from symctl.exact.fields.rewrite import is_real
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation import boxes
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import (
    Form,
    Label,
    Power,
    Product,
    Transpose,
    Value,
    hold,
    value_if_any,
)
from symctl.notation.forms.calculus import at
from symctl.notation.forms.functions import Call
from symctl.notation.formulas import eye, label, supplied
from symctl.trace.briefly import let_briefly
from symctl.trace.relations import Relation, entry_pairs
from symctl.trace.tracer import Tracer


def lambda_of(t: Tracer) -> Symbol:
    """The variable of a characteristic polynomial."""
    return t.symbol(Role.VARIABLE, "lambda", "mu")


def adjoint(form: Form, *others: Matrix) -> Form:
    """The transpose, conjugated if this matrix or one of the others is complex."""
    real = all(is_real(entry) for matrix in (form.value, *others) for entry in entries_of(matrix))
    return Transpose(form, conjugated=not real)


def smaller_gram(A: Form) -> Form:
    """A*A, or AA* if that is smaller."""
    return A * adjoint(A) if A.value.rows < A.value.cols else adjoint(A) * A


def pencil_of(A: Label, x: Symbol) -> Label:
    """xI - A."""
    return label(hold(x) * eye(A.value.rows) - A, submatrices.pencil(A.value, x))


@dataclass(frozen=True)
class _PencilDeterminant(Call):
    """det(xI + M). For a rational M, n + 1 values fix it far sooner than an expansion would."""

    x: Symbol

    @property
    def constant(self) -> Matrix:
        return submatrices.plus_identity(self.arguments[0].value, -self.x)

    def evaluate(self) -> Any:
        M = self.constant
        if M.rows <= 2 or not linear.is_rational(M):
            return super().evaluate()
        points = list(map(sp.Integer, range(M.rows + 1)))
        values = (linear.determinant(submatrices.plus_identity(M, p)) for p in points)
        powers = submatrices.from_rows([[p**k for k in range(M.rows, -1, -1)] for p in points])
        coefficients = linear.product(linear.inverse(powers), submatrices.column(values))
        return Polynomial(entries_of(coefficients), self.x).expr


def pencil_determinant(A: Form, x: Symbol, plus: bool = False) -> Form:
    """det(xI - A) or det(xI + A), evaluated apart from the characteristic polynomial."""
    multiple = hold(x) * eye(A.value.rows)
    return _PencilDeterminant("det", (multiple + A if plus else multiple - A,), x)


def _is_slow(form: Form, M: Matrix) -> bool:
    """Whether it costs much to evaluate a second time. These limit cost, not what is printed."""
    by_formula = isinstance(form, Call) and not M.has(sp.Function)
    return bool(M.rows > (8 if linear.is_rational(M) else 2 if by_formula else 1))


def known(form: Form, value: Any) -> Form:
    """A formula whose value has been found. A slow determinant, adjugate or power is given it."""
    if not (isinstance(form, Power) or (isinstance(form, Call) and form.name in ("det", "adj"))):
        return form
    M = form.constant if isinstance(form, _PencilDeterminant) else None
    M = value_if_any(next(form.children())) if M is None else M
    return supplied(form, value) if is_matrix(M) and _is_slow(form, M) else form


def conclude(t: Tracer, name: Form, sides: Iterable[Any], value: Any) -> Label:
    """`name = ... = value`, without a lone side that only repeats the value."""
    forms = list(sides)
    if len(forms) == 1 and hold(forms[0]).layout(t.style) == hold(value).layout(t.style):
        forms = []
    return t.let(known(name, value), *forms, value)


def worked_out(
    t: Tracer, name: Form, form: Form, written: Callable[[Any], Any] = lambda value: value
) -> Label:
    """`name = form = the same in numbers = value`."""
    return conclude(t, name, [form, form.filled()], written(tidy(form.value)))


def multiplied(t: Tracer, name: str | Form | None, formula: Form) -> Label:
    """Work out a matrix formula, with its numbers put in if they fit. It may be its own name."""

    def numbers(part: Form) -> Form | None:
        return hold(part.value) if isinstance(part, (Label, Transpose)) else None

    filled, value = formula.map(numbers), tidy(formula.value)
    parts = [part.value for part in filled.walk() if isinstance(part, Value)]
    across = sum(width(part) + part.cols for part in parts)
    sides = [formula, *([filled] if across <= Room.HALF_LINE else []), value]
    named = label(formula if name is None else name, value)
    t.equal(*([] if name is None else [named]), *sides)
    return named


def work_briefly(t: Tracer, name: str | Form, formula: Form) -> Label:
    """Work out a matrix formula, with as many of its numbers as there is room for."""
    if is_bulky(formula.value):
        return let_briefly(t, name, formula, tidy(formula.value))
    return multiplied(t, name, formula)


def with_numbers(form: Form, A: Label) -> list[Any]:
    """The form, and then the same with its matrices written out if they are small."""
    return [form, form.filled()] if A.value.rows <= Order.BY_HAND else [form]


def joined(t: Tracer, name: str, vectors: Sequence[Form], as_rows: bool = False) -> Label:
    """Name the matrix of these vectors, and write it out unless that would repeat a long list."""
    matrix = linear.from_columns(vector.value for vector in vectors)
    written = array([[vector.T] for vector in vectors] if as_rows else [vectors])
    matrix = linear.transpose(matrix) if as_rows else matrix
    if is_large_matrix(matrix) or Room.HALF_PAGE.holds(matrix):
        return t.let(name, written, matrix)
    t.equal(named := label(name, matrix), written)
    return named


@dataclass(frozen=True)
class _ByTerms(Product):
    def evaluate(self) -> Any:
        return submatrices.product_by_terms(*(factor.value for factor in self.factors))


def checked_product(A: Form, V: Form) -> Form:
    """A V for a check, with a quicker way to its value where V has many long entries."""
    # The order is a limit on cost.
    is_quicker = A.value.rows > 8 and linear.is_rational(A.value) and V.value.rows == A.value.cols
    return _ByTerms((A, V)) if is_quicker and not linear.is_rational(V.value) else A * V


def congruent(modulus: Polynomial) -> Relation:
    """The sides differ by a multiple of the polynomial, in every entry."""

    def holds(left: Any, right: Any) -> bool:
        gaps = (Polynomial.of(a - b, modulus.x) for _, a, b in entry_pairs(left, right))
        return all((gap % modulus).degree < 0 for gap in gaps)

    return Relation(boxes.Glyph("relation", "≡", r"\equiv"), holds)


def at_values(form: Any, values: Iterable[tuple[Symbol, Expr]]) -> Form:
    """The form with a value put in for each of several symbols."""
    return reduce(lambda body, pair: at(body, *pair), values, hold(form))
