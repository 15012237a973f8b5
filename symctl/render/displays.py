"""Displayed formulas as LaTeX, broken to fit the page."""

from __future__ import annotations

from symctl.notation.latex import to_latex
from symctl.render.breaking import Line, arranged
from symctl.render.metrics import LINE_EMS, ems
from symctl.render.page import Display

_GAP_EMS = 2.0
_LINES_PER_DISPLAY = 12  # a page can break between displays, but not inside one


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
        for start in range(0, len(lines), _LINES_PER_DISPLAY):
            bodies.append(_aligned(lines[start : start + _LINES_PER_DISPLAY], newline))
        if not lines:
            bodies.append(r" \qquad ".join(to_latex(f) for f in group if not isinstance(f, Line)))
    return [rf"\boxed{{{body}}}" for body in bodies] if display.boxed else bodies
