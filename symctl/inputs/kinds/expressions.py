"""Kinds that change how the rest of a problem is read: named variables, and matrix expressions."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp
from sympy import Symbol

from symctl import limits
from symctl.errors import InputError
from symctl.inputs.kinds.basic import Kind, Matrix, Variable
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Listed, hold
from symctl.notation.parse import any_input
from symctl.notation.parse.identity import UNSIZED, first_singular, sized_alone
from symctl.notation.parse.reading import read_expression
from symctl.notation.text import brackets
from symctl.notation.text.context import Context
from symctl.notation.text.dialects import as_rows
from symctl.notation.text.pasted import cleaned


@dataclass(frozen=True)
class Variables(Kind):
    """Names in order. In the other inputs, a run of letters that holds one is a product."""

    noun = "names"

    def read(self, raw: Any, context: Context) -> Form:
        items = raw if isinstance(raw, (list, tuple)) or is_matrix(raw) else [raw]
        names = re.findall(r"[^\s,;\[\]()']+", cleaned(" ".join(map(str, items))))
        limits.enforce("the number of variables", len(names), limits.MATRIX_SIZE)
        found = tuple(Variable().read(name, context) for name in names)
        if not found:
            raise InputError("at least one variable is needed")
        if len({form.value for form in found}) < len(found):
            raise InputError("a variable is named twice")
        return Listed(found)


@dataclass(frozen=True)
class Components(Kind):
    """A list of functions, left as written. Outside brackets a space is a product."""

    noun = "list"

    def read(self, raw: Any, context: Context) -> Form:
        raw = as_rows(cleaned(raw)) if isinstance(raw, str) else raw
        if isinstance(raw, str) and not re.match(r"[\s$]*(\[|\\begin|\\left\[)", raw):
            if not any(is_matrix(hold(v).value) for v in context.values.values()):
                raw = brackets.items(raw)
        return any_input.list_form(raw, context)

    def convert(self, form: Form, variable: Symbol | None) -> Any:
        if not form.value or any(item.has(sp.oo, -sp.oo) for item in form.value):
            raise InputError("it must list one or more finite expressions")
        limits.enforce("the number of components", len(form.value), limits.MATRIX_SIZE)
        return form.value


@dataclass(frozen=True)
class Expression(Kind):
    """A scalar or a matrix, in which I is the identity. The operation receives the form."""

    noun = "expression"

    def read(self, raw: Any, context: Context) -> Form:
        if not isinstance(raw, str):
            return any_input.any_form(raw, context)
        raw = cleaned(raw)
        if "[" not in raw and "\\" not in raw and ";" in raw.strip().rstrip(";"):
            return any_input.matrix_form(raw, context)
        letters = [name for name in context.values if len(name) == 1]  # AB is A times B
        context = replace(context, variables=(*context.variables, *letters))
        return sized_alone(read_expression(raw, context), context)

    def convert(self, form: Form, variable: Symbol | None) -> Any:
        if form.value.has(UNSIZED.value):
            raise InputError("the size of an I under let does not follow from it; write eye(n)")
        Matrix().convert(array([[form]]), None)  # for its refusals
        return form


@dataclass(frozen=True)
class ExpressionValue(Expression):
    """A result that is a scalar or a matrix."""

    def read(self, raw: Any, context: Context) -> Form:
        form = super().read(raw, context)
        if first_singular(form):
            raise InputError("it inverts a singular matrix")
        return form
