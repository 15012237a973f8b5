"""One wrong result, and the tests that a slip has to pass before it is named."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.atoms import Impulse
from symctl.exact.facts import current
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.basic import Form
from symctl.trace.relations import MismatchError
from symctl.trace.sentences import Sentence, sentence
from symctl.verdicts.findings import entries, shown_name, symbols_of
from symctl.verdicts.referee import Referee
from symctl.verdicts.rounding import NO_TOLERANCE, Decimals

EXPLAINED = ("exact", "rounded")  # `close` is no explanation: a digit is still unaccounted for


@dataclass(frozen=True)
class Slip:
    name: str
    """A stable id, such as `sign`."""
    words: Sentence


@dataclass(frozen=True)
class Case:
    referee: Referee
    claimed: Mapping[str, Form]
    name: str
    ours: Any
    """A right value that goes with the rest of the answer; None if symctl's own does not."""

    @property
    def form(self) -> Form:
        return self.claimed[self.name]

    @property
    def operation(self) -> str:
        return self.referee.posed.operation.name

    @property
    def inputs(self) -> dict[str, Any]:
        return self.referee.posed.inputs

    @property
    def unique(self) -> bool:
        return self.referee.posed.operation.results[self.name].unique

    @property
    def variables(self) -> list[Symbol]:
        """Those of s, z, t and k that the answer or the right value holds."""
        held = symbols_of(self.form.value) | symbols_of(self.ours)
        return [x for x in current().roles if x in held]

    def equals(self, value: Any) -> bool:
        """Whether the answer is this value, exactly or to its printed digits."""
        return is_finite(value) and self._agrees(self.form, value)

    def _agrees(self, form: Form, value: Any) -> bool:
        """Most trials fail, so they are screened before a verdict is worded."""
        kind, decimals = self.referee.operation.results[self.name], Decimals(NO_TOLERANCE)
        try:
            pairs = list(
                kind.pairs(decimals.loosened(form).value, kind.arranged(form.value, value))
            )
        except MismatchError:
            return False
        gaps = (a - b for _, a, b in pairs if isinstance(a, Expr) and isinstance(b, Expr))
        if any(decimals.cannot_explain(gap) for gap in gaps if not gap.has(Impulse)):
            return False
        return self.referee.compared(self.name, form, value) in EXPLAINED

    def is_ours(self, change: Callable[[Expr], Expr]) -> bool:
        """Whether the answer is the right one with this change made to each entry."""
        return self.ours is not None and self.equals(each(self.ours, change))

    def is_mended_by(self, form: Form) -> bool:
        """Whether the answer is right with this form in its place."""
        if not is_finite(form.value):
            return False
        claimed = {**self.claimed, self.name: form}
        if not self.unique:
            return self.referee.certified(claimed) in EXPLAINED
        return self._agrees(form, self.referee.right_value(self.name, claimed))

    def slip(self, name: str, text: str, /, **slots: Any) -> Slip:
        """In the text, {it} stands for the result."""
        it = shown_name(self.name)
        if len(self.name) > 2:  # a word, which may be a plural
            it = sentence("the answer for {it}" if len(self.claimed) > 1 else "the answer", it=it)
        return Slip(name, sentence("Likely slip: " + text, it=it, **slots))


def each(value: Any, change: Callable[[Expr], Expr]) -> Any:
    if isinstance(value, tuple):
        return tuple(each(item, change) for item in value)
    return value.applyfunc(change) if is_matrix(value) else change(value)


def is_finite(value: Any) -> bool:
    """Whether it is made of finite expressions, and not of words, truth values or sets."""
    infinite = (sp.nan, sp.zoo, sp.oo, -sp.oo)
    return all(isinstance(entry, Expr) and not entry.has(*infinite) for entry in entries(value))
