"""Showing values that may be too long to write out."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from sympy import Expr
from sympy import ImmutableMatrix as Matrix

from symctl.exact.atoms import Named, Root
from symctl.exact.tidy import size
from symctl.notation.approximate import Rounded, is_too_long
from symctl.notation.forms import hold
from symctl.notation.reading import label
from symctl.trace.root_steps import near
from symctl.trace.tracer import Tracer

_SHORT_ROW, _SHORT_ENTRY = 52, 8
_FEW_TERMS = 3  # of a polynomial in a root that is still written in place


def total_size(values: Iterable[Expr]) -> int:
    return sum(map(size, values))


def fits(matrix: Matrix) -> bool:
    """Whether a row of its widest entries fits on a line."""
    return sum(max(map(size, matrix.col(j))) for j in range(matrix.cols)) <= _SHORT_ROW


def with_names(t: Tracer, stem: str, matrix: Matrix, symmetric: bool = False) -> Matrix:
    """The matrix, with names such as p12 for its irrational entries unless it fits."""
    if fits(matrix) and not any(len(e.args) > _FEW_TERMS and e.has(Root) for e in matrix):
        return matrix
    entries: dict[tuple[int, int], Expr] = {}
    for i in range(matrix.rows):
        for j in range(matrix.cols):
            if symmetric and j < i:
                entries[i, j] = entries[j, i]
            elif matrix[i, j].is_Rational or size(matrix[i, j]) <= _SHORT_ENTRY:
                entries[i, j] = matrix[i, j]
            else:
                place = f"{i + j + 1}" if 1 in matrix.shape else f"{i + 1}{j + 1}"
                entries[i, j] = t.names.constant(t.names.first_free(stem + place), matrix[i, j])
    return Matrix(matrix.rows, matrix.cols, list(entries.values()))


def name_values(t: Tracer, names: Sequence[Named]) -> None:
    """Define the names, or give their decimals if the definitions would fill pages."""
    if is_too_long([name.value for name in names]):
        t.say("They are too long to print: {values}.", values=[near(name) for name in names])
        return
    for name in names:
        t.show(t.definition(label(hold(name), name.value), decimals=True))


def readable(matrix: Matrix, exact: bool) -> Rounded | Matrix:
    return matrix if exact else Rounded(hold(matrix))
