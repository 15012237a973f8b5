"""A determinant from a partition: det A = det A11 det S, with S the Schur complement."""

from __future__ import annotations

from symctl.exact.arithmetic.tidy import tidy
from symctl.matrices.determinants.choice import find_determinant
from symctl.matrices.determinants.cofactors import by_cofactors, conclude, det_of
from symctl.matrices.determinants.partition import (
    invertible_cut,
    schur_complement,
    show_partition,
    swap_up,
    triangular_cut,
)
from symctl.matrices.inverses.choice import find_inverse
from symctl.notation.forms.basic import Label
from symctl.trace.tracer import Tracer


def by_blocks(t: Tracer, A: Label) -> Label:
    if A.value.rows == 1:
        return by_cofactors(t, A)
    if cut := triangular_cut(A.value):
        first, _, _, second = show_partition(t, A, cut)
        why = "A block off the diagonal is zero, so only the two diagonal blocks count."
    elif cut := invertible_cut(A.value):
        blocks = show_partition(t, A, cut)
        first = blocks[0]
        t.step("blocks.pivot", "Invert the block {P}.", P=first)
        with t.substeps(routine=True):
            inverse = find_inverse(t, first)
        t.let(inverse.name, inverse.content)
        second = schur_complement(t, blocks, inverse)
        why = "Block elimination leaves a triangular matrix with {P} and {S} on its diagonal."
    else:
        return _after_a_swap(t, A)
    t.step("blocks.determinants", "Find the determinants of {P} and {S}.", P=first, S=second)
    with t.substeps():
        product = find_determinant(t, first) * find_determinant(t, second)
    t.step("determinant.blocks", "Multiply them.", why, P=first, S=second)
    return conclude(t, det_of(A), [product, product.filled()], tidy(product.value))


def _after_a_swap(t: Tracer, A: Label) -> Label:
    swapped = swap_up(t, A)
    if swapped is None:
        return by_cofactors(t, A)
    found = by_blocks(t, swapped[1])
    t.step("blocks.unswap", "Undo the swap.", "It changed the sign of the determinant.")
    return conclude(t, det_of(A), [-found], tidy(-found.value))
