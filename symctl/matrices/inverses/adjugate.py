"""The inverse as the adjugate over the determinant."""

from __future__ import annotations

from sympy import ImmutableMatrix as Matrix

from symctl.display.room import Order
from symctl.errors import LimitError
from symctl.exact import linear, submatrices
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.entries import entries_of, matrix_of
from symctl.matrices.determinants.choice import find_determinant
from symctl.matrices.determinants.cofactors import Written, bars, expansion, simplest
from symctl.matrices.formulas import conclude, worked_out
from symctl.matrices.inverses.display import compact, divided, entrywise
from symctl.matrices.inverses.singular import require_invertible
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Label, Letter, hold, multiply
from symctl.notation.forms.functions import call
from symctl.trace.tracer import Tracer


def enforce_size(matrix: Matrix, instead: str) -> None:
    if (n := matrix.rows) > Order.ONE_BY_ONE:
        raise LimitError(
            f"the adjugate is written out up to {Order.ONE_BY_ONE} × {Order.ONE_BY_ONE}, "
            f"and this matrix is {n} × {n}; use the method {instead}"
        )


def find_adjugate(t: Tracer, A: Label, written: Written = simplest) -> Label:
    """A step that finds adj A. `written` gives the form for a cofactor."""
    matrix, name = A.value, call("adj", A)
    t.step("inverse.adjugate", "Find the adjugate.")
    if matrix.rows <= 2:
        if matrix.rows == 1:
            t.say("The adjugate of a 1 × 1 matrix is 1.")
            found = linear.identity(1)
        else:
            t.say("Swap the two diagonal entries, and change the signs of the other two.")
            a, b, c, d = entries_of(matrix)
            found = matrix_of(2, 2, (d, -b, -c, a))
        return t.let(name, entrywise(found, written))
    t.say(
        "The cofactor of an entry is the determinant left when its row and column are struck "
        "out, with signs that alternate from plus in the top left corner. The adjugate is the "
        "transpose of the matrix of cofactors."
    )
    span = range(matrix.rows)
    minors = [[submatrices.struck_out(matrix, i, j) for j in span] for i in span]
    work: list[Form] = []
    if matrix.rows <= Order.SMALL:
        signed = [[multiply([(-1) ** (i + j), bars(minors[i][j])]) for j in span] for i in span]
        cofactors = [[written(form.value) for form in row] for row in signed]
        work = [array(signed).T]
    else:
        with t.substeps(routine=True):
            cofactors = [_row_of_cofactors(t, i, minors[i], written) for i in span]
    return conclude(t, name, [*work, array(cofactors).T], array(zip(*cofactors, strict=True)))


def _row_of_cofactors(t: Tracer, i: int, minors: list[Matrix], written: Written) -> list[Form]:
    t.step("inverse.cofactors", "The cofactors of row {i}.", i=i + 1)
    found = []
    for j, minor in enumerate(minors):
        how, lines = expansion(minor, written)
        t.say(how)
        sides = [multiply([(-1) ** (i + j), form]) for form in (bars(minor), *lines[-1:])]
        found.append(written(sides[0].value))
        conclude(t, Letter(f"C{i + 1}{j + 1}"), sides, found[-1])
    return found


def by_adjugate(t: Tracer, A: Label) -> Label:
    if A.value.rows == 1:
        t.step("inverse.reciprocal", "Take the reciprocal of the only entry.")
        require_invertible(t, A, A.value[0])
        reciprocal = array([[1 / hold(A.value[0])]])
        return conclude(t, A**-1, [reciprocal], tidy(reciprocal.value))
    enforce_size(A.value, "gauss-jordan")
    determinant = find_determinant(t, A)
    require_invertible(t, A, determinant.value)
    adjugate = find_adjugate(t, A)
    t.step("inverse.divide", "Divide the adjugate by the determinant.")
    return worked_out(t, A**-1, divided(adjugate, determinant), compact)
