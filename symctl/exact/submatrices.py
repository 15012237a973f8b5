"""Cutting, joining and scaling matrices, several times faster than SymPy's slices and operators."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from sympy import Add, Expr, S
from sympy import ImmutableMatrix as Matrix

from symctl.exact import linear
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.entries import columns_of, entries_of, matrix_of, rows_of


def from_rows(rows: Sequence[Sequence[Expr]]) -> Matrix:
    return matrix_of(len(rows), len(rows[0]) if rows else 0, (e for row in rows for e in row))


def column(entries: Iterable[Expr]) -> Matrix:
    listed = tuple(entries)
    return matrix_of(len(listed), 1, listed)


def columns(matrix: Matrix) -> list[Matrix]:
    return [column(entries) for entries in columns_of(matrix)]


def submatrix(matrix: Matrix, rows: Sequence[int] | None, cols: Sequence[int] | None) -> Matrix:
    """The entries in these rows and columns. None stands for all of them."""
    entries, width = entries_of(matrix), matrix.cols
    rows = range(matrix.rows) if rows is None else rows
    cols = range(width) if cols is None else cols
    return matrix_of(len(rows), len(cols), (entries[i * width + j] for i in rows for j in cols))


def without(matrix: Matrix, rows: Sequence[int], cols: Sequence[int]) -> Matrix:
    kept = [i for i in range(matrix.rows) if i not in rows]
    return submatrix(matrix, kept, [j for j in range(matrix.cols) if j not in cols])


def struck_out(matrix: Matrix, row: int, col: int) -> Matrix:
    return without(matrix, [row], [col])


def diagonal(matrix: Matrix) -> tuple[Expr, ...]:
    return entries_of(matrix)[:: matrix.cols + 1][: min(matrix.shape)]


def mapped(function: Callable[[Expr], Expr], matrix: Matrix) -> Matrix:
    return matrix_of(matrix.rows, matrix.cols, map(function, entries_of(matrix)))


def scaled(matrix: Matrix, factor: Expr) -> Matrix:
    return matrix if factor == 1 else mapped(lambda e: e if e is S.Zero else e * factor, matrix)


def plus_identity(matrix: Matrix, factor: Expr) -> Matrix:
    """The square matrix plus a multiple of I."""
    entries = list(entries_of(matrix))
    entries[:: matrix.cols + 1] = [entry + factor for entry in diagonal(matrix)]
    return matrix_of(matrix.rows, matrix.cols, entries)


def pencil(matrix: Matrix, x: Expr) -> Matrix:
    """xI - A."""
    return plus_identity(mapped(lambda entry: -entry, matrix), x)


def combinations(weights: Matrix, matrices: Sequence[Matrix]) -> list[Matrix]:
    """For each row of weights, that combination of the matrices."""
    sums = linear.product(weights, from_rows(list(map(entries_of, matrices))))
    return [matrix_of(matrices[0].rows, matrices[0].cols, entries) for entries in rows_of(sums)]


def terms_of(value: Expr) -> dict[Expr, Expr]:
    """Each term of a sum, with its rational coefficient."""
    return dict(term.as_coeff_Mul(rational=True)[::-1] for term in Add.make_args(value))


def product_by_terms(rational: Matrix, matrix: Matrix) -> Matrix:
    """A rational matrix times one of long sums. Only their coefficients need be multiplied."""
    found = []
    for entries in columns_of(matrix):
        sums = list(map(terms_of, entries))
        terms = list(dict.fromkeys(term for each in sums for term in each))
        table = from_rows([[each.get(term, S.Zero) for term in terms] for each in sums])
        rows = rows_of(linear.raw_product(rational, table))
        pairs = (zip(row, terms, strict=True) for row in rows)
        found.append([Add(*(c * term for c, term in row if c is not S.Zero)) for row in pairs])
    return linear.transpose(from_rows(found))


def is_null(matrix: Matrix) -> bool:
    """Whether every entry is proved to be zero."""
    return all(map(proves_zero, entries_of(matrix)))
