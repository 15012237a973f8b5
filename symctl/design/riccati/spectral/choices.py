"""The field of the stable factor, from all the ways to take one root out of each mirror pair.

Conjugation permutes these choices. So if θ is a combination of the factor's coefficients, then
M(x) = Π (x - θ_i) over the choices is rational, and so is N(x) = Σ a_i M(x)/(x - θ_i) for any
coefficient a, which gives a = N(θ)/M'(θ). Once scaled they have whole coefficients, which
enclosures determine exactly. No splitting field is built.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import lcm, prod

import flint
from flint import acb, acb_poly, fmpq_poly, fmpz_poly
from sympy import Expr

from symctl import limits
from symctl.errors import LimitError
from symctl.exact.arithmetic.primitive import Primitive
from symctl.exact.atoms import Root
from symctl.exact.enclosures.balls import enclose, from_fmpq
from symctl.exact.fields.number_field import Number, NumberField
from symctl.exact.polynomials.polynomial import Polynomial

_MOST_CHOICES = 512
_LARGEST_FIELD = 128
_PRECISIONS = tuple(256 * 2**n for n in range(11))


@dataclass(frozen=True)
class Mixed:
    """An irreducible factor with roots on both sides, which stands for its mirror image too."""

    polynomial: Polynomial
    multiplicity: int
    own_mirror: bool

    @property
    def pairs(self) -> int:
        return self.polynomial.degree // (2 if self.own_mirror else 1)


@dataclass(frozen=True)
class Generated:
    """θ is the sum of a1, ..., an and the data's α, each times its weight."""

    field: NumberField
    weights: tuple[int, ...]
    coefficients: list[Number]
    choices: int


class _ImpreciseError(Exception):
    """The enclosures are too wide at this precision."""


def generate(
    fixed: Polynomial, mixed: Sequence[Mixed], data: Primitive, discrete: bool
) -> Generated:
    """The stable factor: `fixed` times the stable half of each mixed factor."""
    count = 2 ** sum(factor.pairs for factor in mixed) * data.degree
    limits.enforce("the number of ways to choose half of the eigenvalues", count, _MOST_CHOICES)
    scale = _denominator(fixed, data) * prod(
        _scale(factor, data, discrete) ** factor.multiplicity for factor in mixed
    )
    for precision in _PRECISIONS:
        with flint.ctx.workprec(precision):
            try:
                return _interpolated(_rows(fixed, mixed, data, discrete), scale, data)
            except _ImpreciseError:
                continue
    raise LimitError("the numbers in the exact solution are too long to find")


def _denominator(p: Polynomial, data: Primitive) -> int:
    return lcm(*(int(data.polynomial(c).denom()) for c in p.coefficients))


def _scale(factor: Mixed, data: Primitive, discrete: bool) -> int:
    """A whole number that makes any product of roots, or of their images, an algebraic integer."""
    p = factor.polynomial
    if factor.own_mirror or not discrete:
        return _denominator(p, data)
    constant = data.polynomial(p.coefficients[-1])
    return _denominator(p, data) ** 2 * int(constant.xgcd(data.modulus)[1].denom())


def _rows(
    fixed: Polynomial, mixed: Sequence[Mixed], data: Primitive, discrete: bool
) -> list[list[acb]]:
    """a1, ..., an and α for each choice, under each conjugation of the data. Ours is first."""
    rows: list[list[acb]] = []
    for alpha in data.conjugates():
        products = [_conjugated(fixed, data, alpha)]
        for factor in mixed:
            for pair in _pairs(_conjugated(factor.polynomial, data, alpha), factor, discrete):
                if not rows:
                    pair = _stable_first(pair, discrete)
                pieces = [acb_poly([-root, 1]) ** factor.multiplicity for root in pair]
                products = [product * piece for product in products for piece in pieces]
        rows += [[*product.coeffs()[-2::-1], alpha] for product in products]
    return rows


def _conjugated(p: Polynomial, data: Primitive, alpha: acb) -> acb_poly:
    return acb_poly([acb_poly(data.polynomial(c))(alpha) for c in reversed(p.coefficients)])


def _pairs(p: acb_poly, factor: Mixed, discrete: bool) -> Iterator[tuple[acb, acb]]:
    precision = flint.ctx.prec
    try:
        roots = p.roots(tol=flint.arb(2) ** (-precision * 3 // 4), maxprec=2 * precision)
    except ValueError:
        raise _ImpreciseError from None
    while roots:
        root = roots.pop()
        image = 1 / root if discrete else -root
        if factor.own_mirror:
            others = [other for other in roots if not other.overlaps(image)]
            if len(others) != len(roots) - 1:
                raise _ImpreciseError
            roots = others
        yield root, image


def _stable_first(pair: tuple[acb, acb], discrete: bool) -> tuple[acb, acb]:
    gap = abs(pair[0]) - 1 if discrete else pair[0].real
    if gap.contains(0):
        raise _ImpreciseError
    return pair if gap < 0 else (pair[1], pair[0])


def _weightings(size: int, with_data: bool) -> Iterator[tuple[int, ...]]:
    """One coefficient will usually do; then two; and some Σ k^i a_i always does."""
    units = [tuple(int(i == j) for j in range(size)) for i in range(size - (not with_data))]
    yield from units[: size - 1]
    for k in (1, 2):
        yield from (tuple(a + k * b for a, b in zip(units[0], u, strict=True)) for u in units[1:])
    for k in range(2, 12):
        yield (*(k**i for i in range(size - 1)), k ** (size - 1) * with_data)


def _interpolated(rows: list[list[acb]], scale: int, data: Primitive) -> Generated:
    rows = [[scale * entry for entry in row] for row in rows]
    for weights in _weightings(len(rows[0]), data.degree > 1):
        nodes = [sum((w * a for w, a in zip(weights, row, strict=True)), acb(0)) for row in rows]
        if not any(nodes[0].overlaps(node) for node in nodes[1:]):
            break
    else:
        raise _ImpreciseError
    product, sums = _lagrange(nodes, rows)
    whole, numerators = _rounded(product), [_rounded(total) for total in sums]
    stretch = fmpq_poly([0, scale])
    field = _field(fmpq_poly(whole), nodes[0], scale)
    divisor = field.number(fmpq_poly(whole.derivative())(stretch) * scale).inverse()
    *coefficients, alpha = (field.number(fmpq_poly(n)(stretch)) * divisor for n in numerators)
    field.learn({value: _composed(p, alpha) for value, p in data.polynomials.items()})
    return Generated(field, weights, coefficients, len(rows) // data.degree)


def _lagrange(nodes: list[acb], rows: list[list[acb]]) -> tuple[acb_poly, list[acb_poly]]:
    """M, and N for each column, by halves so that nothing is divided."""
    if len(nodes) == 1:
        return acb_poly([-nodes[0], 1]), [acb_poly([entry]) for entry in rows[0]]
    half = len(nodes) // 2
    left, lefts = _lagrange(nodes[:half], rows[:half])
    right, rights = _lagrange(nodes[half:], rows[half:])
    return left * right, [a * right + b * left for a, b in zip(lefts, rights, strict=True)]


def _rounded(p: acb_poly) -> fmpz_poly:
    whole = [n for c in p.coeffs() if (n := c.unique_fmpz()) is not None]
    if len(whole) < len(p.coeffs()):
        raise _ImpreciseError
    return fmpz_poly(whole)


def _field(whole: fmpq_poly, node: acb, scale: int) -> NumberField:
    """Q(θ), where scale θ is the root `node` of `whole`."""
    factors = [f for f, _ in whole.factor()[1] if acb_poly(f)(node).contains(0)]
    if len(factors) != 1:
        raise _ImpreciseError
    limits.enforce("the degree of the exact solution", factors[0].degree(), _LARGEST_FIELD)
    modulus = factors[0](fmpq_poly([0, scale]))
    modulus /= modulus.leading_coefficient()
    coefficients = [from_fmpq(c) for c in reversed(modulus.coeffs())]
    roots = [Root.of(coefficients, index) for index in range(modulus.degree())]
    return NumberField(modulus, matching(roots, node / scale))


def matching(values: Sequence[Expr], ball: acb) -> Expr:
    """The one of some different values that lies in the ball."""
    for precision in _PRECISIONS:
        values = [value for value in values if enclose(value, prec=precision).overlaps(ball)]
        if len(values) == 1:
            return values[0]
        if precision > flint.ctx.prec:
            break
    raise _ImpreciseError


def _composed(p: fmpq_poly, number: Number) -> Number:
    total = number.field.number(fmpq_poly([]))
    for c in reversed(p.coeffs()):
        total = total * number + number.field.number(fmpq_poly([c]))
    return total
