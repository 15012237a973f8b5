"""Reading what any problem may have: assume, let, symbols and names."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sized
from dataclasses import replace
from typing import Any

import sympy as sp
from sympy import Symbol

from symctl import limits
from symctl.errors import InputError
from symctl.exact.decisions.signs import signs
from symctl.exact.facts import SIGNS_OF, Condition, Facts
from symctl.exact.fields.rewrite import is_real
from symctl.inputs.kinds.basic import ROLES, Variable
from symctl.inputs.kinds.tabulated import from_table
from symctl.notation.forms.basic import Form
from symctl.notation.forms.statements import condition_form
from symctl.notation.parse import any_input
from symctl.notation.parse.reading import read_statements
from symctl.notation.print.plain import to_plain
from symctl.notation.text.context import Context
from symctl.notation.text.pasted import cleaned
from symctl.problem import Problem, about

_ASSIGNMENT = re.compile(r"(?:^|[,;\n])\s*([^\s,;=:\[\]()]+(?:\([sztkn]\))?)\s*(?::=|[=:])")
_SYMPY_ASSUMPTIONS = {
    "positive": ">",
    "negative": "<",
    "nonnegative": ">=",
    "nonpositive": "<=",
    "nonzero": "!=",
}


def pairs(problem: Problem, key: str) -> dict[str, Any]:
    """A map, which on the command line is written `a = 1, b = 2`."""
    raw = problem.get(key)
    if raw is None or isinstance(raw, Mapping):
        return {str(name): value for name, value in (raw or {}).items()}
    texts = raw if isinstance(raw, (list, tuple)) else [raw]
    before, *parts = _ASSIGNMENT.split("\n".join(cleaned(str(text)) for text in texts))
    with about(key):
        if before.strip():
            raise InputError("it must give each name a value, as in 'a = 1, b = 2'")
        if len(set(parts[::2])) < len(parts[::2]):
            raise InputError("a name is given twice")
    return {name: value.strip() for name, value in zip(parts[::2], parts[1::2], strict=True)}


def symbol_name(raw: Any, context: Context) -> str:
    return str(Variable().read(raw, context).value.name)


def listed_symbols(problem: Problem) -> set[str]:
    raw = problem.get("symbols")
    if not raw:
        return set()
    text = " ".join(map(str, raw)) if isinstance(raw, (list, tuple, set)) else str(raw)
    names = re.findall(r"[^\s,;\[\]]+", cleaned(text))
    with about("symbols"):
        _enforce_count(names)
        return {symbol_name(name, Context()) for name in names}


def _enforce_count(names: Sized) -> None:
    limits.enforce("the number of names", len(names), limits.NAMES)


def renames(problem: Problem) -> dict[str, str]:
    given = pairs(problem, "names")
    with about("names"):
        _enforce_count(given)
        return {symbol_name(a, Context()): symbol_name(b, Context()) for a, b in given.items()}


def let_names(problem: Problem, context: Context) -> dict[str, Any]:
    """The raw values of `let` by name. G(s) is the name G."""
    given = pairs(problem, "let")
    with about("let"):
        _enforce_count(given)
        return {symbol_name(re.sub(r"\([sztkn]\)$", "", n), context): v for n, v in given.items()}


def let_values(problem: Problem, context: Context) -> dict[str, Form]:
    """The values of `let`. Each may use the ones before it."""
    names = let_names(problem, context)
    values: dict[str, Form] = {}
    context = replace(context, signal=bool(ROLES.keys() & set(context.variables)))
    for name, raw in names.items():
        with about("let", f"let {name}: "):
            if name in context.variables:
                raise InputError("the variable of the problem cannot be given a value")
            inner = replace(context, values=values, whole=context.whole | names.keys())
            with from_table(raw, inner):
                values[name] = any_input.any_form(raw, inner)
            later = [x for x in values[name].value.free_symbols if x.name in names]
            if later:
                raise InputError(
                    f"it uses {later[0]}, which has no value yet; put {later[0]} first"
                )
    return values


def assume(
    problem: Problem, context: Context, facts: Facts, originals: Mapping[Symbol, Symbol]
) -> None:
    """Add to the facts what `assume` says, and what the user's SymPy symbols carry."""
    stated = []
    for plain, original in sorted(originals.items(), key=lambda pair: pair[0].name):
        known = [r for name, r in _SYMPY_ASSUMPTIONS.items() if original.assumptions0.get(name)]
        if known and plain not in facts.roles and plain.name not in context.values:
            stated.append(Condition(plain, known[0], sp.S.Zero))
    with about("assume"):
        raw = problem.get("assume")
        text = any_input.statement_text(raw) if raw else ""
        for chain in read_statements(text, context) if text.strip() else ():
            sides = [side.value for side in chain.sides]
            stated += map(Condition, sides, chain.relations, sides[1:])
        limits.enforce("the number of conditions", len(stated), limits.NAMES)
        for condition in stated:
            _admit(condition, facts)


def _admit(condition: Condition, facts: Facts) -> None:
    text = to_plain(condition_form(condition))
    if condition.relation not in SIGNS_OF or condition.relation == "=":
        raise InputError(f"'{text}' is not an inequality; give a symbol its value with let")
    if condition.difference.has(sp.oo, -sp.oo):
        return
    if condition.relation != "!=" and not is_real(condition.difference):
        if condition.difference.has(sp.I):
            raise InputError(f"'{text}' compares values that are not real")
    possible = signs(condition.difference)
    if not possible & condition.signs:
        others = " together with the assumptions before it" * bool(
            condition.difference.free_symbols
        )
        raise InputError(f"'{text}' cannot hold{others}")
    if condition.difference.free_symbols:
        facts.assume(condition)
