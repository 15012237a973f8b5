"""A fraction with one pole covered up: written out, or as (s - p)F(s) if that is much shorter."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import comb, factorial

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.display.abridging import abridged_polynomial
from symctl.display.room import has_many_roots
from symctl.exact.facts import remembered
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.exact.polynomials.roots import Factor
from symctl.exact.polynomials.taylor import series_about
from symctl.notation.forms.basic import ONE, Form, Label, Precedence, hold, multiply, over, raised
from symctl.notation.forms.calculus import at, derivative
from symctl.notation.forms.functions import call
from symctl.notation.style import Style
from symctl.steps.fractions.terms import others, product_of
from symctl.steps.roots import minus
from symctl.trace.briefly import briefly_named
from symctl.trace.tracer import Tracer


@dataclass(frozen=True)
class Cover:
    """What is left of a fraction when one pole is covered up."""

    numerator: Polynomial
    bases: list[tuple[Form, int]]

    @property
    def form(self) -> Form:
        return over(self.numerator, product_of(self.bases))

    def differentiated(self) -> Cover:
        """The derivative over the same factors, each to one power more."""
        x = self.numerator.x
        top, rest = self.numerator.derivative(), self.numerator
        for base, power in self.bases:
            factor = Polynomial.of(base.value, x)
            top, rest = top * factor - rest * factor.derivative() * power, rest * factor
        return Cover(top, [(base, power + 1) for base, power in self.bases])

    def derivatives(self, count: int) -> list[Cover]:
        """Itself, and its first count - 1 derivatives."""
        found = [self]
        while len(found) < count:
            found.append(found[-1].differentiated())
        return found


def covered(numerator: Polynomial, factors: Sequence[Factor], factor: Factor, pole: Expr) -> Cover:
    x, bases = numerator.x, others(factors, factor)
    if factor.is_named:
        bases.append((hold(factor.polynomial // (x - pole)), factor.multiplicity))
    else:
        bases += [(minus(x, root), factor.multiplicity) for root in factor.roots if root != pole]
    return Cover(numerator, bases)


def over_factorial(order: int, form: Form) -> Form:
    return multiply([over(1, call("factorial", order)), form]) if order > 1 else form


@remembered
def in_lowest_terms(F: Expr, x: Symbol) -> RationalFunction:
    return RationalFunction.of(F, x)


@dataclass(frozen=True)
class Cancelled(Form):
    """A derivative of base^power F kernel at a root of the base, which first cancels into F."""

    F: Form
    base: Form
    power: int
    x: Symbol
    pole: Expr
    order: int = 0
    kernel: Form = ONE
    precedence = Precedence.PRODUCT

    def shape(self, style: Style) -> Form:
        body = multiply([raised(self.base, self.power), self.F, self.kernel])
        return at(derivative(body, self.x, self.order), self.x, self.pole)

    def slopes(self) -> list[Expr]:
        """The derivatives up to this order, without the kernel."""
        F, count = in_lowest_terms(self.F.value, self.x), max(self.order + 1, self.power)
        top = _times_power(F.numerator, self.base.value, self.power)
        low, series = series_about(top, F.denominator, self.pole, count)
        if low < 0:
            raise ZeroDivisionError("a pole is left")
        return [factorial(n) * c for n, c in enumerate(([S.Zero] * low + series)[: self.order + 1])]

    def evaluate(self) -> Expr:
        n, terms = self.order, []
        for i, slope in enumerate(self.slopes()):  # Leibniz's rule
            if i == n or self.kernel != ONE:
                rest = at(derivative(self.kernel, self.x, n - i), self.x, self.pole)
                terms.append(comb(n, i) * slope * rest.value)
        return sp.Add(*terms)


@remembered
def _times_power(p: Polynomial, base: Expr, power: int) -> Polynomial:
    return p * Polynomial.of(base, p.x) ** power


@dataclass(frozen=True)
class Factored:
    """F over its factors. A polynomial part may be left out of the numerator."""

    F: Label
    numerator: Polynomial
    factors: Sequence[Factor]
    is_long: bool = False
    """Whether the other factors are too many to be written at each pole."""

    @classmethod
    def named(
        cls, t: Tracer, F: Label, numerator: Polynomial, factors: Sequence[Factor]
    ) -> Factored:
        """With a short name for F, if that is to be written in every line."""
        is_long = has_many_roots(factors)
        return cls(briefly_named(t, F, numerator.x) if is_long else F, numerator, factors, is_long)

    def explain(self, t: Tracer) -> None:
        if self.is_long:
            t.say(
                "To save writing the other factors each time, covering up is shown as {F} times "
                "the factor, which cancels before the pole is put in.",
                F=self.F,
            )

    def cover(self, factor: Factor, pole: Expr) -> Cover:
        return covered(self.numerator, self.factors, factor, pole)

    def _cancelled(self, factor: Factor, pole: Expr, order: int, kernel: Form = ONE) -> Cancelled:
        x = self.numerator.x
        return Cancelled(self.F, minus(x, pole), factor.multiplicity, x, pole, order, kernel)

    def _written_out(self, factor: Factor, pole: Expr, order: int, kernel: Form) -> Form:
        x, cover = self.numerator.x, self.cover(factor, pole)
        top = abridged_polynomial(self.numerator) if self.is_long else self.numerator
        body = multiply([over(top, product_of(cover.bases)), kernel])
        return at(derivative(body, x, order), x, pole)

    def slope(self, factor: Factor, pole: Expr, order: int, kernel: Form = ONE) -> Form:
        """The derivative of the cover times the kernel, at the pole."""
        write = self._cancelled if self.is_long else self._written_out
        return write(factor, pole, order, kernel)

    def rule(
        self, factor: Factor, pole: Expr, order: int, kernel: Form = ONE, in_full: bool = False
    ) -> list[Form]:
        """The slope over order!. With `in_full`, a short value is followed by the long one."""
        sides = [over_factorial(order, self.slope(factor, pole, order, kernel))]
        if in_full and self.is_long and not order:
            sides.append(self._written_out(factor, pole, order, kernel))
        return sides

    def slopes(self, factor: Factor, pole: Expr) -> list[Expr]:
        """The cover and the derivatives of it that the pole's order calls for, at the pole."""
        if self.is_long:
            return self._cancelled(factor, pole, factor.multiplicity - 1).slopes()
        covers = self.cover(factor, pole).derivatives(factor.multiplicity)
        return [cover.form.value.xreplace({self.numerator.x: pole}) for cover in covers]
