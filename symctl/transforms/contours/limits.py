"""Limits and truncated series as claims.

They are tested by differentiating, as in l'Hôpital's rule, and never by series arithmetic, whose
results they check.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import count
from typing import Any

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import unfold
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.facts import remembered
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.notation import boxes
from symctl.notation.big_operators import limit_sign
from symctl.notation.forms.basic import Form, Precedence, hold, raised
from symctl.notation.forms.calculus import FunctionAt, operand
from symctl.notation.style import Style
from symctl.steps.roots import minus
from symctl.trace.relations import Relation
from symctl.trace.sentences import Sentence
from symctl.trace.tracer import Tracer
from symctl.transforms.contours.derivatives_at import AtPoint
from symctl.transforms.contours.ratios import apart_from_polynomial, composed, ratio

_W = sp.Dummy("w")


@remembered
def _derivative(f: Expr, order: int) -> Expr:
    """Multiplied out at each order, so that like terms combine and it stays small."""
    if order == 0:
        return f
    slopes = (term.diff(_W) for term in sp.Add.make_args(_derivative(f, order - 1)))
    parts = (part for slope in slopes for part in sp.Add.make_args(slope))
    return sp.Add(*(sp.expand_mul(part, deep=False) for part in parts))


@remembered
def _polynomial(f: Expr) -> Polynomial:
    return RationalFunction.of(f, _W, limited=False).numerator


@remembered
def _taylor(f: Expr, n: int) -> Expr:
    """The n-th derivative at 0, over n!. A polynomial factor goes by Leibniz's rule."""
    if f.is_polynomial(_W):
        return _polynomial(f).coefficient(n)
    if f.is_Add:
        return sp.Add(*(_taylor(term, n) for term in f.args))
    polynomial, rest = apart_from_polynomial(f, _W)
    if polynomial == 1:
        return _derivative(f, n).xreplace({_W: S.Zero}) / sp.factorial(n)
    return sp.Add(*(c * _taylor(rest, n - k) for k, c in _polynomial(polynomial).terms() if k <= n))


@remembered
def _vanishing(F: Expr, x: Symbol, value: Expr, power: int) -> Expr | None:
    """The limit of F/w^power at x = value(w), or None if there is no finite one."""
    if not (point := value - _W).has(_W) and F.is_rational_function(x):
        return _rational_limit(*ratio(unfold(F), x), x, point, power)
    top, bottom = ratio(composed(unfold(F), x, value, _W), _W)
    depth = next(n for n in count() if not proves_zero(_taylor(bottom, n)))
    if depth + power < 0:
        return S.Zero
    if not all(proves_zero(_taylor(top, n)) for n in range(depth + power)):
        return None
    return tidy(_taylor(top, depth + power) / _taylor(bottom, depth))


def _rational_limit(top: Expr, bottom: Expr, x: Symbol, point: Expr, power: int) -> Expr | None:
    """The same at a finite point, without writing each factor in w."""
    local, reach = AtPoint((top, bottom), x, point), 2
    while (depth := local.lowest(bottom, reach)) is None:
        reach *= 2
    order = depth + power
    reach = max(reach, order + 1)
    lowest = local.lowest(top, reach)
    if lowest is None or lowest > order:
        return S.Zero
    if lowest < order:
        return None
    return tidy(
        local.field.value(local.terms(top, reach)[order] / local.terms(bottom, reach)[depth])
    )


@dataclass(frozen=True)
class Limit(Form):
    """The limit of a function that has no worse than a pole at the point, which may be infinity."""

    body: Form
    x: Symbol
    point: Expr
    precedence = Precedence.PRODUCT

    def evaluate(self) -> Expr:
        value = 1 / _W if self.point is S.Infinity else self.point + _W
        found = _vanishing(self.body.value, self.x, value, 0)
        if found is None:
            raise ZeroDivisionError("the limit is not finite")
        return found

    def layout(self, style: Style) -> boxes.Box:
        name = limit_sign(self.x.name, hold(self.point).layout(style))
        return boxes.row(name, boxes.THIN, operand(self.body, style))


@dataclass(frozen=True)
class AtInfinity(FunctionAt):
    """Y(∞), for a named rational function."""

    def evaluate(self) -> Expr:
        return Limit(self.body, self.x, S.Infinity).value


def claim_order(t: Tracer, F: Any, x: Symbol, place: Expr, low: int) -> None:
    """F begins with this power of x - place, or of 1/x at infinity, unless it is zero."""
    power = raised(x, low) if place is S.Infinity else raised(minus(x, place), -low)
    if not proves_zero(hold(F).value):
        with t.facts.provisional():  # for the caller to state, if its answer rests on them
            t.claim([Limit(power * F, x, place), 0], ["!="])


def require_one_sided(t: Tracer, X: RationalFunction, name: str | Sentence = "It") -> None:
    """End the solution if X is no one-sided z-transform."""
    if X.relative_degree < 0 <= X.numerator.degree:
        claim_order(t, X, X.x, S.Infinity, X.relative_degree)
        why = "{X} is improper, so it is the transform of no sequence from $k = 0$ on."
        t.no_solution(why, X=name)


def equal_up_to(x: Symbol, power: int, point: Expr = S.Zero, falling: bool = False) -> Relation:
    """= for a series in x - point, or in its reciprocal: the sides agree up to that power."""

    def holds(left: Expr, right: Expr) -> bool:
        rest = _vanishing(left - right, x, point + (1 / _W if falling else _W), power)
        return rest is not None and proves_zero(rest)

    return Relation(boxes.RELATIONS["="], holds)
