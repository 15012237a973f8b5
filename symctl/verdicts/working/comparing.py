"""What is found about one statement, and comparing two sides that may hold decimals."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from sympy import Expr

from symctl.exact.decisions.zero import witness
from symctl.notation.forms.basic import Form
from symctl.trace.relations import MismatchError, entry_pairs, same
from symctl.trace.sentences import Sentence, sentence
from symctl.verdicts.findings import Finding, decimals_in, difference, readable
from symctl.verdicts.rounding import Decimals, Tolerance
from symctl.verdicts.working.report import STATUSES
from symctl.verdicts.working.scope import plain


@dataclass(frozen=True)
class Outcome:
    status: str
    reason: Sentence
    corrected: Form | None = None

    @property
    def holds(self) -> bool:
        return self.status in ("right", "rounded", "close")

    @property
    def rank(self) -> int:
        return STATUSES.index(self.status)

    @classmethod
    def of(cls, finding: Finding) -> Outcome:
        names = {"exact": "right", "undecided": "unjudged"}
        return cls(names.get(finding.verdict, finding.verdict), finding.reason)


RIGHT = Outcome("right", sentence("It is proved."))


def unjudged(why: str) -> Outcome:
    return Outcome("unjudged", sentence("It cannot be judged: {why}.", why=why.rstrip(".")))


def worst(outcomes: Iterable[Outcome]) -> Outcome:
    return max(outcomes, key=lambda outcome: outcome.rank, default=RIGHT)


def best(outcomes: Iterable[Outcome]) -> Outcome:
    return min(outcomes, key=lambda outcome: outcome.rank)


def residuals(left: Any, right: Any) -> list[Expr]:
    return [a - b for _, a, b in entry_pairs(plain(left), plain(right))]


def compare(ours: Form, theirs: Form, put: Callable[[Any], Any], tolerance: Tolerance) -> Outcome:
    """Whether the sides are equal, after `put` has given the unknowns their values."""
    try:
        pairs = list(entry_pairs(plain(put(theirs.value)), plain(put(ours.value))))
    except MismatchError as error:
        return Outcome("wrong", sentence("The right side does not fit: {why}.", why=str(error)))
    found = [(same(a, b), place, a, b) for place, a, b in pairs]
    if all(equal for equal, *_ in found):
        return RIGHT
    if decimals_in(ours) or decimals_in(theirs):
        decimals = Decimals(tolerance)
        sides = (put(decimals.loosened(side).value) for side in (theirs, ours))
        loose = [r for r, (equal, *_) in zip(residuals(*sides), found, strict=True) if not equal]
        if all(map(decimals.may_explain, loose)):
            if (right := decimals.solve_constraints(loose)) is None:
                return unjudged("its decimals are near, but no right values were found for them")
            return Outcome.of(decimals.grade(right, sentence("this line")))
    for equal, place, a, b in found:
        if equal is False:
            return Outcome("wrong", _gap(place, ours, a, b))
    return unjudged("it could be neither proved nor refuted")


def _gap(place: str, left: Form, theirs: Expr, ours: Expr) -> Sentence:
    if place:
        return difference(sentence(place), theirs, ours)
    if witness(theirs - ours):
        return difference(sentence("the right side"), theirs, ours)
    text = "{left} is {ours}, not {theirs}."
    return sentence(text, left=left, ours=readable(ours, {}), theirs=readable(theirs, {}))
