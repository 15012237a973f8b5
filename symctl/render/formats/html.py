"""The filters of the HTML templates: text, prose and displays, with MathML for the formulas."""

from __future__ import annotations

from html import escape

from symctl.notation import boxes
from symctl.notation.boxes import Box
from symctl.notation.print.mathml import to_mathml
from symctl.render.layout.breaking import Line, arranged
from symctl.render.layout.metrics import LINE_EMS, ems
from symctl.render.layout.page import Display, Prose

_GAP_EMS = 2.0
_UNBROKEN_EMS = 12.0


def html_text(text: str) -> str:
    """Text that stays text, in an element or in a quoted attribute."""
    return escape("".join(c if c.isprintable() else " " for c in text))


def _inline(formula: Box) -> str:
    """A line of text can break only between elements, so a long formula becomes several."""
    long = ems(formula, display=False) > _UNBROKEN_EMS
    pieces: list[list[Box]] = [[]]
    for item in boxes.parts(formula):
        pieces[-1].append(item)
        if long and (boxes.is_kind(item, "operator", "relation") or item == boxes.COMMA):
            pieces.append([])
    return "".join(f"<math>{to_mathml(boxes.row(*piece))}</math>" for piece in pieces if piece)


def html_prose(prose: Prose) -> str:
    return "".join(html_text(part) if isinstance(part, str) else _inline(part) for part in prose)


def _aligned(lines: list[Line]) -> str:
    rows = (
        f"<mtr><mtd>{to_mathml(line.left)}</mtd><mtd>{to_mathml(line.right)}</mtd></mtr>"
        for line in lines
    )
    return f'<mtable class="aligned" displaystyle="true">{"".join(rows)}</mtable>'


def html_displays(display: Display) -> list[str]:
    """One string for each displayed line. Browsers break no formula, so that is done here.

    Formulas that share a line are separate elements, which a narrow window can stack.
    """
    bodies = []
    for group in arranged(display.formulas, ems, LINE_EMS - display.boxed, _GAP_EMS):
        lines = [line for line in group if isinstance(line, Line)]
        formulas = [to_mathml(formula) for formula in group if not isinstance(formula, Line)]
        elements = [_aligned(lines)] if lines else formulas
        bodies.append("".join(f'<math display="block">{element}</math>' for element in elements))
    return bodies


FILTERS = {"text": html_text, "prose": html_prose, "displays": html_displays}
