"""The real roots of one equation in one unknown, in square roots where that is possible."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp
from sympy import Expr, S

from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Root
from symctl.exact.conditions import parameters, require
from symctl.exact.decisions.signs import signs
from symctl.exact.facts import Condition, assuming, current
from symctl.exact.fields.normal_form import factors
from symctl.exact.fields.rewrite import is_real
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import half_spread, square_root


@dataclass(frozen=True)
class RealRoot:
    """For it to be real, `needs` must be assumed positive; `implied` is proved, but not by form."""

    value: Expr
    needs: tuple[Expr, ...] = ()
    implied: tuple[Condition, ...] = ()


def positive_root(square: Expr) -> Expr:
    """The square root with the perfect squares taken out, where their sign is known."""
    if square.free_symbols:
        root = half_spread(square)
        if signs(root) <= {0, 1} or signs(root) <= {0, -1}:
            return tidy(root if 1 in signs(root) else -root)
    elif square.has(sp.exp, sp.pi, sp.E):
        pieces = factors(square)[1]
        outside = sp.Mul(*(piece ** (count // 2) for piece, count in pieces))
        outside = outside if signs(outside) == {1} else -outside
        return outside * square_root(square / outside**2)
    return square_root(square)


def quadratic_roots(p: Polynomial) -> list[RealRoot]:
    """The larger first."""
    _, b, c = p.monic().coefficients
    centre, square = tidy(-b / 2), tidy(b**2 / 4 - c)
    found = signs(square)
    if found == {0}:
        return [RealRoot(centre)]
    if 1 not in found:
        return []
    with assuming(current().copy()):
        condition = require(square, ">") if -1 in found else None
        spread = positive_root(square)
        roots = [tidy(centre + side * spread) for side in (1, -1)]
    if condition is not None and signs(c) == {-1}:  # a square plus something positive
        return [RealRoot(root, (), (condition,)) for root in roots]
    return [RealRoot(root, (square,) if -1 in found else ()) for root in roots]


def two_quadratics(p: Polynomial) -> list[Polynomial] | None:
    """A quartic as (y² + ay + b)(y² - ay + c) in a shifted y, if the cubic for a² has a root."""
    shift = tidy(p.coefficient(3) / 4)
    _, _, e, f, g = p.shifted(-shift).coefficients
    resolvent = Polynomial.from_coefficients((1, 2 * e, e**2 - 4 * g, -(f**2)), p.x)
    squares = [tidy(-q.coefficient(0)) for q, _ in resolvent.factor() if q.degree == 1]
    halves = None
    if f == 0 and signs(tidy(e**2 - 4 * g)) <= {0, 1}:
        spread = positive_root(tidy(e**2 / 4 - g))
        halves = [(S.Zero, e / 2 - spread), (S.Zero, e / 2 + spread)]
    elif square := next((u for u in squares if signs(u) == {1}), None):
        a = positive_root(square)
        halves = [(side * a, (e + square - side * f / a) / 2) for side in (-1, 1)]
    if halves is None:
        return None
    return [Polynomial.from_coefficients((1, a, b), p.x).shifted(shift) for a, b in halves]


def real_roots(p: Polynomial, named: bool) -> list[RealRoot] | None:
    """Those of an irreducible monic polynomial; None if they cannot be written down."""
    if p.degree == 1:
        return [RealRoot(tidy(-p.coefficient(0)))]
    if p.degree == 2:
        return quadratic_roots(p)
    constant = tidy(-p.coefficient(0))
    if len(p.terms()) == 2 and signs(constant) == {1}:
        root = tidy(constant ** sp.Rational(1, p.degree))
        return [RealRoot(root), RealRoot(-root)][: 2 - p.degree % 2]
    if not named or parameters(p.expr):
        return None
    roots = (Root.of(p.coefficients, index) for index in reversed(range(p.degree)))
    return [RealRoot(root) for root in roots if is_real(root)]
