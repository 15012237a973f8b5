"""Reading a user's answer, by the kinds of the operation's results."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from sympy import Symbol

from symctl.errors import InputError
from symctl.exact.atoms import Named
from symctl.names import folded
from symctl.notation.context import Context
from symctl.notation.forms import Form
from symctl.problem import about, match_key
from symctl.trace.inequalities import Inequalities
from symctl.trace.kinds import Kind
from symctl.trace.posing import Posed
from symctl.trace.steps import Derivation
from symctl.trace.variables import names_written

_RELATION = re.compile(r"[<>=≤≥≠]|\\[lgn]e|\b(Eq|Ne)\(")


def claims_none(raw: Any) -> bool:
    return isinstance(raw, str) and folded(raw) in ("none", "nosolution")


def read_answer(raw: Any, posed: Posed, derivation: Derivation) -> dict[str, Form]:
    """The answer's results by name. A bare value is the first result that it can be."""
    kinds = posed.operation.results
    if not isinstance(raw, Mapping):
        names = [name for name in kinds if name in derivation.results] or list(kinds)
        sets = [name for name in names if isinstance(kinds[name], Inequalities)]
        raw = {sets[0] if sets and _RELATION.search(str(raw)) else names[0]: raw}
    forms = {}
    for key, value in raw.items():
        with about("answer"):
            name = match_key(str(key), kinds, f"a result of {posed.operation.name}")
            if name in forms:
                raise InputError(f"'{name}' is given twice")
        with about("answer", f"answer {name}: "):
            context = answer_context(value, kinds[name], posed, derivation)
            forms[name] = kinds[name].take(value, context)
    if not forms:
        raise InputError("there is no answer to judge")
    return forms


def answer_context(raw: Any, kind: Kind, posed: Posed, derivation: Derivation) -> Context:
    """The problem's own names stay whole, and the solution's short names may be used."""
    roles = derivation.facts.roles
    values = {
        name.name: name.value
        if name.value in derivation.style.names
        else Named(name.name, name.value)
        for name in derivation.names
    }
    context = replace(
        posed.context,
        variables=tuple(x.name for x in roles),
        whole=posed.context.whole | {name for name in posed.symbols if name not in ("u", "delta")},
        values={**values, **posed.context.values},
        signal=kind.is_signal,
    )
    index = next((x for x in roles if derivation.facts.is_index(x)), None)
    if index is None or not kind.is_signal:
        return context
    # A sequence may be answered in n where the solution uses k, and the other way round.
    other = "n" if index.name == "k" else "k"
    either = replace(context, variables=(*context.variables, other), matrices=True)
    written = names_written(raw, either)
    if other in written and index.name not in written and other not in posed.symbols:
        return replace(either, values={**context.values, other: Symbol(index.name)}, matrices=False)
    return context
