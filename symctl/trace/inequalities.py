"""Results that are sets of parameter values, and the table of signs that finds them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy import Expr, Symbol
from sympy.logic.boolalg import Boolean

from symctl.errors import InputError
from symctl.exact.atoms import Root
from symctl.exact.intervals import RealSet, SignChart, point_in
from symctl.exact.regions import Region
from symctl.notation import boxes, foreign
from symctl.notation.calculus import at
from symctl.notation.context import Context
from symctl.notation.forms import Form, Mark, Precedence, hold
from symctl.notation.reading import read_alternatives
from symctl.notation.sets import EVERYWHERE, NOWHERE
from symctl.notation.statements import Chain, Joined
from symctl.notation.style import Style
from symctl.trace.kinds import Kind
from symctl.trace.root_steps import near
from symctl.trace.tracer import Tracer

_MARKS: dict[int | None, Any] = {
    1: Mark(boxes.Glyph("sign", "+")),
    -1: Mark(boxes.NEGATIVE),
    0: 0,
    None: "undefined",
}


@dataclass(frozen=True)
class Stated(Form):
    """Inequalities as they were written. Its value is their Region."""

    alternatives: tuple[tuple[Chain, ...], ...]
    precedence = Precedence.RELATION

    def evaluate(self) -> Region:
        return Region.of(map(_items, chains) for chains in self.alternatives)

    def shape(self, style: Style) -> Form:
        return Joined("or", tuple(Joined("and", chains) for chains in self.alternatives))


def _items(chain: Chain) -> list[Any]:
    links = zip(chain.relations, chain.sides[1:], strict=True)
    return [chain.sides[0].value, *(item for r, side in links for item in (r, side.value))]


@dataclass(frozen=True)
class Inequalities(Kind):
    """A result that is a Region: `0 < K < 6 or K > 9`, `true` or `false`. It compares as a set."""

    noun = "inequalities"
    takes_label = False

    def read(self, raw: Any, context: Context) -> Form:
        word = str(raw).strip().lower()
        if word in EVERYWHERE + NOWHERE:
            return hold(Region.of([[]] * (word in EVERYWHERE)))
        parts = [raw]
        if isinstance(raw, Boolean):
            parts = sorted(sp.Or.make_args(sp.to_dnf(raw)), key=sp.default_sort_key)
        text = " or ".join(map(foreign.statement_text, parts))
        found = Stated(tuple(map(tuple, read_alternatives(text, context))))
        for condition in found.value.conditions:
            if condition.relation not in ("=", "!=", "<", "<=", ">", ">="):
                raise InputError(f"'{condition.relation}' is not an inequality")
            if condition.difference.has(sp.I, sp.nan):
                raise InputError("an inequality must compare real values")
        return found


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
