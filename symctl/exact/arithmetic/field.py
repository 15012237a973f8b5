"""The smallest field that holds some values, with the way there and back."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from flint import fmpq, fmpq_poly
from sympy import Expr

from symctl.exact.arithmetic.presentation import present
from symctl.exact.atoms import unfold
from symctl.exact.decisions.zero import is_zero
from symctl.exact.enclosures.balls import from_fmpq, to_fmpq
from symctl.exact.fields import factoring
from symctl.exact.fields.dense import Dense
from symctl.exact.fields.generators import generators_for
from symctl.exact.fields.rewrite import rewrite


class Field:
    """Exact arithmetic on a fixed set of values. Its elements have + - * / and are false at 0.

    Rational values become FLINT rationals, which is the common case and by far the fastest.
    """

    def __init__(self, values: Iterable[Expr]) -> None:
        self._rewritten = {v: rewrite(unfold(v)) for v in values if not v.is_Rational}
        self._generators = generators_for(self._rewritten.values()) if self._rewritten else None

    @property
    def is_rational(self) -> bool:
        return self._generators is None

    def element(self, value: Expr) -> Any:
        """The element for a rational, or for one of the values that the field was made from."""
        if self._generators is None:
            return to_fmpq(value)
        return self._generators.element(self._rewritten.get(value, value)).rationalised()

    def elements(self, values: Iterable[Expr]) -> list[Any]:
        return [self.element(value) for value in values]

    def value(self, element: Any) -> Expr:
        if self._generators is None:
            return from_fmpq(fmpq(element))
        return present(self._generators, element)

    def values(self, elements: Iterable[Any]) -> list[Expr]:
        return [self.value(element) for element in elements]

    def is_zero(self, element: Any) -> bool:
        """Like `not element`, but also sees a zero that the field's own relations miss."""
        if not element or self._generators is None or self._generators.certain:
            return not element
        return is_zero(self._generators.polynomial_value(element.numerator)) is True

    def factor(self, f: Dense) -> list[tuple[Dense, int]]:
        """The monic irreducible factors of a polynomial over this field."""
        if self._generators is not None:
            return factoring.factor(self._generators.tower, f)
        factors = fmpq_poly(f[::-1]).factor()[1]
        return [((p / p.leading_coefficient()).coeffs()[::-1], count) for p, count in factors]
