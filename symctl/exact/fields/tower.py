"""Fractions of polynomials over Q in generators, some of them bound by a relation.

Generators are numbered as in FLINT's lexicographic order. A relation is monic in its own
generator and mentions only later ones, so division by each in turn gives a normal form.
Generator 0 is never bound: it is the variable of polynomials over the tower.
"""

from __future__ import annotations

from functools import cache
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from symctl.exact.cost_limits import common_factor
from symctl.exact.fields import dense
from symctl.exact.fields.dense import Dense
from symctl.exact.powers import by_squaring


@cache
def _ring(size: int) -> tuple[fmpq_mpoly_ctx, tuple[fmpq_mpoly, ...], fmpq_mpoly]:
    ring = fmpq_mpoly_ctx.get(("g", size), "lex")
    return ring, ring.gens(), ring.constant(1)


class Tower:
    def __init__(self, size: int) -> None:
        self.ring, self.generators, self.one = _ring(size)
        self.relations: dict[int, fmpq_mpoly] = {}
        self._degrees: list[tuple[int, int]] = []

    def bind(self, index: int, relation: fmpq_mpoly) -> None:
        self.relations[index] = relation
        self._degrees = sorted((i, int(r.degrees()[i])) for i, r in self.relations.items())

    @property
    def degree(self) -> int:
        """The dimension over the field of the free generators."""
        product = 1
        for _, degree in self._degrees:
            product *= degree
        return product

    def reduce(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        if not self._degrees:
            return polynomial
        degrees = polynomial.degrees()
        for index, degree in self._degrees:
            if degrees[index] >= degree:
                polynomial %= self.relations[index]
                degrees = polynomial.degrees()
        return polynomial

    def constant(self, number: Any) -> Element:
        return Element(self, self.ring.constant(number), self.one)

    def element(self, polynomial: fmpq_mpoly) -> Element:
        return Element(self, self.reduce(polynomial), self.one)

    def fraction(self, numerator: fmpq_mpoly, denominator: fmpq_mpoly) -> Element:
        numerator, denominator = self.reduce(numerator), self.reduce(denominator)
        if denominator.is_one():
            return Element(self, numerator, denominator)
        if denominator.is_zero():
            raise ZeroDivisionError("division by zero")
        if not denominator.is_constant():
            common = common_factor(numerator, denominator)
            if not common.is_one():
                numerator, denominator = numerator / common, denominator / common
        scale = denominator.leading_coefficient()
        return Element(self, numerator / scale, denominator / scale)

    def bound_in(self, polynomial: fmpq_mpoly) -> list[int]:
        degrees = polynomial.degrees()
        return [index for index, _ in self._degrees if degrees[index] > 0]

    def split(self, polynomial: fmpq_mpoly, index: int) -> list[fmpq_mpoly]:
        """The coefficients of the descending powers of one generator."""
        parts: list[dict[Any, fmpq]] = [{} for _ in range(int(polynomial.degrees()[index]) + 1)]
        for powers, coefficient in polynomial.terms():
            parts[powers[index]][(*powers[:index], 0, *powers[index + 1 :])] = coefficient
        return [self.ring.from_dict(part) for part in reversed(parts)]

    def to_dense(self, polynomial: fmpq_mpoly, index: int = 0) -> Dense:
        return dense.strip([self.element(c) for c in self.split(polynomial, index)])

    def from_dense(self, f: Dense, index: int = 0) -> fmpq_mpoly:
        """f in one generator, multiplied by the common denominator of its coefficients."""
        scale = common_denominator(f)
        polynomial = self.ring.constant(0)
        for c in f:
            polynomial = polynomial * self.generators[index] + c.numerator * (scale / c.denominator)
        return polynomial

    def cofactor(self, polynomial: fmpq_mpoly, index: int) -> fmpq_mpoly | None:
        """What to multiply a polynomial by so that one bound generator drops out."""
        generator, relation = self.generators[index], self.relations[index]
        modulus = self.split(relation, index)
        parts = self.split(polynomial, index)
        if len(modulus) == 3:  # the conjugate
            return parts[1] - parts[0] * (generator + modulus[1])
        if all(c.is_constant() for c in modulus + parts):
            common, inverse, _ = _over_rationals(parts).xgcd(_over_rationals(modulus))
            found = [self.constant(c) for c in reversed(inverse.coeffs())]
            return self.from_dense(found, index) if common.degree() == 0 else None
        inverted = dense.invert(self.to_dense(polynomial, index), self.to_dense(relation, index))
        return None if inverted is None else self.from_dense(inverted, index)


def _over_rationals(constants: list[fmpq_mpoly]) -> fmpq_poly:
    return fmpq_poly([c.leading_coefficient() if c else 0 for c in reversed(constants)])


def common_denominator(elements: Dense) -> fmpq_mpoly:
    multiple = elements[0].denominator
    for element in elements[1:]:
        multiple *= element.denominator / common_factor(multiple, element.denominator)
    return multiple


class Element:
    """numerator / denominator, both in normal form and without a common factor."""

    __slots__ = ("denominator", "numerator", "tower")

    def __init__(self, tower: Tower, numerator: fmpq_mpoly, denominator: fmpq_mpoly) -> None:
        self.tower, self.numerator, self.denominator = tower, numerator, denominator

    def __bool__(self) -> bool:
        return not self.numerator.is_zero()

    def __neg__(self) -> Element:
        return Element(self.tower, -self.numerator, self.denominator)

    def __add__(self, other: Any) -> Element:
        if not isinstance(other, Element):
            return Element(self.tower, self.numerator + other * self.denominator, self.denominator)
        if self.denominator.is_one() and other.denominator.is_one():  # a sum needs no reducing
            return Element(self.tower, self.numerator + other.numerator, self.denominator)
        if self.denominator == other.denominator:
            return self.tower.fraction(self.numerator + other.numerator, self.denominator)
        common = common_factor(self.denominator, other.denominator)
        mine, theirs = self.denominator / common, other.denominator / common
        return self.tower.fraction(
            self.numerator * theirs + other.numerator * mine, self.denominator * theirs
        )

    __radd__ = __add__

    def __sub__(self, other: Any) -> Element:
        return self + -other

    def __rsub__(self, other: Any) -> Element:
        return -self + other

    def __mul__(self, other: Any) -> Element:
        if not isinstance(other, Element):
            other = self.tower.constant(other)
        if self.denominator.is_one() and other.denominator.is_one():
            return self.tower.element(self.numerator * other.numerator)
        return self.tower.fraction(
            self.numerator * other.numerator, self.denominator * other.denominator
        )

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Element:
        if not isinstance(other, Element):
            other = self.tower.constant(other)
        return self * other.flipped().rationalised()

    def __rtruediv__(self, other: Any) -> Element:
        return self.flipped().rationalised() * other

    def __pow__(self, exponent: int) -> Element:
        base = self.flipped() if exponent < 0 else self
        return by_squaring(base, exponent, self.tower.constant(1))

    def flipped(self) -> Element:
        """The reciprocal, without rationalising it: enough for a zero test, and cheap."""
        return self.tower.fraction(self.denominator, self.numerator)

    def rationalised(self) -> Element:
        """The same value with no bound generator below the line, where that can be had."""
        tower, element = self.tower, self
        while bound := tower.bound_in(element.denominator):
            cofactor = tower.cofactor(element.denominator, bound[0])
            if cofactor is None:
                break
            below = tower.reduce(element.denominator * cofactor)
            if not below or bound[0] in tower.bound_in(below):
                break  # a relation that factors, such as |a|^2 = a^2
            element = tower.fraction(element.numerator * cofactor, below)
        return element
