"""The working of a large problem, with each large matrix cut down to its corners.

Only the page changes: the claims were checked whole, and the problem and the answer stay whole.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from sympy import Expr

from symctl.exact.entries import rows_of
from symctl.exact.tidy import size
from symctl.matrices.sizes import is_large
from symctl.notation import boxes
from symctl.notation.arithmetic import is_matrix
from symctl.notation.arrays import Array, array
from symctl.notation.forms import Form, Label, Mark, NoValueError, Value, hold
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.steps import Claim, Derivation, Step, Table

_LONGEST_RUN = 6  # of rows or columns that are kept together
_SHORT_ENTRY = 6
_ACROSS = Mark(boxes.DOTS)
_DOWN = Mark(boxes.Glyph("mark", "⋮", r"\vdots"))
_BLANK = Mark(boxes.row())
_NOTICE = (
    "In the working, dots stand for entries that are computed and checked, but shown only at full "
    "detail."
)


def abridged(derivation: Derivation) -> Derivation:
    if not any(is_matrix(value) and is_large(value) for value in _stated(derivation)):
        return derivation
    abridger = _Abridger()
    steps = tuple(map(abridger.step, derivation.steps))
    certificate = tuple(map(abridger.step, derivation.certificate))
    return replace(derivation, steps=steps, certificate=certificate)


def _stated(derivation: Derivation) -> Iterator[Any]:
    yield from derivation.values.values()
    for claim in derivation.problem.claims:
        if isinstance(claim.sides[-1], (Array, Value)):
            yield _value_of(claim.sides[-1])


def _value_of(form: Form) -> Any:
    try:
        return form.value
    except NoValueError:
        return None


class _Abridger:
    def __init__(self) -> None:
        self.cuts = 0
        self.has_told = False

    def step(self, step: Step) -> Step:
        if step.routine:
            return step
        body = tuple(map(self._item, step.body))
        if self.cuts and not self.has_told:
            self.has_told = True
            body = (*body, sentence(_NOTICE))
        return replace(step, body=body)

    def _item(self, item: Any) -> Any:
        if isinstance(item, Step):
            return self.step(item)
        if isinstance(item, Table):
            return replace(item, rows=tuple(tuple(map(self._item, row)) for row in item.rows))
        if isinstance(item, Sentence):
            return Sentence(
                tuple(p if isinstance(p, str) else p.map(self._cut) for p in item.parts)
            )
        return self._claim(item)

    def _claim(self, claim: Claim) -> Claim:
        before = self.cuts
        sides = tuple(side.map(self._cut) for side in claim.sides)
        return claim if self.cuts == before else replace(claim, sides=sides, decimals=False)

    def _cut(self, form: Form) -> Form | None:
        if isinstance(form, Label):
            return Label(form.name.map(self._cut), form.content)
        if isinstance(form, Value) and is_matrix(form.held):
            corners = self._corners(rows_of(form.held), (), False)
        elif isinstance(form, Array):
            corners = self._corners(form.rows, form.dividers, form.bars)
        else:
            return None
        return None if corners is None else Label(corners, form)

    def _corners(
        self, rows: Sequence[Sequence[Any]], dividers: Sequence[int], bars: bool
    ) -> Form | None:
        if len(set(map(len, rows))) != 1:
            return None
        longest = max(_size(e) for row in (*rows[:3], rows[-1]) for e in (*row[:3], *row[-1:]))
        kept_rows = _kept(0, len(rows), longest)
        runs = [_kept(start, end, longest) for start, end in pairwise((0, *dividers, len(rows[0])))]
        kept_columns = [j for run in runs for j in run]
        if None not in (*kept_rows, *kept_columns):
            return None
        self.cuts += 1

        def cell(i: int | None, j: int | None) -> Form:
            if i is None:
                return _BLANK if j is None else _DOWN
            return _ACROSS if j is None else hold(rows[i][j]).map(self._cut)

        cells = [[cell(i, j) for j in kept_columns] for i in kept_rows]
        return array(cells, map(kept_columns.index, dividers), bars)


def _size(entry: Any) -> int:
    value = None if isinstance(entry, Label) else _value_of(hold(entry))
    return size(value) if isinstance(value, Expr) and not is_matrix(value) else 1


def _kept(start: int, end: int, entry_size: int) -> list[int | None]:
    """The places that are shown, with None for the dots. Long entries leave room for fewer."""
    if end - start <= _LONGEST_RUN:
        return list(range(start, end))
    if entry_size <= _SHORT_ENTRY:
        return [*range(start, start + 3), None, end - 1]
    return [start, start + 1, None] if entry_size <= 3 * _SHORT_ENTRY else [start, None]
