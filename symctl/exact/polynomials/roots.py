"""The roots of a polynomial, one irreducible factor at a time.

A root is a rational, a surd, or a `Root` that will be shown by name. Cardano's and Ferrari's
formulas are never used: they are exact, but nobody can read them.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations

import sympy as sp
from sympy import Expr, I, S

from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.atoms import Root, ordered
from symctl.exact.conditions import parameters, require, require_nonzero
from symctl.exact.cost_limits import check_factorable
from symctl.exact.decisions.signs import sign, signs
from symctl.exact.enclosures.balls import enclose, real_sign
from symctl.exact.enclosures.decimals import midpoint
from symctl.exact.enclosures.sample_points import generic_point, sample_points
from symctl.exact.fields.normal_form import expanded, factors
from symctl.exact.fields.rewrite import conjugate, is_real, rewrite
from symctl.exact.polynomials.polynomial import Polynomial

_Y = sp.Dummy("y")
_SHORT = 24  # the largest size at which a nested surd reads better than a name


@dataclass(frozen=True)
class Factor:
    """A monic factor, how often it occurs, and its roots.

    `pairs` lists the roots that are known to be complex conjugates, the upper one first.
    """

    polynomial: Polynomial
    multiplicity: int
    roots: tuple[Expr, ...]
    pairs: tuple[tuple[Expr, Expr], ...] = ()

    @property
    def singles(self) -> tuple[Expr, ...]:
        """The roots that are in no pair."""
        paired = {root for pair in self.pairs for root in pair}
        return tuple(root for root in self.roots if root not in paired)

    @property
    def is_named(self) -> bool:
        return isinstance(self.roots[0], Root)


def factorise(
    polynomial: Polynomial, real_pairs: bool = False, extension: Iterable[Expr] = ()
) -> list[Factor]:
    """The factors of a polynomial, rightmost roots first.

    Records the conditions under which the roots differ. With `real_pairs`, a quadratic whose
    roots may or may not be real is taken to have a complex pair, and that is recorded too.
    Named roots are of factors irreducible over the coefficients and the values in `extension`.
    """
    real = polynomial.is_real
    found = [
        _solved(piece, count, real, real_pairs)
        for irreducible, count in polynomial.factor(extension)
        for piece in _split_further(irreducible)
    ]
    found = _in_order(_merged(found))
    if parameters(polynomial.expr):
        _require_distinct(found)
    return found


def roots_of(polynomial: Polynomial) -> list[Expr]:
    """Every root, repeated by its multiplicity."""
    return [r for f in factorise(polynomial) for r in f.roots for _ in range(f.multiplicity)]


def _merged(found: list[Factor]) -> list[Factor]:
    merged: dict[Polynomial, Factor] = {}
    for factor in found:
        before = merged.get(factor.polynomial)
        count = factor.multiplicity + (before.multiplicity if before else 0)
        merged[factor.polynomial] = Factor(factor.polynomial, count, factor.roots, factor.pairs)
    return list(merged.values())


def _split_further(polynomial: Polynomial) -> list[Polynomial]:
    """Split x^4 + b x^2 + c into real quadratics, where the square roots in them are short."""
    if polynomial.degree != 4:
        return [polynomial]
    _, odd, b, other_odd, c = polynomial.coefficients
    if odd != 0 or other_odd != 0:
        return [polynomial]
    if not (b.is_Rational and c.is_Rational):
        return _split_scaled(polynomial)
    if b**2 > 4 * c:
        middle = [(S.Zero, (b + side * sp.sqrt(b**2 - 4 * c)) / 2) for side in (1, -1)]
    else:
        middle = [(side * square_root(2 * sp.sqrt(c) - b), sp.sqrt(c)) for side in (1, -1)]
    if any(size(p) + size(q) > _SHORT for p, q in middle):
        return [polynomial]
    return [Polynomial.from_coefficients((1, p, q), polynomial.x) for p, q in middle]


def _split_scaled(polynomial: Polynomial) -> list[Polynomial]:
    """x^4 + a^4 splits as x^4 + 1 does, with the roots scaled by a."""
    _, _, b, _, c = polynomial.coefficients
    number, pieces = factors(c)
    if not parameters(c) or any(count % 4 for _, count in pieces):
        return [polynomial]
    scale = sp.Mul(*(piece ** (count // 4) for piece, count in pieces))
    middle = tidy(b / scale**2)
    if not middle.is_Rational or not number.is_Rational:
        return [polynomial]
    plain = Polynomial.from_coefficients((1, 0, middle, 0, number), polynomial.x)
    return [
        Polynomial.from_coefficients([a * scale**n for n, a in enumerate(p.coefficients)], p.x)
        for p in _split_further(plain)
    ]


def _solved(polynomial: Polynomial, count: int, real: bool, real_pairs: bool) -> Factor:
    if polynomial.degree == 1:
        return Factor(polynomial, count, (tidy(-polynomial.coefficients[1]),))
    if polynomial.degree == 2:
        return _quadratic(polynomial, count, real and polynomial.is_real, real_pairs)
    roots = [Root.of(polynomial.coefficients, n) for n in range(polynomial.degree)]
    mirrors = {root: conjugate(root) for root in roots}
    pairs = [(r, m) for r, m in mirrors.items() if isinstance(m, Root) and m.index < r.index]
    singles = [r for r in roots if not any(r in pair for pair in pairs)]
    if not parameters(polynomial.expr):
        singles, pairs = singles[::-1], pairs[::-1]
    listed = (*singles, *(root for pair in pairs for root in pair))
    return Factor(polynomial, count, listed, tuple(pairs) if real else ())


def _quadratic(polynomial: Polynomial, count: int, real: bool, real_pairs: bool) -> Factor:
    _, b, c = polynomial.coefficients
    centre, discriminant = tidy(-b / 2), tidy(b**2 / 4 - c)
    if real and _oscillates(discriminant, real_pairs):
        spread = I * half_spread(-discriminant)
        pair = (centre + spread, centre - spread)
        return Factor(polynomial, count, pair, (pair,))
    spread = half_spread(discriminant)
    return Factor(polynomial, count, (centre + spread, centre - spread))


def _oscillates(discriminant: Expr, real_pairs: bool) -> bool:
    found = signs(discriminant)
    if found <= {0, -1} or found <= {0, 1} or not real_pairs:
        return found <= {0, -1}
    # Physical parameters are mostly positive: s^2 - a has real roots, s^2 + a s + b may not.
    points = sample_points(discriminant.free_symbols)
    trials = [{x: abs(value) for x, value in point.items()} for point in points]
    terms = sp.Add.make_args(expanded(discriminant))
    if all(real_sign(term, point) == 1 for point in trials for term in terms):
        return False
    require(discriminant, "<")
    return True


def half_spread(square: Expr) -> Expr:
    """One of the two square roots, the one with no absolute value in it: w for w^2."""
    exact = _root_in_field(square)
    if exact is not None:
        return exact
    if not square.free_symbols:
        return square_root(square)
    constant, pieces = factors(square)
    outside = sp.Mul(*(piece ** (n // 2) for piece, n in pieces))
    inside = sp.sign(constant) * sp.Mul(*(piece for piece, n in pieces if n % 2))
    halves = sp.Mul(*(piece for piece, n in pieces if n % 2 and n < 0))
    if halves != 1 and signs(halves) == {1}:  # sqrt(k/m) rather than sqrt(k m)/m
        outside, inside = outside * halves, inside / halves**2
    inside = inside if inside.is_Mul and halves != 1 else expanded(inside)
    return sp.sqrt(abs(constant)) * outside * sp.sqrt(inside)


def _root_in_field(square: Expr) -> Expr | None:
    if square.is_Rational:
        check_factorable(square.p * square.q)
        return sp.sqrt(square)
    sines = [sp.sin(cosine.args[0]) for cosine in ordered(rewrite(square).atoms(sp.cos))]
    halves = [sp.exp(power.exp / 2) for power in ordered(rewrite(square).atoms(sp.exp))]
    pieces = Polynomial((S.One, S.Zero, -square), _Y).factor([*sines, *halves])
    if pieces[0][0].degree != 1:
        return None
    root = pieces[0][0].coefficients[1]
    point = dict.fromkeys(root.free_symbols, sp.Rational(1, 3))
    negative = sign(root) == -1 or (sign(root) is None and real_sign(root, point) == -1)
    return tidy(-root) if negative else root


def square_root(value: Expr) -> Expr:
    """The principal square root, denested where that is possible."""
    value = tidy(value)
    if value.is_Rational:
        check_factorable(value.p * value.q)
        return sp.sqrt(value)
    exact = _root_in_field(value)
    if exact is not None and is_real(exact):
        return exact if signs(exact) <= {0, 1} else sp.Abs(exact, evaluate=False)
    if exact is not None and not value.free_symbols:
        leaning = real_sign(exact) or real_sign(-I * exact)
        return tidy(-exact) if leaning == -1 else exact
    return _denested(value) or rewrite(sp.Pow(value, S.Half, evaluate=False))


def _denested(value: Expr) -> Expr | None:
    """sqrt(a + b) = sqrt((a + d)/2) +- sqrt((a - d)/2), when d = sqrt(a^2 - b^2) is rational."""
    a, b = value.as_coeff_Add()
    square = b**2
    if value.free_symbols or not square.is_Rational:
        return None
    d = sp.sqrt(a**2 - square)
    if not d.is_Rational or (square > 0 and a <= 0):
        return None
    side = real_sign(b) or real_sign(-I * b) or 1
    return sp.sqrt((a + d) / 2) + side * sp.sqrt((a - d) / 2)


def _in_order(found: list[Factor]) -> list[Factor]:
    def place(factor: Factor) -> tuple[object, ...]:
        root = factor.roots[0]
        group = (factor.is_named, bool(factor.pairs), bool(root.free_symbols))
        ball = enclose(root, {} if root.free_symbols else generic_point(()))
        if not ball.is_finite():
            return (*group, 0, 0, size(root), str(root))
        return (*group, -midpoint(ball.real), -midpoint(ball.imag), 0, "")

    return sorted(found, key=place)


def _require_distinct(found: list[Factor]) -> None:
    for factor in found:
        if factor.polynomial.degree > 1 and parameters(factor.polynomial.expr):
            spread = factor.roots[0] - factor.roots[1]
            require_nonzero(factor.polynomial.discriminant() if factor.is_named else spread)
    for first, second in combinations(found, 2):
        if parameters(first.polynomial.expr) or parameters(second.polynomial.expr):
            low, high = sorted((first, second), key=lambda f: f.polynomial.degree)
            if low.is_named or high.is_named:
                require_nonzero(high.polynomial(low.roots[0]))
            else:
                for root in low.roots:
                    for other in high.roots:
                        require_nonzero(root - other)
