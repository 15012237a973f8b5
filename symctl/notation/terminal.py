"""Printing boxes as text: on one line, or in two dimensions with stacked fractions."""

from __future__ import annotations

from dataclasses import dataclass

from symctl.notation import boxes
from symctl.notation.boxes import Accent, Box, Fence, Glyph, Grid, Radical, Row, Script, Stack

_RAISED = dict(zip("0123456789+-()knT", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵏⁿᵀ", strict=True))
_LOWERED = dict(zip("0123456789", "₀₁₂₃₄₅₆₇₈₉", strict=True))
_ACCENTS = {"dot": "\u0307", "ddot": "\u0308", "bar": "\u0304", "hat": "\u0302", "tilde": "\u0303"}
_TALL = {"(": "⎛⎜⎝", ")": "⎞⎟⎠", "[": "⎡⎢⎣", "]": "⎤⎥⎦", "{": "⎧⎨⎩", "}": "⎫⎬⎭", "|": "│││"}


def text_width(text: str) -> int:
    return sum(1 for character in text if character not in _ACCENTS.values())


@dataclass(frozen=True)
class Block:
    """Lines of equal width; `baseline` is the one that lines up with neighbours."""

    lines: tuple[str, ...]
    baseline: int = 0

    @property
    def width(self) -> int:
        return text_width(self.lines[0])

    def centred(self, width: int) -> Block:
        spare = width - self.width
        left, right = " " * (spare - spare // 2), " " * (spare // 2)
        return Block(tuple(left + line + right for line in self.lines), self.baseline)

    def padded(self, left: int, right: int = 0) -> Block:
        return Block(tuple(" " * left + line + " " * right for line in self.lines), self.baseline)


def beside(blocks: list[Block]) -> Block:
    above = max((block.baseline for block in blocks), default=0)
    below = max((len(block.lines) - block.baseline for block in blocks), default=1)
    lines = [""] * (above + below)
    for block in blocks:
        blank, top = " " * block.width, above - block.baseline
        for n in range(len(lines)):
            lines[n] += block.lines[n - top] if 0 <= n - top < len(block.lines) else blank
    return Block(tuple(lines), above)


def _piled(blocks: list[Block], baseline: int) -> Block:
    width = max(block.width for block in blocks)
    return Block(tuple(line for block in blocks for line in block.centred(width).lines), baseline)


def to_line(box: Box, tight: bool = False) -> str:
    """One line. `tight` drops the spaces around operators, as in a script."""
    match box:
        case Glyph(kind, text):
            return f" {text} " if kind in ("operator", "relation") and not tight else text
        case Stack():
            return to_line(boxes.slashed(box), tight)
        case Row():
            items = boxes.parts(boxes.on_one_line(box))
            return "".join(
                _gap(items[n - 1], item) * bool(n) + to_line(item, tight)
                for n, item in enumerate(items)
            )
        case Script(base, below, above):
            return to_line(base, tight) + _script("_", below) + _script("^", above)
        case Fence(left, body, right):
            return left + to_line(body, tight) + right
        case Radical(body, index):
            simple = isinstance(body, Glyph)
            return _radical_sign(index) + to_line(body if simple else boxes.parenthesised(body))
        case boxes.Binomial(((top,), (bottom,))):
            return f"binomial({to_line(top)}, {to_line(bottom)})"
        case Grid(rows, _, bars):
            text = "; ".join(", ".join(map(to_line, cells)) for cells in rows)
            return f"|{text}|" if bars else f"[{text}]"
        case Accent(accent, body):
            text = to_line(body)
            return text + _ACCENTS[accent] if len(text) == 1 else f"{accent}({text})"
    raise TypeError(f"not a box: {box!r}")


def _radical_sign(index: Box | None) -> str:
    return "√" if index is None else _script("^", index).lstrip("^") + "√"


def _script(mark: str, script: Box | None) -> str:
    if script is None:
        return ""
    text = to_line(script, tight=True)
    small = _RAISED if mark == "^" else _LOWERED
    if all(character in small for character in text):
        return "".join(small[character] for character in text)
    return mark + (text if isinstance(script, Glyph) else f"({text})")


def _gap(before: Box, after: Box) -> str:
    """A space where two factors would otherwise run together."""
    quiet: tuple[boxes.Kind, ...] = ("operator", "relation", "sign", "mark", "word")
    if boxes.is_kind(before, *quiet) or boxes.is_kind(after, *quiet):
        return ""
    start = boxes.first(after)
    if boxes.is_kind(start, "function", "name") or boxes.is_kind(before, "name"):
        return " "
    if boxes.is_kind(boxes.first(before), "function"):
        return "" if isinstance(after, Fence) else " "
    if isinstance(before, (Radical, Stack, Grid)) or isinstance(after, (Stack, Grid)):
        return " "
    if isinstance(before, Script) and any(m in to_line(before) for m in "^_"):
        return " "
    return " " if isinstance(after, Script) and "^" in to_line(after) else ""


def to_block(box: Box) -> Block:
    if not boxes.is_tall(box):
        return Block((to_line(box),))
    match box:
        case Row(items):
            blocks = [to_block(item) for item in items]
            return beside(
                [
                    b.padded(len(_gap(items[n - 1], items[n])) if n else 0)
                    for n, b in enumerate(blocks)
                ]
            )
        case Stack(top, bottom):
            above, below = (
                Block((to_line(part),)) if _is_simple(part) else to_block(part)
                for part in (top, bottom)
            )
            rule = Block(("─" * max(above.width, below.width),))
            return _piled([above, rule, below], len(above.lines))
        case Script():
            return _script_block(box)
        case Fence(left, body, right):
            if _is_simple(body) and left:
                return Block((to_line(box),))
            return _fenced(left, to_block(body), right)
        case Radical(body, index):
            return beside([Block((_radical_sign(index),)), to_block(boxes.parenthesised(body))])
        case boxes.Binomial(((top,), (bottom,))):
            above, below = Block((to_line(top),)), Block((to_line(bottom),))
            return _fenced("(", _piled([above, Block(("",)), below], 1), ")")
        case Grid():
            return _grid(box)
    return Block((to_line(box),))


def _is_simple(box: Box) -> bool:
    """Whether its only fractions are small ones such as 1/2, which read better unstacked."""
    match box:
        case Stack(top, bottom):
            return (
                not boxes.is_tall(top) and len(to_line(top)) < 6 and boxes.is_kind(bottom, "number")
            )
        case Row(items):
            return all(map(_is_simple, items))
        case Script(base, _, _, limits):
            return not limits and _is_simple(base)
        case Fence(_, body, _) | Radical(body, _):
            return _is_simple(body)
    return not isinstance(box, Grid)


def _script_block(script: Script) -> Block:
    base = to_block(script.base)
    if script.limits:
        above, below = (
            [] if part is None else [Block((to_line(part, tight=True),))]
            for part in (script.above, script.below)
        )
        if script.base == boxes.RELATIONS["->"]:
            above = [] if script.above is None else [Block((to_line(script.above),))]
            base = Block((" " + "─" * max(b.width for b in [*above, *below]) + "→ ",))
        return _piled([*above, base, *below], len(above) + base.baseline).padded(0, 1)
    if len(base.lines) == 1:
        return Block((to_line(script),))
    top = _script("^", script.above).lstrip("^")
    bottom = "" if script.below is None else to_line(script.below, tight=True)
    width = max(len(top), len(bottom))
    marks = [top, *[""] * (len(base.lines) - 2), bottom]
    return beside([base, Block(tuple(mark.ljust(width) for mark in marks), base.baseline)])


def _fenced(left: str, body: Block, right: str) -> Block:
    def side(mark: str) -> Block:
        if len(body.lines) == 1 or not mark:
            return Block((mark,) * len(body.lines), body.baseline)
        top, middle, bottom = tuple(_TALL.get(mark, mark * 3))
        return Block((top, *[middle] * (len(body.lines) - 2), bottom), body.baseline)

    return beside([side(left), body, side(right)])


def _grid(grid: Grid) -> Block:
    cells = [
        [Block((to_line(cell),)) if _is_simple(cell) else to_block(cell) for cell in cells]
        for cells in grid.rows
    ]
    if not cells or not cells[0]:
        return Block(("[ ]",))
    widths = [max(cell.width for cell in column) for column in zip(*cells, strict=True)]
    roomy = any(len(cell.lines) > 1 for row in cells for cell in row)
    lines: list[str] = []
    for row in cells:
        aligned = [
            (cell.centred(width) if roomy else cell.padded(width - cell.width)).padded(1, 1)
            for cell, width in zip(row, widths, strict=True)
        ]
        joined = list(beside(aligned).lines)
        lines += [" " * text_width(joined[0]), *joined] if roomy and lines else joined
    for column in sorted(grid.dividers, reverse=True):
        cut = sum(width + 2 for width in widths[:column])
        lines = [line[:cut] + "│" + line[cut:] for line in lines]
    left, right = "||" if grid.bars else "[]"
    return _fenced(left, Block(tuple(lines), (len(lines) - 1) // 2), right)
