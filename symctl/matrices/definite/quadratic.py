"""From a quadratic form to its symmetric matrix, and back."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement
from typing import Any

from sympy import Expr, Symbol
from sympy import ImmutableMatrix as Matrix

from symctl import limits
from symctl.errors import InputError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.zero import is_zero
from symctl.exact.fields.rewrite import is_real
from symctl.inputs.kinds.basic import Kind
from symctl.notation.forms.basic import Form, add, hold, multiply
from symctl.notation.text.context import Context

_LETTERS = "xyzw"
_NUMBERED = re.compile(r"([A-Za-z]+_?)([1-9]\d{0,3}|0)")


@dataclass(frozen=True)
class QuadraticForm(Kind):
    noun = "quadratic form"

    def read(self, raw: Any, context: Context) -> Form:
        names = [*_LETTERS, *re.findall(r"[xyzw]_?\d+", str(raw))]  # so that 2xy is a product
        return super().read(raw, replace(context, variables=(*context.variables, *names)))

    def convert(self, form: Form, variable: Symbol | None) -> Any:
        if not is_real(tidy(form.value)):
            raise InputError("it must be real; give a Hermitian form by its matrix A")
        variables_of(form.value)
        return form.value


def quadratic_form(A: Matrix, variables: Sequence[Symbol]) -> Form:
    terms = []
    for i, j in combinations_with_replacement(range(A.rows), 2):
        if (c := tidy(A[i, j] if i == j else A[i, j] + A[j, i])) != 0:
            monomial = [hold(variables[i]) ** 2] if i == j else [variables[i], variables[j]]
            terms.append(multiply([c, *monomial]))
    return add(terms)


def symmetric_matrix(form: Expr, variables: Sequence[Symbol]) -> Matrix:
    return tidy(Matrix([[form.diff(x).diff(y) / 2 for y in variables] for x in variables]))


def _is_quadratic(form: Expr, variables: Sequence[Symbol]) -> bool:
    if not variables or not form.is_polynomial(*variables):
        return False
    matrix = symmetric_matrix(form, variables)
    return not matrix.has(*variables) and bool(
        is_zero(form - quadratic_form(matrix, variables).value)
    )


def _place(x: Symbol) -> tuple[int, str, int]:
    match = _NUMBERED.fullmatch(x.name)
    stem = match[1].rstrip("_") if match else x.name
    return (_LETTERS + stem[0]).index(stem[0]), stem, int(match[2]) if match else -1


def usual_variables(form: Expr) -> list[Symbol]:
    """Those of x, y, z and w, with or without a number, that occur."""
    return [x for x in sorted(form.free_symbols, key=_place) if _place(x)[1] in tuple(_LETTERS)]


def is_in_usual_variables(form: Expr) -> bool:
    return _is_quadratic(form, usual_variables(form))


def variables_of(form: Expr) -> list[Symbol]:
    """The symbols in which it is quadratic. The rest are parameters."""
    if form == 0:
        return [Symbol("x1")]
    every, usual = sorted(form.free_symbols, key=_place), usual_variables(form)
    numbered = [x for x in usual or every if _place(x)[2] >= 0]
    stems = dict.fromkeys(_place(x)[1] for x in numbered)
    choices = [[x for x in numbered if _place(x)[1] == stem] for stem in stems]
    choices += [numbered, [x for x in usual if x.name != "w"], usual or every]
    choices += [usual + [x for x in every if x.name in ("u", "v")]]
    for variables in choices:
        limits.enforce("the number of variables", len(variables), limits.MATRIX_SIZE)
        if _is_quadratic(form, variables):
            return _without_gaps(variables)
    raise InputError(
        "it is not a quadratic form: every term must be of degree two in the variables, "
        "such as x1, x2, ... or x, y, z"
    )


def _without_gaps(variables: list[Symbol]) -> list[Symbol]:
    """A form in x1 and x3 is one in x1, x2 and x3."""
    places = {_place(x)[1:]: x for x in variables}
    (stem, first), (last_stem, last) = min(places), max(places)
    if stem != last_stem or first < 0:
        return variables
    limits.enforce("the number of variables", last, limits.MATRIX_SIZE)
    return [places.get((stem, n), Symbol(f"{stem}{n}")) for n in range(min(first, 1), last + 1)]
