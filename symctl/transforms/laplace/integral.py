"""The defining integral, as forms that print and evaluate. They know nothing of the table."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.decisions.signals import modes
from symctl.exact.derivatives import differentiate
from symctl.exact.substitution import put_in
from symctl.notation import boxes
from symctl.notation.boxes import Box
from symctl.notation.forms.basic import Form, Mark, Precedence, fenced, hold
from symctl.notation.forms.functions import Applied
from symctl.notation.style import Style
from symctl.signals.pieces import impulse_weights, windows_by_term

SCRIPT_L = boxes.Glyph("letter", "ℒ", r"\mathcal{L}")
BEFORE_ZERO = Mark(boxes.Script(boxes.number(0), None, boxes.NEGATIVE))
AFTER_ZERO = Mark(boxes.Script(boxes.number(0), None, boxes.Glyph("sign", "+")))
_INTEGRAL = boxes.Glyph("mark", "∫", r"\int")


def tail(signal: Expr, time: Symbol, s: Symbol, start: Expr | None) -> Expr:
    """The integral of signal e^(-st) from `start` on, by parts until each polynomial is used up."""
    terms = []
    for rate, c in modes(signal, time) if start is not None else ():
        order = 1
        while c != 0:
            if (there := put_in(c, {time: start})) != 0:
                factors = there, sp.exp(rate * start), sp.exp(-s * start), (s - rate) ** -order
                terms.append(sp.Mul(*factors))
            c, order = differentiate(c, time), order + 1
    return sp.Add(*terms)


def defining_integral(signal: Expr, time: Symbol, s: Symbol) -> Expr:
    """The transform of a signal with steps and impulses, not simplified."""
    smooth = (
        tail(w.signal, time, s, w.start) - tail(w.signal, time, s, w.end)
        for w in windows_by_term(signal, time)
    )
    weights = impulse_weights(signal, time).items()
    return sp.Add(*smooth, *(c * s**order * sp.exp(-place * s) for (place, order), c in weights))


def laplace_of(signal: Any, time: Symbol, s: Symbol) -> Form:
    """L{signal}."""
    return Applied(SCRIPT_L, (hold(signal),), lambda f: defining_integral(f, time, s), "{}")


def _limits(sign: Box, start: Box, end: Expr | None, style: Style) -> Box:
    return boxes.Script(sign, start, boxes.INFINITY if end is None else hold(end).layout(style))


@dataclass(frozen=True)
class Integral(Form):
    """The integral of signal e^(-st) dt between two instants. Without a start it is from 0⁻."""

    signal: Form
    time: Symbol
    s: Symbol
    start: Expr | None = None
    end: Expr | None = None
    precedence = Precedence.PRODUCT

    def evaluate(self) -> Expr:
        given = self.signal.value, self.time, self.s
        if self.start is None:
            return defining_integral(*given)
        return tail(*given, self.start) - tail(*given, self.end)

    def layout(self, style: Style) -> Box:
        start = (BEFORE_ZERO if self.start is None else hold(self.start)).layout(style)
        sign = _limits(_INTEGRAL, start, self.end, style)
        body = (
            []
            if self.signal == hold(1)
            else [fenced(self.signal, style, Precedence.PRODUCT), boxes.THIN]
        )
        kernel = hold(sp.exp(-self.s * self.time)).layout(style)
        dt = boxes.name("d"), boxes.name(self.time.name)
        return boxes.row(sign, boxes.THIN, *body, kernel, boxes.THIN, *dt)


@dataclass(frozen=True)
class Between(Form):
    """[G] between two instants. At ∞ it is taken where Re s is large enough for G to die out."""

    body: Form
    time: Symbol
    start: Expr
    end: Expr | None

    def evaluate(self) -> Expr:
        upper = 0 if self.end is None else self.body.value.xreplace({self.time: self.end})
        return upper - self.body.value.xreplace({self.time: self.start})

    def layout(self, style: Style) -> Box:
        fence = boxes.Fence("[", self.body.layout(style), "]")
        return _limits(fence, hold(self.start).layout(style), self.end, style)
