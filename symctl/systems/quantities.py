"""Forms for quantities that are written like the value of a function: x(0), y(∞), lim sG(s)."""

from __future__ import annotations

from typing import Any

from sympy import Expr, S

from symctl.exact.decisions.signs import sign
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.notation import boxes
from symctl.notation.big_operators import limit_sign
from symctl.notation.forms.basic import Label, Precedence, fenced, hold
from symctl.notation.formulas import formula, label
from symctl.notation.style import Style
from symctl.signals.forms import SampleName
from symctl.transforms.contours.limits import Limit


def initial_state(x0: Any) -> Label:
    """x(0), which is given. It is the state just before an impulse, and not x(t) at t = 0."""
    return label(SampleName(formula("x(0)")), x0)


def final_value(value: Any) -> Label:
    """y(∞), which is the DC gain. An undamped response only swings about it."""
    return label(SampleName(formula("y(oo)")), value)


class LimitFromAbove(Limit):
    """That of a rational function, which may be infinite. It is +∞ if the sign is not known."""

    def evaluate(self) -> Expr:
        F = RationalFunction.of(self.body.value, self.x, limited=False)
        if F.numerator.degree < 0:
            return S.Zero
        order, (first,) = F.series_at(self.point, 1)
        if order < 0:
            return S.NegativeInfinity if sign(first) == -1 else S.Infinity
        return S.Zero if order else first

    def layout(self, style: Style) -> boxes.Box:
        head = limit_sign(self.x.name, hold(self.point).layout(style))
        return boxes.row(head, boxes.THIN, fenced(self.body, style, Precedence.PRODUCT))
