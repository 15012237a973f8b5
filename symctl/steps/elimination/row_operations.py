"""Elementary row operations, as relations that the checker can test."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from sympy import Expr, S
from sympy import ImmutableMatrix as Matrix

from symctl.exact import linear, submatrices
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.entries import rows_of
from symctl.notation import boxes
from symctl.notation.forms.basic import Form, Letter, Listed, multiply
from symctl.notation.forms.statements import Chain
from symctl.notation.style import Style
from symctl.trace.relations import Relation, equal

Rows = list[list[Expr]]


def _row(index: int) -> Form:
    return Letter(f"R{index + 1}")


@dataclass(frozen=True)
class Swap:
    first: int
    second: int

    def apply(self, rows: Rows) -> None:
        rows[self.first], rows[self.second] = rows[self.second], rows[self.first]

    @property
    def form(self) -> Form:
        return Chain((_row(self.first), _row(self.second)), ("<->",))


@dataclass(frozen=True)
class Scale:
    row: int
    factor: Expr

    def apply(self, rows: Rows) -> None:
        rows[self.row] = [e if e is S.Zero else tidy(self.factor * e) for e in rows[self.row]]

    @property
    def form(self) -> Form:
        return multiply([self.factor, _row(self.row)])


@dataclass(frozen=True)
class AddMultiple:
    """Add `factor` times the row `source` to `row`."""

    row: int
    factor: Expr
    source: int

    def apply(self, rows: Rows) -> None:
        pairs = zip(rows[self.row], rows[self.source], strict=True)
        rows[self.row] = [tidy(a + self.factor * b) if b is not S.Zero else a for a, b in pairs]

    @property
    def form(self) -> Form:
        return _row(self.row) + multiply([self.factor, _row(self.source)])


RowOperation = Swap | Scale | AddMultiple


def applied(operations: Sequence[RowOperation], matrix: Matrix) -> Matrix:
    rows = list(map(list, rows_of(matrix)))
    for operation in operations:
        operation.apply(rows)
    return submatrices.from_rows(rows)


def arrow(operations: Sequence[RowOperation], style: Style) -> Relation:
    """An arrow with the operations on it. It holds if they turn one side into the other."""
    caption = Listed(tuple(operation.form for operation in operations)).layout(style)
    symbol = boxes.Script(boxes.RELATIONS["->"], None, caption, limits=True)
    return Relation(symbol, lambda left, right: equal(applied(operations, left), right))


ROW_EQUIVALENT = Relation(
    boxes.Glyph("relation", "~", r"\sim"),
    lambda left, right: equal(linear.rref(left)[0], linear.rref(right)[0]),
)
