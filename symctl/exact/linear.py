"""Matrix arithmetic in the field of the entries: the scratch work behind a displayed step."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from typing import Any

import flint
import sympy as sp
from flint import acb_mat, fmpq_mat
from sympy import Expr, S, Symbol
from sympy import ImmutableMatrix as Matrix

from symctl.exact.arithmetic.field import Field
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Named
from symctl.exact.enclosures.balls import enclose, excludes_zero, from_fmpq, to_fmpq
from symctl.exact.enclosures.sample_points import generic_point
from symctl.exact.entries import columns_of, entries_of, matrix_of, rows_of
from symctl.exact.fields.number_field import NumberField, field_holding
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.powers import by_squaring

Rows = list[list[Any]]
AnyField = Field | NumberField


def identity(size: int) -> Matrix:
    return matrix_of(
        size, size, [S.One if i == j else S.Zero for i in range(size) for j in range(size)]
    )


def zeros(rows: int, columns: int) -> Matrix:
    return matrix_of(rows, columns, [S.Zero] * (rows * columns))


def from_columns(columns: Iterable[Matrix], rows: int = 0) -> Matrix:
    """Matrices side by side. `rows` gives the height when there are none."""
    parts = list(columns)
    if not parts:
        return zeros(rows, 0)
    strips = zip(*map(rows_of, parts), strict=True)
    entries = (entry for strip in strips for row in strip for entry in row)
    return matrix_of(parts[0].rows, sum(part.cols for part in parts), entries)


def transpose(matrix: Matrix) -> Matrix:
    return matrix_of(matrix.cols, matrix.rows, (e for line in columns_of(matrix) for e in line))


def is_rational(matrix: Matrix) -> bool:
    return all(entry.is_Rational for entry in entries_of(matrix))


def _to_flint(matrix: Matrix) -> fmpq_mat:
    return fmpq_mat(matrix.rows, matrix.cols, [to_fmpq(entry) for entry in entries_of(matrix)])


def _from_flint(matrix: fmpq_mat) -> Matrix:
    return matrix_of(
        matrix.nrows(), matrix.ncols(), [from_fmpq(entry) for entry in matrix.entries()]
    )


def _in_field(matrix: Matrix) -> tuple[AnyField, Rows]:
    field = (matrix.has(Named) and field_holding(entries_of(matrix))) or Field(entries_of(matrix))
    return field, [field.elements(row) for row in rows_of(matrix)]


def raw_product(left: Matrix, right: Matrix) -> Matrix:
    """The product with its entries left as plain sums, which is all that a zero test needs."""
    if left.cols != right.rows:
        raise sp.ShapeError(f"cannot multiply {left.shape} by {right.shape}")
    if is_rational(left) and is_rational(right):
        return _from_flint(_to_flint(left) * _to_flint(right))
    rows, columns = rows_of(left), columns_of(right)
    sums = (
        sp.Add(
            *(
                a * b
                for a, b in zip(row, column, strict=True)
                if a is not S.Zero and b is not S.Zero
            )
        )
        for row in rows
        for column in columns
    )
    return matrix_of(left.rows, right.cols, sums)


def product(*matrices: Matrix) -> Matrix:
    return reduce(lambda left, right: tidy(raw_product(left, right)), matrices)


def power(matrix: Matrix, exponent: int) -> Matrix:
    base = inverse(matrix) if exponent < 0 else matrix
    return by_squaring(tidy(base), exponent, identity(matrix.rows), product)


def _eliminate(field: AnyField, rows: Rows, width: int) -> tuple[list[int], list[Any]]:
    """Reduce the rows in place. Returns the pivot columns, and the signed pivots divided by."""
    pivots: list[int] = []
    divisors = []
    for column in range(width):
        top = len(pivots)
        found = next((i for i in range(top, len(rows)) if not field.is_zero(rows[i][column])), None)
        if found is None:
            continue
        rows[top], rows[found] = rows[found], rows[top]
        pivot = rows[top][column]
        divisors.append(pivot if found == top else -pivot)
        scale = pivot**-1
        rows[top] = [entry * scale for entry in rows[top]]
        for i, row in enumerate(rows):
            if i != top and row[column]:
                rows[i] = [a - row[column] * b for a, b in zip(row, rows[top], strict=True)]
        pivots.append(column)
    return pivots, divisors


def rref(matrix: Matrix) -> tuple[Matrix, list[int]]:
    """The reduced row echelon form for general values of the parameters, and its pivot columns."""
    if is_rational(matrix) and matrix.rows and matrix.cols:
        reduced, count = _to_flint(matrix).rref()
        leading = [next(j for j, e in enumerate(row) if e) for row in reduced.tolist()[:count]]
        return _from_flint(reduced), leading
    field, rows = _in_field(matrix)
    pivots, _ = _eliminate(field, rows, matrix.cols)
    entries = [S.Zero if field.is_zero(e) else field.value(e) for row in rows for e in row]
    return matrix_of(matrix.rows, matrix.cols, entries), pivots


def rank(matrix: Matrix) -> int:
    """The rank for general values of the parameters."""
    if is_rational(matrix):
        return int(_to_flint(matrix).rank())
    if _certainly_full_rank(matrix):
        return int(min(matrix.shape))
    field, rows = _in_field(matrix)
    return len(_eliminate(field, rows, matrix.cols)[0])


def _certainly_full_rank(matrix: Matrix) -> bool:
    """An enclosure of a Gram determinant can prove it without a field for all the entries."""
    point = generic_point(matrix.free_symbols)
    if point is None:
        return False

    with flint.ctx.workprec(256):
        balls = acb_mat([[enclose(e, point, 256) for e in row] for row in rows_of(matrix)])
        if matrix.rows != matrix.cols:
            adjoint = balls.conjugate().transpose()
            balls = adjoint * balls if matrix.rows > matrix.cols else balls * adjoint
        return excludes_zero(balls.det())


def determinant(matrix: Matrix) -> Expr:
    if is_rational(matrix):
        return from_fmpq(_to_flint(matrix).det())
    if matrix.rows <= 2:  # by the formula, which leaves names whole
        a, b, c, d = entries_of(matrix) if matrix.rows == 2 else (matrix[0], 0, 0, 1)
        return tidy(a * d - b * c)
    field, rows = _in_field(matrix)
    return field.value(_berkowitz(field, [[-entry for entry in row] for row in rows])[-1])


def solve(matrix: Matrix, right: Matrix) -> Matrix | None:
    """One X with matrix X = right (free unknowns at zero), or None if there is none."""
    reduced, pivots = rref(from_columns([matrix, right]))
    if pivots and pivots[-1] >= matrix.cols:
        return None
    rows = [[S.Zero] * right.cols for _ in range(matrix.cols)]
    for row, column in zip(reduced.tolist(), pivots, strict=False):
        rows[column] = row[matrix.cols :]
    return matrix_of(matrix.cols, right.cols, [entry for row in rows for entry in row])


def inverse(matrix: Matrix) -> Matrix:
    if is_rational(matrix) and matrix.rows == matrix.cols > 0:
        try:
            return _from_flint(_to_flint(matrix).inv())
        except ZeroDivisionError:
            raise ZeroDivisionError("the matrix is singular") from None
    found = solve(matrix, identity(matrix.rows))
    if found is None:
        raise ZeroDivisionError("the matrix is singular")
    return found


def nullspace(matrix: Matrix) -> list[Matrix]:
    """A basis, with one vector for each free column."""
    return null_vectors(*rref(matrix))


def null_vectors(reduced: Matrix, pivots: list[int]) -> list[Matrix]:
    """Read the basis of the null space off a reduced row echelon form."""
    basis = []
    for free in (j for j in range(reduced.cols) if j not in pivots):
        vector = [S.One if j == free else S.Zero for j in range(reduced.cols)]
        for row, column in enumerate(pivots):
            vector[column] = -reduced[row, free]
        basis.append(matrix_of(len(vector), 1, vector))
    return basis


def characteristic_polynomial(matrix: Matrix, x: Symbol) -> Polynomial:
    """det(xI - A)."""
    if is_rational(matrix):
        return Polynomial(tuple(map(from_fmpq, _to_flint(matrix).charpoly().coeffs()[::-1])), x)
    field, rows = _in_field(matrix)
    return Polynomial.from_coefficients(field.values(_berkowitz(field, rows)), x)


def _berkowitz(field: AnyField, rows: Rows) -> list[Any]:
    """The characteristic polynomial without a division, so no pivot can be zero in disguise."""
    one = field.element(S.One)

    def dot(u: list[Any], v: list[Any]) -> Any:
        return sum((a * b for a, b in zip(u, v, strict=False) if a and b), one - one)

    polynomial = [one]
    for n, row in enumerate(rows):
        column, toeplitz = [rows[i][n] for i in range(n)], [one, -row[n]]
        for _ in range(n):
            toeplitz.append(-dot(row, column))
            column = [dot(rows[i], column) for i in range(n)]
        polynomial = [dot(toeplitz[i::-1], polynomial) for i in range(n + 2)]
    return polynomial


def adjugate(matrix: Matrix) -> Matrix:
    """By Cayley and Hamilton, so that a singular matrix needs no special case."""
    if matrix.rows == 2:
        a, b, c, d = entries_of(matrix)
        return tidy(matrix_of(2, 2, (d, -b, -c, a)))
    unit, result = identity(matrix.rows), zeros(matrix.rows, matrix.rows)
    for c in characteristic_polynomial(matrix, sp.Dummy()).coefficients[:-1]:
        result = tidy(raw_product(matrix, result) + c * unit)
    return result if matrix.rows % 2 else -result
