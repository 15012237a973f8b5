"""Sample points that satisfy the facts. They can refute an identity, never prove one."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.atoms import ordered
from symctl.exact.enclosures.balls import real_sign
from symctl.exact.facts import Condition, Role, current, remembered

_SMALL = [sp.Rational(p, q) for p, q in ((2, 1), (3, 1), (5, 1), (1, 2), (7, 1), (1, 3), (3, 2))]
_TRIES = 600
_COUNT = 6


def sample_points(symbols: Iterable[Symbol]) -> list[dict[Symbol, Expr]]:
    """A few rational points; the simplest come first, since they are shown as witnesses."""
    return _sample_points(frozenset(symbols))


def generic_point(symbols: Iterable[Symbol]) -> dict[Symbol, Expr] | None:
    """One point that is unlikely to be special in any way."""
    points = sample_points(symbols)
    return points[min(2, len(points) - 1)] if points else None


def mirrored_points(symbols: Iterable[Symbol]) -> Iterator[dict[Symbol, Expr]]:
    """The generic point with each parameter negated in turn, and then all, as the facts allow."""
    wanted = frozenset(symbols)
    base, conditions = generic_point(wanted) or {}, _conditions_on(wanted)
    parameters = ordered(wanted & base.keys() - current().roles.keys())
    for negated in (*([x] for x in parameters), *[parameters] * (len(parameters) > 1)):
        point = base | {x: -base[x] for x in negated}
        if _allow(conditions, point):
            yield point


def _allow(conditions: list[Condition], point: dict[Symbol, Expr]) -> bool:
    return all(real_sign(c.difference, point, 1) in c.signs - {0} for c in conditions)


@remembered
def _sample_points(wanted: frozenset[Symbol]) -> list[dict[Symbol, Expr]]:
    if not wanted:
        return [{}]
    conditions = _conditions_on(wanted)
    symbols = ordered(wanted.union(*(c.difference.free_symbols for c in conditions)))
    landmarks = [side for c in conditions for side in (c.left, c.right) if side.is_Rational]
    generator = random.Random(0)
    points: list[dict[Symbol, Expr]] = []
    for attempt in range(_TRIES):
        style = len(points) if attempt < 3 * _COUNT else 3 + attempt % 3
        point = {
            symbol: _draw(generator, symbol, style, position + attempt, landmarks)
            for position, symbol in enumerate(symbols)
        }
        if _allow(conditions, point):
            points.append(point)
            if len(points) == _COUNT:
                break
    return points


def _conditions_on(symbols: frozenset[Symbol]) -> list[Condition]:
    """The facts that are linked to these symbols, directly or through other facts."""
    known = [c for c in current().known if c.relation != "="]
    while True:
        linked = [c for c in known if c.difference.free_symbols & symbols]
        reached = symbols.union(*(c.difference.free_symbols for c in linked))
        if reached == symbols:
            return linked
        symbols = reached


def _draw(
    generator: random.Random, symbol: Symbol, style: int, turn: int, landmarks: list[Expr]
) -> Expr:
    role = current().roles.get(symbol)
    if current().is_index(symbol):
        return sp.Integer(style + 1)
    if style < 2:
        return _SMALL[turn % len(_SMALL)]
    size = sp.Rational(generator.randint(11, 197), 101)
    if role is Role.VARIABLE:
        return size + 7  # transforms are compared where they converge: far to the right
    if style == 2 or role is Role.TIME:
        return size
    sign = generator.choice((-1, 1))
    if style == 3:
        return sign * size
    scale = sp.Integer(10) ** generator.randint(-3, 3)
    if style == 5 and landmarks:
        return generator.choice(landmarks) + sign * size * scale
    return sign * size * scale
