"""Displayed formulas as LaTeX, broken to fit the page."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from textwrap import wrap
from typing import TypeVar

from symctl.notation import boxes
from symctl.notation.boxes import Box, Glyph
from symctl.notation.print.latex import to_latex
from symctl.render.layout.breaking import Line, arranged
from symctl.render.layout.metrics import LINE_EMS, ems, lines_high
from symctl.render.layout.page import Display
from symctl.render.layout.tall import shortened

_GAP_EMS = 2.0
_LINES_PER_DISPLAY = 18  # a page can break between displays, but not inside one
_CONTINUED = Glyph("mark", "↩", r"{\hookleftarrow}")  # the digits go on in the next line
_T = TypeVar("_T")


def in_runs(items: Sequence[_T], height: Callable[[_T], float], most: float) -> list[list[_T]]:
    """The items in runs of about equal height, each about `most` or less."""
    heights = list(map(height, items))
    total = sum(heights)
    count = -(-total // most)
    runs: dict[float, list[_T]] = {}
    above = 0.0
    for item, own in zip(items, heights, strict=True):
        runs.setdefault((above + own / 2) * count // total, []).append(item)
        above += own
    return list(runs.values())


def _height(line: Line) -> float:
    return max(lines_high(line.left), lines_high(line.right)) + 0.25


def _numbers_cut(lines: list[Line], width: float) -> list[Line]:
    """Continue on the next line what is still too wide, such as a number of a hundred digits."""
    room = width - max((ems(line.left) for line in lines), default=0)
    cut = []
    for line in lines:
        rows = _filled(line.right, room - ems(_CONTINUED)) if ems(line.right) > room else []
        first, *rest = rows or [line.right]
        cut += [Line(line.left, first), *(Line(boxes.row(), row) for row in rest)]
    return cut


def _filled(formula: Box, room: float) -> list[Box]:
    rows: list[list[Box]] = [[]]
    used = 0.0
    for item in boxes.parts(formula):
        is_long = boxes.is_kind(item, "number") and ems(item) > room / 2
        digits = wrap(item.text, 5) if is_long and isinstance(item, Glyph) else []
        for n, piece in enumerate([*map(boxes.number, digits)] or [item]):
            if used > room / 4 and used + ems(piece) > room and (n or ems(piece) > 2):
                rows[-1] += [_CONTINUED] * bool(n)
                rows.append([boxes.QUAD])
                used = ems(boxes.QUAD)
            rows[-1].append(piece)
            used += ems(piece)
    return [boxes.row(*row) for row in rows]


def _aligned(lines: list[Line], newline: str) -> str:
    rows = []
    for line in lines:
        right = to_latex(line.right).replace(r"\quad ", r"\quad {} ", 1) if line.right else ""
        rows.append(f"{to_latex(line.left)} &{right}".strip())
    return (
        rf"\begin{{aligned}}{newline}" + rf" \\{newline}".join(rows) + rf"{newline}\end{{aligned}}"
    )


def display_latex(display: Display, newline: str = "\n") -> list[str]:
    """The bodies of one or more displays."""
    width = LINE_EMS - display.boxed
    bodies = []
    formulas = [part for formula in display.formulas for part in shortened(formula)]
    for group in arranged(formulas, ems, width, _GAP_EMS):
        lines = _numbers_cut([line for line in group if isinstance(line, Line)], width)
        bodies += [_aligned(run, newline) for run in in_runs(lines, _height, _LINES_PER_DISPLAY)]
        if not lines:
            shared = r" \qquad ".join(to_latex(f) for f in group if not isinstance(f, Line))
            bodies.append(shared.replace(r"\qquad -", r"\qquad {-}"))  # a sign, not a subtraction
    return [rf"\boxed{{{body}}}" for body in bodies] if display.boxed else bodies
