"""Reading a problem: its keys, its settings, and each input by its kind."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp
from sympy import Symbol

from symctl import catalogue
from symctl.errors import InputError
from symctl.exact.facts import Facts, Role, assuming
from symctl.notation import boxes
from symctl.notation.bulk import check_bulk
from symctl.notation.context import Context
from symctl.notation.foreign import users_symbols
from symctl.notation.forms import Form, Letter, Numeral, Power, Value
from symctl.notation.style import Style
from symctl.problem import COEFFICIENTS, DETAILS, SETTINGS, Problem, about, match_key, tables_in
from symctl.trace import settings
from symctl.trace.equations import Equations, InitialValues
from symctl.trace.kinds import ROLES, Kind
from symctl.trace.models.supplying import supply
from symctl.trace.naming import Names
from symctl.trace.operation import Operation
from symctl.trace.tracer import Given, Tracer
from symctl.trace.variables import survey_equations, variables_of, with_declared_names


@dataclass(frozen=True)
class Posed:
    """A problem whose inputs have been read."""

    operation: Operation
    givens: Mapping[str, Given]
    method: str | None
    facts: Facts
    context: Context
    style: Style
    symbols: frozenset[str]
    """Every name that the problem uses."""
    originals: Mapping[Symbol, Symbol]
    """The user's own SymPy symbol for each plain one."""

    @property
    def inputs(self) -> dict[str, Any]:
        values = {name: given.value for name, given in self.givens.items()}
        return {**dict.fromkeys(self.operation.inputs), **values, "method": self.method}

    def tracer(self) -> Tracer:
        return Tracer(self.facts.copy(), self.givens, Names(self.symbols), self.style)


def pose(problem: Problem) -> Posed:
    if problem.fault:
        raise type(problem.fault)(str(problem.fault))  # a copy, to keep no traceback alive
    with about("solve", ""):
        operation: Operation = catalogue.load(problem.operation)
    for key, raw in problem.entries.items():
        with about(key):
            check_bulk(raw)
    listed = settings.listed_symbols(problem)
    found, held = supply(_entries(problem, operation), operation, Context(whole=frozenset(listed)))
    raws = _inputs(found, operation)
    values = settings.pairs(problem, "let").values()
    everything = [*held, *raws.values(), problem.get("assume"), *values]
    originals = {Symbol(x.name): x for x in users_symbols(everything)}
    context = Context(whole=frozenset(listed | {x.name for x in originals} - {"u", "delta"}))
    if str(raws.get("T")).strip() == "Ts":
        context = replace(context, whole=context.whole | {"Ts"})
    shared, unknowns = survey_equations(raws, operation, context, listed)
    variables = variables_of(raws, operation, context, listed, shared)
    context = replace(context, variables=tuple(dict.fromkeys(variables.values())))
    context = with_declared_names(raws, operation, context)
    facts = Facts()
    for name, variable in variables.items():
        signal = operation.inputs[name].is_signal
        facts.declare(Symbol(variable), ROLES.get(variable, Role.TIME) if signal else Role.VARIABLE)
    with assuming(facts):
        context = replace(context, values=settings.let_values(problem, context))
        settings.assume(problem, context, facts, originals)
        context = replace(context, functions=unknowns - context.values.keys())
        givens = {
            name: _read(name, raw, operation.inputs[name], variables.get(name), context)
            for name, raw in raws.items()
        }
    forms = [given.form for given in givens.values()]
    style = Style(
        negative_powers=_negative_powers(forms),
        renames=settings.renames(problem),
        decimals=_has_decimals(forms),
    )
    used = {x.name for c in facts.assumed for x in c.difference.free_symbols}
    used |= {*listed, *context.values, *context.variables, *_names_used(forms, context)}
    used |= context.functions
    if "u" in used:
        style = replace(style, step=boxes.function("step"))
    method = _method(found.get("method"), operation)
    return Posed(operation, givens, method, facts, context, style, frozenset(used), originals)


def _entries(problem: Problem, operation: Operation) -> dict[str, Any]:
    """What the problem gives, under the declared names. A blank entry gives nothing."""
    found: dict[str, Any] = {}
    valid = [*operation.inputs, *SETTINGS, *DETAILS]
    valid += COEFFICIENTS if operation.takes_coefficients else ()
    for key, raw in problem.entries.items():
        with about(key, ""):
            name = match_key(key, valid, f"a key of {operation.name}")
            if name in found:
                raise InputError(f"'{name}' is given twice")
        for table in tables_in(raw) if name != "answer" else ():
            with about(key):
                table.require_rows()
        found[name] = raw
    return {
        name: raw
        for name, raw in found.items()
        if raw is not None and (not isinstance(raw, str) or raw.strip())
    }


def _inputs(found: Mapping[str, Any], operation: Operation) -> dict[str, Any]:
    """The raw inputs, with the defaults filled in."""
    raws = {}
    for name, kind in operation.inputs.items():
        raw = found.get(name)
        if raw is None:
            if kind.required:
                raise InputError(f"{operation.name} needs the input {name} ({kind.help})")
            raw = kind.default
        if raw is not None:
            raws[name] = raw
    return raws


def _method(raw: Any, operation: Operation) -> str | None:
    if raw is None:
        return None
    with about("method"):
        if not operation.methods:
            raise InputError(f"{operation.name} has only one method")
        return str(operation.method_kind.read(raw, Context()).value)


def _read(name: str, raw: Any, kind: Kind, variable: str | None, context: Context) -> Given:
    symbol = Symbol(variable) if variable else None
    if not isinstance(kind, (Equations, InitialValues)) and kind.is_signal:
        context = replace(context, functions=frozenset())  # so that u(k) is a step again
    if variable:
        context = replace(context, variables=(variable, *context.variables), signal=kind.is_signal)
    with about(name):
        form = kind.take(raw, context)
        return Given(form, kind.convert(form, symbol), symbol)


def _negative_powers(forms: list[Form]) -> frozenset[Symbol]:
    """z, if the problem is written in powers of z^-1."""
    z = Symbol("z")
    powers = (part for form in forms for part in form.walk() if isinstance(part, Power))
    typed = any(p.base == Letter("z", z) and p.exponent.value.is_negative for p in powers)
    return frozenset({z} if typed else ())


def _has_decimals(forms: list[Form]) -> bool:
    """Halves and quarters read well as fractions; 0.3679 does not."""
    numerals = (part for form in forms for part in form.walk() if isinstance(part, Numeral))
    return any(numeral.places is not None and numeral.number.q > 4 for numeral in numerals)


def _names_used(forms: list[Form], context: Context) -> set[str]:
    found = set()
    for form in (*forms, *context.values.values()):
        for part in form.walk():
            if isinstance(part, Letter) and isinstance(part.meaning, sp.Symbol):
                found.add(part.name)
            elif isinstance(part, Value):
                found |= {x.name for x in part.held.free_symbols}
    return {name for name in found if re.match(r"[A-Za-z]", name)}
