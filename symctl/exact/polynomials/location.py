"""Where a root lies: left of, on or right of the imaginary axis; inside, on or outside a circle.

A side is -1 (left, inside), 0 (on) or 1 (right, outside), and None where the facts do not settle
it. Nothing here records a condition.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from symctl.exact.arithmetic.tidy import real_imaginary, tidy
from symctl.exact.atoms import Root, unfold
from symctl.exact.decisions.signs import sign
from symctl.exact.enclosures.balls import PRECISIONS, enclose, excludes_zero, real_sign
from symctl.exact.facts import assuming, current
from symctl.exact.fields.rewrite import conjugate, is_real
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import Factor, factorise

_X = sp.Dummy("x")
_FEW_ROOTS = 8  # a limit on cost


class Counts(NamedTuple):
    """Roots by multiplicity. For the axis, inside is the left half-plane."""

    inside: int
    on: int
    outside: int


@dataclass(frozen=True)
class Axis:
    """The imaginary axis."""

    def excess(self, point: Expr) -> Expr:
        """A real value whose sign is the side of the point."""
        return real_imaginary(point)[0]

    def gap(self, point: Expr) -> Expr:
        """A value whose real part has that sign, cheap to enclose."""
        return point

    def mirror(self, point: Expr) -> Expr:
        return -sp.conjugate(point, evaluate=False)

    def mirrored(self, p: Polynomial) -> Polynomial:
        """The polynomial whose roots are the mirror images of those of p."""
        flipped = (conjugate(c) * (-1) ** n for n, c in enumerate(p.coefficients))
        return Polynomial.from_coefficients(flipped, p.x)

    def straightened(self, p: Polynomial) -> Polynomial:
        """A polynomial with a root in the left half-plane for each root of p inside."""
        return p


@dataclass(frozen=True)
class Circle:
    """|x - center| = radius, with a positive radius. The methods are those of Axis."""

    radius: Expr = S.One
    center: Expr = S.Zero

    def excess(self, point: Expr) -> Expr:
        real, imaginary = real_imaginary(point - self.center)
        return tidy(real**2 + imaginary**2 - self.radius**2)

    def gap(self, point: Expr) -> Expr:
        return sp.Abs(point - self.center, evaluate=False) - self.radius

    def mirror(self, point: Expr) -> Expr:
        return self.center + self.radius**2 / sp.conjugate(point - self.center, evaluate=False)

    def mirrored(self, p: Polynomial) -> Polynomial:
        ascending = p.shifted(self.center).coefficients[::-1]
        flipped = (conjugate(c) * self.radius ** (2 * n) for n, c in enumerate(ascending))
        return Polynomial.from_coefficients(flipped, p.x).shifted(-self.center)

    def straightened(self, p: Polynomial) -> Polynomial:
        terms = (
            c * self.radius**n * (1 + p.x) ** n * (1 - p.x) ** (p.degree - n)
            for n, c in p.shifted(self.center).terms()
        )
        return Polynomial.of(sp.Add(*terms), p.x)


Boundary = Axis | Circle
AXIS, UNIT_CIRCLE = Axis(), Circle()


def side(point: Expr, boundary: Boundary) -> int | None:
    """The side of the boundary on which a number, a surd or a named root lies."""
    point = unfold(point)
    gap = boundary.gap(point)
    if not gap.free_symbols:
        if found := real_sign(gap, tries=1):
            return found
        if isinstance(point, Root):
            return 0 if _is_own_mirror(point, boundary) else real_sign(gap)
    elif isinstance(point, Root) and point.free_symbols:
        return _common_side(Polynomial(point.coefficients, _X), boundary)
    if isinstance(boundary, Circle) and is_real(offset := tidy(point - boundary.center)):
        above, below = sign(offset - boundary.radius), sign(-offset - boundary.radius)
        if 1 in (above, below) or None not in (above, below):
            return max(found for found in (above, below) if found is not None)
    return sign(boundary.excess(point))


def _is_own_mirror(root: Root, boundary: Boundary) -> bool:
    """On the boundary: its mirror image is a root too, and is none of the other roots."""
    p = Polynomial(root.coefficients, _X)
    unmirrored = (p // p.gcd(boundary.mirrored(p))).expr.xreplace({_X: root})
    others = [Root.of(root.coefficients, n) for n in range(root.degree) if n != root.index]
    nonzero = [unmirrored, *(boundary.mirror(root) - other for other in others)]
    for prec in PRECISIONS:
        if excludes_zero(enclose(boundary.gap(root), prec=prec).real):
            return False
        if all(excludes_zero(enclose(value, prec=prec)) for value in nonzero):
            return True
    return False


def sides(factor: Factor, boundary: Boundary) -> list[int | None]:
    """The side of each root of a factor. With parameters this settles more than `side` does."""
    found = [side(root, boundary) for root in factor.roots]
    if None in found and (common := _common_side(factor.polynomial, boundary)) is not None:
        return [common] * len(found)
    return found


def count(polynomial: Polynomial, boundary: Boundary) -> Counts | None:
    """How many roots lie on each side, or None if that depends on the parameters."""
    if polynomial.degree < 0:
        raise ValueError("every number is a root of the zero polynomial")
    found: list[int | None] = []
    for piece, multiplicity in polynomial.factor():
        if piece.degree > _FEW_ROOTS and any(c.free_symbols for c in piece.coefficients):
            # Its roots would only be named, at the cost of a huge discriminant.
            if (known := sides_by_routh(piece, boundary)) is None:
                return None
            found += list(known) * multiplicity
            continue
        with assuming(current().copy()):  # what keeps the roots apart does not matter here
            factors = factorise(piece)
        own = [s for f in factors for s in sides(f, boundary) * f.multiplicity]
        found += (
            list(own if None not in own else sides_by_routh(piece, boundary) or own) * multiplicity
        )
    return None if None in found else Counts(*(found.count(s) for s in (-1, 0, 1)))


def all_inside(p: Polynomial, boundary: Boundary) -> bool | None:
    """Whether every root lies inside, or None if that depends on the parameters."""
    if boundary is AXIS and all(c.is_Rational for c in p.coefficients):
        found = sides_by_routh(p, AXIS)  # a zero in the first column rules stability out
        return found is not None and 1 not in found
    counts = count(p, boundary)
    return None if counts is None else counts.inside == p.degree


def _common_side(p: Polynomial, boundary: Boundary) -> int | None:
    found = set(sides_by_routh(p, boundary) or ())
    return found.pop() if len(found) == 1 else None


def routh_column(p: Polynomial) -> Iterator[Expr]:
    """The first column of Routh's array, as far as its first zero."""
    upper, lower = list(p.coefficients[::2]), list(p.coefficients[1::2])
    yield upper[0]
    while lower:
        yield lower[0]
        if lower[0] == 0:
            return
        pairs = zip(upper[1:], [*lower[1:], S.Zero], strict=False)
        upper, lower = lower, [tidy(a - upper[0] * b / lower[0]) for a, b in pairs]


def sides_by_routh(p: Polynomial, boundary: Boundary) -> Sequence[int] | None:
    """The sides in no particular order, if every sign in Routh's first column is known."""
    straight = boundary.straightened(p)
    if straight.degree != p.degree or not straight.is_real:
        return None
    column = list(takewhile(bool, map(sign, routh_column(straight))))
    return [-1 if a == b else 1 for a, b in pairwise(column)] if len(column) > p.degree else None
