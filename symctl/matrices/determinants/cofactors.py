"""Expansion by cofactors, along the line that has the most zeros."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sympy import Expr, S
from sympy import ImmutableMatrix as Matrix

from symctl.display.room import Order
from symctl.errors import LimitError
from symctl.exact import submatrices
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.entries import columns_of, entries_of, rows_of
from symctl.matrices.formulas import conclude
from symctl.notation.forms.arrays import Array, array
from symctl.notation.forms.basic import (
    Form,
    Group,
    Label,
    Letter,
    Negative,
    Value,
    add,
    hold,
    multiply,
)
from symctl.notation.forms.functions import call
from symctl.notation.forms.ordering import is_negative
from symctl.trace.tracer import Tracer

Place = tuple[int, int]
Written = Callable[[Expr], Form]
"""Gives the form in which to show a value that has not been simplified."""
_LARGEST, _MOST_MINORS = 12, 150  # limits on cost


@dataclass(frozen=True)
class _Crosswise(Array):
    """A 2 × 2 determinant. Its value is left as ad - bc, which is all that a check needs."""

    def evaluate(self) -> Any:
        (a, b), (c, d) = ([entry.value for entry in row] for row in self.rows)
        return _times(a, d) - _times(b, c)


def _times(a: Expr, b: Expr) -> Expr:
    """SymPy is slow to multiply by zero, for it asks whether the other factor is finite."""
    return S.Zero if a is S.Zero or b is S.Zero else a * b


def bars(matrix: Matrix) -> Form:
    form = array(matrix, bars=True)
    return _Crosswise(form.rows, bars=True) if matrix.rows == 2 else form


def simplest(value: Expr) -> Form:
    return hold(tidy(value))


def is_triangular(matrix: Matrix) -> bool:
    return any(
        all(entry is S.Zero for n, line in enumerate(lines) for entry in line[:n])
        for lines in (rows_of(matrix), columns_of(matrix))
    )


def product_of(values: Sequence[Any]) -> Form:
    """A product. Among numbers the ones are written too, so that each factor can be traced."""
    if not all(hold(value).value.is_Rational for value in values):
        return multiply(sorted(values, key=lambda value: not hold(value).value.is_Rational))
    form = hold(values[0])
    for value in values[1:]:
        form = form * value
    return form


def best_line(matrix: Matrix) -> tuple[str, list[Place]]:
    """The row or column with the most zeros, in words, and the places of its other entries."""
    span = range(matrix.rows)
    filled = [[entry is not S.Zero for entry in row] for row in rows_of(matrix)]
    lines = [(f"row {i + 1}", [(i, j) for j in span if filled[i][j]]) for i in span]
    lines += [(f"column {j + 1}", [(i, j) for i in span if filled[i][j]]) for j in span]
    return min(lines, key=lambda line: len(line[1]))


def _cofactor_sum(matrix: Matrix, places: list[Place], minors: Iterable[Any]) -> Form:
    terms, rows = [], rows_of(matrix)
    for (i, j), minor in zip(places, minors, strict=True):
        entry, negative = rows[i][j], (i + j) % 2 == 1
        if not entry.is_Add and is_negative(entry):
            entry, negative = -entry, not negative
        if isinstance(minor, Value) and minor.held.is_Mul and entry != 1:
            minor = Group(minor)  # a(a(a - 1)), not a a(a - 1)
        term = multiply([entry, minor])
        terms.append(Negative(term) if negative else term)
    return add(terms)


def expansion(
    matrix: Matrix, written: Written = simplest, named: Mapping[Matrix, Label] | None = None
) -> tuple[str, list[Form]]:
    """How a determinant is expanded once, and the lines between its bars and its value.

    `named` holds its minors, if they have been worked.
    """
    if matrix.rows == 1:
        return "A 1 × 1 determinant is its only entry.", []
    if is_triangular(matrix):
        how = "The matrix is triangular, so multiply along its diagonal."
        return how, [product_of(submatrices.diagonal(matrix))]
    if matrix.rows == 2:
        a, b, c, d = map(hold, entries_of(matrix))
        return "", [a * d - b * c]
    line, places = best_line(matrix)
    if not places:
        return f"Every entry of {line} is zero.", []
    blocks = [submatrices.struck_out(matrix, *place) for place in places]
    minors = [named[block] if named else bars(block) for block in blocks]
    stages = [minors, [(hold if named else written)(minor.value) for minor in minors]]
    how = f"Expand along {line}{', with alternating signs' if named else ''}."
    return how, [_cofactor_sum(matrix, places, stage) for stage in stages]


def minors_needed(matrix: Matrix, most: int) -> list[Matrix] | None:
    """The distinct minors above 2 × 2 that a full expansion meets, or None if over `most`."""
    found = [matrix]
    for current in found:
        if current.rows > Order.SMALL and not is_triangular(current):
            for place in best_line(current)[1]:
                if (minor := submatrices.struck_out(current, *place)) not in found:
                    found.append(minor)
        if len(found) > most + 1:
            return None
    return found[1:]


def by_cofactors(t: Tracer, A: Label) -> Label:
    matrix = A.value
    if matrix.rows > Order.SMALL and not is_triangular(matrix) and best_line(matrix)[1]:
        return _with_named_minors(t, A)
    how, lines = expansion(matrix)
    how = how or "Take the product along the main diagonal, less the product along the other."
    t.step("determinant.cofactors", "Find {name}.", how, name=call("det", A))
    value = tidy(lines[-1].value) if lines else matrix[0] if matrix.rows == 1 else S.Zero
    before = [bars(matrix)] if 1 < matrix.rows <= Order.ONE_BY_ONE else []
    return conclude(t, call("det", A), [*before, *lines], value)


def _with_named_minors(t: Tracer, A: Label) -> Label:
    """Each minor is worked once, the smallest first, however often the expansion meets it."""
    matrix = A.value
    minors = minors_needed(matrix, _MOST_MINORS) if matrix.rows <= _LARGEST else None
    if minors is None:
        raise LimitError(
            f"this {matrix.rows} × {matrix.rows} determinant is too large for cofactors, which go "
            f"up to {_LARGEST} × {_LARGEST} and {_MOST_MINORS} minors; use the method elimination"
        )
    named: dict[Matrix, Label] = {}

    def work(name: Form, current: Matrix) -> Label:
        how, lines = expansion(current, named=named if current.rows > Order.SMALL else None)
        t.say(how)
        value = tidy(lines[-1].value) if lines else S.Zero
        return conclude(t, name, [bars(current), *lines], value)

    line, places = best_line(matrix)
    t.step(
        "determinant.minors",
        "Find the minors that {name} needs.",
        "We will expand along {line}, since no line has more zeros. The minor of an entry is the "
        "determinant left when its row and column are struck out.",
        name=call("det", A),
        line=line,
    )
    direct = [submatrices.struck_out(matrix, *place) for place in places]
    for minor in sorted(minors, key=lambda m: m.rows):
        name = Letter(t.names.numbered("m"))
        with t.substeps(routine=minor not in direct and len(minors) > Order.ONE_BY_ONE):
            if minor in direct:
                i, j = places[direct.index(minor)]
                title = f"The minor of entry ({i + 1}, {j + 1})."
            else:
                title = f"A {minor.rows} × {minor.rows} minor, needed below."
            t.step("determinant.minor", title)
            named[minor] = work(name, minor)
    t.step("determinant.cofactors", "Find {name}.", name=call("det", A))
    return work(call("det", A), matrix)
