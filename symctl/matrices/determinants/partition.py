"""Cutting a square matrix into four blocks."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import ImmutableMatrix as Matrix

from symctl.exact import submatrices
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Label, Letter
from symctl.notation.formulas import label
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


def from_the_middle(n: int) -> list[int]:
    return sorted(range(1, n), key=lambda k: abs(2 * k - n))


def triangular_cut(matrix: Matrix) -> Cut | None:
    """A cut that leaves a zero block off the diagonal."""
    cuts = map(Cut, from_the_middle(matrix.rows))
    return next(
        (cut for cut in cuts if any(map(submatrices.is_null, cut.blocks(matrix)[1:3]))), None
    )


def show_partition(t: Tracer, A: Label, cut: Cut) -> list[Label]:
    """A step that names the four blocks, which are returned in the order of `Cut.blocks`."""
    plain = isinstance(A.name, Letter) and A.name.name.isalpha()
    stem = A.name.name if isinstance(A.name, Letter) and plain else t.names.first_free(*"GHKL")
    stem = stem if stem.isalpha() else "G"
    pairs = zip(cut.indices, cut.blocks(A.value), strict=True)
    blocks = [label(Letter(stem + index), block) for index, block in pairs]
    a, b, c, d = blocks if cut.leading else blocks[::-1]
    t.step("blocks.partition", "Partition {A}.", "Cut after row and column {k}.", A=A, k=cut.k)
    t.show(whole := t.claim([A, array([[a, b], [c, d]])]))
    for block in (a, b, c, d):
        t.show(t.definition(block, by=whole))
    return blocks
