"""Kinds of result that may be infinite or absent, and angles that may differ by whole turns."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy import Expr, S

from symctl.display.decimals import Rounded
from symctl.errors import InputError
from symctl.exact.atoms import Named, Root
from symctl.exact.decisions.signs import sign
from symctl.exact.enclosures.balls import enclose
from symctl.exact.enclosures.decimals import midpoint
from symctl.exact.enclosures.sample_points import sample_points
from symctl.exact.ranges.angles import same_angle
from symctl.inputs.kinds.basic import Scalar
from symctl.notation import boxes
from symctl.notation.forms.basic import Form, Numeral, Words, hold
from symctl.notation.forms.units import DEGREE, Measured
from symctl.notation.text.context import Context
from symctl.trace.relations import Relation
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.tracer import Tracer

NONE = "none"
SAME_ANGLE = Relation(boxes.RELATIONS["="], same_angle)
_INFINITE = {S.Infinity: "infinite", S.NegativeInfinity: "minus infinity"}
_CUT = sp.Rational(1, 10)  # keeps an error of half a turn, the usual one, off the branch cut


@dataclass(frozen=True)
class Figure(Scalar):
    """A number, infinity, or the word none."""

    def read(self, raw: Any, context: Context) -> Form:
        word = raw.strip().lower() if isinstance(raw, str) else None
        if word in (NONE, "undefined"):
            return Words(NONE)
        return super().read("oo" if word in ("infinite", "infinity") else raw, context)

    def pairs(self, theirs: Any, ours: Any) -> Iterable[tuple[str, Any, Any]]:
        """An infinity compares as a word: no decimal is near to it."""
        return super().pairs(*(_INFINITE.get(value, value) for value in (theirs, ours)))


def is_finite(value: Any) -> bool:
    return isinstance(value, Expr) and not value.has(S.Infinity, S.NegativeInfinity)


def nearest_angle(theirs: Any, ours: Any, written: Form) -> Any:
    """Our angle, moved by whole turns to lie as near to theirs as it can.

    Conventions for a phase differ by one turn. With more, any decimal would come near some angle.
    """
    if not (is_finite(theirs) and is_finite(ours)):
        return ours
    is_decimal = any(isinstance(part, Numeral) and "." in part.text for part in written.walk())
    if not is_decimal and same_angle(theirs, ours):
        return theirs
    if theirs.has(sp.I):  # no turn makes it real
        return ours
    gap = theirs - ours
    balls = [
        enclose((gap - _CUT) / (2 * sp.pi), point) for point in sample_points(gap.free_symbols)
    ]
    turns = {round(midpoint(ball.real)) for ball in balls if ball.is_finite()}
    if len(turns) < 2 or not gap.free_symbols:
        is_lead = sign(ours) == 1  # no convention takes it past a whole turn
        return ours + 2 * sp.pi * sum(turns & ({-1} if is_lead else {-1, 1}))
    if is_decimal and max(map(abs, turns)) > 1:
        return ours
    turned = [wave(_CUT - gap, evaluate=False) for wave in (sp.sin, sp.cos)]
    return theirs + sp.atan2(*turned, evaluate=False) - _CUT


def result_of(results: dict[str, Any], name: str) -> Any:
    if name not in results:
        raise InputError(f"this problem has no such result; its results are {', '.join(results)}")
    return results[name]


def in_degrees(t: Tracer, angle: Expr) -> Sentence:
    degrees = sp.expand_mul(angle * 180 / sp.pi)
    degrees = degrees if degrees.is_Integer else angle * 180 / sp.pi
    t.claim([Measured(hold(degrees), DEGREE), angle])
    if degrees.is_Integer:
        return sentence("{d} degrees", d=degrees)
    return sentence("about {d} degrees", d=Rounded(hold(degrees)))


def short(value: Expr) -> Form:
    """A passing value, in decimals if it holds a named root. It is still checked exactly."""
    return Rounded(hold(value)) if value.has(Root, Named) else hold(value)
