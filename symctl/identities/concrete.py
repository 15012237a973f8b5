"""Identities between scalars, or between matrices whose entries are given."""

from __future__ import annotations

from typing import Any

from symctl.errors import InputError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.zero import is_zero, witness
from symctl.matrices.formulas import at_values
from symctl.matrices.operations.evaluate import evaluate
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.arrays import Array
from symctl.notation.forms.basic import Form, Label, Negative, Sum, hold
from symctl.notation.forms.functions import Call
from symctl.notation.forms.statements import Chain
from symctl.notation.parse.identity import first_singular, sized, sized_alone
from symctl.notation.text.context import Context
from symctl.trace.relations import MismatchError, entry_pairs, equal
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.tracer import Tracer


def settled_sides(left: Form, right: Form, context: Context) -> tuple[Form, Form]:
    """An I that stands alone on one side takes its size from the other."""
    parts = [part for side in (left, right) for part in side.walk()]
    if not any(is_matrix(part.value) for part in parts if isinstance(part, (Label, Array, Call))):
        return left, right
    both = sized(Sum((left, right)), context)
    first, second = (sized_alone(side, context) for side in both.children())
    if first_singular(first) or first_singular(second):
        raise InputError("it inverts a singular matrix")
    try:
        list(entry_pairs(first.value, second.value))
    except MismatchError as error:
        raise InputError(f"the left side does not match the right: {error}") from None
    return first, second


def decide(t: Tracer, left: Form, right: Form) -> bool | None:
    sides = [_worked(t, side, word) for side, word in ((left, "left"), (right, "right"))]
    holds = equal(left.value, right.value)
    if holds:
        t.step("identity.subtract", "Subtract the sides.")
        if is_matrix(left.value) != is_matrix(right.value):
            t.equal(*sides)
        else:
            t.equal(Sum((sides[0], Negative(sides[1]))), 0)
    elif holds is False:
        t.step("identity.witness", "Find where the sides differ.")
        show_witness(t, left.value, right.value)
    else:
        t.step("identity.open", "No proof and no witness was found.")
        t.say("The sides differ at none of the sample points, which proves nothing.")
    return holds


def _worked(t: Tracer, side: Form, word: str) -> Form:
    value = tidy(side.value)
    if isinstance(side, Label) or next(side.children(), None) is None:
        return hold(value)
    if any(is_matrix(part.value) for part in (side, *side.children())):
        t.step("identity.side", "Work out the {word} side.", word=word)
        with t.substeps(), t.nested({}):
            evaluate.function(t, side)  # it works on the form, which a nested call would evaluate
    elif value != side.value:
        t.step("identity.side", "Simplify the {word} side.", word=word)
        t.equal(side, value)
    else:
        return side
    return hold(value)


def _witness(left: Any, right: Any) -> tuple[str, list[Form], list[Chain]]:
    """A place, the entries there at a point where they differ, and that point."""
    place, a, b = next(p for p in entry_pairs(left, right) if is_zero(p[1] - p[2]) is False)
    point = ((witness(a - b) if (a - b).free_symbols else None) or {}).items()
    shown = [Chain((hold(x), hold(v)), ("=",)) for x, v in point]
    return place, [at_values(a, point), at_values(b, point)], shown


def show_witness(t: Tracer, left: Any, right: Any) -> None:
    place, entries, point = _witness(left, right)
    if place:
        t.say("Compare {place} of the two sides.", place=place)
    if point:
        t.say("Put {point}.", point=point)
    a, b = (t.claim([entry, tidy(entry.value)]).sides[-1] for entry in entries)
    t.compare(a, "!=", b)


def difference(left: Any, right: Any) -> Sentence:
    """In words, one place and one point at which the sides differ."""
    place, entries, point = _witness(left, right)
    a, b = (tidy(entry.value) for entry in entries)
    at = sentence(" at {point}", point=point) if point else ""
    where = f" in {place}" if place else ""
    return sentence("The sides differ{where}{at}: ${a} != {b}$.", where=where, at=at, a=a, b=b)
