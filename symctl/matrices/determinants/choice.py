"""A determinant as steps of any problem, by the method that suits the matrix."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from sympy import ImmutableMatrix as Matrix

from symctl.display.room import Order
from symctl.exact.atoms import symbols_in
from symctl.exact.conditions import require_defined
from symctl.exact.entries import columns_of, entries_of
from symctl.matrices.determinants.cofactors import (
    best_line,
    by_cofactors,
    is_triangular,
    minors_needed,
)
from symctl.matrices.determinants.continuity import lift
from symctl.matrices.determinants.elimination import by_elimination
from symctl.matrices.determinants.partition import Cut, show_partition, triangular_cut
from symctl.matrices.formulas import worked_out
from symctl.notation.forms.basic import Label
from symctl.notation.forms.functions import call
from symctl.trace.tracer import Tracer

Method = Callable[[Tracer, Label], Label]


def _suited_method(matrix: Matrix) -> Method:
    n, symbolic = matrix.rows, any(map(symbols_in, entries_of(matrix)))
    if n <= 2 or is_triangular(matrix) or not best_line(matrix)[1]:
        return by_cofactors
    if n > Order.ONE_BY_ONE:
        return by_elimination
    if symbolic and set(columns_of(matrix)[0]) == {1}:  # differences of rows reveal the factors
        return by_elimination
    if (cut := triangular_cut(matrix)) and 1 < cut.k < n - 1:
        return partial(by_triangular_blocks, cut=cut)
    # A limit on cost: a full 6 × 6 has 41 minors, but elimination would divide by parameters.
    return by_elimination if minors_needed(matrix, 45 if symbolic else 2) is None else by_cofactors


def find_determinant(t: Tracer, A: Label, method: Method | None = None) -> Label:
    """Steps that find det A, which is returned under that name. They add no condition."""
    require_defined(A.value)
    with t.facts.provisional() as withdrawn:
        found = (method or _suited_method(A.value))(t, A)
    lift(t, withdrawn, "a determinant is a polynomial in its entries, so it is continuous")
    return found


def by_triangular_blocks(t: Tracer, A: Label, cut: Cut) -> Label:
    first, _, _, second = show_partition(t, A, cut)
    why = "A block off the diagonal is zero, so only the two diagonal blocks count."
    return from_two_blocks(t, A, first, second, why)


def from_two_blocks(t: Tracer, A: Label, first: Label, second: Label, why: str) -> Label:
    """det A as the product of two determinants. `why` may speak of them as {P} and {S}."""
    t.step("blocks.determinants", "Find the determinants of {P} and {S}.", P=first, S=second)
    with t.substeps():
        product = find_determinant(t, first) * find_determinant(t, second)
    t.step("determinant.blocks", "Multiply them.", why, P=first, S=second)
    return worked_out(t, call("det", A), product)
