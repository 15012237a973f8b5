"""The terms of a partial-fraction expansion."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import lcm

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.arithmetic.tidy import real_imaginary, tidy
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import Factor
from symctl.notation.forms.basic import Form, Negative, add, hold, multiply, over, raised
from symctl.notation.forms.ordering import is_negative
from symctl.notation.forms.spelling import exact_decimal
from symctl.notation.style import Style
from symctl.signals.writing import scaled
from symctl.steps.roots import minus

Pieces = Sequence[tuple[Polynomial, int]]


@dataclass(frozen=True)
class PartialFraction:
    """numerator / base^order. The base is x - pole, or a real quadratic with that upper pole."""

    numerator: tuple[Expr, ...]
    """One coefficient, or the two of Bx + C over a quadratic."""
    base: Form
    order: int
    pole: Expr

    @property
    def coefficient(self) -> Expr:
        (coefficient,) = self.numerator
        return coefficient

    def written(self, x: Symbol, times: Expr = sp.S.One) -> Form:
        """The term as a fraction, with an extra factor on top if one is given."""
        return _Fraction(self, x, times)


@dataclass(frozen=True)
class _Fraction(Form):
    """1/(5s) has no fraction in its numerator, but 0.2/s may: so the shape waits for the style."""

    term: PartialFraction
    x: Symbol
    times: Expr

    def evaluate(self) -> Expr:
        return self.shape(Style()).value

    def shape(self, style: Style) -> Form:
        numerator = self.term.numerator
        plain = all(c.is_Integer or exact_decimal(c, style) for c in numerator)
        below = sp.S.One if plain else _common_denominator(numerator)
        scaled = [tidy(c * below) if below != 1 else c for c in numerator]
        top = [c * self.x**n for n, c in enumerate(reversed(scaled)) if c != 0][::-1]
        negative = all(is_negative(part) for c in top for part in sp.Add.make_args(c))
        body = add(-c if negative else c for c in top)
        bottom = multiply([below, raised(self.term.base, self.term.order)])
        fraction = over(multiply([body, self.times]), bottom)
        return Negative(fraction) if negative else fraction


def _common_denominator(values: Sequence[Expr]) -> Expr:
    parts = [part for value in values for part in sp.Add.make_args(value)]
    powers: dict[Expr, Expr] = {}
    for factor in (factor for part in parts for factor in sp.Mul.make_args(part)):
        if factor.is_Pow and factor.exp.is_Integer and factor.exp < 0:
            powers[factor.base] = max(powers.get(factor.base, 0), -factor.exp)
    whole = lcm(*(part.as_coeff_Mul()[0].q for part in parts))
    return sp.Mul(whole, *(base**power for base, power in powers.items()))


@dataclass(frozen=True)
class Expansion:
    polynomial: Polynomial
    terms: tuple[PartialFraction, ...]
    """Those with a zero numerator are left out."""
    factors: Sequence[Factor]

    @property
    def form(self) -> Form:
        x = self.polynomial.x
        powers = [c * x**n for n, c in self.polynomial.terms()]
        return add([*powers, *(term.written(x) for term in self.terms)])


def linear_term(coefficient: Expr, x: Symbol, pole: Expr, order: int) -> PartialFraction:
    return PartialFraction((coefficient,), minus(x, pole), order, pole)


def others(factors: Sequence[Factor], factor: Factor) -> list[tuple[Form, int]]:
    """The rest of a denominator, as bases with their powers."""
    rest = sorted((f for f in factors if f is not factor), key=lambda f: f.roots != (0,))
    return [(hold(f.polynomial), f.multiplicity) for f in rest]


def product_of(bases: Sequence[tuple[Form, int]], extra: int = 0) -> Form:
    return multiply(raised(base, power + extra) for base, power in bases)


def product_form(pieces: Pieces) -> Form:
    """Irreducible factors with their powers, a bare power of the variable first."""
    in_order = sorted(pieces, key=lambda piece: (piece[0].coefficient(0) != 0, piece[0].degree))
    return multiply(raised(p, n) for p, n in in_order)


def completed_square(term: PartialFraction, x: Symbol) -> dict[str, tuple[Expr, Form]]:
    """Bx + C over a quadratic, as multiples of the transforms of a cosine and of a sine."""
    sigma, omega = real_imaginary(term.pole)
    cosine, constant = term.numerator
    sine, shifted = tidy((constant + cosine * sigma) / omega), minus(x, sigma)
    square = raised(shifted, 2) + (hold(omega) ** 2 if omega != 1 else 1)
    return {
        wave: (c, scaled([hold(c)], over(top, square)))
        for wave, c, top in (("cos", cosine, shifted), ("sin", sine, hold(omega)))
        if c != 0
    }
