"""Algebra on pulse transfer functions that stays cheap when their poles are complex or named.

A field would use the relations among roots, sines and cosines, under which Euclid's algorithm
swells. The algebra of a loop needs none, so each such constant is treated as a letter. What holds
for letters holds for them.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.atoms import Named, Root, unfold
from symctl.exact.fields import dense
from symctl.exact.fields.generators import generators_for
from symctl.exact.fields.rewrite import rewrite
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.notation.forms.basic import hold
from symctl.signals.linear_operators import first_samples
from symctl.trace.relations import EQUAL, Relation
from symctl.trace.tracer import Tracer
from symctl.transforms.z.long_division import dividend_and_divisor

_OPAQUE = (Named, Root, sp.re, sp.im, sp.cos, sp.sin)


def _is_radical(power: Expr) -> bool:
    return bool(power.is_Pow and power.exp.is_Rational and not power.exp.is_Integer)


class Letters:
    """A letter for each root, sine and cosine. Exponentials stay, since their products merge."""

    def __init__(self) -> None:
        self._letters: dict[Expr, Symbol] = {}
        self._meanings: dict[Symbol, Expr] = {}

    def hide(self, value: Expr) -> Expr:
        with_roots = value.has(Root)

        @cache
        def hidden(part: Expr) -> Expr:
            if isinstance(part, Named) and not part.has(Root):
                return hidden(part.value)
            if isinstance(part, _OPAQUE) or (not with_roots and _is_radical(part)):
                return self._letter(part)
            if not part.args or (isinstance(part, sp.exp) and not part.has(Root)):
                return part
            inside = tuple(map(hidden, part.args))
            return part if inside == part.args else part.func(*inside)

        return hidden(value)

    def _letter(self, part: Expr) -> Symbol:
        letter = self._letters.setdefault(unfold(part), Symbol(f"#{len(self._letters)}"))
        self._meanings.setdefault(letter, part)
        return letter

    def restore(self, value: Expr) -> Expr:
        return value.xreplace(self._meanings)


def formally(relation: Relation = EQUAL) -> Relation:
    def holds(left: Expr, right: Expr) -> bool | None:
        letters = Letters()
        if (left - right).has(Root) and relation.holds(letters.hide(left), letters.hide(right)):
            return True
        return relation.holds(left, right)

    return Relation(relation.symbol, holds)


def _each(p: Polynomial, change: Callable[[Expr], Expr]) -> Polynomial:
    return Polynomial(tuple(map(change, p.coefficients)), p.x)


def ratio_of(value: Expr, z: Symbol) -> RationalFunction:
    letters = Letters()
    found = RationalFunction.of(letters.hide(value), z)
    return RationalFunction(
        *(_each(p, letters.restore) for p in (found.numerator, found.denominator))
    )


def series_of(value: Expr, z: Symbol, count: int) -> list[Expr]:
    """The first coefficients in powers of 1/z."""
    letters = Letters()
    found = first_samples(RationalFunction.of(letters.hide(value), z), count)
    return list(map(letters.restore, found))


def plain_series(ratio: RationalFunction, count: int) -> list[Expr]:
    """The same coefficients multiplied out, for long ones: no search would make them readable.

    No gcd in z is taken here, so sin² = 1 - cos² costs little, and it saves most of the terms.
    """
    letters, sides = Letters(), dividend_and_divisor(ratio)
    hide = letters.hide if ratio.expr.has(Root) else unfold
    top, bottom = ([rewrite(hide(c)) for c in side] for side in sides)
    field = generators_for([*top, *bottom, ratio.x])
    above, below = ([field.element(c) for c in side] for side in (top, bottom))
    found = dense.series(above, below, count)
    return [letters.restore(field.value(element)) for element in found]


def common_factor(t: Tracer, sides: Sequence[Expr], z: Symbol) -> Polynomial:
    """The monic factor that two polynomials share, with the claims that it divides each."""
    letters = Letters()
    top, bottom = (Polynomial.of(letters.hide(side), z) for side in sides)
    hidden = top.gcd(bottom).monic()
    common = _each(hidden, letters.restore)
    if common.degree > 0:
        with t.facts.provisional():
            for side, p in zip(sides, (top, bottom), strict=True):
                t.claim([side, hold(common) * _each(p // hidden, letters.restore)], [formally()])
    return common
