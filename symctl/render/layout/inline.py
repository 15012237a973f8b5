"""Formulas that are too long to stand in a sentence."""

from __future__ import annotations

import re

from symctl.notation import boxes
from symctl.notation.boxes import Box
from symctl.render.layout.metrics import LINE_EMS, ems, lines_high
from symctl.render.layout.page import Display, Paragraph
from symctl.render.layout.wording import paragraph

_SHORT_EMS = 12.0
_RIGID_EMS = LINE_EMS / 2  # a longer piece leaves the line before it half empty
_MOST_LINES = 3


def flowed(block: Paragraph) -> list[Paragraph | Display]:
    """The paragraph, with each formula that no line of text could hold set apart."""
    blocks: list[Paragraph | Display] = []
    parts: list[str | Box] = []
    waiting = [piece for part in block.prose for piece in _at_commas(part)][::-1]
    while waiting:
        part = waiting.pop()
        if isinstance(part, str) or _fits(part):
            parts.append(part)
            continue
        after = waiting[-1] if waiting else ""
        if isinstance(after, str) and re.match(r"[.,;:](?!\S)", after):
            part, waiting[-1] = boxes.row(part, boxes.Glyph("mark", after[0])), after[1:]
        blocks += [*paragraph(*parts), Display((part,))]
        parts = []
    return blocks + paragraph(*parts)


def _at_commas(part: str | Box) -> list[str | Box]:
    """TeX breaks no line at a comma inside a formula, so a long list is set item by item."""
    if isinstance(part, str) or ems(part, display=False) <= _SHORT_EMS:
        return [part]
    items: list[list[Box]] = [[]]
    for box in boxes.parts(part):
        if box == boxes.COMMA and items[-1]:
            items.append([])
        else:
            items[-1].append(box)
    if not items[-1]:
        return [part]
    return [piece for item in items for piece in (", ", boxes.row(*item))][1:]


def _fits(formula: Box) -> bool:
    """TeX breaks a formula in a sentence only at an outermost operator or relation."""
    total = rigid = 0.0
    for box in boxes.parts(formula):
        width = ems(box, display=False)
        total += width
        rigid = 0.0 if boxes.is_kind(box, "operator", "relation") else rigid + width
        if rigid > _RIGID_EMS:
            return False
    return total <= LINE_EMS and lines_high(formula) <= _MOST_LINES
