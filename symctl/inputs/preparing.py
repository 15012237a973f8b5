"""What a pasted input holds beside its value: a label, or an equation in place of a formula."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from symctl.errors import InputError
from symctl.inputs.kinds.basic import Function, Kind, Matrix, Values
from symctl.inputs.kinds.equations import Equations
from symctl.inputs.operation import Operation
from symctl.inputs.transform_signs import doubt_star, operand
from symctl.notation.forms.units import split_unit
from symctl.notation.parse.cases import cases_in
from symctl.notation.parse.labels import EQUALS, Heading, split_label
from symctl.notation.text import brackets
from symctl.notation.text.context import Context
from symctl.notation.text.dialects import normalised, without_ending
from symctl.notation.text.lookalikes import doubts
from symctl.problem import about

IN_SIGNALS = Equations(variables=("t", "k", "n", "s", "z"))
_MOVING = re.compile(r"'|\\d+ot|/dt|[a-z][(\[][kn] ?[-+]")
_NUMBERS = re.compile(r"\s*\[[-\d.\s,;\[\]]+\]\s*")
_NOT_ITS_LABEL = {"time": "[fFw]|omega", "frequency": "[fFT]"}  # f is in hertz
_BLOCKS = ("G", "H", "controller")


@dataclass
class Prepared:
    raws: dict[str, Any] = field(default_factory=dict)
    """Each input without its label."""
    headings: dict[str, Heading] = field(default_factory=dict)
    equations: set[str] = field(default_factory=set)
    """The transfer functions that are given by an equation in signals."""
    remarks: list[str] = field(default_factory=list)


def prepare(raws: Mapping[str, Any], operation: Operation, context: Context) -> Prepared:
    found = Prepared()
    for name, raw in raws.items():
        kind = operation.inputs[name]
        if isinstance(raw, Mapping) and kind.takes_label and not any(raw.values()):
            raw = "{" + ", ".join(map(str, raw)) + "}"  # what YAML makes of a set
        if isinstance(raw, str) and kind.takes_label:
            with about(name):
                if kind.is_signal:
                    doubt_star(raw, found.remarks)
                found.remarks += doubts(raw, kind.is_signal)
                raw = without_ending(normalised(raw))
                if name == next(iter(operation.inputs)):
                    raw = operand(split_label(raw)[1], operation.name, found.remarks) or raw
                if name in _BLOCKS and (variable := _equation_in(raw, kind, context)):
                    if "equation" in operation.inputs.keys() - raws.keys() and variable in "tkn":
                        name = "equation"
                    else:
                        found.equations.add(name)
                else:
                    raw = _unlabelled(name, raw, operation, found.headings)
        found.raws[name] = raw
    return found


def _equation_in(text: str, kind: Kind, context: Context) -> str | None:
    """The variable of the equation in signals that the text is, if it is one."""
    if not {"s", "z"} & set(kind.variables) or len(brackets.split(text, EQUALS)[1]) != 1:
        return None
    try:
        variable, signals = IN_SIGNALS.survey(text, context, context.whole)
    except InputError:
        return None
    headings, rest = split_label(text)
    if variable in "sz":  # G(s) = K(s + 1) is a label, and Y(s) = U(s)/s is not
        calls = re.findall(rf"(?<![A-Za-z])([A-Z])\w*(?:\\left)?\({variable}(?:\\right)?\)", text)
        roles = sorted({"Y" if c in "YCX" else "U" if c in "URFE" else c for c in calls})
        is_ratio = headings and not headings[0].name
        return variable if roles == ["U", "Y"] and not is_ratio else None
    is_formula = headings and len(signals) == 1 and not re.search(r"\b[ur]\b|'", rest)
    is_of_transform = headings and headings[0].variable in ("s", "z")
    return None if is_formula or is_of_transform else variable


def _unlabelled(name: str, text: str, operation: Operation, headings: dict[str, Heading]) -> str:
    kind = operation.inputs[name]
    if isinstance(kind, Values) and len(items := brackets.at_commas(text)) > 1:
        return ", ".join(split_label(item)[1] for item in items)  # s1 = -1, s2 = -2
    if name == "polynomial":  # the wanted characteristic equation
        text = re.sub(r"=\s*0(?=[\s$]*$)", "", text)
    found, rest = split_label(text)
    if not found or not kind.is_label(found[0], rest):
        return text
    other = operation.inputs.get(label := found[0].name or "")
    if label != name and isinstance(kind, Matrix) and isinstance(other, Matrix):
        raise InputError(f"it is labelled {label}, which is another input; {as_input(label)}")
    if kind.quantity in _NOT_ITS_LABEL and re.match(_NOT_ITS_LABEL[kind.quantity], label):
        if not split_unit(rest)[1]:
            raise InputError(f"it is labelled {label}, but {name} is wanted; convert it to {name}")
    headings[name] = found[0]
    return rest


def as_input(name: str) -> str:
    return f"give it as {name} (--{name.replace('_', '-')})"


def other_input(name: str, raw: Any, operation: Operation, given: Mapping[str, Any]) -> str:
    """For an input that cannot be read: the end of a message, saying where it would be."""
    if not isinstance(raw, str):
        return ""
    free = {key: kind for key, kind in operation.inputs.items() if key not in given}
    *others, last = brackets.items(raw) or [""]
    if "roc" in free and others and re.search(r"[<>≤≥]|\\[lg][et]", last):
        return f"; for the region of convergence, {as_input('roc')}"
    matrices = [key for key, kind in free.items() if isinstance(kind, Matrix)]
    if matrices and brackets.is_list(raw) and name == next(iter(operation.inputs)):
        return f"; for a matrix, {as_input(matrices[0])}"
    kind = operation.inputs[name]
    if isinstance(kind, Function) and _NUMBERS.fullmatch(raw):
        return "; this is a list or a matrix, but one formula is needed"
    if "=" not in raw or not kind.takes_label:
        return ""
    if _MOVING.search(raw):
        if "equation" in free:
            return f"; for an equation, {as_input('equation')}"
        return "; an equation in signals goes to ode, difference-equation or transfer-function"
    is_mislabelled = "(" in raw.partition("=")[0] and not cases_in(raw)
    return "; only a name such as G(s) may stand before =" * is_mislabelled
