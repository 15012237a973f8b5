"""A system as a formula, which is how it shows itself in Jupyter."""

from __future__ import annotations

from sympy import ImmutableMatrix

from symctl.inputs.systems.values import Model, StateModel, TransferModel
from symctl.notation import boxes
from symctl.notation.boxes import Box
from symctl.notation.forms.spelling import spell
from symctl.notation.print.latex import portable, to_latex
from symctl.notation.style import Style


def model_latex(model: Model) -> str:
    """Displayed mathematics: the ratio as it is held, or the state and output equations."""
    style = Style(decimals=model.spelling.decimals)
    if isinstance(model, TransferModel):
        body = to_latex(_ratio(model, style))
    else:
        rows = (
            f"{to_latex(left)} &= {to_latex(right)}" for left, right in _equations(model, style)
        )
        body = r"\begin{aligned} " + r" \\ ".join(rows) + r" \end{aligned}"
    if model.dt is not None and model.dt is not True:
        period = spell(model.dt, style).layout(style)
        body += rf" \qquad \text{{sample time }} {to_latex(period)}"
    return f"$${portable(body)}$$"


def _ratio(model: TransferModel, style: Style) -> Box:
    top, bottom = (spell(part, style).layout(style) for part in model.parts)
    return top if model.denominator == 1 else boxes.Stack(top, bottom)


def _equations(model: StateModel, style: Style) -> list[tuple[Box, Box]]:
    def signal(letter: str, *ahead: Box) -> Box:
        if model.dt is None:
            return boxes.Accent("dot", boxes.name(letter)) if ahead else boxes.name(letter)
        time = boxes.row(boxes.name("k"), *ahead)
        return boxes.row(boxes.name(letter), boxes.parenthesised(time))

    def times(matrix: ImmutableMatrix, letter: str) -> Box:
        rows = (tuple(spell(entry, style).layout(style) for entry in r) for r in matrix.tolist())
        return boxes.row(boxes.Grid(tuple(rows)), signal(letter))

    if model.is_static:
        return [(signal("y"), times(model.D, "u"))]
    state = boxes.row(times(model.A, "x"), boxes.PLUS, times(model.B, "u"))
    direct = [] if model.D.is_zero_matrix else [boxes.PLUS, times(model.D, "u")]
    output = boxes.row(times(model.C, "x"), *direct)
    return [(signal("x", boxes.PLUS, boxes.number(1)), state), (signal("y"), output)]
