"""Forms for z-transforms: the letter Z, and derivatives whose order is a letter."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy import Symbol

from symctl.notation import boxes
from symctl.notation.boxes import Box
from symctl.notation.forms.basic import Form, Letter, NoValueError, Precedence
from symctl.notation.forms.calculus import derivative, operand
from symctl.notation.style import Style

Z = boxes.Glyph("letter", "Z", r"\mathcal{Z}")


@dataclass(frozen=True)
class Bound(Form):
    """A body whose own letter x is out of reach of the values that are put in."""

    body: Form
    x: Symbol

    def shape(self, style: Style) -> Form:
        return self.body

    def map(self, change: Callable[[Form], Form | None]) -> Form:
        own = self.x if isinstance(self.x, sp.Dummy) else sp.Dummy(self.x.name)

        def outside(part: Form) -> Form | None:
            mine = isinstance(part, Letter) and part.meaning == self.x
            return Letter(own.name, own) if mine else change(part)

        return Bound(self.body.map(outside), own)


@dataclass(frozen=True)
class Partial(Form):
    """A partial derivative whose order may be a letter, taken at a point."""

    body: Bound
    order: Form
    point: Form
    precedence = Precedence.PRODUCT

    def evaluate(self) -> Any:
        if not self.order.value.is_Integer:
            raise NoValueError("order")
        slope = derivative(self.body.body, self.body.x, int(self.order.value))
        return slope.value.xreplace({self.body.x: self.point.value})

    def layout(self, style: Style) -> Box:
        d, x = boxes.Glyph("letter", "∂", r"\partial"), boxes.name(self.body.x.name)
        order = self.order.layout(style)
        head = boxes.Stack(boxes.Script(d, None, order), boxes.row(d, boxes.Script(x, None, order)))
        box = boxes.row(head, boxes.THIN, operand(self.body.body, style))
        point = self.point.layout(style)
        if point == x:
            return box
        return boxes.Script(boxes.Fence("", box, "|"), boxes.row(x, boxes.RELATIONS["="], point))
