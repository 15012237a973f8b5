"""Finding which letter each input is a function of, before the inputs are read."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from symctl.errors import InputError
from symctl.inputs.kinds.basic import Kind, Variable
from symctl.inputs.kinds.equations import Equations
from symctl.inputs.kinds.expressions import Expression, Variables
from symctl.inputs.operation import Operation
from symctl.notation.parse.any_input import users_symbols
from symctl.notation.parse.labels import Heading
from symctl.notation.text.context import Context
from symctl.notation.text.scanning import tokenise
from symctl.problem import about

_RESERVED = ("s", "z", "t", "k")
_STAND_INS = {"s": "Spx", "z": "Zqx", "t": "x", "k": "mx"}  # what some books write in their place


def with_declared_names(raws: Mapping[str, Any], operation: Operation, context: Context) -> Context:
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


def survey_equations(
    raws: Mapping[str, Any], operation: Operation, context: Context, listed: set[str]
) -> tuple[str | None, frozenset[str]]:
    """The variable and the unknown signals of the problem's equations, if it has any."""
    for name, kind in operation.inputs.items():
        if isinstance(kind, Equations) and name in raws:
            with about(name):
                return kind.survey(raws[name], context, listed, raws)
    return None, frozenset()


def variables_of(
    raws: Mapping[str, Any],
    operation: Operation,
    context: Context,
    listed: set[str],
    shared: str | None,
    headings: Mapping[str, Heading],
) -> dict[str, str]:
    """The variable of each input. A constant signal takes that of another signal."""
    kinds = {name: k for name, k in operation.inputs.items() if k.variables and name in raws}
    if chosen := _chosen_variable(raws, context):
        return dict.fromkeys(kinds, chosen)
    found: dict[str, str] = {}
    for name, kind in kinds.items():
        if shared and isinstance(kind, Equations):
            found[name] = shared
        elif name in headings and headings[name].variable in kind.variables and not shared:
            found[name] = _labelled_variable(name, raws[name], headings[name], kind, context)
        else:
            narrowed = replace(kind, variables=(shared,)) if shared and kind.is_signal else kind
            found[name] = _find_variable(name, raws[name], narrowed, context, listed, operation)
    signals = [name for name, kind in kinds.items() if kind.is_signal]
    if len({found[name] for name in signals}) > 1:
        reading = replace(context, matrices=True, variables=tuple(found.values()))
        moving = [name for name in signals if found[name] in names_written(raws[name], reading)]
        for name in signals:
            if moving and name not in moving and found[moving[0]] in kinds[name].variables:
                found[name] = found[moving[0]]
    return found


def _labelled_variable(name: str, raw: Any, heading: Heading, kind: Kind, context: Context) -> str:
    x = heading.variable or ""
    written = {
        v for v in kind.variables if v in names_written(raw, replace(context, variables=(v,)))
    }
    if x not in written and (strays := sorted(written & {*_RESERVED, "n"} - context.whole)):
        if not (heading.argument or "").startswith(x + "T"):  # x(kT) = e^(-t) is sampled
            with about(name):
                raise InputError(f"its label is in {x}, but it is written in {strays[0]}")
        return strays[0]
    return x


def names_written(raw: Any, context: Context) -> set[str]:
    """The names in a raw value, found without reading it as a whole."""
    if isinstance(raw, (list, tuple)):
        return set().union(*(names_written(item, context) for item in raw))
    if isinstance(raw, str):
        scan = replace(context, surveying=True)
        return {token.text for token in tokenise(raw, scan) if token.kind == "name"}
    return {x.name for x in users_symbols(raw)}


def _find_variable(
    name: str, raw: Any, kind: Kind, context: Context, listed: set[str], operation: Operation
) -> str:
    """The one of the kind's variables that the input is written in."""
    with about(name):
        alone = names_written(raw, replace(context, matrices=True))
        candidates = [v for v in kind.variables if v not in listed] or list(kind.variables)
        present = [v for v in candidates if v in alone] or [
            v for v in candidates if v in names_written(raw, replace(context, variables=(v,)))
        ]
        if kind.is_signal and isinstance(raw, str) and len(present) > 1:
            present.sort(key=lambda v: not re.search(rf"(u|delta|δ)[(\[]-?{v}\b", raw))
        if {"k", "n"} <= set(present):
            other = "n" if present[0] == "k" else "k"
            context.remarks.append(
                f"{present[0]} is read as the index, and {other} as a parameter."
            )
        if {"s", "z"} <= set(present):
            raise InputError(
                "it holds both s and z; say which is the variable with var, "
                "or list the other under symbols"
                if "var" in operation.inputs
                else "it holds both s and z, but continuous and discrete time cannot be mixed; "
                "if one is a parameter, list it under symbols"
            )
        strays = [v for v in _RESERVED if v in alone and v not in listed]
        is_formula = isinstance(raw, str) and re.search(r"[(^{]|\*\*", raw)
        if is_formula and name == next(iter(operation.inputs)) and "x" not in kind.variables:
            usual = (letter for v in kind.variables for letter in _STAND_INS.get(v, ""))
            strays += [letter for letter in usual if letter in alone - listed]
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
