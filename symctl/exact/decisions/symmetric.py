"""Sums over all the roots of a polynomial, found without building its splitting field.

That field has degree up to n!. But a sum with the same terms for every root needs only the
power sums of the roots, and those come straight from the coefficients.
"""

from __future__ import annotations

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.atoms import Root, ordered
from symctl.exact.facts import Role, current
from symctl.exact.fields import dense
from symctl.exact.fields.generators import Generators, NotRationalError, generators_for
from symctl.exact.fields.rewrite import rewrite
from symctl.exact.fields.tower import Element


def sum_over_roots(value: Expr) -> Expr | None:
    """The value with the roots summed away, or None if it is not such a sum."""
    rewritten = rewrite(value)
    generators = generators_for([rewritten], related=False)
    terms = [generators.element(term).rationalised() for term in sp.Add.make_args(rewritten)]
    total = _trace(generators, sum(terms[1:], terms[0]))
    return None if total is None else generators.value(total)


def _families(generators: Generators) -> list[list[Root]]:
    families: dict[tuple[Expr, ...], list[Root]] = {}
    for root in ordered(a for a in generators.images if isinstance(a, Root)):
        families.setdefault(root.coefficients, []).append(root)
    return [roots for roots in families.values() if len(roots) == roots[0].degree]


def _trace(generators: Generators, element: Element) -> Element | None:
    tower = generators.tower
    numerator = tower.element(element.numerator)
    for roots in _families(generators):
        indices = [tower.bound_in(generators.images[root].numerator)[:1] for root in roots]
        if not all(indices):
            return None
        first, *others = (index for (index,) in indices)
        if {first, *others} & set(tower.bound_in(element.denominator)):
            return None
        weights = tower.to_dense(numerator.numerator, first)[:-1]
        sums = dense.power_sums(tower.to_dense(tower.relations[first], first))
        for power, weight in enumerate(reversed(weights), 1):
            total = sum(
                (tower.generators[i] ** power for i in others), tower.generators[first] ** power
            )
            numerator += weight * (sums[power] - tower.element(total))
        if {first, *others} & set(tower.bound_in(numerator.numerator)):
            return None
    return numerator * tower.element(element.denominator).flipped()


def vanishes_by_symmetry(value: Expr) -> bool:
    """Whether a sum over roots is proved zero. Fractions in a variable go by their series."""
    # A cubic's splitting field is small, unless it is built over a sine and its cosine.
    cheap = 2 if value.has(sp.sin) else 3
    if not any(root.degree > cheap for root in value.atoms(Root)):
        return False
    roles = current().roles
    variables = [x for x in ordered(value.free_symbols) if roles.get(x) is Role.VARIABLE]
    if not variables:
        return sum_over_roots(value) == 0
    return _series_vanishes(rewrite(value), variables[0])


def _series_vanishes(value: Expr, x: Symbol) -> bool:
    """A rational function with n poles is zero if its series at infinity is, down to x^-n."""
    generators = generators_for([value], related=False)
    tower = generators.tower
    try:
        index = generators.index_of_variable(x)
    except NotRationalError:
        return False
    fractions = []
    for term in sp.Add.make_args(value):
        element = generators.element(term)
        if element:
            fractions.append(
                (
                    tower.to_dense(element.numerator, index),
                    tower.to_dense(element.denominator, index),
                )
            )
    poles = sum(len(below) - 1 for _, below in fractions)
    totals: dict[int, Element] = {}
    for above, below in fractions:
        top = len(above) - len(below)
        for n, term in enumerate(dense.series(above, below, top + poles + 1)):
            totals[top - n] = term + totals.get(top - n, 0)
    return all(
        (trace := _trace(generators, total)) is not None and not trace for total in totals.values()
    )
