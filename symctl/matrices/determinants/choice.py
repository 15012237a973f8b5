"""A determinant as steps of any problem, by the method that suits the matrix."""

from __future__ import annotations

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
from symctl.matrices.determinants.partition import triangular_cut
from symctl.notation.forms.basic import Label
from symctl.trace.tracer import Tracer


def suited_method(matrix: Matrix) -> str:
    n, symbolic = matrix.rows, any(map(symbols_in, entries_of(matrix)))
    if n <= 2 or is_triangular(matrix) or not best_line(matrix)[1]:
        return "cofactors"
    if n > Order.ONE_BY_ONE:
        return "elimination"
    if symbolic and set(columns_of(matrix)[0]) == {1}:  # differences of rows reveal the factors
        return "elimination"
    if n > 3 and (cut := triangular_cut(matrix)) and 1 < cut.k < n - 1:
        return "blocks"
    few = 45 if symbolic else 2  # a full 6 × 6 has 41; elimination would divide by parameters
    return "elimination" if minors_needed(matrix, few) is None else "cofactors"


def find_determinant(t: Tracer, A: Label, method: str | None = None) -> Label:
    """Steps that find det A, which is returned under that name. They add no condition."""
    # These two methods take the determinants of smaller matrices from here.
    from symctl.matrices.determinants.blocks import by_blocks
    from symctl.matrices.determinants.minors import by_minors

    methods = {
        "cofactors": by_cofactors,
        "elimination": by_elimination,
        "blocks": by_blocks,
        "minors": by_minors,
    }
    require_defined(A.value)
    with t.facts.provisional() as withdrawn:
        found = methods[method or suited_method(A.value)](t, A)
    lift(t, withdrawn, "a determinant is a polynomial in its entries, so it is continuous")
    return found
