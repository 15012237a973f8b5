"""Gauss-Jordan elimination, with the pivots that a person would choose."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sympy import Expr, S
from sympy import ImmutableMatrix as Matrix

from symctl.exact.conditions import require_nonzero, vanishing_factors
from symctl.exact.tidy import size, tidy
from symctl.exact.zero import is_zero
from symctl.matrices.row_operations import AddMultiple, RowOperation, Rows, Scale, Swap, arrow
from symctl.notation.forms import array
from symctl.trace.tracer import Tracer


@dataclass(frozen=True)
class Reduction:
    """A matrix, each row operation with what it leaves, and the pivot columns."""

    start: Matrix
    stages: tuple[tuple[RowOperation, Matrix], ...]
    pivots: list[int]

    @property
    def reduced(self) -> Matrix:
        return self.stages[-1][1] if self.stages else self.start


def row_reduce(matrix: Matrix, columns: int | None = None) -> Reduction:
    """Reduce the first `columns` columns. A pivot with a parameter becomes a condition."""
    rows, pivots, stages = matrix.tolist(), [], []  # type: ignore[var-annotated]
    for column in range(matrix.cols if columns is None else columns):
        chosen = _pivot_row(rows, len(pivots), column)
        if chosen is not None:
            for operation in _clearing(rows, len(pivots), chosen, column):
                operation.apply(rows)
                stages.append((operation, Matrix(rows)))
            pivots.append(column)
    return Reduction(matrix, tuple(stages), pivots)


def _pivot_row(rows: Rows, top: int, column: int) -> int | None:
    """A pivot that needs no condition if there is one; then a 1; then the simplest."""
    for row in rows[top:]:
        if is_zero(row[column]):
            row[column] = S.Zero

    def cost(index: int) -> tuple[int, bool, bool, int]:
        pivot: Expr = rows[index][column]
        divides = pivot.is_Rational and all((e / pivot).is_Integer for e in rows[index])
        return len(vanishing_factors(pivot)), pivot not in (1, -1), not divides, size(pivot)

    return min((i for i in range(top, len(rows)) if rows[i][column] != 0), key=cost, default=None)


def _clearing(rows: Rows, top: int, chosen: int, column: int) -> Iterator[RowOperation]:
    """The operations that make a column a unit vector. Each is applied before the next is made."""
    if chosen != top:
        yield Swap(top, chosen)
    pivot = rows[top][column]
    require_nonzero(pivot)
    if pivot != 1:
        yield Scale(top, tidy(1 / pivot))
    for index in range(len(rows)):
        if index != top and rows[index][column] != 0:
            yield AddMultiple(index, tidy(-rows[index][column]), top)


def show_reduction(t: Tracer, reduction: Reduction, dividers: Sequence[int] = ()) -> None:
    """Add to the current step each row operation beside its matrix."""
    if reduction.stages:
        matrices = [reduction.start, *(matrix for _, matrix in reduction.stages)]
        arrows = [arrow([operation], t.style) for operation, _ in reduction.stages]
        t.show(t.claim([array(matrix, dividers) for matrix in matrices], arrows))


def show_reduction_as_routine(
    t: Tracer, reduction: Reduction, dividers: Sequence[int] = ()
) -> None:
    if reduction.stages:
        with t.substeps(routine=True):
            t.step("reduce.rows", "The row operations.")
            show_reduction(t, reduction, dividers)
