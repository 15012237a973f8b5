"""The determinant and the inverse of a partitioned matrix, through the Schur complement."""

from __future__ import annotations

from sympy import ImmutableMatrix as Matrix

from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.conditions import vanishing_factors
from symctl.exact.decisions.zero import is_zero
from symctl.exact.submatrices import is_null
from symctl.matrices.determinants.choice import (
    by_triangular_blocks,
    find_determinant,
    from_two_blocks,
)
from symctl.matrices.determinants.cofactors import by_cofactors
from symctl.matrices.determinants.partition import (
    Cut,
    from_the_middle,
    show_partition,
    triangular_cut,
)
from symctl.matrices.formulas import conclude, worked_out
from symctl.matrices.inverses.adjugate import by_adjugate
from symctl.matrices.inverses.choice import find_inverse, quietly_inverted
from symctl.matrices.inverses.display import compact
from symctl.matrices.inverses.singular import stop_as_singular
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Label, Letter
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.steps.elimination.row_operations import Swap, arrow, carried_out
from symctl.trace.tracer import Tracer


def _invertible_cut(matrix: Matrix) -> Cut | None:
    """A cut with an invertible pivot block: beside a zero block, or else near the middle."""
    preferred = triangular_cut(matrix)
    for k in [*([preferred.k] if preferred else []), *from_the_middle(matrix.rows)]:
        found = {c: linear.determinant(c.blocks(matrix)[0]) for c in (Cut(k), Cut(k, False))}
        if usable := [cut for cut, value in found.items() if not is_zero(value)]:
            return min(usable, key=lambda cut: len(vanishing_factors(found[cut])))
    return None


def _swap_up(t: Tracer, A: Label) -> tuple[int, Label] | None:
    """A step that brings a nonzero entry to the corner. Gives its row, and the new matrix."""
    row = next((i for i in range(1, A.value.rows) if not is_zero(A.value[i, 0])), None)
    if row is None:
        return None
    swapped = label(Letter(t.names.first_free("F", "G", "H")), carried_out([Swap(0, row)], A.value))
    t.step(
        "blocks.swap",
        "Swap two rows.",
        "No corner block of {A} is invertible. Swap rows 1 and {row}, and call the result {F}.",
        A=A,
        row=row + 1,
        F=swapped,
    )
    t.show(t.claim([A.value, swapped.value], [arrow(t, [Swap(0, row)])]))
    return row, swapped


def _schur_complement(t: Tracer, blocks: list[Label], inverse: Label) -> Label:
    """A step that forms the complement of the pivot block, given the inverse of that."""
    pivot, beside, across, opposite = blocks
    t.step("blocks.complement", "Form the Schur complement of {P}.", P=pivot)
    return worked_out(t, Letter(t.names.first_free("S", "W")), opposite - across * inverse * beside)


def determinant_by_blocks(t: Tracer, A: Label) -> Label:
    if cut := triangular_cut(A.value):
        return by_triangular_blocks(t, A, cut)
    if cut := _invertible_cut(A.value):
        blocks = show_partition(t, A, cut)
        t.step("blocks.pivot", "Invert the block {P}.", P=blocks[0])
        complement = _schur_complement(t, blocks, quietly_inverted(t, blocks[0]))
        why = "Block elimination leaves a triangular matrix with {P} and {S} on its diagonal."
        return from_two_blocks(t, A, blocks[0], complement, why)
    if (swapped := _swap_up(t, A)) is None:
        return by_cofactors(t, A)
    found = determinant_by_blocks(t, swapped[1])
    t.step("blocks.unswap", "Undo the swap.", "It changed the sign of the determinant.")
    return conclude(t, call("det", A), [-found], tidy(-found.value))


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
    if part.value.rows <= 2:
        return quietly_inverted(t, part)
    with t.substeps():
        return find_inverse(t, part)


def inverse_by_blocks(t: Tracer, A: Label) -> Label:
    if A.value.rows == 1:
        return by_adjugate(t, A)
    cut = _invertible_cut(A.value)
    if cut is None:
        return _inverse_after_a_swap(t, A)
    pivot, beside, across, opposite = blocks = show_partition(t, A, cut)
    P = invert_part(t, "blocks.pivot", pivot, A)
    triangular = is_null(beside.value) or is_null(across.value)
    if triangular:
        t.say("A block off the diagonal is zero, so the Schur complement is just {Q}.", Q=opposite)
    complement = opposite if triangular else _schur_complement(t, blocks, P)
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
        return conclude(t, name, [form], tidy(form.value)) if null else worked_out(t, name, form)

    last = block(names[3], S, True)
    second = block(names[1], -(P * beside * S), is_null(beside.value))
    third = block(names[2], -(S * across * P), is_null(across.value))
    first = block(names[0], P - second * across * P, triangular)
    a, b, c, d = [first, second, third, last][:: 1 if cut.leading else -1]
    t.step("inverse.assemble", "Put the blocks together.")
    whole = array([[a, b], [c, d]])
    return conclude(t, A**-1, [whole], compact(whole.value))


def _inverse_after_a_swap(t: Tracer, A: Label) -> Label:
    swapped = _swap_up(t, A)
    if swapped is None:
        t.step("inverse.zero-column", "Look at column 1.", "Every entry in it is zero.")
        stop_as_singular(t, A)
    row, F = swapped
    if is_zero(linear.determinant(F.value)):
        find_determinant(t, F, determinant_by_blocks)
        t.say("So {F} is singular, and {A} with it.", F=F, A=A)
        stop_as_singular(t, A)
    found = inverse_by_blocks(t, F)
    t.step(
        "blocks.unswap",
        "Undo the swap.",
        "Swapping two rows of a matrix swaps the same columns of its inverse, here 1 and {k}.",
        k=row + 1,
    )
    return conclude(t, A**-1, [], compact(carried_out([Swap(0, row)], found.value.T).T))
