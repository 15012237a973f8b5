"""Row reduction: forward elimination to an echelon form, then back to the reduced form."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from sympy import Expr, S
from sympy import ImmutableMatrix as Matrix

from symctl.display.room import Order, Room, Run, is_large_matrix
from symctl.exact import linear, submatrices
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.conditions import require_nonzero
from symctl.exact.entries import matrix_of, rows_of
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, hold
from symctl.notation.formulas import label
from symctl.steps.elimination.pivoting import best_row, divides, improvement, nonzero_rows
from symctl.steps.elimination.row_operations import (
    ROW_EQUIVALENT,
    AddMultiple,
    RowOperation,
    Scale,
    Swap,
    arrow,
    carried_out,
    written_operations,
)
from symctl.trace.tracer import Tracer


@dataclass(frozen=True)
class Reduction:
    """A matrix, the row operations on it, what they leave, and the pivot columns."""

    start: Matrix
    operations: tuple[RowOperation, ...]
    reduced: Matrix
    pivots: list[int]
    divisors: tuple[Expr, ...]
    """Each pivot as it was chosen, before any scaling."""

    @cached_property
    def stages(self) -> tuple[tuple[RowOperation, Matrix], ...]:
        """Each operation with the matrix that it leaves."""
        rows, stages = list(map(list, rows_of(self.start))), []
        for operation in self.operations[:-1]:
            operation.apply(rows)
            stages.append((operation, submatrices.from_rows(rows)))
        return (*stages, *((last, self.reduced) for last in self.operations[-1:]))

    @property
    def is_long(self) -> bool:
        """Whether a matrix after each operation would be too much to read."""
        entries = len(self.operations) * len(self.start)
        return bool(entries > Room.PAGES and max(self.start.shape) > Order.PRINTED)


class _Elimination:
    def __init__(self, matrix: Matrix) -> None:
        self.start, self.rows = matrix, list(map(list, rows_of(matrix)))
        self.operations: list[RowOperation] = []
        self.pivots: list[int] = []
        self.divisors: list[Expr] = []

    def do(self, operation: RowOperation) -> None:
        operation.apply(self.rows)
        self.operations.append(operation)

    def forward(self, columns: int | None, scaling: bool) -> None:
        for column in range(self.start.cols if columns is None else columns):
            top = len(self.pivots)
            if self._bring_pivot(top, column):
                # A scaling that would bring in fractions waits for the way back.
                if scaling and divides(self.rows[top][column], self.rows[top]):
                    self._normalise(top, column)
                self._clear(top, column, range(top + 1, len(self.rows)))

    def backward(self) -> None:
        for top, column in reversed(list(enumerate(self.pivots))):
            self._normalise(top, column)
            self._clear(top, column, range(top))

    def _bring_pivot(self, top: int, column: int) -> bool:
        if not (candidates := nonzero_rows(self.rows, top, column)):
            return False
        while better := improvement(self.rows, candidates, column):
            self.do(better)
        if (chosen := best_row(self.rows, candidates, column)) != top:
            self.do(Swap(top, chosen))
        require_nonzero(self.rows[top][column])
        self.pivots.append(column)
        self.divisors.append(self.rows[top][column])
        return True

    def _normalise(self, top: int, column: int) -> None:
        if self.rows[top][column] != 1:
            self.do(Scale(top, tidy(1 / self.rows[top][column])))

    def _clear(self, top: int, column: int, others: range) -> None:
        for index in others:
            if self.rows[index][column] is not S.Zero:
                factor = tidy(-self.rows[index][column] / self.rows[top][column])
                self.do(AddMultiple(index, factor, top))

    def finished(self) -> Reduction:
        reduced = matrix_of(self.start.rows, self.start.cols, (e for row in self.rows for e in row))
        operations, divisors = tuple(self.operations), tuple(self.divisors)
        return Reduction(self.start, operations, reduced, self.pivots, divisors)


def row_reduce(matrix: Matrix, columns: int | None = None) -> Reduction:
    """Reduce the first `columns` columns. A pivot with a parameter becomes a condition."""
    work = _Elimination(matrix)
    work.forward(columns, scaling=True)
    work.backward()
    return work.finished()


def eliminate(matrix: Matrix, columns: int | None = None) -> Reduction:
    """An echelon form by swaps and additions alone, which keep a determinant but for its sign."""
    work = _Elimination(matrix)
    work.forward(columns, scaling=False)
    return work.finished()


def show_reduction(
    t: Tracer, reduction: Reduction, dividers: Sequence[int] = (), name: Form | None = None
) -> None:
    """Add to the current step each row operation beside its matrix; if long, fewer matrices.

    `name` is a label for the matrix, which saves printing a large one again.
    """
    start = _written(reduction.start, dividers)
    if not reduction.is_long:
        if reduction.operations:
            matrices = [_written(matrix, dividers) for _, matrix in reduction.stages]
            arrows = [arrow(t, [operation]) for operation in reduction.operations]
            t.show(t.claim([start, *matrices], arrows))
    elif (
        not is_large_matrix(reduction.start)
        or len(reduction.pivots) * len(reduction.start) <= Room.PAGES
    ):
        _show_by_pivot(t, reduction, dividers)
    else:
        _show_outcome(t, reduction, name or start, dividers)


def _written(matrix: Matrix, dividers: Sequence[int]) -> Form:
    return array(matrix, dividers) if dividers else hold(matrix)


def _listed(t: Tracer, operations: Sequence[RowOperation], matrix: Matrix) -> list[Form]:
    """Operations for a sentence. Each, with the rows put in, is claimed to give its new row."""
    rows = list(map(list, rows_of(matrix)))
    for operation in operations:
        formula = operation.form(lambda i: hold(submatrices.column(rows[i])))
        operation.apply(rows)
        if not isinstance(operation, Swap):
            t.claim([formula, submatrices.column(rows[operation.row])])
    return written_operations(t, operations)


def _show_by_pivot(t: Tracer, reduction: Reduction, dividers: Sequence[int]) -> None:
    """A matrix after all the operations with one pivot row, rather than after each."""
    batches: list[list[RowOperation]] = [[]]
    for operation in reduction.operations:
        last = batches[-1][-1] if batches[-1] else None
        same = isinstance(operation, AddMultiple) and operation.source == getattr(last, "source", 0)
        if isinstance(last, AddMultiple) and not same and len(batches[-1]) > 1:
            batches.append([])
        batches[-1].append(operation)
    before = t.let("M0", array(reduction.start, dividers))
    for number, batch in enumerate(batches, 1):
        t.say("Apply in turn {these}.", these=_listed(t, batch, before.value))
        after = label(f"M{number}", array(carried_out(batch, before.value), dividers))
        t.compare(before, ROW_EQUIVALENT, after, "=", after.content)
        before = after


def _show_outcome(t: Tracer, reduction: Reduction, name: Form, dividers: Sequence[int]) -> None:
    t.say(
        "That takes {count} row operations, too many to print. The first are {first}.",
        count=len(reduction.operations),
        first=_listed(t, reduction.operations[: Run.FEW], reduction.start),
    )
    reduced, pivots = reduction.reduced, reduction.pivots
    if reduced[:, pivots] != linear.identity(reduced.rows)[:, : len(pivots)]:
        t.compare(name, ROW_EQUIVALENT, array(reduced, dividers))
        return
    t.show(reduces := t.claim([name, label("R", reduced)], [ROW_EQUIVALENT]))
    t.say("The {r} pivot columns of $R$ are the first columns of the identity.", r=len(pivots))
    if others := [column for column in range(reduced.cols) if column not in pivots]:
        t.say("Its other columns are")
        t.show(t.cell(reduced[:, others], by=reduces))


def show_reduction_as_routine(
    t: Tracer, reduction: Reduction, dividers: Sequence[int] = ()
) -> None:
    """The caller has shown and checked the outcome, which is all that a large one would add."""
    if reduction.operations and not (reduction.is_long and is_large_matrix(reduction.start)):
        with t.substeps(routine=True):
            t.step("reduce.rows", "The row operations.")
            show_reduction(t, reduction, dividers)
