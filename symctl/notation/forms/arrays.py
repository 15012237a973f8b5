"""A matrix written entry by entry."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import sympy as sp

from symctl.exact.entries import rows_of
from symctl.notation import boxes
from symctl.notation.boxes import Box
from symctl.notation.forms import arithmetic
from symctl.notation.forms.basic import Form, bare, hold
from symctl.notation.style import Style


@dataclass(frozen=True)
class Array(Form):
    """A matrix of forms, whose entries may be blocks. `bars` makes it a determinant."""

    rows: tuple[tuple[Form, ...], ...]
    dividers: tuple[int, ...] = ()
    bars: bool = False

    def evaluate(self) -> Any:
        matrix = arithmetic.assembled([[entry.value for entry in row] for row in self.rows])
        return arithmetic.determinant(matrix) if self.bars else matrix

    def layout(self, style: Style) -> Box:
        if len(set(map(len, self.rows))) > 1:  # each row of blocks is then one block
            strips = tuple((row[0] if len(row) == 1 else Array((row,)),) for row in self.rows)
            return Array(strips, (), self.bars).layout(style)
        cells = tuple(tuple(bare(entry).layout(style) for entry in row) for row in self.rows)
        return boxes.Grid(cells, self.dividers, self.bars)


def array(rows: Any, dividers: Iterable[int] = (), bars: bool = False) -> Array:
    """A matrix written entry by entry, from a SymPy matrix or from rows of forms or values."""
    listed = rows_of(rows) if isinstance(rows, sp.MatrixBase) else rows
    return Array(tuple(tuple(map(hold, row)) for row in listed), tuple(dividers), bars)
