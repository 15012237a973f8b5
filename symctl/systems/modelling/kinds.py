"""The kinds of input that describe a model: its equations, lists of signals, and a point."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp
from sympy import Symbol

from symctl.errors import InputError
from symctl.inputs.kinds.basic import Kind
from symctl.inputs.kinds.equations import Equations, equation_text, read_equations
from symctl.notation.forms.basic import Form, Listed
from symctl.notation.forms.statements import Joined
from symctl.notation.parse.reading import read_scalar
from symctl.notation.text import brackets
from symctl.notation.text.context import Context
from symctl.notation.text.scanning import tokenise

_ONE_SIGNAL = re.compile(
    r"\s*(?:\\d+ot\s*)?\{?(?P<name>\\?[^\W\d_]+(?:_?\{?\w+\}?)?)\}?['′″]*"
    r"(?:[(\[]\s*[tkn]\s*(?:[-+−]\s*\d+\s*)?[)\]])?\s*"
)


def _items(raw: Any) -> list[str]:
    """The texts of a list that may be in brackets, or be made of SymPy values."""
    if isinstance(raw, (list, tuple, sp.MatrixBase)):
        return [item for part in raw for item in _items(part)]
    if isinstance(raw, sp.Expr):
        raw = equation_text(sp.Eq(Symbol("x"), raw, evaluate=False)).partition("=")[2].lstrip("=")
    text = equation_text(raw) if isinstance(raw, sp.Basic) else str(raw).strip().strip("$")
    inner = re.sub(r"(?s)^\[(.*)\]$", r"\1", text)
    if inner != text and all(map(_ONE_SIGNAL.fullmatch, inner.split())):
        return inner.split()  # MATLAB's [x1 x2]
    return brackets.items(equation_text(inner).replace("\\\\", "\n"))


def _lone_names(texts: Collection[str], context: Context) -> set[str]:
    """The names of those texts that are one signal and nothing more."""
    names = set()
    for match in filter(None, map(_ONE_SIGNAL.fullmatch, texts)):
        tokens = tokenise(match["name"], replace(context, whole=context.whole | {match["name"]}))
        names |= {token.text for token in tokens[:1] if token.kind == "name"}
    return names


def _splitting(context: Context) -> Context:
    """A run of letters that holds a signal is a product, as in my'' + kx1."""
    short = sorted(n for n in context.functions if re.fullmatch(r"[A-Za-z](_?[0-9]+)?", n))
    spellings = {name.replace("_", ""): name for name in sorted(context.functions)}
    return replace(
        context,
        variables=(*context.variables, *short),
        spellings=context.spellings | spellings,
        signal=False,
    )


@dataclass(frozen=True)
class ModelEquations(Equations):
    """A name is also a signal if it is an input, an output or a state, or is a whole left side."""

    def survey(
        self,
        raw: Any,
        context: Context,
        listed: Collection[str],
        others: Mapping[str, Any] | None = None,
    ) -> tuple[str, frozenset[str]]:
        inputs, *rest = (
            _lone_names(
                [i.rpartition("=")[2] for i in _items((others or {}).get(key, []))], context
            )
            for key in ("inputs", "outputs", "states")
        )
        equations = _items(raw)
        declared = inputs.union(*rest)
        variable, marked = self._marked(
            raw, replace(context, whole=context.whole | declared), listed
        )
        left = _lone_names([e.partition("=")[0] for e in equations], context) - {*listed, variable}
        names = declared | marked | left
        if len({name.replace("_", "") for name in names - inputs}) > len(equations):
            names = declared | {_without_coefficient(name, names) for name in names - declared}
        return variable, frozenset(names)

    def read(self, raw: Any, context: Context) -> Form:
        return Joined("and", read_equations(raw, _splitting(context)))


def _without_coefficient(name: str, names: Collection[str]) -> str:
    """my'' beside y or cy' is m times y''."""
    if not re.fullmatch(r"[A-Za-z]{2}(_?[0-9]+)?", name):
        return name
    rest = name[1:]
    return rest if any(other != name and rest in (other, other[1:]) for other in names) else name


@dataclass(frozen=True)
class SignalList(Kind):
    """Expressions in the signals, each perhaps with a name, as in y, v = y'. A tuple of forms."""

    noun = "list"
    takes_label = False

    def read(self, raw: Any, context: Context) -> Form:
        forms: list[Form] = []
        for item in _items(raw):
            forms += (
                read_equations(item, _splitting(context))
                if "=" in item
                else [read_scalar(item, _splitting(context))]
            )
        if not forms:
            raise InputError("at least one signal is needed")
        return Listed(tuple(forms))

    def convert(self, form: Form, variable: Symbol | None) -> Any:
        return tuple(form.children())


@dataclass(frozen=True)
class Point(Kind):
    """Values of signals, as in x1 = x2 = 0, u = 1. A tuple of chains."""

    noun = "equations"
    takes_label = False

    def read(self, raw: Any, context: Context) -> Form:
        if isinstance(raw, Mapping):
            raw = [f"{_items(name)[0]} = {_items(value)[0]}" for name, value in raw.items()]
        elif str(raw).strip().lower() in ("0", "origin"):
            raw = [f"{name} = 0" for name in sorted(context.functions)]
        return Listed(read_equations(raw, _splitting(context)))

    def convert(self, form: Form, variable: Symbol | None) -> Any:
        return tuple(form.children())
