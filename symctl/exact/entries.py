"""Making a SymPy matrix from its entries, and reading them back, without SymPy's conversions.

Its own `Matrix(...)` and `flat()` pass every entry through a domain each time, which takes
longer than the arithmetic on a small matrix does.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

from sympy import Expr, ImmutableMatrix, MatrixBase

_REMEMBERED_ENTRIES = 64


def matrix_of(rows: int, columns: int, entries: Iterable[Expr]) -> ImmutableMatrix:
    """The entries come row by row, and are SymPy expressions already."""
    make = _made if rows * columns <= _REMEMBERED_ENTRIES else _made.__wrapped__
    return make(rows, columns, tuple(entries))


@lru_cache(maxsize=256)
def _made(rows: int, columns: int, entries: tuple[Expr, ...]) -> ImmutableMatrix:
    if len(entries) != rows * columns:
        raise ValueError(f"{len(entries)} entries do not fill {rows} × {columns}")
    return ImmutableMatrix(rows, columns, list(entries), copy=False)


def entries_of(matrix: MatrixBase) -> tuple[Expr, ...]:
    return tuple(matrix.args[2].args if isinstance(matrix, ImmutableMatrix) else matrix.flat())


def rows_of(matrix: MatrixBase) -> list[tuple[Expr, ...]]:
    entries, width = entries_of(matrix), matrix.cols
    return [entries[i * width : (i + 1) * width] for i in range(matrix.rows)]


def columns_of(matrix: MatrixBase) -> list[tuple[Expr, ...]]:
    entries, width = entries_of(matrix), matrix.cols
    return [entries[j::width] for j in range(width)]
