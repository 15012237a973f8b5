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
from symctl.notation.foreign import symbols_in
from symctl.notation.forms import Form, Letter, Numeral, Power, Value
from symctl.notation.style import Style
from symctl.notation.tokens import tokenise
from symctl.problem import COEFFICIENTS, DETAILS, SETTINGS, Problem, about, match_key, tables_in
from symctl.trace import settings
from symctl.trace.equations import Equations, InitialValues
from symctl.trace.expressions import Expression, Variables
from symctl.trace.kinds import ROLES, Kind, Variable
from symctl.trace.models.supplying import supply
from symctl.trace.naming import Names
from symctl.trace.operation import Operation
from symctl.trace.tracer import Given, Tracer

_RESERVED = ("s", "z", "t", "k")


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
    originals = {Symbol(x.name): x for x in symbols_in(everything)}
    context = Context(whole=frozenset(listed | {x.name for x in originals} - {"u", "delta"}))
    if str(raws.get("T")).strip() == "Ts":
        context = replace(context, whole=context.whole | {"Ts"})
    shared, unknowns = _survey(raws, operation, context, listed)
    variables = _variables(raws, operation, context, listed, shared)
    context = replace(context, variables=tuple(dict.fromkeys(variables.values())))
    context = _with_declared_names(raws, operation, context)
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


def _with_declared_names(
    raws: Mapping[str, Any], operation: Operation, context: Context
) -> Context:
    """Variables that an input lists, and the I of a matrix expression, hold for all inputs."""
    for name, raw in raws.items():
        kind = operation.inputs[name]
        if isinstance(kind, Variables):
            with about(name):
                names = [x.name for x in kind.read(raw, context).value]
            variables = (*context.variables, *names)
            context = replace(context, variables=variables, whole=context.whole | set(names))
        elif isinstance(kind, Expression):
            context = replace(context, identity=True, variables=(*context.variables, "I"))
    return context


def _chosen_variable(raws: Mapping[str, Any], context: Context) -> str | None:
    if "var" not in raws:
        return None
    with about("var"):
        return str(Variable().read(raws["var"], context).value.name)


def _survey(
    raws: Mapping[str, Any], operation: Operation, context: Context, listed: set[str]
) -> tuple[str | None, frozenset[str]]:
    """The variable and the unknown signals of the problem's equations, if it has any."""
    for name, kind in operation.inputs.items():
        if isinstance(kind, Equations) and name in raws:
            with about(name):
                return kind.survey(raws[name], context, listed, raws)
    return None, frozenset()


def _variables(
    raws: Mapping[str, Any],
    operation: Operation,
    context: Context,
    listed: set[str],
    shared: str | None,
) -> dict[str, str]:
    """The variable of each input. A constant signal takes that of another signal."""
    kinds = {name: k for name, k in operation.inputs.items() if k.variables and name in raws}
    if chosen := _chosen_variable(raws, context):
        return dict.fromkeys(kinds, chosen)
    found: dict[str, str] = {}
    for name, kind in kinds.items():
        if shared and isinstance(kind, Equations):
            found[name] = shared
        else:
            narrowed = replace(kind, variables=(shared,)) if shared and kind.is_signal else kind
            has_var = "var" in operation.inputs
            found[name] = _find_variable(name, raws[name], narrowed, context, listed, has_var)
    signals = [name for name, kind in kinds.items() if kind.is_signal]
    if len({found[name] for name in signals}) > 1:
        reading = replace(context, matrices=True, variables=tuple(found.values()))
        moving = [name for name in signals if found[name] in names_written(raws[name], reading)]
        for name in signals:
            if moving and name not in moving and found[moving[0]] in kinds[name].variables:
                found[name] = found[moving[0]]
    return found


def names_written(raw: Any, context: Context) -> set[str]:
    """The names in a raw value, found without reading it as a whole."""
    if isinstance(raw, (list, tuple)):
        return set().union(*(names_written(item, context) for item in raw))
    if isinstance(raw, str):
        return {token.text for token in tokenise(raw, context) if token.kind == "name"}
    return {x.name for x in symbols_in(raw)}


def _find_variable(
    name: str, raw: Any, kind: Kind, context: Context, listed: set[str], has_var: bool
) -> str:
    """The one of the kind's variables that the input is written in."""
    with about(name):
        alone = names_written(raw, replace(context, matrices=True))
        candidates = [v for v in kind.variables if v not in listed] or list(kind.variables)
        present = [v for v in candidates if v in alone] or [
            v for v in candidates if v in names_written(raw, replace(context, variables=(v,)))
        ]
        if {"s", "z"} <= set(present):
            raise InputError(
                "it holds both s and z; say which is the variable with var, "
                "or list the other under symbols"
                if has_var
                else "it holds both s and z, but continuous and discrete time cannot be mixed; "
                "if one is a parameter, list it under symbols"
            )
        strays = [v for v in _RESERVED if v in alone and v not in listed]
        if not present and strays:
            wanted = " or ".join(v for v in kind.variables if v != "x" or len(kind.variables) == 1)
            raise InputError(
                f"it is written in {strays[0]}, but the variable here is {wanted}; "
                f"if {strays[0]} is meant as a parameter, list it under symbols"
            )
        others = sorted(alone - listed - {"pi", "e", "i", "j"})
        if not present and others and len(kind.variables) > 1 and "x" in kind.variables:
            if len(others) > 1:  # these operations take a function of any variable
                raise InputError(f"say with var which of {', '.join(others)} is the variable")
            return others[0]
    return (present or candidates)[0]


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
