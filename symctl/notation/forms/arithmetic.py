"""Arithmetic on the values of forms, which may be scalars or matrices."""

from __future__ import annotations

from typing import Any

import sympy as sp
from sympy import ImmutableMatrix as Matrix

from symctl.errors import InputError
from symctl.exact import linear
from symctl.exact.atoms import Delta, Root
from symctl.exact.entries import entries_of, matrix_of
from symctl.exact.fields.rewrite import conjugate
from symctl.exact.substitution import product_of


def is_matrix(value: Any) -> bool:
    return isinstance(value, sp.MatrixBase)


def size_of(value: Any) -> str:
    return f"{value.rows} × {value.cols}" if is_matrix(value) else "a scalar"


def scalar(value: Any) -> Any:
    """A scalar serves for a 1 × 1 matrix, and the other way round."""
    if is_matrix(value) and value.shape == (1, 1):
        return value[0]
    if not isinstance(value, sp.Expr) or is_matrix(value):
        found = f"a {size_of(value)} matrix" if is_matrix(value) else "a list"
        raise InputError(f"a single value is needed here, not {found}")
    return value


def as_matrix(value: Any) -> Matrix:
    return value if is_matrix(value) else matrix_of(1, 1, [scalar(value)])


def total(values: list[Any]) -> Any:
    if not any(map(is_matrix, values)):
        return sp.Add(*map(scalar, values))
    first, *others = map(as_matrix, values)
    for other in others:
        if other.shape != first.shape:
            raise InputError(f"cannot add {size_of(first)} and {size_of(other)}")
    columns = zip(*map(entries_of, (first, *others)), strict=True)
    return matrix_of(first.rows, first.cols, [sp.Add(*entries) for entries in columns])


def times(left: Any, right: Any) -> Any:
    if is_matrix(left) and is_matrix(right):
        if left.cols == right.rows:
            # A zero test deals with roots better than tidying does.
            unsimplified = any(not linear.is_rational(m) and m.has(Root) for m in (left, right))
            return (linear.raw_product if unsimplified else linear.product)(left, right)
        if (1, 1) not in (left.shape, right.shape):
            raise InputError(f"cannot multiply {size_of(left)} by {size_of(right)}")
        return times(left[0], right) if left.shape == (1, 1) else times(left, right[0])
    if is_matrix(left) or is_matrix(right):
        matrix, factor = (left, right) if is_matrix(left) else (right, left)
        scaled = [product_of([scalar(factor), entry]) for entry in entries_of(matrix)]
        return matrix_of(matrix.rows, matrix.cols, scaled)
    return product_of([left, right]) if left is sp.S.Zero else left * right


def divided(top: Any, bottom: Any) -> Any:
    if scalar(bottom) == 0:
        raise ZeroDivisionError("division by zero")
    return times(top, sp.Pow(scalar(bottom), -1))


def square(value: Any, purpose: str) -> Matrix:
    matrix = as_matrix(value)
    if not matrix.is_square:
        raise InputError(f"{purpose} needs a square matrix, not {size_of(matrix)}")
    return matrix


def power(base: Any, exponent: Any) -> Any:
    exponent = scalar(exponent)
    if is_matrix(base) and base.shape != (1, 1):
        if not exponent.is_Integer:
            raise InputError("the power of a matrix must be a whole number here")
        return linear.power(square(base, "a power"), int(exponent))
    if is_matrix(base):
        return as_matrix(power(base[0], exponent))
    if base == 0 and exponent.is_number and exponent.is_negative:
        raise ZeroDivisionError("division by zero")
    if base == 0 and exponent.free_symbols:
        return Delta(exponent)  # 0^k is 1 at k = 0 and 0 after
    return scalar(base) ** exponent


def transposed(value: Any, conjugated: bool) -> Matrix:
    matrix = linear.transpose(as_matrix(value))
    if not conjugated:
        return matrix
    return matrix_of(matrix.rows, matrix.cols, map(conjugate, entries_of(matrix)))


def determinant(value: Any) -> Any:
    return linear.determinant(square(value, "a determinant"))


def assembled(rows: list[list[Any]]) -> Matrix:
    """A matrix from rows of scalars or of blocks."""
    if not any(is_matrix(entry) for row in rows for entry in row):
        _same([len(row) for row in rows], "row", "entries")
        width = len(rows[0]) if rows else 0
        return matrix_of(len(rows), width, [scalar(entry) for row in rows for entry in row])
    strips = []
    for row in rows:
        blocks = [as_matrix(entry) for entry in row]
        _same([block.rows for block in blocks], "block", "rows")
        strips.append(linear.from_columns(blocks))
    _same([strip.cols for strip in strips], "row", "entries")
    entries = [entry for strip in strips for entry in entries_of(strip)]
    return matrix_of(sum(strip.rows for strip in strips), strips[0].cols, entries)


def _same(counts: list[int], part: str, things: str) -> None:
    for number, count in enumerate(counts[1:], 2):
        if count != counts[0]:
            raise InputError(
                f"the {part}s differ in their number of {things}: {part} 1 has {counts[0]}, "
                f"but {part} {number} has {count}"
            )
