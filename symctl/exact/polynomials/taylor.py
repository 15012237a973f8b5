"""A few Taylor coefficients of a long polynomial or ratio, without shifting all of it."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate, dropwhile, islice
from typing import Any

from sympy import Expr, I, S

from symctl.exact.arithmetic.field import Field
from symctl.exact.arithmetic.tidy import real_imaginary, tidy
from symctl.exact.conditions import parameters
from symctl.exact.facts import remembered
from symctl.exact.fields import dense
from symctl.exact.fields.dense import Dense
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction


def taylor_terms(f: Dense, point: Any) -> Iterator[Any]:
    """The coefficients about the point, lowest first, each by one synthetic division."""
    while f:
        *f, remainder = accumulate(f, lambda value, c: value * point + c)
        yield remainder


@remembered
def series_about(
    top: Polynomial, bottom: Polynomial, point: Expr, count: int
) -> tuple[int, list[Expr]]:
    """The lowest power of x - point in top/bottom, and `count` coefficients from there on."""
    if top.degree < 0:
        return 0, [S.Zero] * count
    field = Field((*top.coefficients, *bottom.coefficients, point))
    orders, parts = [], []
    for p in (top, bottom):
        terms = enumerate(taylor_terms(field.elements(p.coefficients), field.element(point)))
        found = list(islice(dropwhile(lambda term: field.is_zero(term[1]), terms), count))
        orders.append(found[0][0])
        parts.append([c for _, c in found])
    series = field.values(dense.series(parts[0], parts[1], count))
    return orders[0] - orders[1], list(map(over_real, series))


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
