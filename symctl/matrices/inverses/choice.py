"""An inverse as steps of any problem, by the method that suits the matrix."""

from __future__ import annotations

from sympy import ImmutableMatrix as Matrix

from symctl.display.room import Order
from symctl.exact import submatrices
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.conditions import require_defined
from symctl.exact.entries import rows_of
from symctl.matrices.determinants.choice import Method
from symctl.matrices.determinants.continuity import lift
from symctl.matrices.inverses.adjugate import by_adjugate
from symctl.matrices.inverses.gauss_jordan import by_gauss_jordan
from symctl.notation.forms.basic import Label
from symctl.trace.tracer import Tracer

WHY_LIFTED = "an inverse is continuous in the entries wherever the determinant is not zero"


def _is_diagonal(matrix: Matrix) -> bool:
    return all(e == 0 for i, row in enumerate(rows_of(matrix)) for e in (*row[:i], *row[i + 1 :]))


def suited_method(matrix: Matrix) -> str:
    """Elimination divides at every stage, which is heavy when the entries hold many parameters."""
    if matrix.rows > 2 and _is_diagonal(matrix):
        return "gauss-jordan"
    return (
        "adjugate"
        if matrix.rows <= (Order.BY_HAND if matrix.free_symbols else Order.SMALL)
        else "gauss-jordan"
    )


def find_inverse(t: Tracer, A: Label, method: Method | None = None) -> Label:
    """Steps that find A^-1, which is returned under that name.

    The only condition that they add is det A != 0. A singular A ends the problem with no solution.
    """
    method = method or (by_adjugate if suited_method(A.value) == "adjugate" else by_gauss_jordan)
    require_defined(A.value)
    with t.facts.provisional() as withdrawn:
        found = method(t, A)
    require_defined(found.value)
    lift(t, withdrawn, WHY_LIFTED)
    return found


def quietly_inverted(t: Tracer, M: Label) -> Label:
    """Add M^-1 to the current step, with its working only at full detail."""
    if M.value.rows == 1:
        return t.let(M**-1, submatrices.column([tidy(1 / M.value[0])]))
    with t.substeps(routine=True):
        found = find_inverse(t, M)
    return t.let(found.name, found.content)
