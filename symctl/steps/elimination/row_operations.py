"""Elementary row operations, as relations that the checker can test."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from sympy import Expr, S
from sympy import ImmutableMatrix as Matrix

from symctl import limits
from symctl.exact import linear, submatrices
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.entries import rows_of
from symctl.notation import boxes
from symctl.notation.forms.basic import Form, Letter, hold, multiply
from symctl.notation.forms.statements import Chain
from symctl.trace.relations import Relation, equal
from symctl.trace.tracer import Tracer

Rows = list[list[Expr]]
_ROW_NUMBERS = [str(i + 1) for i in range(limits.MATRIX_SIZE)]


@dataclass(frozen=True)
class Swap:
    first: int
    second: int

    def apply(self, rows: Rows) -> None:
        rows[self.first], rows[self.second] = rows[self.second], rows[self.first]

    def form(self, row: Callable[[int], Form]) -> Form:
        return Chain((row(self.first), row(self.second)), ("<->",))


@dataclass(frozen=True)
class Scale:
    row: int
    factor: Expr

    def apply(self, rows: Rows) -> None:
        rows[self.row] = [e if e is S.Zero else tidy(self.factor * e) for e in rows[self.row]]

    def form(self, row: Callable[[int], Form]) -> Form:
        return multiply([self.factor, row(self.row)])


@dataclass(frozen=True)
class AddMultiple:
    """Add `factor` times the row `source` to `row`."""

    row: int
    factor: Expr
    source: int

    def apply(self, rows: Rows) -> None:
        pairs = zip(rows[self.row], rows[self.source], strict=True)
        rows[self.row] = [tidy(a + self.factor * b) if b is not S.Zero else a for a, b in pairs]

    def form(self, row: Callable[[int], Form]) -> Form:
        return row(self.row) + multiply([self.factor, row(self.source)])


RowOperation = Swap | Scale | AddMultiple


def carried_out(operations: Sequence[RowOperation], matrix: Matrix) -> Matrix:
    rows = list(map(list, rows_of(matrix)))
    for operation in operations:
        operation.apply(rows)
    return submatrices.from_rows(rows)


def written_operations(t: Tracer, operations: Sequence[RowOperation]) -> list[Form]:
    """Rows are R1, R2, ..., unless a parameter is, as a resistance may be."""
    stem = t.names.stem(("R", "row"), _ROW_NUMBERS)
    return [operation.form(lambda i: Letter(f"{stem}{i + 1}")) for operation in operations]


def arrow(t: Tracer, operations: Sequence[RowOperation]) -> Relation:
    """An arrow with the operations on it. It holds if they turn one side into the other."""
    caption = hold(written_operations(t, operations)).layout(t.style)
    symbol = boxes.Script(boxes.RELATIONS["->"], None, caption, limits=True)
    return Relation(symbol, lambda left, right: equal(carried_out(operations, left), right))


ROW_EQUIVALENT = Relation(
    boxes.Glyph("relation", "~", r"\sim"),
    lambda left, right: equal(linear.rref(left)[0], linear.rref(right)[0]),
)
