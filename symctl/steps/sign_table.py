"""The table of signs that finds where inequalities in one parameter hold."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from sympy import Expr, Symbol

from symctl.display.decimals import near
from symctl.exact.atoms import Root
from symctl.exact.ranges.intervals import RealSet, SignChart, point_in
from symctl.exact.ranges.regions import Region
from symctl.notation import boxes
from symctl.notation.forms.basic import Form, Mark
from symctl.notation.forms.calculus import at
from symctl.trace.tracer import Tracer

_MARKS: dict[int | None, Any] = {
    1: Mark(boxes.Glyph("sign", "+")),
    -1: Mark(boxes.NEGATIVE),
    0: 0,
    None: "undefined",
}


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
        alone = RealSet.of(chart.edges, (n == cell for n in range(2 * len(chart.edges) + 1)))
        place = Region.from_set(alone, x) if alone.edges else "any"
        point, found = point_in(chart.edges, cell), [row[cell] for row in chart.signs]
        for name, sign in zip(names, found, strict=True):
            if sign is not None:
                t.claim([at(name, x, point), 0], ["<=>"[sign + 1]])
        rows.append([place, "" if cell % 2 else point, *(_MARKS[s] for s in found), outcome])
    t.table([x, "test at", *names, heading], rows)


def name_edges(t: Tracer, edges: Sequence[Expr], x: Symbol) -> None:
    """Introduce the end points that have no short form."""
    families: dict[Expr, list[Form]] = {}
    for edge in edges:
        if isinstance(edge, Root) and edge not in t.names.table:
            t.names.root(edge, "r", x)
            families.setdefault(edge.polynomial(x), []).append(near(edge))
    for polynomial, roots in families.items():
        t.say("{f} is zero at {roots}.", f=polynomial, roots=roots)
