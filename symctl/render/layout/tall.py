"""Matrices that are taller than a printed page."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle
from math import ceil

from symctl.notation import boxes
from symctl.notation.boxes import Box, Grid
from symctl.render.layout.metrics import lines_high

_PAGE_LINES = 41  # what is left of the 47 on a page under a title and a sentence


def shortened(formula: Box) -> list[Box]:
    """The formula with each tall matrix written in blocks of rows, then those blocks."""
    definitions: list[Box] = []
    letters = cycle("MNHQW")

    def shorten(box: Box) -> Box:
        match box:
            case boxes.Row(items):
                return boxes.row(*map(shorten, items))
            case boxes.Fence(_, body, _):
                return replace(box, body=shorten(body))
            case boxes.Script(base):
                return replace(box, base=shorten(base))
            case Grid() if lines_high(box) > _PAGE_LINES and len(box.rows) > 1:
                blocks = dict(_blocks(box, next(letters)))
                equals = boxes.RELATIONS["="]
                definitions.extend(boxes.row(name, equals, rows) for name, rows in blocks.items())
                return Grid(tuple((name,) for name in blocks), bars=box.bars)
        return box

    return [shorten(formula), *definitions] if lines_high(formula) > _PAGE_LINES else [formula]


def _blocks(grid: Grid, letter: str) -> Iterator[tuple[Box, Grid]]:
    """Each is named by the rows that it holds, and two fit on a page."""
    count = len(grid.rows)
    size = ceil(count / ceil(2 * lines_high(grid) / _PAGE_LINES))
    for start in range(0, count, size):
        rows = grid.rows[start : start + size]
        span = boxes.word(f"rows {start + 1} to {start + len(rows)}")
        yield boxes.Script(boxes.name(letter), span), Grid(rows, grid.dividers)
