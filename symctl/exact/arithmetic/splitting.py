"""Proving that some numbers are the roots of a polynomial, without a field that holds them all.

The numbers are roots of a rational polynomial F. If the given polynomial divides F, then its
roots are among those of F. Enclosures bound the multiplicity of each of those from above, and
if the bounds add up to the degree they are the multiplicities.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import flint
from flint import acb_poly, fmpq_mat, fmpq_poly
from sympy import Expr

from symctl.exact.arithmetic.field import Field
from symctl.exact.arithmetic.primitive import primitive_element
from symctl.exact.atoms import Root
from symctl.exact.enclosures.balls import (
    PRECISIONS,
    enclose,
    excludes_zero,
    from_fmpq,
    root_balls,
    to_fmpq,
)
from symctl.exact.fields.number_field import field_holding


def are_the_roots(coefficients: Sequence[Expr], roots: Sequence[Expr]) -> bool:
    """True only with a proof that the monic polynomial has these roots, with multiplicity."""
    if len(coefficients) != len(roots) + 1 or any(c.free_symbols for c in coefficients):
        return False
    counts, multiple = Counter(roots), fmpq_poly([1])
    for root, count in counts.items():
        own = _rational_polynomial(root)
        if own is None:
            return False
        multiple *= own**count // multiple.gcd(own**count)
    return _divides(coefficients, multiple) and any(
        _bounds_agree(coefficients, multiple, counts, prec) for prec in PRECISIONS
    )


def _rational_polynomial(value: Expr) -> fmpq_poly | None:
    if isinstance(value, Root) and all(c.is_Rational for c in value.coefficients):
        return fmpq_poly([to_fmpq(c) for c in reversed(value.coefficients)])
    field = primitive_element([value])
    if field is None:
        return None
    own, degree = field.polynomial(value), field.degree
    products = [own.left_shift(n) % field.modulus for n in range(degree)]
    return fmpq_mat([[product[n] for n in range(degree)] for product in products]).minpoly()


def _divides(coefficients: Sequence[Expr], multiple: fmpq_poly) -> bool:
    field = field_holding(coefficients) or Field(coefficients)
    lower = field.elements(coefficients[1:])
    rest = field.elements(map(from_fmpq, reversed(multiple.coeffs())))
    while len(rest) > len(lower):
        leading = rest.pop(0)
        rest[: len(lower)] = [a - leading * b for a, b in zip(rest, lower, strict=False)]
    return coefficients[0] == 1 and all(map(field.is_zero, rest))


def _bounds_agree(
    coefficients: Sequence[Expr], multiple: fmpq_poly, counts: Counter[Expr], prec: int
) -> bool:
    with flint.ctx.workprec(prec):
        candidates = [ball for ball, _ in root_balls(multiple)]
        claimed = [0] * len(candidates)
        for root, count in counts.items():
            ball = enclose(root, prec=prec)
            places = [n for n, candidate in enumerate(candidates) if candidate.overlaps(ball)]
            if len(places) != 1:
                return False
            claimed[places[0]] += count
        derivatives = [acb_poly([enclose(c, prec=prec) for c in reversed(coefficients)])]
        while len(derivatives) <= max(claimed, default=0):
            derivatives.append(derivatives[-1].derivative())
        pairs = zip(candidates, claimed, strict=True)
        return all(excludes_zero(derivatives[count](ball)) for ball, count in pairs)
