"""Whether two angles with parameters are the same but for whole turns.

A sum of arctangents is the angle of a product of complex numbers. The sum is a whole number of
turns just when that product is real and positive, which needs no square roots to decide.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.exact.arithmetic.tidy import real_imaginary, tidy
from symctl.exact.atoms import ordered
from symctl.exact.decisions.signs import signs
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.enclosures.balls import enclose, excludes_zero, real_sign
from symctl.exact.enclosures.sample_points import sample_points
from symctl.exact.facts import Condition, current
from symctl.exact.fields.normal_form import expanded, factors
from symctl.exact.fields.rewrite import is_real
from symctl.exact.ranges.intervals import UnsolvedError, allowed_values, solve_inequalities

Point = dict[Symbol, Expr]
_MOST_COPIES = 64
_DECADES = [sp.Integer(10) ** n for n in sorted(range(-6, 7), key=abs)]


def same_angle(left: Expr, right: Expr) -> bool | None:
    """Whether they differ by whole turns, wherever both are defined. None if that is unknown."""
    gap = left - right
    if gap.has(S.Infinity, S.NegativeInfinity):
        return False
    half = sp.sin(gap / 2, evaluate=False)
    for point in sample_points(gap.free_symbols):
        if excludes_zero(enclose(half, point)) and is_defined(gap, point):
            return False
    try:
        return True if _whole_turns(gap) else None
    except ZeroDivisionError:
        return None


def is_defined(value: Expr, point: Point) -> bool:
    """An enclosure gives 0 for the angle of zero, which has none."""
    numbers = [angle.args for angle in value.atoms(sp.arg, sp.atan2)]
    return all(any(excludes_zero(enclose(part, point)) for part in parts) for parts in numbers)


def _arrow(angle: Expr) -> tuple[Expr, Expr] | None:
    """x and y such that this is the angle of x + jy."""
    if isinstance(angle, sp.arg):
        return real_imaginary(angle.args[0])
    if not isinstance(angle, (sp.atan, sp.atan2, sp.acot)) or not all(map(is_real, angle.args)):
        return None
    y, x = (*angle.args, S.One)[:2]
    return x, 1 / y if isinstance(angle, sp.acot) else y


def _whole_turns(gap: Expr) -> bool:
    arrows, rest = [], S.Zero
    for count, angle in _terms(gap):
        arrow = _arrow(angle) if count.is_Integer and abs(count) <= _MOST_COPIES else None
        if arrow is None:
            rest += count * angle
        else:
            arrows += [(arrow[0], sp.sign(count) * arrow[1])] * abs(int(count))
    if not is_real(rest):
        return False
    across, up = sp.cos(rest), sp.sin(rest)
    for x, y in arrows:
        across, up = expanded(across * x - up * y), expanded(across * y + up * x)
    if not proves_zero(up) or proves_zero(across):
        return False
    return is_nonnegative(across, [x**2 + y**2 for x, y in set(arrows)])


def _terms(angle: Expr) -> Iterator[tuple[Expr, Expr]]:
    for term in sp.Add.make_args(angle):
        count, body = term.as_coeff_Mul()
        if body.is_Add:
            yield from ((count * n, part) for n, part in _terms(body))
        else:
            yield count, body


def _open_factors(value: Expr) -> frozenset[Expr]:
    """Its sign is that of the product of these: -1, and factors whose signs are unknown."""
    constant, pieces = factors(value)
    found = {S.NegativeOne} if constant < 0 else set()
    for piece, count in pieces:
        known = signs(piece)
        if count % 2 and not known <= {0, 1}:
            found ^= {S.NegativeOne if known <= {0, -1} else piece}
        elif not is_real(piece):
            found ^= {sp.Dummy()}  # its square need not be positive, and nothing may cancel this
    return frozenset(found)


def is_nonnegative(value: Expr, squares: Sequence[Expr]) -> bool:
    """Prove it, helped by values known to be sums of squares, such as 1 - 2a cos w + a^2.

    This is elimination modulo 2 on the factors whose signs are unknown.
    """
    if signs(value) <= {0, 1}:
        return True
    left, rows = _open_factors(value), list(map(_open_factors, squares))
    while rows:
        row = rows.pop()
        if pivot := next(iter(ordered(row - {S.NegativeOne})), None):
            rows = [other ^ row if pivot in other else other for other in rows]
            left = left ^ row if pivot in left else left
    # With surds, factors are not unique, so a square may be there and not be seen.
    quotients = (tidy(value / square) for square in squares)
    return not left or any(signs(q) <= {0, 1} for q in quotients) or _never_negative(value)


def _never_negative(value: Expr) -> bool:
    if len(value.free_symbols) != 1:
        return False
    (x,) = value.free_symbols
    try:
        return not solve_inequalities([Condition(value, "<", S.Zero)], x) & allowed_values(x)
    except UnsolvedError:
        return False


def telling_points(value: Expr) -> Iterator[Point]:
    """Points that the facts allow, on each side of where an angle in the value may jump."""
    for base in sample_points(value.free_symbols)[:2]:
        for x in ordered(value.free_symbols):
            others = {symbol: number for symbol, number in base.items() if symbol != x}
            for number in (*_between_jumps(value, x, others), *_DECADES):
                point = {**base, x: number}
                facts = [c for c in current().known if c.difference.has(x)]
                allowed = all(real_sign(c.difference, point, 1) in c.signs - {0} for c in facts)
                if allowed and is_defined(value, point):
                    yield point


def _between_jumps(value: Expr, x: Symbol, others: Point) -> list[Expr]:
    edges = {S.Zero}
    for angle in value.atoms(sp.atan, sp.atan2, sp.acot, sp.arg, sp.Abs):
        for part in (p for a in angle.args for p in a.xreplace(others).as_numer_denom()):
            p = part.as_poly(x)
            if p is not None and p.degree() > 0 and (p.domain.is_ZZ or p.domain.is_QQ):
                edges |= {low for (low, _), _ in p.intervals(eps=sp.Rational(1, 10**6))}
    ends = sorted(edges)
    # Edges that nearly meet are one edge, perhaps rounded in one place and exact in another.
    middles = [(a + b) / 2 for a, b in pairwise(ends) if 100 * (b - a) > abs(a) + abs(b)]
    return [2 * ends[-1] + 1, *middles, 2 * ends[0] - 1]
