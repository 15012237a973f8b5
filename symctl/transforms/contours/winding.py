"""The turns of a rational function's image of a circle, from a Sturm chain: no root is found."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import sympy as sp
from sympy import I

from symctl.exact.arithmetic.tidy import real_imaginary
from symctl.exact.decisions.signs import sign
from symctl.exact.fields.rewrite import conjugate
from symctl.exact.polynomials.location import Circle
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction


def _along(p: Polynomial, circle: Circle, degree: int) -> Polynomial:
    """(1 - jy)^degree p(x) at x = center + radius (1 + jy)/(1 - jy), which circles once."""
    y = p.x
    terms = (
        c * circle.radius**n * (1 + I * y) ** n * (1 - I * y) ** (degree - n)
        for n, c in p.shifted(circle.center).terms()
    )
    return Polynomial.of(sp.Add(*terms), y)


def _changes(signs: Sequence[int]) -> int:
    return sum(a != b for a, b in pairwise(signs))


def sign_changes(F: RationalFunction, circle: Circle) -> tuple[int, int] | None:
    """The changes of sign in the chain at the start and at the end; None if a sign is unknown.

    They differ by the half turns, which are the net crossings of a line through the origin.
    """
    degree = max(F.numerator.degree, F.denominator.degree)
    top, bottom = (_along(p, circle, degree) for p in (F.numerator, F.denominator))
    image = (top * Polynomial(tuple(map(conjugate, bottom.coefficients)), F.x)).monic()
    parts = zip(*map(real_imaginary, image.coefficients), strict=True)
    current, following = (Polynomial.from_coefficients(part, F.x) for part in parts)
    start, end = [], []
    while current.degree >= 0:
        if not (leading := sign(current.leading)):
            return None
        start.append(leading * (-1) ** current.degree)
        end.append(leading)
        if following.degree < 0:
            break
        current, following = following, -(current % following)
    return _changes(start), _changes(end)
