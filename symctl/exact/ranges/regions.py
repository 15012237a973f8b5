"""Inequalities joined by and/or, as a value, and the test of whether two mean the same.

Rational inequalities in one parameter are always decided. With more parameters the test answers
yes only with a proof and no only with a witness, as the zero test does.
"""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from math import prod
from typing import Any

import sympy as sp
from sympy import Expr, S, Symbol
from sympy.core.symbol import Str

from symctl.exact.atoms import ordered, unfold
from symctl.exact.decisions.signs import sign, signs
from symctl.exact.enclosures.sample_points import sample_points
from symctl.exact.facts import SIGNS_OF, Condition, Facts, assuming, current
from symctl.exact.fields.normal_form import factors
from symctl.exact.fields.rewrite import is_real
from symctl.exact.ranges.intervals import (
    NOTHING,
    Interval,
    RealSet,
    UnsolvedError,
    allowed_values,
    solve_inequalities,
)

Point = Mapping[Symbol, Expr]
_MOST_PATTERNS = 3**9
_MOST_TO_REFUTE = 300
_LINES = 24
_VALUES = [sp.Rational(n, 2) for n in (2, 4, -2, 0, 6, 1, -4, -1, 20, -20)]
_RELATION_OF = {1: ">", 0: "=", -1: "<"}


class Region(sp.Basic):
    """Alternatives, each a tuple of chains such as (0, "<", K, "<", 6) that hold together."""

    @classmethod
    def of(cls, alternatives: Iterable[Iterable[Sequence[Any] | Condition]]) -> Region:
        def chain(items: Sequence[Any] | Condition) -> sp.Tuple:
            if isinstance(items, Condition):
                items = (items.left, items.relation, items.right)
            return sp.Tuple(*(Str(item) if isinstance(item, str) else item for item in items))

        return cls(*(sp.Tuple(*map(chain, chains)) for chains in alternatives))

    @classmethod
    def from_set(cls, values: RealSet, x: Symbol) -> Region:
        if values.edges and all(values.inside[::2]):
            return cls.of([[(x, "!=", edge) for edge in values.edges]])
        return cls.of(_chains(interval, x) for interval in values.intervals())

    @property
    def alternatives(self) -> list[list[Condition]]:
        return [
            [
                Condition(c[n], c[n + 1].name, c[n + 2])
                for c in chains
                for n in range(0, len(c) - 1, 2)
            ]
            for chains in self.args
        ]

    @property
    def conditions(self) -> list[Condition]:
        return [condition for conditions in self.alternatives for condition in conditions]

    def as_set(self, x: Symbol) -> RealSet:
        """Raises UnsolvedError unless the inequalities are rational in x alone."""
        found = NOTHING
        for conditions in self.alternatives:
            found |= solve_inequalities(conditions, x)
        return found

    def as_boolean(self) -> Any:
        def relation(c: Condition) -> Any:
            operator = "==" if c.relation == "=" else c.relation
            return sp.Rel(c.left, c.right, operator, evaluate=False)

        return sp.Or(*(sp.And(*map(relation, conditions)) for conditions in self.alternatives))

    def holds_at(self, point: Point) -> bool | None:
        outcomes = [[_holds_at(c, point) for c in conditions] for conditions in self.alternatives]
        if any(all(found) for found in outcomes):
            return True
        return False if all(False in found for found in outcomes) else None


ALWAYS, NEVER = Region.of([[]]), Region.of([])


def _chains(interval: Interval, x: Symbol) -> list[tuple[Any, ...]]:
    low, high = interval.low, interval.high
    above, below = ("<=" if closed else "<" for closed in (interval.has_low, interval.has_high))
    if low is None:
        return [] if high is None else [(x, below, high)]
    if high is None:
        return [(x, above.replace("<", ">"), low)]
    return [(x, "=", low) if low == high else (low, above, x, below, high)]


def _holds_at(condition: Condition, point: Point) -> bool | None:
    value = unfold(condition.difference).xreplace(dict(point))
    if value.has(S.ComplexInfinity, S.NaN):
        return False
    found = sign(value)
    return None if found is None else found in condition.signs


def solved_together(first: Region, second: Region) -> tuple[Symbol, RealSet, RealSet] | None:
    """Both as sets within what the facts allow, if they are rational in one parameter."""
    x, *others = ordered(first.free_symbols | second.free_symbols) or [sp.Dummy()]
    linked = [c.difference.free_symbols for c in current().known if c.difference.has(x)]
    if others or any(symbols != {x} for symbols in linked):
        return None
    try:
        allowed = allowed_values(x)
        return x, first.as_set(x) & allowed, second.as_set(x) & allowed
    except UnsolvedError:
        return None


def same_region(first: Region, second: Region) -> bool | None:
    """Whether the two hold at the same values, among those that the facts allow."""
    if first == second:
        return True
    if solved := solved_together(first, second):
        return not solved[1] ^ solved[2]
    if _agree_by_signs(_without_bars(first), _without_bars(second)):
        return True
    return None if next(witnesses(first, second), None) is None else False


def _without_bars(region: Region) -> Region:
    """The same region with |u| < c as u < c and -u < c, and |u| > c as one or the other."""
    return Region.of(case for found in region.alternatives for case in _all_opened(found))


def _all_opened(conditions: Sequence[Condition]) -> list[list[Condition]]:
    return [[c for part in parts for c in part] for parts in product(*map(_opened, conditions))]


def _opened(condition: Condition) -> list[list[Condition]]:
    value = condition.difference
    if condition.relation in ("=", "!="):
        return [[condition]]
    for term in sp.Add.make_args(value):
        weight, bars = term.as_coeff_Mul()
        if isinstance(bars, sp.Abs) and is_real(bars.args[0]):
            both = [
                Condition(value - term + side * weight * bars.args[0], condition.relation, S.Zero)
                for side in (1, -1)
            ]
            if bool(weight < 0) == (1 in condition.signs):
                return _all_opened(both)
            return [case for one in both for case in _opened(one)]
    return [[condition]]


def witnesses(first: Region, second: Region, lines: int = _LINES) -> Iterator[Point]:
    """Points that the facts allow, at which one of the two holds and the other does not.

    With several parameters, the search solves exactly along `lines` lines in each direction.
    """
    if solved := solved_together(first, second):
        x, one, other = solved
        yield from ({} if x.is_Dummy else {x: point} for point in (one ^ other).points())
        return
    facts = Region.of([current().known])
    for point in _candidates(first, second, facts, lines):
        if facts.holds_at(point) and {first.holds_at(point), second.holds_at(point)} == {
            True,
            False,
        }:
            yield point


def _candidates(first: Region, second: Region, facts: Region, lines: int) -> Iterator[Point]:
    """Plain points, then exact solutions along lines, which also meet the boundaries."""
    symbols = ordered(first.free_symbols | second.free_symbols | facts.free_symbols)
    generator = random.Random(0)
    bases = [*sample_points(symbols)]
    bases += [{x: generator.choice(_VALUES) for x in symbols} for _ in range(_LINES)]
    yield from ({x: base[x] for x in symbols} for base in bases)
    for base, x in product(bases[:lines], symbols):
        rest = {other: base[other] for other in symbols if other != x}
        try:
            with assuming(Facts()):
                one, other = (unfold(r).xreplace(rest).as_set(x) for r in (first, second))
                points = (one ^ other).points()
        except (UnsolvedError, ZeroDivisionError):
            continue
        yield from ({**rest, x: point} for point in points)


def _agree_by_signs(first: Region, second: Region) -> bool:
    """Whether every pattern of signs of the factors that tells the two apart is impossible."""
    values = {c.difference for c in first.conditions + second.conditions}
    if any(value.has(sp.oo, -sp.oo) for value in values):
        return False
    factored = {value: factors(unfold(value)) for value in values}
    pieces = ordered({piece for _, found in factored.values() for piece, _ in found})
    choices = [sorted(signs(piece)) for piece in pieces]
    if not all(map(is_real, pieces)) or prod(map(len, choices)) > _MOST_PATTERNS:
        return False

    def holds(condition: Condition, pattern: Mapping[Expr, int]) -> bool:
        constant, found = factored[condition.difference]
        if any(power < 0 and pattern[piece] == 0 for piece, power in found):
            return False
        direction = int(sp.sign(constant)) * prod(pattern[p] ** abs(n) for p, n in found)
        return direction in condition.signs

    both, apart = (first.alternatives, second.alternatives), []
    for pattern in (dict(zip(pieces, found, strict=True)) for found in product(*choices)):
        one, other = (any(all(holds(c, pattern) for c in cs) for cs in region) for region in both)
        apart += [pattern] * (one != other)
    return len(apart) <= _MOST_TO_REFUTE and all(
        impossible([Condition(piece, _RELATION_OF[s], S.Zero) for piece, s in pattern.items()])
        for pattern in apart
    )


def impossible(conditions: Sequence[Condition]) -> bool:
    """True only with a proof that the conditions cannot hold together with the facts."""
    known = current().known
    for equation in (c for c in conditions if c.relation == "="):
        for x in ordered(equation.difference.free_symbols):
            slope = equation.difference.diff(x)
            if slope.is_Rational and slope != 0:
                swap = {x: sp.expand(x - equation.difference / slope)}
                rest = [c for c in (*conditions, *known) if c is not equation]
                rest = [Condition(c.difference.xreplace(swap), c.relation, S.Zero) for c in rest]
                if not any(c.left.has(S.ComplexInfinity, S.NaN) for c in rest):
                    with assuming(Facts()):
                        return impossible(rest)
    for condition in conditions:
        others = [c for c in conditions if c is not condition and c.relation != "="]
        with assuming(Facts([*known, *(c for c in others if c.difference.free_symbols)])):
            if not signs(condition.difference) & SIGNS_OF[condition.relation]:
                return True
    return False
