"""Displayed formulas as LaTeX, broken to fit the page."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeVar

from symctl.notation.latex import to_latex
from symctl.render.breaking import Line, arranged
from symctl.render.metrics import LINE_EMS, ems, lines_high
from symctl.render.page import Display

_GAP_EMS = 2.0
_LINES_PER_DISPLAY = 18  # a page can break between displays, but not inside one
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
    for group in arranged(display.formulas, ems, width, _GAP_EMS):
        lines = [line for line in group if isinstance(line, Line)]
        bodies += [_aligned(run, newline) for run in in_runs(lines, _height, _LINES_PER_DISPLAY)]
        if not lines:
            bodies.append(r" \qquad ".join(to_latex(f) for f in group if not isinstance(f, Line)))
    return [rf"\boxed{{{body}}}" for body in bodies] if display.boxed else bodies
