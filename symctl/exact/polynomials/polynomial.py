"""Polynomials and rational functions in one variable, with exact coefficients."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any

import sympy as sp
from flint import acb_mat, ctx
from sympy import Expr, S, Symbol

from symctl import limits
from symctl.exact.arithmetic.field import Field
from symctl.exact.arithmetic.presentation import present
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import unfold
from symctl.exact.enclosures.balls import enclose, excludes_zero
from symctl.exact.enclosures.sample_points import generic_point
from symctl.exact.fields import dense
from symctl.exact.fields.dense import Dense
from symctl.exact.fields.generators import Generators, NotRationalError, generators_for
from symctl.exact.fields.rewrite import is_real, rewrite
from symctl.exact.powers import by_squaring


@dataclass(frozen=True)
class Polynomial:
    """Coefficients in descending powers of `x`, the first not zero. Zero has none."""

    coefficients: tuple[Expr, ...]
    x: Symbol

    @classmethod
    def of(cls, value: Expr, x: Symbol) -> Polynomial:
        """Raises NotRationalError unless the value is a polynomial in x."""
        function = RationalFunction.of(value, x)
        if function.denominator.degree > 0:
            raise NotRationalError(value)
        return function.numerator

    @classmethod
    def from_coefficients(cls, coefficients: Iterable[Any], x: Symbol) -> Polynomial:
        return cls(tuple(map(sp.S, coefficients)), x)._compute(lambda f: f)

    @property
    def degree(self) -> int:
        """-1 for the zero polynomial."""
        return len(self.coefficients) - 1

    @property
    def leading(self) -> Expr:
        return self.coefficients[0] if self.coefficients else S.Zero

    @cached_property
    def expr(self) -> Expr:
        return sp.Add(*(c * self.x**n if n else c for n, c in self.terms()))

    @property
    def is_real(self) -> bool:
        return all(map(is_real, self.coefficients))

    def terms(self) -> list[tuple[int, Expr]]:
        """The powers that are present, highest first, each with its coefficient."""
        return [(self.degree - i, c) for i, c in enumerate(self.coefficients) if c != 0]

    def coefficient(self, power: int) -> Expr:
        return self.coefficients[self.degree - power] if 0 <= power <= self.degree else S.Zero

    def _lift(self, other: Any) -> Polynomial:
        if isinstance(other, Polynomial):
            return other
        return Polynomial.of(sp.S(other), self.x)

    def _field(self, *others: Polynomial) -> tuple[Field, list[Dense]]:
        field = Field(c for p in (self, *others) for c in p.coefficients)
        return field, [field.elements(p.coefficients) for p in (self, *others)]

    def _from_dense(self, field: Field, f: Dense) -> Polynomial:
        values = [S.Zero if field.is_zero(c) else field.value(c) for c in f]
        return Polynomial(tuple(dense.strip(values)), self.x)

    def _compute(self, operation: Callable[..., Dense], *others: Any) -> Polynomial:
        field, operands = self._field(*map(self._lift, others))
        return self._from_dense(field, operation(*operands))

    def __add__(self, other: Any) -> Polynomial:
        return self._compute(dense.add, other)

    def __sub__(self, other: Any) -> Polynomial:
        return self._compute(dense.subtract, other)

    def __neg__(self) -> Polynomial:
        return Polynomial(tuple(-c for c in self.coefficients), self.x)

    def __mul__(self, other: Any) -> Polynomial:
        return self._compute(dense.multiply, other)

    def __pow__(self, exponent: int) -> Polynomial:
        return by_squaring(self, exponent, Polynomial((S.One,), self.x))

    def __divmod__(self, other: Any) -> tuple[Polynomial, Polynomial]:
        field, (f, g) = self._field(self._lift(other))
        quotient, remainder = dense.divide(f, g)
        return self._from_dense(field, quotient), self._from_dense(field, remainder)

    def __floordiv__(self, other: Any) -> Polynomial:
        return divmod(self, other)[0]

    def __mod__(self, other: Any) -> Polynomial:
        return divmod(self, other)[1]

    def __call__(self, point: Any) -> Expr:
        point = sp.S(point)
        field = Field((*self.coefficients, point))
        return field.value(dense.evaluate(field.elements(self.coefficients), field.element(point)))

    def gcd(self, other: Polynomial) -> Polynomial:
        return self._compute(dense.gcd, other)

    def monic(self) -> Polynomial:
        return self if self.leading == 1 else self._compute(dense.monic)

    def derivative(self) -> Polynomial:
        return self._compute(dense.derivative)

    def shifted(self, offset: Expr) -> Polynomial:
        """p(x + offset): its coefficients are the Taylor coefficients of p at `offset`."""
        field = Field((*self.coefficients, offset))
        moved = dense.shift(field.elements(self.coefficients), field.element(offset))
        return self._from_dense(field, moved)

    def factor(self, extension: Iterable[Expr] = ()) -> list[tuple[Polynomial, int]]:
        """Monic irreducible factors over the field of the coefficients and of `extension`."""
        if self.degree < 2:
            return [(self.monic(), 1)] if self.degree == 1 else []
        field = Field((*self.coefficients, *extension))
        factors = field.factor(field.elements(self.coefficients))
        return [(self._from_dense(field, f), int(count)) for f, count in factors]

    def discriminant(self) -> Expr:
        """Zero exactly where two roots of a monic polynomial meet."""
        stand_ins = [c if c.is_Rational else sp.Dummy() for c in self.coefficients]
        general = sp.Poly(stand_ins, self.x).discriminant()
        return tidy(general.xreplace(dict(zip(stand_ins, self.coefficients, strict=True))))


@dataclass(frozen=True)
class RationalFunction:
    """A ratio of polynomials in lowest terms, with a monic denominator."""

    numerator: Polynomial
    denominator: Polynomial

    @classmethod
    def of(cls, value: Expr, x: Symbol, limited: bool = True) -> RationalFunction:
        """Raises NotRationalError if it is none. `limited` holds it to the limit on degrees."""
        rewritten = rewrite(unfold(value))
        generators = generators_for([rewritten, x])
        index = generators.index_of_variable(x)
        element, tower = generators.element(rewritten), generators.tower
        degree = max(element.numerator.degrees()[index], element.denominator.degrees()[index])
        if limited:
            limits.enforce("the degree", int(degree), limits.DEGREE + 1)  # X(z)/z has one more
        above = tower.to_dense(element.numerator, index)
        below = tower.to_dense(element.denominator, index)
        may_cancel = tower.relations and not _plainly_coprime(generators, above, below)
        if may_cancel and len(common := dense.gcd(above, below)) > 1:
            above, below = dense.divide(above, common)[0], dense.divide(below, common)[0]
        scale = 1 / below[0]
        top, bottom = (tuple(present(generators, c * scale) for c in f) for f in (above, below))
        return cls(Polynomial(top, x), Polynomial(bottom, x))

    @property
    def x(self) -> Symbol:
        return self.numerator.x

    @property
    def expr(self) -> Expr:
        return self.numerator.expr / self.denominator.expr

    @property
    def is_real(self) -> bool:
        return self.numerator.is_real and self.denominator.is_real

    @property
    def relative_degree(self) -> int:
        """Poles minus zeros: positive when strictly proper, negative when improper."""
        return self.denominator.degree - self.numerator.degree

    def series_at_infinity(self, count: int) -> list[Expr]:
        """The coefficients of x^-r, x^-(r+1), ..., where r is the relative degree."""
        field, (above, below) = self.numerator._field(self.denominator)
        return field.values(dense.series(above, below, count))

    def series_at(self, point: Expr, count: int) -> tuple[int, list[Expr]]:
        """The lowest power of x - point in the Laurent series, and the coefficients from there."""
        field = Field((*self.numerator.coefficients, *self.denominator.coefficients, point))
        ascending, orders = [], []
        for polynomial in (self.numerator, self.denominator):
            f = dense.taylor_terms(field.elements(polynomial.coefficients), field.element(point))
            order, first = next(
                ((n, [c]) for n, c in enumerate(f) if not field.is_zero(c)), (0, [])
            )
            orders.append(order)
            ascending.append([*first, *islice(f, max(count - 1, 0))])
        return orders[0] - orders[1], field.values(dense.series(ascending[0], ascending[1], count))


def _plainly_coprime(generators: Generators, f: Dense, g: Dense) -> bool:
    """Whether a ball shows the resultant to be nonzero. Euclid swells over a sine and a cosine."""
    if not generators.circles or min(len(f), len(g)) < 5:
        return False
    values = [[generators.value(c) for c in p] for p in (f, g)]
    point = generic_point(set().union(*(c.free_symbols for p in values for c in p)))
    if point is None:
        return False
    first, second = ([enclose(c, point, 512) for c in p] for p in values)
    rows = [
        [0] * n + p + [0] * (len(q) - 2 - n)
        for p, q in ((first, second), (second, first))
        for n in range(len(q) - 1)
    ]
    with ctx.workprec(512):
        return excludes_zero(acb_mat(rows).det())
