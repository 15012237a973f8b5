"""Cutting a matrix into four blocks around an invertible one, and its Schur complement."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import ImmutableMatrix as Matrix

from symctl.exact import linear, submatrices
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.conditions import vanishing_factors
from symctl.exact.decisions.zero import is_zero
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Label, Letter
from symctl.notation.formulas import label
from symctl.steps.elimination.row_operations import Swap, applied, arrow
from symctl.trace.tracer import Tracer


@dataclass(frozen=True)
class Cut:
    """The cut comes after `k` rows and columns. The pivot block is the first if `leading`."""

    k: int
    leading: bool = True

    def blocks(self, matrix: Matrix) -> list[Matrix]:
        """The pivot block, the one in its rows, the one in its columns, and the opposite one."""
        parts = range(self.k), range(self.k, matrix.rows)
        p, q = parts if self.leading else parts[::-1]
        return [submatrices.submatrix(matrix, rows, cols) for rows in (p, q) for cols in (p, q)]

    @property
    def indices(self) -> list[str]:
        """The subscripts of those blocks."""
        return ["11", "12", "21", "22"][:: 1 if self.leading else -1]


def _from_the_middle(n: int) -> list[int]:
    return sorted(range(1, n), key=lambda k: abs(2 * k - n))


def triangular_cut(matrix: Matrix) -> Cut | None:
    """A cut that leaves a zero block off the diagonal."""
    cuts = map(Cut, _from_the_middle(matrix.rows))
    return next(
        (cut for cut in cuts if any(map(submatrices.is_null, cut.blocks(matrix)[1:3]))), None
    )


def invertible_cut(matrix: Matrix) -> Cut | None:
    """A cut with an invertible pivot block: beside a zero block, or else near the middle."""
    preferred = triangular_cut(matrix)
    for k in [*([preferred.k] if preferred else []), *_from_the_middle(matrix.rows)]:
        found = {c: linear.determinant(c.blocks(matrix)[0]) for c in (Cut(k), Cut(k, False))}
        if usable := [cut for cut, value in found.items() if not is_zero(value)]:
            return min(usable, key=lambda cut: len(vanishing_factors(found[cut])))
    return None


def swap_up(t: Tracer, A: Label) -> tuple[int, Label] | None:
    """A step that brings a nonzero entry to the corner. Gives its row, and the new matrix."""
    row = next((i for i in range(1, A.value.rows) if not is_zero(A.value[i, 0])), None)
    if row is None:
        return None
    swapped = label(Letter(t.names.first_free("F", "G", "H")), applied([Swap(0, row)], A.value))
    t.step(
        "blocks.swap",
        "Swap two rows.",
        "No corner block of {A} is invertible. Swap rows 1 and {row}, and call the result {F}.",
        A=A,
        row=row + 1,
        F=swapped,
    )
    t.show(t.claim([A.value, swapped.value], [arrow([Swap(0, row)], t.style)]))
    return row, swapped


def show_partition(t: Tracer, A: Label, cut: Cut) -> list[Label]:
    """A step that names the four blocks, which are returned in the order of `Cut.blocks`."""
    plain = isinstance(A.name, Letter) and A.name.name.isalpha()
    stem = A.name.name if isinstance(A.name, Letter) and plain else t.names.first_free(*"GHKL")
    stem = stem if stem.isalpha() else "G"
    pairs = zip(cut.indices, cut.blocks(A.value), strict=True)
    blocks = [label(Letter(stem + index), block) for index, block in pairs]
    a, b, c, d = blocks if cut.leading else blocks[::-1]
    t.step("blocks.partition", "Partition {A}.", "Cut after row and column {k}.", A=A, k=cut.k)
    t.equal(A, array([[a, b], [c, d]]))
    for block in (a, b, c, d):
        t.let(block.name, block.value)
    return blocks


def schur_complement(t: Tracer, blocks: list[Label], inverse: Label) -> Label:
    """A step that forms the complement of the pivot block, given the inverse of that."""
    pivot, beside, across, opposite = blocks
    t.step("blocks.complement", "Form the Schur complement of {P}.", P=pivot)
    form = opposite - across * inverse * beside
    name = Letter(t.names.first_free("S", "W"))
    return t.let(name, form, form.filled(), tidy(form.value))
