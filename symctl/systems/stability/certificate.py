"""Checking counts and ranges by locating the roots themselves, with no table."""

from __future__ import annotations

import random
from collections.abc import Sequence
from itertools import islice
from typing import Any

from sympy import Expr, ImmutableMatrix, S, Symbol

from symctl.display.decimals import Rounded
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import ordered
from symctl.exact.conditions import parameters
from symctl.exact.facts import Facts, assuming, current
from symctl.exact.fields.rewrite import conjugate
from symctl.exact.polynomials.location import AXIS, Boundary, Counts, count
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import factorise
from symctl.exact.ranges.intervals import (
    RealSet,
    UnsolvedError,
    allowed_values,
    point_in,
    sign_chart,
)
from symctl.exact.ranges.regions import ALWAYS, NEVER, Point, Region, same_region, witnesses
from symctl.notation.forms.basic import add, hold, raised
from symctl.notation.forms.statements import Chain
from symctl.steps.roots import describe_roots
from symctl.steps.sign_table import name_edges
from symctl.trace.tracer import Tracer

_SAMPLES = 3
_TERMS = 8  # the most that a total is written out in
_SIMPLE = [S(n) / 4 for n in (-8, -4, -2, -1, 0, 1, 2, 3, 4, 8, 12, 40)]


def _places(boundary: Boundary) -> list[str]:
    return ["left", "on the axis", "right"] if boundary is AXIS else ["inside", "on", "outside"]


def certify_counts(
    t: Tracer, p: Polynomial, boundary: Boundary, claimed: Counts, stable: bool
) -> None:
    t.say("Locate the roots of each factor directly, with no table.")
    lines, totals = [], []
    for piece, power in p.factor():
        if not parameters(piece.expr):
            _show_roots(t, piece)
        found = count(piece**power, boundary)
        assert found is not None  # counts are given only where the roots can be located
        totals.append(found)
        lines.append([raised(piece, power), *found])
    claims = [t.claim([add(f[n] for f in totals), claimed[n]]) for n in range(3)]
    t.claim([sum(found.inside for found in totals) == p.degree, stable])
    sums = [c if 1 < len(list(c.sides[0].children())) <= _TERMS else c.sides[1] for c in claims]
    t.table(["factor", *_places(boundary)], [*lines, *[["in all", *sums]] * (len(lines) > 1)])


def _show_roots(t: Tracer, piece: Polynomial) -> None:
    for factor in factorise(piece) if piece.degree > 1 else ():
        if factor.polynomial.degree <= 2 and not factor.is_named:
            t.say("{f} has {roots}.", f=factor.polynomial, roots=describe_roots([factor], "root"))
        else:
            near = [Rounded(hold(root)) for root in factor.roots]
            t.say("{f} has roots near {near}.", f=factor.polynomial, near=near)


def _resultant(p: Polynomial, boundary: Boundary) -> Expr:
    """Zero where a root of p is the mirror image of a root: Bézout's determinant."""
    own, n = p.coefficients[::-1], p.degree
    flipped = [c * (-1) ** k for k, c in enumerate(own)] if boundary is AXIS else own[::-1]
    mirrored = [conjugate(c) for c in flipped]

    def entry(i: int, j: int) -> Expr:
        pairs = ((j + k + 1, i - k) for k in range(min(i, n - 1 - j) + 1))
        return sum((own[a] * mirrored[b] - own[b] * mirrored[a] for a, b in pairs), S.Zero)

    return tidy(linear.determinant(tidy(ImmutableMatrix(n, n, entry))))


def _counts_at(p: Polynomial, point: Point, boundary: Boundary) -> Counts | None:
    with assuming(Facts()):
        there = Polynomial.from_coefficients((c.xreplace(point) for c in p.coefficients), p.x)
        return count(there, boundary) if there.degree == p.degree else None


def certify_range(t: Tracer, p: Polynomial, boundary: Boundary, region: Region) -> None:
    symbols = ordered(parameters(p.expr))
    if len(symbols) == 1:
        try:
            return _by_crossings(t, p, boundary, region, symbols[0])
        except UnsolvedError:
            pass
    return _by_samples(t, p, boundary, region, symbols)


def _by_crossings(
    t: Tracer, p: Polynomial, boundary: Boundary, region: Region, gain: Symbol
) -> None:
    resultant = _resultant(p, boundary)
    edge = "imaginary axis" if boundary is AXIS else "unit circle"
    if resultant == 0:
        t.say(
            "The resultant of the polynomial and its mirror image in the {edge} is zero for every "
            "{gain}. So some root is always on the {edge}, or has its mirror image as a root too.",
            edge=edge,
            gain=gain,
        )
        t.claim([same_region(NEVER, region), True])
        return
    sizes = [resultant, tidy(p.leading * conjugate(p.leading))]
    sizes += [c.as_numer_denom()[1] for c in p.coefficients]
    edges, allowed = sign_chart(sizes, gain).edges, allowed_values(gain)
    region.as_set(gain)  # raises before anything is shown, if it cannot be compared
    t.say(
        "A root can reach the {edge} only where the polynomial shares a root with its mirror "
        "image, and there it is not stable. Those values of {gain} are the zeros of a resultant. "
        "Between them, and any at which the degree changes, the counts stay the same, so locating "
        "the roots at one value settles a whole interval.",
        edge=edge,
        gain=gain,
    )
    name_edges(t, edges, gain)
    cells = range(2 * len(edges) + 1)
    stable, lines = [False] * len(cells), []
    for cell in cells[::2]:
        alone, point = RealSet.of(edges, (n == cell for n in cells)), point_in(edges, cell)
        if alone & allowed:
            found = _counts_at(p, {gain: point}, boundary)
            assert found is not None
            stable[cell] = found.inside == p.degree
            place = Region.from_set(alone, gain) if edges else "any"
            lines.append([place, point, *found, "stable" * stable[cell]])
    t.table([gain, "test at", *_places(boundary), ""], lines)
    t.claim([same_region(Region.from_set(RealSet.of(edges, stable), gain), region), True])


def _samples(region: Region, symbols: Sequence[Symbol], holds: bool) -> list[Point]:
    """Points that the facts allow, in the region or out of it; simple ones where they are found."""
    allowed, generator = Region.of([current().known]), random.Random(0)
    every = ordered({*symbols, *allowed.free_symbols})
    drawn = dict.fromkeys(tuple(generator.choice(_SIMPLE) for _ in every) for _ in range(150))
    simple = (dict(zip(every, values, strict=True)) for values in drawn)
    fitting = (p for p in simple if allowed.holds_at(p) and region.holds_at(p) is holds)
    searched = witnesses(region, NEVER if holds else ALWAYS, 2)
    filled = ({x: point.get(x, S.One) for x in every} for point in searched)
    return list(islice(fitting, _SAMPLES)) or list(islice(filled, _SAMPLES))


def _by_samples(
    t: Tracer, p: Polynomial, boundary: Boundary, region: Region, symbols: Sequence[Symbol]
) -> None:
    t.say("As a spot check, locate the roots directly at sample values in the range and out of it.")
    lines: list[list[Any]] = []
    for holds in (True, False):
        for point in _samples(region, symbols, holds):
            if (found := _counts_at(p, point, boundary)) is not None:
                t.claim([found.inside == p.degree, holds])
                where = [Chain((hold(x), hold(value)), ("=",)) for x, value in point.items()]
                lines.append([hold(where), "yes" if holds else "no", *found])
    t.table(["at", "in the range", *_places(boundary)], lines)
