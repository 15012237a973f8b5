"""Fractions in z whose denominators stay factored, as in a table."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import sympy as sp
from flint import ctx
from sympy import Expr, S, Symbol

from symctl.exact.atoms import symbols_in
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.enclosures.balls import enclose, excludes_zero
from symctl.exact.enclosures.sample_points import generic_point
from symctl.exact.fields import dense
from symctl.notation.forms.basic import ZERO, Form, Negative, add, hold, multiply, over, raised
from symctl.notation.forms.ordering import is_negative
from symctl.transforms.sampling.collecting import collected, common_factor, exponential, wave
from symctl.transforms.z.table_form import in_table_order

_BITS = 256

Coefficients = tuple[Expr, ...]
"""Of a polynomial in z, from the highest power down."""


def product(first: Sequence[Expr], second: Sequence[Expr]) -> Coefficients:
    return tuple(map(collected, dense.multiply(list(first), list(second))))


@dataclass(frozen=True)
class PoleFactor:
    """The factor in z of the pole s = rate, or of the pair rate ± j frequency."""

    coefficients: Coefficients
    rate: Expr
    """The rate times T, which is the logarithm of a root or of its size."""

    @classmethod
    def of(cls, rate: Expr, T: Expr, frequency: Expr = S.Zero) -> PoleFactor:
        radius = exponential(rate * T)
        if frequency == 0:
            return cls((S.One, -radius), rate * T)
        middle = -2 * radius * wave(sp.cos, frequency * T)
        return cls((S.One, middle, exponential(2 * rate * T)), rate * T)

    def is_same(self, other: PoleFactor) -> bool:
        ours, theirs = self.coefficients, other.coefficients
        return len(ours) == len(theirs) and all(
            proves_zero(a - b) for a, b in zip(ours, theirs, strict=True)
        )

    def split(self) -> list[PoleFactor]:
        """A pair at a multiple of half the sampling frequency falls on one point."""
        if len(self.coefficients) == 3:
            _, b, c = self.coefficients
            if proves_zero(b**2 - 4 * c):
                return [PoleFactor((S.One, b / 2), self.rate)] * 2
        return [self]


@dataclass(frozen=True)
class Fraction:
    """z^shift times a polynomial, over a product of bases. A repeated base is listed again."""

    numerator: Coefficients
    bases: tuple[PoleFactor, ...] = ()
    shift: int = 0

    @property
    def excess(self) -> int:
        """The power of z with which the series in 1/z begins."""
        below = sum(len(base.coefficients) - 1 for base in self.bases)
        return len(self.numerator) - 1 + self.shift - below

    def times(self, coefficients: Sequence[Expr], shift: int = 0) -> Fraction:
        return Fraction(product(self.numerator, coefficients), self.bases, self.shift + shift)

    def trimmed(self) -> Fraction:
        """With no zeros at either end of the numerator."""
        top = [S.Zero if proves_zero(c) else c for c in self.numerator]
        places = [n for n, c in enumerate(top) if c != 0]
        if not places:
            return Fraction(())
        shift = self.shift + len(top) - 1 - places[-1]
        return Fraction(tuple(top[places[0] : places[-1] + 1]), self.bases, shift)

    def reduced(self) -> Fraction:
        """In lowest terms."""
        start = self.trimmed()
        numerator, kept = start.numerator, []
        for base in (piece for whole in start.bases for piece in whole.split()):
            quotient = _divided(numerator, base.coefficients)
            if quotient is None:
                kept.append(base)
            numerator = quotient or numerator
        return Fraction(numerator, tuple(kept), start.shift).trimmed()

    def form(
        self, z: Symbol, decimals: bool = False, named: Callable[[Expr], Expr] | None = None
    ) -> Form:
        """As a table writes it. `named` may put a name in the place of a long coefficient."""
        if not any(c != 0 for c in self.numerator):
            return ZERO
        common = common_factor(self.numerator, with_numbers=not decimals)
        inner = [collected(c / common) for c in self.numerator]
        negative = _all_negative(inner[0])
        inner = [-c if negative else c for c in inner]
        inner = list(map(named, inner)) if named else inner
        below = sp.Mul(*(1 / f for f in sp.Mul.make_args(common) if _is_divisor(f)))
        below *= common.as_coeff_Mul()[0].q
        front, rest = common * below, _polynomial(inner, z)
        if len(inner) == 1 and not inner[0].is_Add:
            front, rest = front * inner[0], hold(1)
        bases = [
            raised(_polynomial(base.coefficients, z), self.bases.count(base))
            for base in sorted(dict.fromkeys(self.bases), key=lambda b: b.coefficients != (1, -1))
        ]
        bottom = multiply([below, raised(z, max(-self.shift, 0)), *bases])
        fraction = over(multiply([*_around(front, z, max(self.shift, 0)), rest]), bottom)
        return Negative(fraction) if negative else fraction


def _is_divisor(factor: Expr) -> bool:
    return bool(factor.is_Pow and factor.exp.is_Rational and factor.exp < 0)


def _around(constant: Expr, z: Symbol, power: int) -> list[Form]:
    """T z e^(-aT): numbers and letters go before the power of z, functions after it."""
    parts = sp.Mul.make_args(constant)
    late = [f for f in parts if f is sp.E or isinstance(f, (sp.exp, sp.cos, sp.sin))]
    early = [f for f in parts if f not in late]
    sums = [f for f in early if f.is_Add]
    front = sp.Mul(*(f for f in early if f not in sums))
    return [hold(front), *map(hold, sums), raised(z, power), hold(sp.Mul(*late))]


def _term(c: Expr, z: Symbol, power: int) -> Form:
    """One product, with its sign in front: -(1 + aT) e^(-aT), not (-1 - aT) e^(-aT)."""
    parts = list(sp.Mul.make_args(-c if is_negative(c) else c))
    turned = [n for n, f in enumerate(parts) if f.is_Add and _all_negative(f)]
    body = multiply(
        _around(sp.Mul(*(-f if n in turned else f for n, f in enumerate(parts))), z, power)
    )
    return Negative(body) if (len(turned) + is_negative(c)) % 2 else body


def _all_negative(value: Expr) -> bool:
    return all(map(is_negative, sp.Add.make_args(value)))


def _polynomial(coefficients: Sequence[Expr], z: Symbol) -> Form:
    terms: list[Form] = []
    for power, c in zip(range(len(coefficients) - 1, -1, -1), coefficients, strict=True):
        if c.is_Add and power:
            sign = -1 if _all_negative(c) else 1
            terms.append(multiply([sign, add(_spread(sign * c, z)), raised(z, power)]))
        elif c != 0:
            terms += _spread(c, z) if c.is_Add else [_term(c, z, power)]
    return add(terms)


def _spread(total: Expr, z: Symbol) -> list[Form]:
    return [_term(term, z, 0) for term in in_table_order(total)]


def _plainly_leaves_rest(top: Coefficients, base: Coefficients) -> bool:
    """Whether the division fails on balls, which spares the exact one its long remainders."""
    point = generic_point(set().union(*map(symbols_in, (*top, *base))))
    if point is None:
        return False
    rest, divisor = ([enclose(c, point, _BITS) for c in f] for f in (top, base))
    with ctx.workprec(_BITS):
        return any(map(excludes_zero, dense.divide(rest, divisor)[1]))


def _divided(top: Coefficients, base: Coefficients) -> Coefficients | None:
    """The quotient by a monic base, or None if something is left over."""
    if len(top) < len(base) or _plainly_leaves_rest(top, base):
        return None
    quotient, rest = dense.divide(list(top), list(base))
    return tuple(map(collected, quotient)) if all(map(proves_zero, rest)) else None


def total(fractions: Iterable[Fraction]) -> Fraction:
    """The sum, over the least common denominator."""
    known: list[PoleFactor] = []

    def shared(base: PoleFactor) -> PoleFactor:
        same = next((other for other in known if other.is_same(base)), None)
        known.extend([] if same else [base])
        return same or base

    terms = [replace(f, bases=tuple(map(shared, f.bases))) for f in fractions if f.numerator]
    bases = tuple(b for b in known for _ in range(max(f.bases.count(b) for f in terms)))
    lowest = min((f.shift for f in terms), default=0)
    tops = []
    for term in terms:
        top = term.numerator
        for base in known:
            for _ in range(bases.count(base) - term.bases.count(base)):
                top = product(top, base.coefficients)
        tops.append([*top, *[S.Zero] * (term.shift - lowest)][::-1])
    width = max(map(len, tops), default=0)
    sums = [collected(sp.Add(*(top[n] for top in tops if n < len(top)))) for n in range(width)]
    return Fraction(tuple(sums[::-1]), bases, lowest).reduced()
