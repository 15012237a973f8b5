"""Dots in place of the middle of a long sum or a large matrix. The value stays whole."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import sympy as sp
from sympy import Expr

from symctl.display.room import Room, Run, is_large
from symctl.exact.arithmetic.tidy import size
from symctl.exact.entries import rows_of
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation import boxes
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.arrays import Array, array
from symctl.notation.forms.basic import (
    Form,
    Label,
    Mark,
    Sum,
    Value,
    add,
    hold,
    value_if_any,
)

DOTS = Mark(boxes.DOTS, sp.S.Zero)  # the rest of a series, which equal_down_to ignores
_ACROSS = Mark(boxes.DOTS)
_DOWN = Mark(boxes.Glyph("mark", "⋮", r"\vdots"))
_BLANK = Mark(boxes.row())


@dataclass(frozen=True)
class Abridged(Label):
    """A form with parts left out. Only this module makes one, from the whole form."""

    is_formula = False


def with_dots(total: Form, first: int = 2) -> Form:
    """A sum with dots between its first terms and its last. Its value is still that of them all."""
    if not isinstance(total, Sum) or len(total.terms) <= first + 1:
        return total
    return Abridged(Sum((*total.terms[:first], DOTS, total.terms[-1])), total)


def abridged(total: Form, first: int = 2) -> Form:
    """The sum with dots, if it has very many terms."""
    is_long = isinstance(total, Sum) and is_large(len(total.terms))
    return with_dots(total, first) if is_long else total


def abridged_polynomial(p: Polynomial) -> Form:
    terms = p.terms()
    return abridged(add(c * p.x**n for n, c in terms)) if is_large(len(terms)) else hold(p)


def first_and_last(blocks: Array) -> Form:
    """A row or a column of blocks, with dots between the first two and the last."""
    rows, (first, *others) = blocks.rows, blocks.rows
    kept = [*rows[:2], [_ACROSS], rows[-1]] if others else [[*first[:2], _ACROSS, first[-1]]]
    return Abridged(array(kept), blocks)


def corners(form: Form) -> Form | None:
    """For `Form.map`: each large matrix in a formula, cut down to its corners."""
    if isinstance(form, Label):
        name = form.name.map(corners)
        return form if name == form.name else Abridged(name, form)
    if isinstance(form, Value) and is_matrix(form.held):
        shown = _corners(rows_of(form.held), (), False)
    elif isinstance(form, Array):
        shown = _corners(form.rows, form.dividers, form.bars)
    else:
        return None
    return None if shown is None else Abridged(shown, form)


def _corners(rows: Sequence[Sequence[Any]], dividers: Sequence[int], bars: bool) -> Form | None:
    if len(set(map(len, rows))) != 1:
        return None
    longest = max(_size(e) for row in (*rows[:3], rows[-1]) for e in (*row[:3], *row[-1:]))
    kept_rows = _kept(0, len(rows), longest)
    runs = [_kept(start, end, longest) for start, end in pairwise((0, *dividers, len(rows[0])))]
    kept_columns = [j for run in runs for j in run]
    if None not in (*kept_rows, *kept_columns):
        return None

    def cell(i: int | None, j: int | None) -> Form:
        if i is None:
            return _BLANK if j is None else _DOWN
        return _ACROSS if j is None else hold(rows[i][j]).map(corners)

    cells = [[cell(i, j) for j in kept_columns] for i in kept_rows]
    return array(cells, map(kept_columns.index, dividers), bars)


def _size(entry: Any) -> int:
    value = None if isinstance(entry, Label) else value_if_any(hold(entry))
    return size(value) if isinstance(value, Expr) and not is_matrix(value) else 1


def _kept(start: int, end: int, entry_size: int) -> list[int | None]:
    """The places that are shown, with None for the dots. Long entries leave room for fewer."""
    if end - start <= Run.SEVERAL:
        return list(range(start, end))
    if 2 * entry_size <= Room.WORD:
        return [*range(start, start + Run.FEW), None, end - 1]
    return [start, start + 1, None] if entry_size <= Room.PHRASE else [start, None]
