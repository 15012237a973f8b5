"""A transfer function that is given as its frequency response: G(jω), or G(e^(jω))."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

import sympy as sp
from sympy import Symbol

from symctl.errors import InputError
from symctl.exact.arithmetic.tidy import tidy
from symctl.inputs.variables import names_written
from symctl.notation.forms.basic import Form, Letter, Product, bare, hold, multiply
from symctl.notation.parse.reading import read_scalar
from symctl.notation.text.context import Context

_FREQUENCIES = ("omega", "w", "Omega")


def _frequency(raw: Any, context: Context) -> str | None:
    if not isinstance(raw, str) or not re.search(r"[ji]", raw):
        return None
    names = names_written(raw, replace(context, variables=("w",))) - context.whole
    found = [name for name in _FREQUENCIES if name in names]
    is_alone = all(x not in names_written(raw, replace(context, variables=(x,))) for x in "sz")
    return found[0] if found and is_alone and names & {"j", "i"} else None


def frequency_variable(raw: Any, context: Context) -> str | None:
    """s or z, if the text is written in jω and in neither of those."""
    if (omega := _frequency(raw, context)) is None:
        return None
    outside = re.sub(r"(?:e\^|exp)\s*[({][^(){}]*[)}]", "", raw)
    return "s" if omega in names_written(outside, replace(context, variables=("w",))) else "z"


def read_in_frequency(raw: str, x: Symbol, context: Context) -> Form:
    omega = Symbol(_frequency(raw, context) or "")
    values = {name: value for name, value in context.values.items() if name != omega.name}
    form = read_scalar(raw, replace(context, variables=(omega.name,), values=values))
    point = "jω" if x.name == "s" else "e^(jω)"
    context.remarks.append(f"{point} is read as {x}.")
    if x.name == "s" and not (written := form.map(lambda p: _with_s(p, omega, x))).value.has(omega):
        value = written.value
    else:
        value = form.value.xreplace({omega: -sp.I * (x if x.name == "s" else sp.log(x))})
        written = hold(value := tidy(value))
    if value.has(sp.I, sp.log):
        raise InputError(f"it is not a real function of {point}; write it in {x}")
    return written


def _with_s(form: Form, omega: Symbol, s: Symbol) -> Form | None:
    """A product that holds j and ω, with s for the two. This keeps the factors as they were."""
    if not isinstance(form, Product):
        return None
    factors = [
        bare(factor) if isinstance(bare(factor), Letter) else factor for factor in form.factors
    ]
    values = [factor.value for factor in factors]
    if values.count(sp.I) != 1 or values.count(omega) != 1:
        return None
    rest = [f.map(lambda p: _with_s(p, omega, s)) for f in factors if f.value not in (sp.I, omega)]
    constants = [factor for factor in rest if not factor.value.has(s)]
    return multiply([*constants, Letter(s.name, s), *(f for f in rest if f not in constants)])
