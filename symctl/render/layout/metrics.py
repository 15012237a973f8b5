"""Estimating how wide TeX sets a formula, in ems of Computer Modern."""

from __future__ import annotations

from symctl.notation import boxes
from symctl.notation.boxes import Accent, Box, Fence, Glyph, Grid, Radical, Row, Script, Stack

LINE_EMS = 41.0  # the text is 42.7 ems wide: 6.5 inches at 11 points
_LETTERS = {
    **dict.fromkeys("ijlt", 0.4),
    **dict.fromkeys("cegorsz", 0.5),
    **dict.fromkeys("mwωABCDEFGHKNOPQRUVXY", 0.85),
    **dict.fromkeys("MW…∞", 1.1),
}
_MARKS = {
    boxes.QUAD.text: 1.0,
    boxes.THIN.text: 0.17,
    boxes.TIMES.text: 0.73,
    boxes.COMMA.text: 0.8,
}


def ems(box: Box, scale: float = 1.0, display: bool = True) -> float:
    """`display` is false inside a fraction or a matrix, where further fractions are small."""
    match box:
        case Glyph():
            return _glyph(box, spaced=scale > 0.9) * scale
        case Row(items):
            return sum([ems(item, scale, display) for item in items])
        case Stack(top, bottom):
            inner = scale if display else scale * 0.8
            return max(ems(top, inner, False), ems(bottom, inner, False)) + 0.25
        case Script(base, below, above, limits):
            scripts = [boxes.on_one_line(s) for s in (below, above) if s is not None]
            script = max([ems(s, scale * 0.8, False) for s in scripts])
            width = ems(base, scale, display)
            return max(width, script + 1) if limits else width + script + 0.05
        case Fence(left, body, right):
            each = 0.8 if boxes.is_tall(body) else 0.39
            return ems(body, scale, display) + each * (bool(left) + bool(right)) * scale
        case Radical(body, _):
            return ems(body, scale, display) + scale
        case Grid(rows):
            columns = list(zip(*rows, strict=True))
            return sum(max(ems(c, scale, False) for c in column) + 0.92 for column in columns) + 0.6
        case Accent(_, body):
            return ems(body, scale, display)
    raise TypeError(f"not a box: {box!r}")


def lines_high(box: Box, display: bool = True) -> float:
    """Roughly how many lines of text it is as tall as."""
    match box:
        case Glyph():
            return 1
        case Row(items):
            return max((lines_high(item, display) for item in items), default=1)
        case Stack(top, bottom):
            return (lines_high(top, False) + lines_high(bottom, False)) * (1 if display else 0.65)
        case Script(base, _, _, limits):
            return lines_high(base, display) + (limits and display)
        case Fence(_, body, _) | Radical(body, _) | Accent(_, body):
            return lines_high(body, display)
        case Grid(rows):
            return sum(lines_high(Row(row), False) for row in rows)
    return 1


def _glyph(glyph: Glyph, spaced: bool) -> float:
    match glyph.kind:
        case "mark" if glyph.text in _MARKS:
            return _MARKS[glyph.text]
        case "operator":
            return 1.23 if spaced else 0.78
        case "relation":
            return 1.35 if spaced else 0.78
        case "sign":
            return 0.78
        case "letter":
            return _LETTERS.get(glyph.text, 0.72 if glyph.text.isupper() else 0.58)
        case "function":
            return 0.45 * len(glyph.text) + 0.3
    return 0.5 * len(glyph.text)
