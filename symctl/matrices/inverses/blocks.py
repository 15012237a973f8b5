"""The inverse of a partitioned matrix, through the Schur complement."""

from __future__ import annotations

from sympy import ImmutableMatrix as Matrix

from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.zero import is_zero
from symctl.exact.submatrices import is_null
from symctl.matrices.determinants.choice import find_determinant
from symctl.matrices.determinants.cofactors import conclude
from symctl.matrices.determinants.partition import (
    invertible_cut,
    schur_complement,
    show_partition,
    swap_up,
)
from symctl.matrices.inverses.adjugate import by_adjugate
from symctl.matrices.inverses.choice import find_inverse
from symctl.matrices.inverses.display import compact, inverse_of
from symctl.matrices.inverses.singular import stop_as_singular
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Label, Letter
from symctl.steps.elimination.row_operations import Swap, applied
from symctl.trace.tracer import Tracer


def invert_part(t: Tracer, rule: str, part: Label, whole: Label) -> Label:
    """A step that inverts a matrix without which `whole` has no inverse."""
    t.step(rule, "Invert {P}.", P=part)
    if is_zero(linear.determinant(part.value)):
        with t.substeps():
            find_determinant(t, part)
        t.say("So {P} is singular, and that makes {A} singular too.", P=part, A=whole)
        stop_as_singular(t, whole)
    if part.value.rows == 1:
        t.require(part.value[0], "!=")
        return t.let(inverse_of(part), tidy(Matrix([1 / part.value[0]])))
    with t.substeps(routine=part.value.rows == 2):
        found = find_inverse(t, part)
    if part.value.rows == 2:
        t.equal(part**-1, found.content)
    return found


def by_blocks(t: Tracer, A: Label) -> Label:
    if A.value.rows == 1:
        return by_adjugate(t, A)
    cut = invertible_cut(A.value)
    if cut is None:
        return _after_a_swap(t, A)
    pivot, beside, across, opposite = blocks = show_partition(t, A, cut)
    P = invert_part(t, "blocks.pivot", pivot, A)
    triangular = is_null(beside.value) or is_null(across.value)
    if triangular:
        t.say("A block off the diagonal is zero, so the Schur complement is just {Q}.", Q=opposite)
    complement = opposite if triangular else schur_complement(t, blocks, P)
    S = invert_part(t, "blocks.invert-complement", complement, A)
    t.step(
        "inverse.blocks",
        "Find the blocks of the inverse.",
        "Block elimination gives each in terms of {P} and {S}.",
        P=P,
        S=S,
    )
    names = [Letter("X" + index) for index in cut.indices]

    def block(name: Form, form: Form, null: bool = False) -> Label:
        return conclude(t, name, [form] if null else [form, form.filled()], tidy(form.value))

    last = block(names[3], S, True)
    second = block(names[1], -(P * beside * S), is_null(beside.value))
    third = block(names[2], -(S * across * P), is_null(across.value))
    first = block(names[0], P - second * across * P, triangular)
    a, b, c, d = [first, second, third, last][:: 1 if cut.leading else -1]
    t.step("inverse.assemble", "Put the blocks together.")
    whole = array([[a, b], [c, d]])
    return t.let(inverse_of(A), whole, compact(whole.value))


def _after_a_swap(t: Tracer, A: Label) -> Label:
    swapped = swap_up(t, A)
    if swapped is None:
        t.step("inverse.zero-column", "Look at column 1.", "Every entry in it is zero.")
        stop_as_singular(t, A)
    row, F = swapped
    if is_zero(linear.determinant(F.value)):
        find_determinant(t, F, "blocks")
        t.say("So {F} is singular, and {A} with it.", F=F, A=A)
        stop_as_singular(t, A)
    found = by_blocks(t, F)
    t.step(
        "blocks.unswap",
        "Undo the swap.",
        "Swapping two rows of a matrix swaps the same columns of its inverse, here 1 and {k}.",
        k=row + 1,
    )
    return t.let(inverse_of(A), compact(Matrix(applied([Swap(0, row)], found.value.T).T)))
