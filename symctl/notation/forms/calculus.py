"""Forms for one derivative or one substitution: what a reader would do on scratch paper."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.derivatives import differentiate
from symctl.exact.facts import remembered
from symctl.exact.substitution import put_in
from symctl.notation import boxes
from symctl.notation.boxes import Box
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.basic import Form, Label, Mark, Precedence, Product, hold
from symctl.notation.forms.functions import Signal, primed
from symctl.notation.style import Style

_SWOLLEN = 150


def operand(form: Form, style: Style) -> Box:
    """What an operator acts on, in square brackets unless it is one piece."""
    box = form.layout(style)
    single = form.shape(style).precedence >= Precedence.FRACTION
    return box if single else boxes.Fence("[", box, "]")


@remembered
def _differentiated(value: Any, x: Symbol) -> Any:
    slope = differentiate(value, x)
    # Left as it is, the product rule doubles the size at every order.
    return tidy(slope) if not is_matrix(slope) and size(slope) > _SWOLLEN else slope


@dataclass(frozen=True)
class Derivative(Form):
    body: Form
    x: Symbol
    order: int = 1
    partial: bool = False
    precedence = Precedence.PRODUCT

    def evaluate(self) -> Any:
        value = self.body.value
        for left in range(self.order, 0, -1):
            # The last two cannot swell far, and tidying in x is dear when constants have relations.
            value = _differentiated(value, self.x) if left > 2 else differentiate(value, self.x)
        return value

    def layout(self, style: Style) -> Box:
        d = boxes.Glyph("letter", "∂", r"\partial") if self.partial else boxes.name("d")
        x = boxes.name(self.x.name)
        top: Box = d
        if self.order > 1:
            top, x = (boxes.Script(b, None, boxes.number(self.order)) for b in (d, x))
        return boxes.row(boxes.Stack(top, boxes.row(d, x)), boxes.THIN, operand(self.body, style))


def derivative(body: Any, x: Symbol, order: int = 1) -> Form:
    return Derivative(hold(body), x, order) if order else hold(body)


@dataclass(frozen=True)
class At(Form):
    """The body with a value put in for x, written with a bar."""

    body: Form
    x: Symbol
    point: Form
    precedence = Precedence.PRODUCT

    def evaluate(self) -> Any:
        value = put_in(self.body.value, {self.x: self.point.value})
        if value.has(sp.zoo, sp.nan):
            raise ZeroDivisionError("division by zero")
        return value

    def layout(self, style: Style) -> Box:
        body = self.body.layout(style)
        if self.body.shape(style).precedence < Precedence.PRODUCT:
            body = boxes.parenthesised(body)
        place = boxes.row(boxes.name(self.x.name), boxes.RELATIONS["="], self.point.layout(style))
        return boxes.Script(boxes.Fence("", body, "|"), place)


def at(body: Any, x: Symbol, point: Expr | Form | int) -> Form:
    return At(hold(body), x, hold(point))


@dataclass(frozen=True)
class Substituted(Form):
    """A form that is printed as it stands, and evaluated with values for some of its unknowns."""

    body: Form
    values: tuple[tuple[Expr, Expr], ...]

    def evaluate(self) -> Any:
        return self.body.value.xreplace(dict(self.values))

    def shape(self, style: Style) -> Form:
        return self.body.shape(style)


def where(body: Any, values: Mapping[Expr, Expr]) -> Form:
    """A side of an equation in unknowns, which is checked at its solution."""
    return Substituted(hold(body), tuple(values.items()))


@dataclass(frozen=True)
class FunctionAt(At):
    """A named function at a point, or its derivative there: G(j2), x(k + 1), f''(0)."""

    order: int = 0
    precedence = Precedence.ATOM

    def evaluate(self) -> Any:
        slope = derivative(self.body, self.x, self.order)
        return slope.value if self.point.value == self.x else at(slope, self.x, self.point).value

    def layout(self, style: Style) -> Box:
        return self.shape(style).layout(style)

    def shape(self, style: Style) -> Form:
        assert isinstance(self.body, Label)
        name = self.body.name
        if isinstance(name, Signal):
            return replace(name, argument=name.argument and self.point, order=self.order)
        name = name.map(lambda part: self.point if part == hold(self.x) else None)
        if not self.order:
            return name
        letter, *argument = name.factors if isinstance(name, Product) else (name,)
        marked = primed(letter.layout(style), self.order)
        return Mark(boxes.row(marked, *(part.layout(style) for part in argument)))


def applied(function: Label, x: Symbol, point: Any = None, order: int = 0) -> Form:
    """The function of x with this name, at a point or at x itself, with `order` primes."""
    return FunctionAt(function, x, hold(x if point is None else point), order)
