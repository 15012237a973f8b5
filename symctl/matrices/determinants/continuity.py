"""Conditions that a method needs on the way, but that its result does not."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from symctl.exact.facts import Condition
from symctl.trace.tracer import Tracer, condition_form


@contextmanager
def provisional(t: Tracer) -> Iterator[list[Condition]]:
    """Conditions recorded inside are withdrawn at the end, and left in the list that is given."""
    before = list(t.facts.conditions)
    withdrawn: list[Condition] = []
    try:
        yield withdrawn
    finally:
        withdrawn += [c for c in t.facts.conditions if c not in before]
        if t.facts.conditions != before:
            t.facts.conditions[:] = before
            t.facts.cache.clear()


def lift(t: Tracer, withdrawn: list[Condition], why: str) -> None:
    """Say why the result holds without those of the conditions that it did not bring back."""
    spare = [condition_form(c) for c in withdrawn if c not in t.facts.known]
    if spare:
        text = "The working assumed {these}. The result does not need that: {why}."
        t.say(text, these=spare, why=why)
