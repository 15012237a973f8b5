"""Row reduction: forward elimination to an echelon form, then back to the reduced form."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from sympy import Expr
from sympy import ImmutableMatrix as Matrix

from symctl.exact.conditions import require_nonzero
from symctl.exact.tidy import tidy
from symctl.matrices.pivoting import best_row, divides, improvement, nonzero_rows
from symctl.matrices.row_operations import (
    ROW_EQUIVALENT,
    AddMultiple,
    RowOperation,
    Scale,
    Swap,
    arrow,
)
from symctl.notation.forms import Form, array
from symctl.trace.tracer import Tracer

_MOST_ENTRIES = 4000  # in all the matrices of one reduction; beyond it they are not printed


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
        rows, stages = self.start.tolist(), []
        for operation in self.operations[:-1]:
            operation.apply(rows)
            stages.append((operation, Matrix(rows)))
        return (*stages, *((last, self.reduced) for last in self.operations[-1:]))

    @property
    def is_long(self) -> bool:
        """Whether a matrix after each operation would be too much to read."""
        return len(self.operations) * len(self.start) > _MOST_ENTRIES


class _Elimination:
    def __init__(self, matrix: Matrix) -> None:
        self.start, self.rows = matrix, matrix.tolist()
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
            if self.rows[index][column] != 0:
                factor = tidy(-self.rows[index][column] / self.rows[top][column])
                self.do(AddMultiple(index, factor, top))

    def finished(self) -> Reduction:
        reduced = Matrix(*self.start.shape, [entry for row in self.rows for entry in row])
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
    """Add to the current step each row operation beside its matrix; if long, only the outcome.

    `name` is a label for the matrix, which saves printing a large one again.
    """
    start = array(reduction.start, dividers)
    if reduction.is_long:
        _summarise(t, reduction)
        t.compare(name or start, ROW_EQUIVALENT, array(reduction.reduced, dividers))
    elif reduction.operations:
        matrices = [array(matrix, dividers) for _, matrix in reduction.stages]
        arrows = [arrow([operation], t.style) for operation in reduction.operations]
        t.show(t.claim([start, *matrices], arrows))


def _summarise(t: Tracer, reduction: Reduction) -> None:
    t.say(
        "That takes {count} row operations, too many to print. The first are {first}. They end at",
        count=len(reduction.operations),
        first=[operation.form for operation in reduction.operations[:3]],
    )


def show_reduction_as_routine(
    t: Tracer, reduction: Reduction, dividers: Sequence[int] = ()
) -> None:
    if reduction.operations:
        with t.substeps(routine=True):
            t.step("reduce.rows", "The row operations.")
            show_reduction(t, reduction, dividers)
