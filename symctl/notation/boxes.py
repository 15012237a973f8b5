"""The layout of a formula, apart from what it means and from how it is printed.

Every form is laid out once as boxes; LaTeX and the terminal are two ways to print those.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from symctl.notation.alphabet import GREEK

Kind = Literal[
    "number", "letter", "name", "sign", "operator", "relation", "function", "word", "mark"
]


class Box:
    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Glyph(Box):
    """One mark, as the terminal shows it. `latex` is given only where it differs."""

    kind: Kind
    text: str
    latex: str | None = None


@dataclass(frozen=True, slots=True)
class Row(Box):
    items: tuple[Box, ...]


@dataclass(frozen=True, slots=True)
class Stack(Box):
    """A fraction."""

    top: Box
    bottom: Box


@dataclass(frozen=True, slots=True)
class Script(Box):
    """With `limits` the scripts go below and above, as on a sum or an arrow."""

    base: Box
    below: Box | None = None
    above: Box | None = None
    limits: bool = False


@dataclass(frozen=True, slots=True)
class Fence(Box):
    """A body between two of ( ) [ ] { } | ‖, or "" for none."""

    left: str
    body: Box
    right: str


@dataclass(frozen=True, slots=True)
class Radical(Box):
    body: Box
    index: Box | None = None


@dataclass(frozen=True, slots=True)
class Grid(Box):
    """A matrix, with its brackets (or bars). `dividers` are the columns that a line precedes."""

    rows: tuple[tuple[Box, ...], ...]
    dividers: tuple[int, ...] = ()
    bars: bool = False


@dataclass(frozen=True, slots=True)
class Binomial(Grid):
    """A binomial coefficient: a column of two, in parentheses."""


@dataclass(frozen=True, slots=True)
class Accent(Box):
    accent: Literal["dot", "ddot", "bar", "hat", "tilde"]
    body: Box


PLUS = Glyph("operator", "+")
MINUS = Glyph("operator", "-")
NEGATIVE = Glyph("sign", "-")
PLUS_MINUS = Glyph("operator", "±", r"\pm")
TIMES = Glyph("mark", "·", r"\cdot")
SLASH = Glyph("mark", "/")
COMMA = Glyph("mark", ", ", r",\ ")
THIN = Glyph("mark", " ", r"\,")
QUAD = Glyph("mark", "   ", r"\quad")
DOTS = Glyph("letter", "…", r"\cdots")
LOW_DOTS = Glyph("letter", "…", r"\ldots")
INFINITY = Glyph("letter", "∞", r"\infty")
RELATIONS = {
    "=": Glyph("relation", "="),
    "!=": Glyph("relation", "≠", r"\neq"),
    "<": Glyph("relation", "<"),
    "<=": Glyph("relation", "≤", r"\leq"),
    ">": Glyph("relation", ">"),
    ">=": Glyph("relation", "≥", r"\geq"),
    "~=": Glyph("relation", "≈", r"\approx"),
    "->": Glyph("relation", "→", r"\to"),
    "<-": Glyph("relation", "←", r"\leftarrow"),
    "<->": Glyph("relation", "↔", r"\leftrightarrow"),
    "=>": Glyph("relation", "⇒", r"\Rightarrow"),
}


def row(*items: Box) -> Box:
    """Boxes side by side. Nested rows are flattened, so a line can break at any operator."""
    flat: list[Box] = []
    for item in items:
        flat += item.items if isinstance(item, Row) else (item,)
    return flat[0] if len(flat) == 1 else Row(tuple(flat))


def parts(box: Box) -> tuple[Box, ...]:
    return box.items if isinstance(box, Row) else (box,)


def joined(separator: Box, items: list[Box]) -> Box:
    return row(*[part for item in items for part in (separator, item)][1:])


def parenthesised(body: Box) -> Box:
    return Fence("(", body, ")")


def binomial(top: Box, bottom: Box) -> Box:
    return Binomial(((top,), (bottom,)))


def number(text: object) -> Glyph:
    return Glyph("number", str(text))


def word(text: str) -> Glyph:
    """Upright text. It is escaped in every output."""
    return Glyph("word", text)


def function(name: str) -> Glyph:
    return Glyph("function", name)


@lru_cache(maxsize=1024)
def name(text: str) -> Box:
    """A symbol: Greek where it is spelled out, with digits or what follows _ as a subscript."""
    match = re.fullmatch(r"([A-Za-z]+)(?:_(.+)|(\d+))|(K)([pidva])|(T)([ids])", text)
    if match:
        base, below = (group for group in match.groups() if group)
        return Script(name(base), number(below) if below.isdigit() else name(below))
    if text in GREEK:
        return Glyph("letter", GREEK[text], "\\" + text)
    if re.fullmatch(r"[A-Za-z0-9]+", text):
        return Glyph("letter" if len(text) == 1 else "name", text)
    return word(text)


def first(box: Box) -> Box:
    """The leftmost thing in a box, which decides how it can follow another."""
    if isinstance(box, Row) and box.items:
        return first(box.items[0])
    return first(box.base) if isinstance(box, Script) else box


def is_tall(box: Box) -> bool:
    match box:
        case Glyph():
            return False
        case Stack() | Grid():
            return True
        case Row(items):
            return any(map(is_tall, items))
        case Script(base, _, _, limits):
            return limits or is_tall(base)
        case Fence(_, body, _) | Radical(body, _) | Accent(_, body):
            return is_tall(body)
    return False


def slashed(box: Stack) -> Box:
    """A fraction on one line, with the parentheses that this takes."""
    top, bottom = box.top, box.bottom
    is_open = any(is_kind(part, "function") for part in parts(top)[-2:-1])  # ln 2 over 2
    is_open = is_open and not isinstance(parts(top)[-1], Fence)
    if is_open or isinstance(top, Stack) or any(is_kind(part, "operator") for part in parts(top)):
        top = parenthesised(top)
    if len(parts(bottom)) > 1 or isinstance(bottom, Stack):
        bottom = parenthesised(bottom)
    return row(top, SLASH, bottom)


def on_one_line(box: Box) -> Box:
    """A row with its fractions slashed; one that has a factor after it gets parentheses."""
    if isinstance(box, Glyph):
        return box
    items = parts(box)
    flat = []
    for position, item in enumerate(items):
        if isinstance(item, Stack):
            after = items[position + 1] if position + 1 < len(items) else COMMA
            before = items[position - 1] if position else COMMA
            alone = all(
                is_kind(b, "operator", "relation", "sign")
                or b in (COMMA, QUAD)
                or is_kind(b, "word")
                for b in (before, after)
            )
            item = slashed(item) if alone else parenthesised(slashed(item))
        flat.append(item)
    return row(*flat)


def in_text(box: Box) -> Box:
    """As it is set within a sentence, where only a fraction over a number stays stacked."""
    stacks = [item for item in parts(box) if isinstance(item, Stack)]
    return box if all(is_kind(stack.bottom, "number") for stack in stacks) else on_one_line(box)


def is_kind(box: Box, *kinds: Kind) -> bool:
    return isinstance(box, Glyph) and box.kind in kinds
