"""Q(θ) for one algebraic number θ, on FLINT's polynomials in one variable.

A `Field` can do the same, but at degree 16 or 32, with coefficients of a thousand digits, it
spends its time on handling expressions. Here a name is converted once, however often it is used.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property, lru_cache, reduce
from operator import add, mul
from typing import Any

import sympy as sp
from flint import fmpq_mat, fmpq_poly
from sympy import Expr

from symctl.exact.atoms import Named, Root
from symctl.exact.enclosures.balls import from_fmpq, to_fmpq
from symctl.exact.powers import by_squaring


class OutsideFieldError(Exception):
    """The value is not made of rationals and θ alone."""


class Number:
    """A polynomial in θ of degree less than the field's. It is false at 0."""

    __slots__ = ("field", "polynomial")

    def __init__(self, field: NumberField, polynomial: fmpq_poly) -> None:
        self.field, self.polynomial = field, polynomial

    def __bool__(self) -> bool:
        return not self.polynomial.is_zero()

    def __neg__(self) -> Number:
        return Number(self.field, -self.polynomial)

    def __add__(self, other: Number) -> Number:
        return Number(self.field, self.polynomial + other.polynomial)

    def __sub__(self, other: Number) -> Number:
        return Number(self.field, self.polynomial - other.polynomial)

    def __mul__(self, other: Number) -> Number:
        return self.field.number(self.polynomial * other.polynomial)

    def __pow__(self, exponent: int) -> Number:
        base = self.inverse() if exponent < 0 else self
        return by_squaring(base, exponent, self.field.number(fmpq_poly([1])))

    def inverse(self) -> Number:
        """Solve (a m') x = m' with m the modulus: by Euler's lemma a m' has short coefficients.

        Lifting takes time by the size of the answer, which Euclid's algorithm overshoots by far.
        """
        modulus, degree = self.field.modulus, self.field.modulus.degree()
        slope = modulus.derivative()
        columns = [self.polynomial * slope % modulus]
        for _ in range(degree - 1):
            columns.append(columns[-1].left_shift(1) % modulus)
        matrix = fmpq_mat([[column[n] for column in columns] for n in range(degree)])
        right = fmpq_mat([[slope[n]] for n in range(degree)])
        found = matrix.solve(right, algorithm="dixon")  # type: ignore[call-arg]  # stubs lack it
        return Number(self.field, fmpq_poly(found.entries()))


class NumberField:
    """θ is a root of `modulus`. Its methods are those of `Field`."""

    def __init__(self, modulus: fmpq_poly, theta: Expr) -> None:
        self.modulus, self.theta = modulus, theta
        self._known = {theta: self.number(fmpq_poly([0, 1]))}

    def number(self, polynomial: fmpq_poly) -> Number:
        return Number(self, polynomial % self.modulus)

    def learn(self, values: Mapping[Expr, Number]) -> None:
        """Take in values, such as surds, whose expressions do not show that they are in Q(θ)."""
        self._known.update(values)

    def element(self, value: Expr) -> Number:
        if value.is_Rational:
            return Number(self, fmpq_poly([to_fmpq(value)]))
        if value not in self._known:
            self._known[value] = self._converted(value)
        return self._known[value]

    def _converted(self, value: Expr) -> Number:
        if isinstance(value, Named):
            return self.element(value.value)
        if value.is_Add or value.is_Mul:
            return reduce(add if value.is_Add else mul, map(self.element, value.args))
        if value.is_Pow and value.exp.is_Integer:
            return self.element(value.base) ** int(value.exp)
        raise OutsideFieldError

    def elements(self, values: Iterable[Expr]) -> list[Number]:
        return [self.element(value) for value in values]

    @cached_property
    def _powers(self) -> list[Expr]:
        return [self.theta**n for n in range(self.modulus.degree())]

    def value(self, element: Number) -> Expr:
        terms = zip(element.polynomial.coeffs(), self._powers, strict=False)
        return sp.Add(*(from_fmpq(c) * power for c, power in terms if c))

    def values(self, elements: Iterable[Number]) -> list[Expr]:
        return [self.value(element) for element in elements]

    def is_zero(self, element: Any) -> bool:
        return not element


@lru_cache(maxsize=8)
def _field_of(root: Root) -> NumberField | None:
    modulus = fmpq_poly([to_fmpq(c) for c in reversed(root.coefficients)])
    irreducible = modulus.factor()[1][0][0].degree() == root.degree
    return NumberField(modulus, root) if irreducible else None


@lru_cache(maxsize=8192)
def _only_root(value: Expr) -> Expr | None:
    """The one root that the value is made of; 0 if there is none, and None if there is more."""
    if value.is_Rational:
        return sp.S.Zero
    if isinstance(value, Root):
        return value if all(c.is_Rational for c in value.coefficients) else None
    if isinstance(value, Named):
        return _only_root(value.value)
    if not (value.is_Add or value.is_Mul or (value.is_Pow and value.exp.is_Integer)):
        return None
    found = sp.S.Zero
    for root in map(_only_root, value.args):
        if root is None or (root != 0 and found not in (0, root)):
            return None
        found = found if root == 0 else root
    return found


def is_number_in_one_root(value: Expr) -> bool:
    """Quick even for a huge expression, since each shared part is looked at once."""
    return isinstance(_only_root(value), Root)


def field_holding(values: Iterable[Expr]) -> NumberField | None:
    """Q(θ), if the values are made of rationals and of one root θ of an irreducible polynomial."""
    roots = {_only_root(value) for value in values} - {sp.S.Zero}
    root = roots.pop() if len(roots) == 1 else None
    return None if root is None else _field_of(root)


def vanishes_in_number_field(value: Expr) -> bool:
    """True only with a proof. False says nothing, since the value may be of another kind."""
    field = field_holding([value])
    try:
        return field is not None and not field.element(value)
    except ZeroDivisionError:
        return False
