"""Printing boxes as MathML Core, which browsers set without a script.

A browser spaces operators by their place in a row and knows nothing of functions, so the spacing
that TeX finds by itself is written out here.
"""

from __future__ import annotations

import re
from html import escape

from symctl.notation import boxes
from symctl.notation.boxes import Accent, Box, Fence, Glyph, Grid, Radical, Row, Script, Stack

_NO_SPACE = ' lspace="0" rspace="0"'
_RIGID = ' stretchy="false"'
_THIN = '<mspace width="0.17em"/>'
# Characters that differ from the terminal's, by the LaTeX of the glyph.
_CHARACTERS = {
    "-": "−",
    r"\cdot": "⋅",
    r"\cdots": "⋯",
    r"\sim": "∼",
    r"\sum": "∑",
    r"\prod": "∏",
    r"\mathcal{Z}": "𝒵",
    r"\epsilon": "ϵ",
    r"\phi": "ϕ",
}
_ACCENTS = {"dot": "˙", "ddot": "¨", "hat": "ˆ", "tilde": "˜"}
_LARGE = set("Σ∏∫∮")
_LEANING = set("fFHIJKMNPTUVWXY")  # these italics would touch what follows them
_PRIMES = {2: "″", 3: "‴"}
_SIZED = re.compile(r"\\([Bb])ig[lr]")


def to_mathml(box: Box, tight: bool = False) -> str:
    """One element. It is `tight` in a script, where operators have no space around them."""
    match box:
        case Glyph():
            return _glyph(box, tight)
        case Row(items):
            return _row(items, tight)
        case Stack(top, bottom):
            return f"<mfrac>{to_mathml(top, tight)}{to_mathml(bottom, tight)}</mfrac>"
        case Script():
            return _script(box, tight)
        case Fence(left, body, right):
            grows = boxes.is_tall(body) or not left or not right
            return _fenced(left, to_mathml(body, tight), right, grows)
        case Radical(body, None):
            return f"<msqrt>{to_mathml(body, tight)}</msqrt>"
        case Radical(body, Box() as index):
            return f"<mroot>{to_mathml(body, tight)}{to_mathml(index, True)}</mroot>"
        case boxes.Binomial(((top,), (bottom,))):
            column = to_mathml(top, tight) + to_mathml(bottom, tight)
            return _fenced("(", f'<mfrac linethickness="0">{column}</mfrac>', ")", grows=True)
        case Grid():
            return _grid(box, tight)
        case Accent("bar", body):  # a rule in the style sheet, since few fonts can stretch one
            return f'<mrow class="bar">{to_mathml(body, tight)}</mrow>'
        case Accent(accent, body):
            mark = f'<mo class="accent"{_RIGID}>{_ACCENTS[accent]}</mo>'
            return f'<mover accent="true">{to_mathml(body, tight)}{mark}</mover>'
    raise TypeError(f"not a box: {box!r}")


def _glyph(glyph: Glyph, tight: bool) -> str:
    text = escape(_CHARACTERS.get(glyph.latex or glyph.text, glyph.text), quote=False)
    match glyph.kind:
        case "word":
            spelled = re.sub(r"\s", "\u00a0", escape(glyph.text, quote=False))
            return f"<mtext>{spelled}</mtext>"
        case "number":
            return f"<mn>{text.replace('-', '−')}</mn>"
        case "name":
            return f'<mi class="name">{text}</mi>'
        case "function":
            return f'<mi mathvariant="normal">{text}</mi>'
        case "letter":
            upright = text == "∇" or "Α" <= text <= "Ω"
            return f'<mi mathvariant="normal">{text}</mi>' if upright else f"<mi>{text}</mi>"
        case "mark" if glyph != boxes.TIMES:
            return _mark(glyph, text.strip())
    if tight or glyph.kind == "sign":
        return f"<mo{_NO_SPACE}>{text}</mo>"
    return f'<mo form="infix">{text}</mo>'  # also where it begins a continued line


def _mark(glyph: Glyph, text: str) -> str:
    if not text:
        return {boxes.THIN: _THIN, boxes.QUAD: '<mspace width="1em"/>'}.get(glyph, "<mrow/>")
    if glyph == boxes.COMMA:
        return '<mo lspace="0" rspace="0.4em">,</mo>'
    if sized := _SIZED.match(glyph.latex or ""):
        size = "1.8em" if sized[1] == "B" else "1.2em"
        grown = f'stretchy="true" symmetric="true" minsize="{size}" maxsize="{size}"'
        return f"<mrow><mo {grown}{_NO_SPACE}>{text}</mo></mrow>"
    if set(text) == {"'"}:
        return f"<mo{_NO_SPACE}>{_PRIMES.get(len(text), '′' * len(text))}</mo>"
    return f"<mo{_RIGID}{_NO_SPACE}>{text}</mo>"


def _is_function(box: Box) -> bool:
    return boxes.is_kind(boxes.first(box), "function")


def _space_between(before: Box, after: Box) -> str:
    """As in 2 sin x, but not in sin(x) or -sin x."""
    if boxes.is_kind(after, "operator", "relation", "sign", "mark"):
        return ""
    head = boxes.first(before)
    if isinstance(head, Glyph) and head.kind == "mark" and head.text.strip() in _LARGE:
        return _THIN
    if boxes.is_kind(before, "operator", "relation", "sign", "mark"):
        return ""
    if _is_function(before):
        bracket = boxes.first(after)
        return "" if isinstance(bracket, Fence) and not boxes.is_tall(bracket) else _THIN
    both_matrices = isinstance(before, Grid) and isinstance(after, Grid)
    return _THIN if both_matrices or _is_function(after) else ""


def _row(items: tuple[Box, ...], tight: bool) -> str:
    pieces = []
    for n, item in enumerate(items):
        pieces += [_space_between(items[n - 1], item) if n else "", to_mathml(item, tight)]
        if isinstance(item, Glyph) and item.kind == "letter" and item.text in _LEANING:
            pieces.append('<mspace width="0.1em"/>')
    return f"<mrow>{''.join(pieces)}</mrow>"


def _script(script: Script, tight: bool) -> str:
    if isinstance(script.above, Glyph) and script.above.text == "′" and script.below is None:
        return _row((script.base, script.above), tight)  # the character is already raised
    below, above = (
        "" if part is None else to_mathml(boxes.on_one_line(part), True)
        for part in (script.below, script.above)
    )
    base, limits = to_mathml(script.base, tight), script.limits
    if script.base == boxes.RELATIONS["->"]:
        base, limits = '<mo form="infix" stretchy="true">→</mo>', True
        below, above = (
            part and f"<mrow>{_THIN}{part}{_THIN * 2}</mrow>" for part in (below, above)
        )
    names = ("munder", "mover", "munderover") if limits else ("msub", "msup", "msubsup")
    tag = names[2 if below and above else 1 if above else 0]
    return f"<{tag}>{base}{below}{above}</{tag}>" if below or above else base


def _fenced(left: str, body: str, right: str, grows: bool) -> str:
    size = ' stretchy="true" symmetric="true"' if grows else _RIGID
    before, after = (mark and f"<mo{size}{_NO_SPACE}>{mark}</mo>" for mark in (left, right))
    return f"<mrow>{before}{body}{after}</mrow>"


def _grid(grid: Grid, tight: bool) -> str:
    def cell(column: int, box: Box) -> str:
        opening = '<mtd class="divided">' if column in grid.dividers else "<mtd>"
        return f"{opening}{to_mathml(box, tight)}</mtd>"

    rows = ("".join(cell(j, box) for j, box in enumerate(cells)) for cells in grid.rows)
    table = "".join(f"<mtr>{row}</mtr>" for row in rows)
    left, right = ("|", "|") if grid.bars else ("[", "]")
    return _fenced(left, f'<mtable class="matrix">{table}</mtable>', right, grows=True)
