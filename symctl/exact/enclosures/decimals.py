"""Correctly rounded decimals of exact values, for showing beside them."""

from __future__ import annotations

from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

import sympy as sp
from flint import acb, arb
from sympy import Expr

from symctl.exact.enclosures.balls import Point, enclose


def midpoint(ball: arb) -> Fraction:
    mantissa, exponent = ball.mid().man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)


def to_float(value: Expr, prec: int) -> Expr:
    """The value as SymPy floats, for users who call `evalf` on a result."""
    ball = enclose(value, prec=2 * prec + 64)
    real, imag = (
        sp.Float(sp.Rational(midpoint(p)), precision=prec) for p in (ball.real, ball.imag)
    )
    return real + sp.I * imag


def _round(number: Fraction, digits: int) -> Decimal:
    context = Context(prec=digits, rounding=ROUND_HALF_UP, Emax=10**9, Emin=-(10**9))
    return context.divide(Decimal(number.numerator), Decimal(number.denominator))


def _round_ball(ball: arb, digits: int) -> Decimal | None:
    middle, radius = midpoint(ball), midpoint(ball.rad())
    low, high = _round(middle - radius, digits), _round(middle + radius, digits)
    return _round(middle, digits) if low == high else None


def _is_out_of_range(ball: acb) -> bool:
    """Whether it, a part of it or a radius is too large or too small to be made a fraction."""
    if not ball.is_finite() or abs(ball).log().abs_lower() > 10**5:
        return True
    ends = (end for part in (ball.real, ball.imag) for end in (part.mid(), part.rad()))
    return any(abs(end.man_exp()[1]) > 10**6 for end in ends)


def rounded(value: Expr, digits: int, point: Point | None = None) -> tuple[Decimal, Decimal] | None:
    """The real and imaginary parts to `digits` significant digits; None if it has no value."""
    if value.is_Rational:
        return _round(Fraction(int(value.p), int(value.q)), digits), Decimal(0)
    for factor in (1, 4, 16):
        ball = enclose(value, point, factor * (64 + 4 * digits))
        if _is_out_of_range(ball):
            continue
        real, imag = _round_ball(ball.real, digits), _round_ball(ball.imag, digits)
        if real is not None and imag is not None:
            return real, imag
    if _is_out_of_range(ball):
        return None
    # A part that a thousand bits cannot settle is zero, or a tie, in disguise.
    real, imag = (
        Decimal(0) if part.contains(0) else _round(midpoint(part), digits)
        for part in (ball.real, ball.imag)
    )
    return real, imag
