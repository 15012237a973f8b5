"""Laurent coefficients of a ratio as the steps need them: remembered, and over real divisors."""

from __future__ import annotations

from sympy import Expr, I, S

from symctl.exact.arithmetic.tidy import real_imaginary, tidy
from symctl.exact.conditions import parameters
from symctl.exact.facts import remembered
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction


@remembered
def series_about(
    top: Polynomial, bottom: Polynomial, point: Expr, count: int
) -> tuple[int, list[Expr]]:
    """The lowest power of x - point in top/bottom, and `count` coefficients from there on."""
    if top.degree < 0:
        return 0, [S.Zero] * count
    low, series = RationalFunction(top, bottom).series_at(point, count)
    return low, list(map(over_real, series))


def over_real(value: Expr) -> Expr:
    """A complex divisor with parameters would be recorded as a condition that always holds."""
    if not value.has(I) or not parameters(value):
        return value
    real, imaginary = real_imaginary(value)
    return real + I * imaginary


def terms_about(F: RationalFunction, point: Expr, last: int) -> dict[int, Expr]:
    """The coefficients that are not zero, by their power of x - point, up to the power `last`."""
    low = series_about(F.numerator, F.denominator, point, 1)[0]
    if last < low:
        return {}
    found = series_about(F.numerator, F.denominator, point, last - low + 1)[1]
    return {n: tidy(c) for n, c in enumerate(found, low) if c != 0}
