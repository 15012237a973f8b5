"""Matrices that are put together from vectors, in the working and in checks."""

from __future__ import annotations

from collections.abc import Sequence

from symctl.display.room import Order, Room, is_large_matrix
from symctl.exact import linear, submatrices
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Label
from symctl.notation.formulas import label, supplied
from symctl.trace.tracer import Tracer


def joined(t: Tracer, name: str, vectors: Sequence[Form], as_rows: bool = False) -> Label:
    """Name the matrix of these vectors, and write it out unless that would repeat a long list."""
    matrix = linear.from_columns(vector.value for vector in vectors)
    written = array([[vector.T] for vector in vectors] if as_rows else [vectors])
    matrix = linear.transpose(matrix) if as_rows else matrix
    if is_large_matrix(matrix) or Room.HALF_PAGE.holds(matrix):
        return t.let(name, written, matrix)
    t.equal(named := label(name, matrix), written)
    return named


def checked_product(A: Label, V: Label) -> Form:
    """A V for a check, with a quicker way to its value where V has many long entries."""
    if A.value.rows <= Order.ONE_BY_ONE or V.value.rows != A.value.cols:
        return A * V
    if linear.is_rational(V.value) or not linear.is_rational(A.value):
        return A * V
    return supplied(A * V, submatrices.product_by_terms(A.value, V.value))
