"""The part of a fraction that belongs to one factor of its denominator, found without its roots."""

from __future__ import annotations

from collections import defaultdict

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.exact.arithmetic.field import Field
from symctl.exact.atoms import roots_in, unfold
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.fields import dense
from symctl.exact.fields.generators import NotRationalError
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.notation import boxes
from symctl.trace.relations import EQUAL, Relation, equal


def numerator_over(top: Polynomial, block: Polynomial, others: Polynomial) -> Polynomial:
    """The numerator over `block` in the partial fractions of top/(block · others)."""
    field = Field((*block.coefficients, *others.coefficients))
    rest, modulus = (field.elements(p.coefficients) for p in (others % block, block))
    inverse = dense.invert(rest, modulus)
    assert inverse is not None  # the two share no factor
    return top * Polynomial.from_coefficients(field.values(inverse), top.x) % block


def same_expansion(expansion: Expr, x: Symbol, times: Expr = S.One) -> Relation:
    """= between a fraction and this expansion of it, each term of which has the factor `times`.

    The roots of several polynomials generate a huge field, so each one's terms are added apart.
    """
    if len(_families(expansion)) < 2:
        return EQUAL

    def holds(left: Expr, right: Expr) -> bool | None:
        terms = [*sp.Add.make_args(left), *(-term for term in sp.Add.make_args(right))]
        return _vanishes([term / times for term in terms], x) or equal(left, right)

    return Relation(boxes.RELATIONS["="], holds)


def _families(value: Expr) -> frozenset[tuple[Expr, ...]]:
    return frozenset(root.coefficients for root in roots_in(unfold(value)))


def _vanishes(terms: list[Expr], x: Symbol) -> bool:
    """True only with a proof."""
    groups: dict[frozenset[tuple[Expr, ...]], list[Expr]] = defaultdict(list)
    for term in terms:
        groups[_families(term)].append(term)
    rest = sp.Add(*groups.pop(frozenset(), []))
    if any(len(families) > 1 for families in groups):
        return False
    try:
        function = RationalFunction.of(rest, x)
    except NotRationalError:
        return False
    shares = []
    for (family,), group in groups.items():
        shares.append(_principal_part(function, Polynomial(family, x)))
        if not proves_zero(sp.Add(shares[-1], *group)):
            return False
    return proves_zero(rest - sp.Add(*shares))


def _principal_part(F: RationalFunction, factor: Polynomial) -> Expr:
    block, others = Polynomial((S.One,), F.x), F.denominator
    while (others % factor).degree < 0:
        block, others = block * factor, others // factor
    return numerator_over(F.numerator, block, others).expr / block.expr if block.degree else S.Zero
