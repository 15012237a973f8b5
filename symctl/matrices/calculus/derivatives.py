"""Differentiating by the rules, with the outermost rule written out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import sympy as sp
from sympy import Dummy, Expr, S, Symbol
from sympy import ImmutableMatrix as Matrix

from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.atoms import Delta, Impulse, Root, Step
from symctl.exact.fields.rewrite import is_real
from symctl.notation import boxes
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Label, Quotient, add, hold, multiply, raised
from symctl.notation.forms.calculus import Derivative, derivative
from symctl.notation.print.plain import to_plain
from symctl.notation.style import Style
from symctl.trace.tracer import Tracer

_NOT_SMOOTH = (Step, Delta, Impulse, Root, sp.Max, sp.Min, sp.factorial, sp.binomial)
_NOT_ANALYTIC = (sp.re, sp.im, sp.arg, sp.conjugate, sp.Abs)
_PARTIAL = boxes.Glyph("letter", "∂", r"\partial")


def smooth(value: Expr, variables: Iterable[Symbol]) -> Expr:
    """The value with |u| as the root of u², which the rules cover. Refuses what has no rule."""
    moving = set(variables)
    value = value.replace(
        lambda part: isinstance(part, sp.Abs) and part.has(*moving) and is_real(part.args[0]),
        lambda bars: sp.sqrt(sp.expand(bars.args[0] ** 2)),
    )
    for part in value.atoms(*_NOT_SMOOTH, *_NOT_ANALYTIC):
        if part.free_symbols & moving:
            raise UnsupportedError(
                f"{to_plain(part)} has no derivative here; powers, exponentials, logarithms, "
                "abs, and trigonometric and hyperbolic functions and their inverses are supported"
            )
    return value


def shortest(value: Expr) -> Expr:
    """As the rules leave it, multiplied out, or in lowest terms: whichever is shortest."""
    simple = tidy(value)
    if simple.is_Rational:
        return simple
    return min((value, sp.expand_mul(value), simple), key=size)


def slope(value: Expr, x: Symbol) -> Expr:
    """By the sum, product and chain rules, down to the derivatives in the table."""
    if not value.has(x) or value == x:
        return S.One if value == x else S.Zero
    return sp.Add(*(sp.Mul(*factors) for factors in _terms(value, x)))


def _terms(value: Expr, x: Symbol) -> list[list[Expr]]:
    """The outermost rule, as a sum of products."""
    parts = [(n, part) for n, part in enumerate(value.args) if part.has(x)]
    if value.is_Add:
        return [[slope(part, x)] for _, part in parts]
    if value.is_Mul:
        return [
            [sp.Mul(*value.args[:n], *value.args[n + 1 :]), slope(part, x)] for n, part in parts
        ]
    u, found = Dummy(), []
    for n, part in parts:
        outer = value.func(*value.args[:n], u, *value.args[n + 1 :]).diff(u)
        found.append([sp.powsimp(outer).xreplace({u: part}), slope(part, x)])
    return found


def _rule(value: Expr, x: Symbol) -> list[Form]:
    """The line between a derivative and its value, where a reader would write one."""
    top, bottom = sp.fraction(value, exact=True)
    if top.has(x) and bottom.has(x) and not isinstance(bottom, sp.exp):
        above = hold(slope(top, x)) * bottom - hold(top) * slope(bottom, x)
        return [Quotient(above, hold(bottom) ** 2)]
    constant, core = value.as_independent(x, as_Add=False)
    if core.is_Add or core.is_Atom:
        return []
    terms = _terms(core, x)
    if len(terms) == 1 and terms[0][1] == 1:
        return []
    return [multiply([constant, add(multiply(factors) for factors in terms)])]


def differentiate(t: Tracer, value: Expr, x: Symbol, name: Partial | None = None) -> Expr:
    """One line of working, unless the value does not hold x."""
    found = shortest(slope(value, x))
    if value.has(x):
        written = Derivative(hold(value), x, partial=name is not None)
        t.equal(*([] if name is None else [name]), written, *_rule(value, x), found)
    return found


@dataclass(frozen=True)
class Partial(Form):
    """A first or second partial derivative of a named function. The last variable acts first."""

    of: Label
    variables: tuple[Symbol, ...]

    def evaluate(self) -> Any:
        return reduce(derivative, self.variables[::-1], hold(self.of)).value

    def layout(self, style: Style) -> boxes.Box:
        orders = Counter(self.variables)
        top = boxes.Script(_PARTIAL, None, boxes.number(2)) if self.variables[1:] else _PARTIAL
        names = [raised(x, order).layout(Style()) for x, order in orders.items()]
        below = boxes.row(*(box for name in names for box in (_PARTIAL, name)))
        return boxes.Stack(boxes.row(top, self.of.layout(style)), below)


@dataclass(frozen=True)
class Gradient(Form):
    of: Label
    variables: tuple[Symbol, ...]

    def evaluate(self) -> Any:
        return partials_of(self.of, self.variables).T.value

    def layout(self, style: Style) -> boxes.Box:
        return boxes.row(boxes.Glyph("letter", "∇", r"\nabla"), self.of.layout(style))


def first_partials(t: Tracer, f: Label, variables: Sequence[Symbol]) -> list[Expr]:
    return [differentiate(t, f.value, x, Partial(f, (x,))) for x in variables]


def partials_of(column: Form, variables: Sequence[Symbol]) -> Form:
    """For a check: the matrix whose columns are the derivatives of the whole vector."""
    return array([[Derivative(column, x, partial=True) for x in variables]])


def smooth_matrix(A: Matrix, variables: Sequence[Symbol]) -> Matrix:
    return A.applyfunc(lambda entry: smooth(entry, variables))
