"""The inputs that the operations on a function of a complex variable share."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from sympy import Expr, S, Symbol

from symctl.errors import InputError, UnsupportedError
from symctl.inputs.kinds.basic import Function, Scalar
from symctl.notation.forms.basic import Form, Label
from symctl.notation.forms.functions import Call
from symctl.notation.formulas import label
from symctl.trace.tracer import Tracer
from symctl.transforms.contours.ratios import check_functions

FUNCTION = Function("a function of a complex variable", variables=("s", "z", "x"))


@dataclass(frozen=True)
class Place(Scalar):
    """A point of the complex plane, or infinity."""

    def convert(self, form: Form, variable: Symbol | None) -> Any:
        return S.Infinity if form.value is S.Infinity else super().convert(form, variable)


def check_analytic(written: Form, x: Symbol) -> None:
    """Values take every symbol as real, so only the form still shows conj(z)."""
    for part in written.walk():
        if isinstance(part, Label):
            check_analytic(part.content, x)
        elif isinstance(part, Call) and part.name in ("conj", "re", "im", "abs", "arg"):
            if part.arguments[0].value.has(x):
                raise UnsupportedError(f"it must be analytic, but it holds {part.name} of {x}")


def given_function(t: Tracer, at: Expr | None = None) -> tuple[Label, Symbol]:
    """The input F under its name, and its variable."""
    x = t.variable_of("F")
    given = t.given("F", "F({x})", x=x)
    if at is not None and at.has(x):
        raise InputError(f"the point cannot depend on {x}")
    check_analytic(given.content, x)
    check_functions(given.value, x)
    return label(given.name, given.value), x
