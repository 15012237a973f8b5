"""Results that are sets of parameter values."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy.logic.boolalg import Boolean

from symctl.errors import InputError
from symctl.exact.ranges.regions import Region
from symctl.inputs.kinds.basic import Kind
from symctl.notation.forms.basic import Form, Precedence, hold
from symctl.notation.forms.statements import Chain, Joined
from symctl.notation.parse import any_input
from symctl.notation.parse.reading import read_alternatives
from symctl.notation.style import Style
from symctl.notation.text.context import Context
from symctl.notation.text.sets import EVERYWHERE, NOWHERE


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
        text = " or ".join(map(any_input.statement_text, parts))
        found = Stated(tuple(map(tuple, read_alternatives(text, context))))
        for condition in found.value.conditions:
            if condition.relation not in ("=", "!=", "<", "<=", ">", ">="):
                raise InputError(f"'{condition.relation}' is not an inequality")
            if condition.difference.has(sp.I, sp.nan):
                raise InputError("an inequality must compare real values")
        return found
