"""Forms of a value that do not depend on how it was written: expanded, or in factors."""

from __future__ import annotations

import sympy as sp
from sympy import Expr, S

from symctl.exact.enclosures.balls import from_fmpq
from symctl.exact.facts import remembered
from symctl.exact.fields.generators import Generators, generators_for
from symctl.exact.fields.rewrite import rewrite
from symctl.exact.fields.tower import Element


def in_field(value: Expr) -> tuple[Generators, Element]:
    if value.has(S.ComplexInfinity, S.NaN):
        raise ZeroDivisionError("division by zero")
    rewritten = rewrite(value)
    generators = generators_for([rewritten])
    return generators, generators.element(rewritten)


@remembered
def expanded(value: Expr) -> Expr:
    """A sum of terms over one expanded denominator: equal values give the same expression."""
    if value.is_Atom:
        return value
    generators, element = in_field(value)
    if not value.free_symbols:
        element = element.rationalised()
    above = generators.polynomial_value(element.numerator)
    below = generators.polynomial_value(element.denominator)
    return sp.Add(*(term / below for term in sp.Add.make_args(above)))


@remembered
def factors(value: Expr) -> tuple[Expr, list[tuple[Expr, int]]]:
    """A rational, and irreducible polynomials in the generators with their (signed) powers."""
    generators, element = in_field(value)
    if not element:
        return S.Zero, []
    constant, found = S.One, []
    for polynomial, direction in ((element.numerator, 1), (element.denominator, -1)):
        scale, pieces = polynomial.factor()
        constant *= from_fmpq(scale) ** direction
        found += [(generators.polynomial_value(p), int(n) * direction) for p, n in pieces]
    return constant, found


def terms_with_roots(exponent: Expr) -> tuple[Expr, ...]:
    """e^(p + q) must be e^p e^q, so no root is written in terms of the others."""
    rewritten = rewrite(exponent)
    generators = generators_for([rewritten], related=False)
    element = generators.element(rewritten).rationalised()
    above, below = map(generators.polynomial_value, (element.numerator, element.denominator))
    return tuple(term / below for term in sp.Add.make_args(above))
