"""How a laid-out factor joins the next one, or its exponent."""

from __future__ import annotations

from symctl.notation import boxes
from symctl.notation.alphabet import INVERSES
from symctl.notation.boxes import Box

_WAVES = frozenset(map(boxes.function, INVERSES))


def between(before: Box, after: Box) -> list[Box]:
    """What keeps two factors apart: a dot before a number, a thin space beside a word."""
    start, end = boxes.first(after), boxes.parts(before)[-1]
    if end == boxes.name("j"):
        return []
    if isinstance(after, boxes.Glyph) and after == end and after.text.islower():
        return [boxes.TIMES]  # a·a, where aa would look like a name
    if boxes.is_kind(start, "number") or (
        isinstance(start, boxes.Stack) and not isinstance(end, (boxes.Fence, boxes.Grid))
    ):
        return [boxes.TIMES]
    if boxes.is_kind(start, "name") or boxes.is_kind(end, "name") or isinstance(end, boxes.Radical):
        return [boxes.THIN]
    return []


def superscripted(base: Box, above: Box) -> Box:
    name, *rest = boxes.parts(base)
    if len(rest) == 1 and name in _WAVES and boxes.is_kind(above, "number"):
        return boxes.row(boxes.Script(name, None, above), *rest)  # cos^2(x)
    if isinstance(base, boxes.Script) and base.above is None and not base.limits:
        return boxes.Script(base.base, base.below, above)
    if isinstance(base, (boxes.Radical, boxes.Row, boxes.Script)):
        base = boxes.parenthesised(base)
    return boxes.Script(base, None, above)
