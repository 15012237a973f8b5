"""Conditions that a method needs on the way, but that its result does not."""

from __future__ import annotations

from symctl.exact.facts import Condition
from symctl.trace.relations import UNEQUAL, Relation, equal
from symctl.trace.tracer import Tracer

_NOT_ALWAYS_EQUAL = Relation(UNEQUAL.symbol, lambda left, right: not equal(left, right))


def lift(t: Tracer, withdrawn: list[Condition], why: str) -> None:
    """Say why the result holds without those of the conditions that it did not bring back."""
    spare = [c for c in withdrawn if c not in t.facts.known]
    with t.facts.provisional():  # continuity needs values at which the working does hold
        for condition in (c for c in spare if c.relation == "!="):
            t.claim([condition.left, condition.right], [_NOT_ALWAYS_EQUAL])
    if spare:
        text = "The working assumed {these}. The result does not need that: {why}."
        t.say(text, these=spare, why=why)
