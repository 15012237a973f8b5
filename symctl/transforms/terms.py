"""The terms of a partial-fraction expansion."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.polynomials import Polynomial
from symctl.exact.roots import Factor
from symctl.notation.forms import Form, Negative, add, hold, multiply, over, raised
from symctl.notation.ordering import is_negative
from symctl.trace.root_steps import minus


@dataclass(frozen=True)
class Term:
    """numerator / base^order. The base is x - pole, or a real quadratic with that upper pole."""

    numerator: tuple[Expr, ...]
    """One coefficient, or the two of Bx + C over a quadratic."""
    base: Form
    order: int
    pole: Expr

    @property
    def coefficient(self) -> Expr:
        (coefficient,) = self.numerator
        return coefficient

    def written(self, x: Symbol, times: Expr = sp.S.One) -> Form:
        """The term as a fraction, with an extra factor on top if one is given."""
        top = [c * x**n for n, c in enumerate(reversed(self.numerator)) if c != 0][::-1]
        negative = all(is_negative(part) for c in top for part in sp.Add.make_args(c))
        body = add(-c if negative else c for c in top)
        fraction = over(multiply([body, times]), raised(self.base, self.order))
        return Negative(fraction) if negative else fraction


@dataclass(frozen=True)
class Expansion:
    polynomial: Polynomial
    terms: tuple[Term, ...]
    """Those with a zero numerator are left out."""
    factors: Sequence[Factor]

    @property
    def form(self) -> Form:
        x = self.polynomial.x
        powers = [c * x**n for n, c in self.polynomial.terms()]
        return add([*powers, *(term.written(x) for term in self.terms)])


def linear_term(coefficient: Expr, x: Symbol, pole: Expr, order: int) -> Term:
    return Term((coefficient,), minus(x, pole), order, pole)


def others(factors: Sequence[Factor], factor: Factor) -> list[tuple[Form, int]]:
    """The rest of a denominator, as bases with their powers."""
    rest = sorted((f for f in factors if f is not factor), key=lambda f: f.roots != (0,))
    return [(hold(f.polynomial), f.multiplicity) for f in rest]


def product_of(bases: Sequence[tuple[Form, int]], extra: int = 0) -> Form:
    return multiply(raised(base, power + extra) for base, power in bases)
