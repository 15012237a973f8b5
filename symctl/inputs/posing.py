"""Reading a problem: its keys, its settings, and each input by its kind."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import sympy as sp
from sympy import Symbol

from symctl import catalogue
from symctl.display.letters import Names
from symctl.errors import InputError
from symctl.exact.facts import Facts, assuming
from symctl.inputs import settings
from symctl.inputs.dynamics import Dynamics
from symctl.inputs.letter_runs import doubtful_names
from symctl.inputs.operation import Operation
from symctl.inputs.preparing import as_input, prepare
from symctl.inputs.reading import InputReader
from symctl.inputs.systems.supplying import supply
from symctl.names import folded
from symctl.notation import boxes
from symctl.notation.forms.basic import Form, Letter, Numeral, Power, Value
from symctl.notation.parse.any_input import texts_in, users_symbols
from symctl.notation.parse.bulk import check_bulk
from symctl.notation.parse.labels import Heading
from symctl.notation.style import Style
from symctl.notation.text.context import Context
from symctl.notation.text.dialects import refuse_lost_backslash
from symctl.problem import (
    COEFFICIENTS,
    DETAILS,
    PROSE,
    SETTINGS,
    Problem,
    about,
    match_key,
    tables_in,
)
from symctl.trace.tracer import Given, Tracer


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
    headings: Mapping[str, Heading] = field(default_factory=dict)
    """The label that each input was given with."""
    equations: Mapping[str, Dynamics] = field(default_factory=dict)
    """The equation that each transfer function was given by."""
    points: Mapping[Symbol, Form] = field(default_factory=dict)
    """Values under let for letters that no input holds, but that a result may be a function of."""
    remarks: tuple[str, ...] = ()

    @property
    def inputs(self) -> dict[str, Any]:
        values = {name: given.value for name, given in self.givens.items()}
        return {**dict.fromkeys(self.operation.inputs), **values, "method": self.method}

    def tracer(self) -> Tracer:
        return Tracer(self.facts.copy(), self.givens, self.names(), self.style)

    def names(self) -> Names:
        """The letters that are free for a solution."""
        own = [heading.name for heading in self.headings.values() if heading.name]
        labels = [*self.givens, *self.operation.results, *own, *self.style.renames.values()]
        return Names(self.symbols, labels)


def pose(problem: Problem) -> Posed:
    if problem.fault:
        raise type(problem.fault)(str(problem.fault))  # a copy, to keep no traceback alive
    with about("solve", ""):
        operation: Operation = catalogue.load(problem.operation)
    for key, raw in problem.entries.items():
        with about(key):
            check_bulk(raw)
            if folded(key) not in PROSE:
                for text in texts_in(raw) if folded(key) not in ("answer", "working") else ():
                    refuse_lost_backslash(text)
    listed = settings.listed_symbols(problem)
    found, held = supply(_entries(problem, operation), operation, Context(whole=frozenset(listed)))
    prepared = prepare(_inputs(found, operation), operation, Context(whole=frozenset(listed)))
    values = settings.pairs(problem, "let").values()
    everything = [*held, *prepared.raws.values(), problem.get("assume"), *values]
    originals = {Symbol(x.name): x for x in users_symbols(everything)}
    context = Context(whole=frozenset(listed | {x.name for x in originals} - {"u", "delta"}))
    context.remarks.extend(prepared.remarks)
    reader = InputReader(operation, prepared, listed, context)
    reader.survey([problem.get("assume"), *values], settings.let_names(problem, context))
    with assuming(facts := reader.facts):
        reader.take_values(settings.let_values(problem, reader.context))
        settings.assume(problem, replace(reader.context, functions=frozenset()), facts, originals)
        givens = reader.givens()
    forms, context = [given.form for given in givens.values()], reader.context
    style = Style(
        negative_powers=_negative_powers(forms),
        renames=settings.renames(problem),
        decimals=_has_decimals(forms),
    )
    points = _points(forms, context)
    used = {x.name for c in facts.assumed for x in c.difference.free_symbols}
    used |= {*listed, *context.values, *context.variables, *_names_used(forms, context)}
    used = (used | context.functions) - {x.name for x in points}
    if "u" in used:
        style = replace(style, step=boxes.function("step"))
    return Posed(
        operation,
        givens,
        _method(found.get("method"), operation),
        facts,
        replace(context, remarks=[]),
        style,
        frozenset(used),
        originals,
        prepared.headings,
        reader.equations,
        points,
        tuple(dict.fromkeys([*context.remarks, *doubtful_names(used, context)])),
    )


def _points(forms: list[Form], context: Context) -> dict[Symbol, Form]:
    if not (unused := context.values.keys() & {"t", "k", "n", "s", "z", "omega"}):
        return {}
    parts = (part for form in (*forms, *context.values.values()) for part in form.walk())
    unused -= {part.name for part in parts if isinstance(part, Letter)}
    return {Symbol(name): context.values[name] for name in sorted(unused)}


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
                raise InputError(
                    f"{operation.name} needs the input {name} ({kind.help}); {as_input(name)}"
                )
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
