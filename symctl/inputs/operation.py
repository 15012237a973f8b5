"""The single declaration of an operation.

It gives the Python function, the subcommand, the problem-file entry, the help and the reference
page. The decorated function takes a tracer and, by name, the inputs that it wants.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import sympy as sp

from symctl.exact.facts import Condition
from symctl.inputs.kinds.basic import Choice, Kind
from symctl.notation.forms.basic import Form, Label, hold
from symctl.notation.text.context import Context
from symctl.trace.tracer import Given, Tracer


@dataclass(frozen=True)
class SystemUse:
    """What an operation asks of a state-space object, where its inputs do not show that."""

    discrete: bool = False
    strictly_proper: bool = False
    either: tuple[str, ...] = ()
    """Matrices of which only one is wanted. The object gives the first, unless one is given."""


@dataclass(frozen=True)
class Operation:
    function: Callable[..., None]
    title: str
    inputs: Mapping[str, Kind]
    """The first is the positional one."""
    results: Mapping[str, Kind]
    """A bare answer is the first of these that the solution has."""
    certificate: Callable[..., None]
    """`certificate(t, answer, **inputs)` claims what makes an answer right, apart from the method.

    It closes each solution as its check. It also judges a user's answer, with only the results
    that the user gave, when one of those is not `unique`.
    """
    methods: Mapping[str, str] = field(default_factory=dict)
    """Each method with a line about it. The function gets `method=None` to choose for itself."""
    constraints: Callable[..., list[Condition]] | None = None
    """`constraints(answer, **inputs)`: the certificate as plain equations and inequalities.

    They locate the right answer nearest to a rounded one, for results that are not `unique`.
    """

    system: SystemUse = SystemUse()

    @property
    def name(self) -> str:
        return self.function.__name__.rstrip("_").replace("_", "-")

    @property
    def summary(self) -> str:
        return self.description.partition("\n")[0]

    @property
    def description(self) -> str:
        return inspect.getdoc(self.function) or ""

    @property
    def takes_coefficients(self) -> bool:
        """Whether `num` and `den` may stand for the first input."""
        name, kind = next(iter(self.inputs.items()))
        return name in ("G", "F", "X") and bool({"s", "z"} & set(kind.variables))

    @property
    def second_input(self) -> str | None:
        """The input that may follow the first without its flag: one like it, and in no doubt."""
        (_, first), *others = self.inputs.items()
        alike = [name for name, kind in others if type(kind) is type(first)]
        if not alike or alike[0] != others[0][0]:
            return None
        return alike[0] if others[0][1].required or len(alike) == 1 else None

    @property
    def method_kind(self) -> Choice:
        return Choice(options=tuple(self.methods), optional=True)

    def __call__(self, t: Tracer, *, var: Any = None, **values: Any) -> dict[str, Any]:
        """Work this operation inside another, from exact values. Returns its results.

        Its steps go wherever the tracer stands, so call it within `t.substeps()`. A form may
        stand for a value, to keep the factors that SymPy would cancel.
        """
        givens = {}
        for name, kind in self.inputs.items():
            value = var if name == "var" else values.get(name)
            if value is None and kind.default is not None:
                value = kind.convert(kind.read(kind.default, Context()), None)
            if value is not None:
                form = value.content if isinstance(value, Label) else hold(value)
                value = form.value if isinstance(value, Form) else value
                givens[name] = Given(form, value, var or _variable(kind, value))
        inputs = {name: givens[name].value if name in givens else None for name in self.inputs}
        with t.nested(givens):
            call_with(self.function, (t,), {**inputs, "method": values.get("method")})
            return t.values


def _variable(kind: Kind, value: Any) -> sp.Symbol | None:
    candidates = [sp.Symbol(name) for name in kind.variables]
    present = [x for x in candidates if x in getattr(value, "free_symbols", ())]
    return next(iter(present + candidates), None)


def operation(title: str, **declaration: Any) -> Callable[[Callable[..., None]], Operation]:
    """Declare an operation; see Operation for the keywords. Its docstring is its help."""
    return lambda function: Operation(function, title, **declaration)


@cache
def _wanted(function: Callable[..., Any], skipped: int) -> tuple[str, ...] | None:
    parameters = list(inspect.signature(function).parameters.values())[skipped:]
    takes_all = any(p.kind is p.VAR_KEYWORD for p in parameters)
    return None if takes_all else tuple(p.name for p in parameters)


def call_with(
    function: Callable[..., Any], first: tuple[Any, ...], inputs: Mapping[str, Any]
) -> Any:
    """Call a function with the inputs that its signature names."""
    wanted = _wanted(function, len(first))
    return function(
        *first, **{name: inputs[name] for name in (inputs if wanted is None else wanted)}
    )
