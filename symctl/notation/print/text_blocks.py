"""Rectangles of terminal text, and ways to put them together."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property


def text_width(text: str) -> int:
    return len(text) if text.isascii() else sum(map(_columns, text))


@cache
def _columns(character: str) -> int:
    if unicodedata.combining(character):
        return 0
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1


@dataclass(frozen=True)
class Block:
    """Lines of equal width; `baseline` is the one that lines up with neighbours."""

    lines: tuple[str, ...]
    baseline: int = 0

    @cached_property
    def width(self) -> int:
        return text_width(self.lines[0])

    def centred(self, width: int) -> Block:
        spare = width - self.width
        return self.padded(spare - spare // 2, spare // 2)

    def padded(self, left: int, right: int = 0) -> Block:
        return Block(tuple(" " * left + line + " " * right for line in self.lines), self.baseline)


def beside(blocks: Sequence[Block]) -> Block:
    above = max((block.baseline for block in blocks), default=0)
    below = max((len(block.lines) - block.baseline for block in blocks), default=1)
    lines = [""] * (above + below)
    for block in blocks:
        blank, top = " " * block.width, above - block.baseline
        for n in range(len(lines)):
            lines[n] += block.lines[n - top] if 0 <= n - top < len(block.lines) else blank
    return Block(tuple(lines), above)


def piled(blocks: Sequence[Block], baseline: int) -> Block:
    width = max(block.width for block in blocks)
    return Block(tuple(line for block in blocks for line in block.centred(width).lines), baseline)
