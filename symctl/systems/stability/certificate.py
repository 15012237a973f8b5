"""Checking counts and ranges by locating the roots themselves, with no table."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import Any

from sympy import Expr, ImmutableMatrix, S, Symbol

from symctl.display.decimals import Rounded
from symctl.display.room import Order, Run
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import ordered, unfold
from symctl.exact.conditions import parameters
from symctl.exact.facts import Facts, assuming, current
from symctl.exact.fields.rewrite import conjugate
from symctl.exact.polynomials.location import Counts, count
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
from symctl.notation import boxes
from symctl.notation.forms.basic import add, hold, multiply, raised
from symctl.notation.forms.statements import Chain
from symctl.signals.domain import Domain
from symctl.steps.roots import claim_roots, describe_roots
from symctl.steps.sign_table import cell_and_point, claim_lies, name_edges
from symctl.systems.stability.ranges import simple_points
from symctl.trace.relations import Relation
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer

_SAME_REGION = Relation(boxes.RELATIONS["="], same_region)


def _places(domain: Domain) -> Sequence[str]:
    return domain.sides if domain.discrete else ("left", "on the axis", "right")


def certify_counts(t: Tracer, p: Polynomial, domain: Domain, claimed: Counts, stable: bool) -> None:
    t.say("Locate the roots of each factor directly, with no table.")
    pieces, totals = [], []
    for piece, power in p.factor():
        if not parameters(piece.expr):
            _show_roots(t, piece)
        found = count(piece**power, domain.boundary)
        assert found is not None  # counts are given only where the roots can be located
        totals.append(found)
        pieces.append(raised(piece, power))
    t.claim([multiply([p.leading, *pieces]), p])
    claims = [t.claim([add(f[n] for f in totals), claimed[n]]) for n in range(3)]
    t.claim([sum(found.inside for found in totals) == p.degree, stable])
    lines: list[list[Any]] = [
        [piece, *(t.cell(n, by=claim) for n, claim in zip(found, claims, strict=True))]
        for piece, found in zip(pieces, totals, strict=True)
    ]
    if lines[1:]:
        lines.append(["in all", *(_total(t, claim) for claim in claims)])
    t.table(["factor", *_places(domain)], lines)


def _total(t: Tracer, claim: Claim) -> Claim:
    """A sum is written out if it has a few terms."""
    terms = list(claim.sides[0].children())
    return claim if 1 < len(terms) <= Order.ONE_BY_ONE else t.cell(claim.sides[1], by=claim)


def _show_roots(t: Tracer, piece: Polynomial) -> None:
    if piece.degree < 2:
        return
    claim_roots(t, piece, factors := factorise(piece))
    for factor in factors:
        if factor.is_named:
            near = [Rounded(hold(root)) for root in factor.roots]
            t.say("{f} has roots near {near}.", f=factor.polynomial, near=near)
        else:
            t.say("{f} has {roots}.", f=factor.polynomial, roots=describe_roots([factor], "root"))


def _resultant(p: Polynomial, domain: Domain) -> Expr:
    """Zero where a root of p is the mirror image of a root: Bézout's determinant."""
    own, n = p.coefficients[::-1], p.degree
    flipped = own[::-1] if domain.discrete else [c * (-1) ** k for k, c in enumerate(own)]
    mirrored = [conjugate(c) for c in flipped]

    def entry(i: int, j: int) -> Expr:
        pairs = ((j + k + 1, i - k) for k in range(min(i, n - 1 - j) + 1))
        return sum((own[a] * mirrored[b] - own[b] * mirrored[a] for a, b in pairs), S.Zero)

    return tidy(linear.determinant(tidy(ImmutableMatrix(n, n, entry))))


def _crossings(p: Polynomial, resultant: Expr) -> list[Expr]:
    """Values, between whose zeros the counts stay the same."""
    below = [c.as_numer_denom()[1] for c in p.coefficients]
    return [resultant, tidy(p.leading * conjugate(p.leading)), *below]


def _put_in(p: Polynomial, point: Point) -> Polynomial:
    return Polynomial.from_coefficients((c.xreplace(point) for c in p.coefficients), p.x)


def _counts_at(p: Polynomial, point: Point, domain: Domain) -> Counts | None:
    with assuming(Facts()):
        there = _put_in(p, point)
        return count(there, domain.boundary) if there.degree == p.degree else None


def certify_range(t: Tracer, p: Polynomial, domain: Domain, region: Region) -> None:
    symbols = ordered(parameters(p.expr))
    if len(symbols) == 1:
        try:
            return _by_crossings(t, p, domain, region, symbols[0])
        except UnsolvedError:
            pass
    return _by_samples(t, p, domain, region, symbols)


def _by_crossings(t: Tracer, p: Polynomial, domain: Domain, region: Region, gain: Symbol) -> None:
    resultant = _resultant(p, domain)
    if resultant == 0:
        t.say(
            "The resultant of the polynomial and its mirror image in {edge} is zero for every "
            "{gain}. So some root is always on {edge}, or has its mirror image as a root too.",
            edge=domain.edge,
            gain=gain,
        )
        t.claim([NEVER, region], [_SAME_REGION])
        return
    edges, allowed = sign_chart(_crossings(p, resultant), gain).edges, allowed_values(gain)
    region.as_set(gain)  # raises before anything is shown, if it cannot be compared
    t.say(
        "A root can reach {edge} only where the polynomial shares a root with its mirror "
        "image, and there it is not stable. Those values of {gain} are the zeros of a resultant. "
        "Between them, and any at which the degree changes, the counts stay the same, so locating "
        "the roots at one value settles a whole interval.",
        edge=domain.edge,
        gain=gain,
    )
    name_edges(t, edges, gain)
    cells = range(2 * len(edges) + 1)
    counts: dict[int, Counts] = {}
    for cell in cells[::2]:
        if RealSet.of(edges, (n == cell for n in cells)) & allowed:
            found = _counts_at(p, {gain: point_in(edges, cell)}, domain)
            assert found is not None
            counts[cell] = found
    stable = [cell in counts and counts[cell].inside == p.degree for cell in cells]
    agree = t.claim([Region.from_set(RealSet.of(edges, stable), gain), region], [_SAME_REGION])
    lines = []
    for cell, found in counts.items():
        t.claim([add(found), p.degree])
        numbers = (t.cell(n, by=agree) for n in found)
        lines.append([*cell_and_point(t, edges, cell, gain), *numbers, "stable" * stable[cell]])
    t.table([gain, "test at", *_places(domain), ""], lines)


def _samples(region: Region, symbols: Sequence[Symbol], holds: bool) -> list[Point]:
    """Points that the facts allow, in the region or out of it; simple ones where they are found."""
    every = ordered({*symbols, *Region.of([current().known]).free_symbols})
    fitting = (point for point in simple_points(symbols) if region.holds_at(point) is holds)
    searched = witnesses(region, NEVER if holds else ALWAYS, 2)
    filled = ({x: point.get(x, S.One) for x in every} for point in searched)
    return list(islice(fitting, Run.FEW)) or list(islice(filled, Run.FEW))


def _by_samples(
    t: Tracer, p: Polynomial, domain: Domain, region: Region, symbols: Sequence[Symbol]
) -> None:
    t.say("As a spot check, locate the roots directly at sample values in the range and out of it.")
    lines: list[list[Any]] = []
    samples = [(point, h) for h in (True, False) for point in _samples(region, symbols, h)]
    for point, holds in samples:
        if (found := _counts_at(p, point, domain)) is not None:
            claim_lies(t, point, region, holds)
            agree = _claim_counts(t, p, found, holds)
            where = hold([Chain((hold(x), hold(value)), ("=",)) for x, value in point.items()])
            counts = (t.cell(n, by=agree) for n in found)
            lines.append([t.cell(where, by=agree), "yes" if holds else "no", *counts])
    t.table(["at", "in the range", *_places(domain)], lines)
    allowed = Region.of([current().known])
    ones = dict.fromkeys([*symbols, *allowed.free_symbols], S.One)
    base = next((point for point, holds in samples if holds), ones)
    for x in symbols:
        for point in filter(allowed.holds_at, _along_line(p, domain, region, base, x)):
            found, inside = _counts_at(p, point, domain), region.holds_at(point)
            if found is not None and inside is not None:
                _claim_counts(t, p, found, inside)


def _claim_counts(t: Tracer, p: Polynomial, found: Counts, stable: bool) -> Claim:
    t.claim([add(found), p.degree])
    return t.claim([found.inside, p.degree], ["=" if stable else "<"])


def _along_line(
    p: Polynomial, domain: Domain, region: Region, base: Point, x: Symbol
) -> list[Point]:
    """As x alone varies: a point between any two at which the counts change or the region ends."""
    rest = {other: value for other, value in base.items() if other != x}
    try:
        with assuming(Facts()):
            line, ends = _put_in(p, rest), unfold(region).xreplace(rest).as_set(x).edges
            edges = sign_chart(_crossings(line, _resultant(line, domain)), x, ends).edges
            return [{**rest, x: point_in(edges, 2 * n)} for n in range(len(edges) + 1)]
    except (UnsolvedError, ZeroDivisionError):
        return []
