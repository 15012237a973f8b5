"""Solving the conditions of a stability test, each of which is that some value is positive."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.display.room import Order, Room
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.atoms import ordered
from symctl.exact.conditions import balanced, parameters
from symctl.exact.decisions.signs import sign, signs
from symctl.exact.facts import Condition, Facts, assuming, current
from symctl.exact.fields.normal_form import factors
from symctl.exact.ranges.intervals import (
    EVERYTHING,
    RealSet,
    UnsolvedError,
    allowed_values,
    solve_inequalities,
)
from symctl.exact.ranges.regions import ALWAYS, NEVER, Point, Region
from symctl.notation import boxes
from symctl.notation.forms.basic import Form, hold
from symctl.notation.forms.calculus import at
from symctl.notation.forms.statements import Chain
from symctl.steps.sign_table import name_edges
from symctl.trace.relations import Relation
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer

_SIMPLE = 10  # a limit on cost: no larger condition is used to find the signs of others
_WORDS = {ALWAYS: "every value", NEVER: "no value"}
_TRIALS = [S(n) / 4 for n in (-8, -4, -2, -1, 0, 1, 2, 3, 4, 8, 12, 40)]
_MOST_TRIALS = 12  # a limit on cost


@dataclass(frozen=True)
class Range:
    region: Region
    ends: tuple[Expr, ...] = ()
    """The values of the gain at which stability is lost."""


def positive(value: Expr) -> Condition:
    return Condition(value, ">", S.Zero)


def _stated(value: Expr) -> Form:
    return Chain((hold(value), hold(0)), (">",))


def _claim_alike(t: Tracer, first: Region, second: Region, points: Sequence[Point]) -> Claim:
    """By substitution, that at each point both regions hold or neither does."""

    def alike(*regions: Region) -> bool:
        return all({r.holds_at(point) for r in regions} != {True, False} for point in points)

    return t.claim([first, second], [Relation(boxes.RELATIONS["="], alike)])


def simple_points(symbols: Iterable[Symbol]) -> Iterator[Point]:
    """Simple values of the parameters, among those that the facts allow."""
    allowed, generator = Region.of([current().known]), random.Random(0)
    every = ordered({*symbols, *allowed.free_symbols})
    drawn = dict.fromkeys(tuple(generator.choice(_TRIALS) for _ in every) for _ in range(150))
    return filter(allowed.holds_at, (dict(zip(every, values, strict=True)) for values in drawn))


def solve_conditions(t: Tracer, values: Sequence[Expr], gain: Symbol | None, known: Facts) -> Range:
    """Where all the values are positive. `known` is free of the table's own divisors."""
    t.step("stability.range", "Solve the conditions.")
    with assuming(known.copy()):
        for value in values:
            if 1 not in signs(value):
                if value == 0:
                    t.say("A value that must be positive is zero, whatever the parameters are.")
                else:
                    t.say("One of the values that must be positive never is:")
                    t.compare(value, "<=", 0)
                return Range(NEVER)
        open_ones = [value for value in dict.fromkeys(values) if sign(value) != 1]
        if not open_ones:
            t.say("Every one of these values is positive, whatever the parameters are.")
            return Range(ALWAYS)
        if gain is not None and all(parameters(value) == {gain} for value in open_ones):
            try:
                return _in_one(t, open_ones, gain)
            except UnsolvedError:
                pass
        return _in_several(t, open_ones, gain)


def _in_one(t: Tracer, values: Sequence[Expr], gain: Symbol) -> Range:
    values = sorted(values, key=size)
    sets = [solve_inequalities([positive(value)], gain) for value in values]
    allowed, stable = allowed_values(gain), EVERYTHING
    t.say("Each narrows what the ones before it leave." if values[1:] else "")
    if any(tidy(value.diff(gain)).has(gain) for value in values):
        t.say(
            "A value can change sign only where its numerator or its denominator is zero, so one "
            "test between each two such points settles it."
        )
    lines = []
    for value, found in zip(values, sets, strict=True):
        before, stable = stable, stable & found
        name_edges(t, stable.edges, gain)
        left = _narrowed(t, value, gain, before, stable)
        long = len(values) > Order.ONE_BY_ONE and not Room.LINE.holds(value)
        lines.append(["one too long to print" if long else _stated(value), left])
        if not stable:
            break
    t.table(["condition", "leaves"], lines)
    region = Region.from_set(stable & allowed, gain)
    if stable & ~allowed:
        stated = Region.from_set(stable, gain)
        _claim_alike(t, stated, region, [{gain: point} for point in allowed.points()])
        t.say("With what is assumed, that leaves {region}.", region=_WORDS.get(region, region))
    return Range(region, tuple(e for e in (stable & allowed).edges if e in stable.edges))


def _narrowed(t: Tracer, value: Expr, gain: Symbol, before: RealSet, after: RealSet) -> Any:
    """The cell for what a condition leaves: its new ends and a point of each stretch are tried."""
    top, bottom = sp.fraction(sp.together(value))
    for end in (edge for edge in after.edges if edge not in before.edges):
        t.claim([at(hold(top) * bottom, gain, end), 0])
    points = [{gain: x} for x in (*after.points(), *(before & ~after).points()) if x.is_Rational]
    left = Region.from_set(after, gain)
    claim = _claim_alike(t, Region.of([[positive(value)]]), left, points)
    return "the same" if after == before else _WORDS.get(left) or t.cell(left, by=claim)


def _given(values: Sequence[Expr]) -> Facts:
    facts = current().copy()
    for value in values:
        if size(value) <= _SIMPLE:
            facts.record(positive(value))
    return facts


def _signs_given(value: Expr, positives: Sequence[Expr]) -> frozenset[int]:
    if value in positives:
        return frozenset({1})
    slow = len(value.free_symbols) > 1 and size(value) > _SIMPLE
    with assuming(_given([] if slow else positives)):
        return signs(value)


def _essence(value: Expr, positives: Sequence[Expr]) -> Expr:
    """A product with the sign of the value, without fractions or factors of known sign."""
    constant, pieces = factors(value)
    direction = sp.sign(constant)
    odd = {piece for piece, power in pieces if power % 2}
    nonzero: set[Expr] = set()
    for other in positives:  # multiplying by one of these keeps the sign, and may pair factors off
        scale, theirs = factors(other)
        nonzero |= {piece for piece, _ in theirs}
        if len(paired := odd ^ {piece for piece, power in theirs if power % 2}) < len(odd):
            odd, direction = paired, direction * sp.sign(scale)
    kept = []
    for piece in odd | {piece for piece, _ in pieces}:
        known = _signs_given(piece, positives)
        if piece in odd:
            kept.append(min(known) if known in ({1}, {-1}) else piece)
        elif 0 in known and piece not in nonzero:
            kept.append(piece**2)
    return sp.Mul(direction, *kept)


def _bound(value: Expr, gain: Symbol | None) -> Condition:
    """The condition solved for the gain, if it is linear with a slope of known sign."""
    if gain is not None and value.is_polynomial(gain):
        slope = tidy(value.diff(gain))
        if not slope.has(gain) and sign(slope) in (1, -1):
            end = tidy(-value.xreplace({gain: S.Zero}) / slope)
            return Condition(gain, ">" if sign(slope) == 1 else "<", end)
    return balanced(value, ">")


def _in_several(t: Tracer, values: Sequence[Expr], gain: Symbol | None) -> Range:
    t.say("Take them in turn, leaving out any factor whose sign is known by then.")
    kept: list[Expr] = []
    bounds: dict[Expr, Condition] = {}
    lines: list[list[Any]] = []
    points = list(islice(simple_points(sp.Tuple(*values).free_symbols), _MOST_TRIALS))
    # Those without the gain come first: they give the signs that solving for it needs.
    for value in sorted(values, key=lambda value: gain is not None and value.has(gain)):
        essence, stated = _essence(value, kept), Region.of([[positive(value)]])
        so_far = list(filter(Region.of([map(positive, kept)]).holds_at, points))
        if 1 not in (known := _signs_given(essence, kept)):
            _claim_alike(t, stated, NEVER, so_far)
            t.table(["condition", "becomes"], [*lines, [_stated(value), "impossible"]])
            return Range(NEVER)
        if known == {1}:
            _claim_alike(t, stated, ALWAYS, so_far)
            lines.append([_stated(value), "true already"])
            continue
        with assuming(_given(kept)):
            bounds[essence] = _bound(essence, gain)
        kept.append(essence)
        bound = Region.of([[bounds[essence]]])
        lines.append([_stated(value), t.cell(bound, by=_claim_alike(t, stated, bound, so_far))])
    t.table(["condition", "becomes"], lines)
    for value in kept[::-1]:
        if _signs_given(value, [other for other in kept if other != value]) == {1}:
            kept.remove(value)
            t.say("{it} follows from the others.", it=Region.of([[bounds[value]]]))
    solved = [bounds[value] for value in kept]
    on_gain = [c for c in solved if c.left == gain and not c.right.has(gain)]
    chains: list[Any] = [c for c in solved if c not in on_gain]
    on_gain = _tightest(on_gain, chains)
    if sorted(c.relation for c in on_gain) == ["<", ">"]:
        high, low = sorted(on_gain, key=lambda c: c.relation)
        chains.append((low.right, "<", gain, "<", high.right))
    else:
        chains += on_gain
    region = Region.of([chains])
    _claim_alike(t, Region.of([map(positive, values)]), region, points)
    for value in (value for value in kept if gain and bounds[value] in on_gain):
        t.claim([at(value, gain, bounds[value].right), 0])
    return Range(region, tuple(c.right for c in on_gain))


def _tightest(bounds: Sequence[Condition], others: Sequence[Condition]) -> list[Condition]:
    """Without the bounds that another on the same side is known to pass."""
    kept = list(bounds)
    with assuming(_given([c.difference * min(c.signs) for c in others if c.relation in "<>"])):
        for bound in bounds:
            rivals = (c for c in kept if c is not bound and c.relation == bound.relation)
            if any(signs(c.right - bound.right) <= bound.signs | {0} for c in rivals):
                kept.remove(bound)
    return kept
