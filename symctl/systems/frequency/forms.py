"""G(jω) or G(e^(jω)) as a form, and its phase."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.exact.arithmetic.tidy import real_imaginary
from symctl.exact.ranges.angles import same_angle
from symctl.notation.forms.basic import Form, Label, hold, multiply
from symctl.notation.forms.calculus import applied
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.notation.style import Style
from symctl.signals.domain import domain_of_transform
from symctl.signals.writing import J
from symctl.transforms.contours.limits import Limit


@dataclass(frozen=True)
class BoundaryPoint(Form):
    """The s or z of a frequency in radians per unit time, or per sample: jω or e^(jω)."""

    x: Symbol
    omega: Form

    def evaluate(self) -> Expr:
        return domain_of_transform(self.x).point(self.omega.value)

    def shape(self, style: Style) -> Form:
        turn = multiply([J, self.omega])
        return (call("exp", turn) if domain_of_transform(self.x).discrete else turn).shape(style)


@dataclass(frozen=True)
class Response(Form):
    """A named function at such a point, by plain substitution; its limit if ω is infinite."""

    function: Label
    point: BoundaryPoint

    def evaluate(self) -> Expr:
        if self.point.omega.value is S.Infinity:
            return Limit(self.function, self.point.x, S.Infinity).value
        return self.function.value.xreplace({self.point.x: self.point.value})

    def shape(self, style: Style) -> Form:
        return applied(self.function, self.point.x, self.point).shape(style)


def response(name: str, function: Any, x: Symbol, omega: Any) -> Response:
    return Response(label(name + "({x})", function, x=x), BoundaryPoint(x, hold(omega)))


@dataclass(frozen=True)
class Phase(Form):
    """arg, which has a value for each whole turn. It takes the `branch` only if that is one."""

    body: Form
    branch: Expr

    def evaluate(self) -> Expr:
        delays = [f for f in sp.Mul.make_args(self.body.value) if isinstance(f, sp.exp)]
        angle = sp.arg(self.body.value / sp.Mul(*delays), evaluate=False)
        angle += sum(real_imaginary(delay.exp)[1] for delay in delays)
        return self.branch if same_angle(angle, self.branch) else angle

    def shape(self, style: Style) -> Form:
        return call("arg", self.body)
