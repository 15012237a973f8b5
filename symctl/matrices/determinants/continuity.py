"""Conditions that a method needs on the way, but that its result does not."""

from __future__ import annotations

from symctl.exact.facts import Condition
from symctl.trace.tracer import Tracer


def lift(t: Tracer, withdrawn: list[Condition], why: str) -> None:
    """Say why the result holds without those of the conditions that it did not bring back."""
    spare = [c for c in withdrawn if c not in t.facts.known]
    if spare:
        text = "The working assumed {these}. The result does not need that: {why}."
        t.say(text, these=spare, why=why)
