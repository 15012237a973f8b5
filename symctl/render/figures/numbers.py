"""From exact values to the floats that are drawn.

Everything is worked in long ball arithmetic and rounded last, since closed forms cancel badly.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from flint import acb, acb_poly
from sympy import Expr, S, Symbol

from symctl.exact.atoms import Root, ordered
from symctl.exact.enclosures.balls import enclose
from symctl.exact.fields.generators import NotRationalError
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.systems.loops.opaque_constants import Letters, ratio_of
from symctl.trace.sentences import sentence

PRECISION = 1024
LARGEST = 1e100
"""Beyond this, and below its reciprocal, the arithmetic of the axes could overflow."""

Located = list[tuple[complex, int]]  # places, with their multiplicities


class Undrawable(Exception):
    """There is no figure. `why` ends the sentence "There is no ..., since"."""

    def __init__(self, why: str, **slots: Any) -> None:
        self.why = sentence(why, **slots)


def require_numbers(values: Iterable[Any], *variables: Symbol) -> None:
    symbols = {x for value in values for x in getattr(value, "free_symbols", ())}
    if free := ordered(symbols - set(variables)):
        have = "has no value" if len(free) == 1 else "have no values"
        raise Undrawable("{free} {have}", free=free, have=have)


def rounded(ball: acb) -> complex:
    """Not a number if the value is undefined or too large to draw."""
    value = complex(ball.mid()) if ball.is_finite() else complex("nan")
    if not max(abs(value.real), abs(value.imag)) < LARGEST:
        return complex("nan")
    return complex(
        0 if ball.real.contains(0) else value.real, 0 if ball.imag.contains(0) else value.imag
    )


def ball_of(value: Expr) -> acb:
    return enclose(value, prec=PRECISION)


def number(value: Expr) -> complex:
    ball = ball_of(value)
    found = rounded(ball)
    if not (abs(found) > 1 / LARGEST or ball.contains(0)) or np.isnan(found):
        raise Undrawable("the numbers are too large or too small to draw")
    return found


def finite(value: Any) -> float | None:
    """A real result as a float; None if it is missing, a word, infinite or a formula."""
    if not isinstance(value, Expr) or value.free_symbols or value.has(S.Infinity, -S.Infinity):
        return None
    return number(value).real


def balls_at(value: Expr, x: Symbol, points: Iterable[Any]) -> list[acb]:
    return [enclose(value, {x: acb(point)}, PRECISION) for point in points]


def floats(balls: Iterable[acb]) -> np.ndarray:
    return np.array([rounded(ball) for ball in balls], dtype=complex)


def rational(value: Expr, x: Symbol) -> RationalFunction:
    try:
        if value.has(Root):  # exact division in their field can take minutes
            return ratio_of(value, x)
        return RationalFunction.of(value, x, limited=False)
    except NotRationalError:
        raise Undrawable("the function is not a ratio of polynomials") from None


def polynomial_of(coefficients: Sequence[Expr]) -> acb_poly:
    """From ascending coefficients."""
    return acb_poly([ball_of(c) for c in coefficients])


def located(polynomial: Polynomial) -> Located:
    """Multiplicities come from exact factors, so that a repeated root does not scatter."""
    found: Located = []
    letters = Letters()
    if any(c.has(Root) for c in polynomial.coefficients):
        polynomial = Polynomial(tuple(map(letters.hide, polynomial.coefficients)), polynomial.x)
    for factor, count in polynomial.factor() if polynomial.degree > 0 else ():
        ascending = [letters.restore(c) for c in reversed(factor.coefficients)]
        try:
            balls = polynomial_of(ascending).roots(tol=1e-30, maxprec=4 * PRECISION)
        except ValueError:
            raise Undrawable("the roots are too close to tell apart") from None
        found += [(rounded(ball), count) for ball in balls]
    if any(np.isnan(place) for place, _ in found):
        raise Undrawable("the numbers are too large or too small to draw")
    return found


def series(value: Expr, z: Symbol, count: int) -> acb_poly:
    """The first terms of a proper rational function, as a polynomial in 1/z."""
    function = ratio_of(value, z)
    top = [acb(0)] * function.relative_degree + [*map(ball_of, function.numerator.coefficients)]
    bottom = [*map(ball_of, function.denominator.coefficients)][1:]
    terms: list[acb] = []
    for k in range(count):
        earlier = sum((a * c for a, c in zip(bottom, reversed(terms), strict=False)), acb(0))
        # Midpoints, since the radii would grow at every round though the error does not.
        terms.append(((top[k] if k < len(top) else acb(0)) - earlier).mid())
    return acb_poly(terms)
