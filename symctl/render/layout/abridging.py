"""The working of a large problem, with each large matrix cut down to its corners.

Only the page changes: the claims were checked whole, and the problem and the answer stay whole.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from symctl.display.abridging import corners
from symctl.display.room import is_large_matrix
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.arrays import Array
from symctl.notation.forms.basic import Form, Value, value_if_any
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.steps import Derivation, Step, Table

_NOTICE = (
    "In the working, dots stand for entries that are computed and checked, but shown only at full "
    "detail."
)


def abridged(derivation: Derivation) -> Derivation:
    if not any(is_matrix(value) and is_large_matrix(value) for value in _stated(derivation)):
        return derivation
    abridger = _Abridger()
    steps = tuple(map(abridger.step, derivation.steps))
    certificate = tuple(map(abridger.step, derivation.certificate))
    return replace(derivation, steps=steps, certificate=certificate)


def _stated(derivation: Derivation) -> Iterator[Any]:
    yield from derivation.values.values()
    for claim in derivation.problem.claims:
        if isinstance(claim.sides[-1], (Array, Value)):
            yield value_if_any(claim.sides[-1])


class _Abridger:
    def __init__(self) -> None:
        self.has_cut = False
        self.has_told = False

    def step(self, step: Step) -> Step:
        if step.routine:
            return step
        body = tuple(map(self._item, step.body))
        if self.has_cut and not self.has_told:
            self.has_told = True
            body = (*body, sentence(_NOTICE))
        return replace(step, body=body)

    def _item(self, item: Any) -> Any:
        if isinstance(item, Step):
            return self.step(item)
        if isinstance(item, Table):
            return replace(item, rows=tuple(tuple(map(self._item, row)) for row in item.rows))
        if isinstance(item, Sentence):
            return Sentence(tuple(p if isinstance(p, str) else self._cut(p) for p in item.parts))
        sides = tuple(map(self._cut, item.sides))
        return item if sides == item.sides else replace(item, sides=sides, decimals=False)

    def _cut(self, form: Form) -> Form:
        shown = form.map(corners)
        self.has_cut |= shown != form
        return shown
