"""The table of signs that finds where inequalities in one parameter hold."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from sympy import Expr, Symbol

from symctl.display.decimals import near
from symctl.exact.atoms import Root
from symctl.exact.ranges.intervals import RealSet, SignChart, point_in
from symctl.exact.ranges.regions import Point, Region
from symctl.notation import boxes
from symctl.notation.forms.basic import Form, Mark
from symctl.notation.forms.calculus import at
from symctl.trace.relations import Relation
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer

_MARKS = {1: Mark(boxes.Glyph("sign", "+")), -1: Mark(boxes.NEGATIVE)}


def sign_table(
    t: Tracer,
    chart: SignChart,
    x: Symbol,
    names: Sequence[Form],
    outcomes: Mapping[int, Any],
    heading: str,
) -> None:
    """A row for each cell in `outcomes`: where it is, the sign of each value, and what follows.

    `names` are the values of the chart, as labels. Each sign is checked at its test value.
    """
    name_edges(t, chart.edges, x)
    rows = []
    for cell, outcome in outcomes.items():
        place, point = cell_and_point(t, chart.edges, cell, x)
        marks = [
            _mark(t, at(name, x, point.sides[0]), row[cell])
            for name, row in zip(names, chart.signs, strict=True)
        ]
        rows.append([place, "" if cell % 2 else point, *marks, outcome])
    t.table([x, "test at", *names, heading], rows)


def _mark(t: Tracer, value: Form, sign: int | None) -> Any:
    if sign is None:
        return "undefined"
    claim = t.claim([value, 0], ["<=>"[sign + 1]])
    return _MARKS[sign] if sign else t.cell(0, by=claim)


def cell_and_point(t: Tracer, edges: Sequence[Expr], cell: int, x: Symbol) -> tuple[Any, Claim]:
    """For a table: one of the cells into which the edges cut the line, and a point in it."""
    alone = RealSet.of(edges, (n == cell for n in range(2 * len(edges) + 1)))
    place, point = Region.from_set(alone, x), point_in(edges, cell)
    lies = claim_lies(t, {x: point}, place)
    return place if edges else "any", t.cell(point, by=lies)


def claim_lies(t: Tracer, point: Point, region: Region, inside: bool = True) -> Claim:
    """By substitution, that the point lies in the region, or else out of it."""

    def holds(values: Sequence[Expr], among: Region) -> bool:
        return among.holds_at(dict(zip(point, values, strict=True))) is inside

    lies = Relation(boxes.word(" in " if inside else " not in "), holds)
    return t.claim([list(point.values()), region], [lies])


def name_edges(t: Tracer, edges: Sequence[Expr], x: Symbol) -> None:
    """Introduce the end points that have no short form."""
    families: dict[Expr, list[Form]] = {}
    for edge in edges:
        if isinstance(edge, Root) and edge not in t.names.table:
            t.names.root(edge, "r", x)
            t.claim([at(edge.polynomial(x), x, edge), 0])
            families.setdefault(edge.polynomial(x), []).append(near(edge))
    for polynomial, roots in families.items():
        t.say("{f} is zero at {roots}.", f=polynomial, roots=roots)
