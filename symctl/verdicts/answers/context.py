"""What the names in an answer stand for."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from sympy import Symbol

from symctl.exact.atoms import Named
from symctl.inputs.kinds.basic import Kind
from symctl.inputs.posing import Posed
from symctl.inputs.variables import names_written
from symctl.notation.text.context import Context
from symctl.trace.steps import Derivation
from symctl.verdicts.findings import symbols_of


def known_names(posed: Posed, derivation: Derivation) -> set[str]:
    """Those of the problem, and the variables and free constants of its results."""
    held = (x for value in derivation.values.values() for x in symbols_of(value))
    return {*posed.symbols, *(x.name for x in (*derivation.facts.roles, *held))}


def answer_context(raw: Any, kind: Kind, posed: Posed, derivation: Derivation) -> Context:
    """The problem's own names stay whole, and the solution's short names may be used."""
    roles, known = derivation.facts.roles, known_names(posed, derivation)
    values = {
        name.name: name.value
        if name.value in derivation.style.names
        else Named(name.name, name.value)
        for name in derivation.names
    }
    # Time comes first in a signal, and s or z in anything else.
    variables = sorted(
        (x.name for x in roles), key=lambda x: (x in ("t", "k", "n")) != kind.is_signal
    )
    context = replace(
        posed.context,
        variables=tuple(variables),
        whole=posed.context.whole | (posed.symbols - {"u", "delta"}),
        parts=posed.context.parts | known | values.keys(),
        constants=frozenset("EI") - known,
        values={**values, **posed.context.values},
        signal=kind.is_signal,
        answer=True,
        remarks=[],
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
