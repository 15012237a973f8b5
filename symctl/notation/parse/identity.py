"""Reading a matrix expression: an I that takes its size from its neighbours, and inverses."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import sympy as sp

from symctl.errors import InputError
from symctl.exact import linear
from symctl.exact.decisions.zero import is_zero
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.arrays import Array
from symctl.notation.forms.basic import Form, Label, Letter, Power, Product, Sum, hold
from symctl.notation.forms.functions import Call
from symctl.notation.style import Style
from symctl.notation.text.context import Context

UNSIZED = Letter("I", sp.Symbol("I"))


def _is_open(form: Form) -> bool:
    return any(isinstance(part, Letter) and part == UNSIZED for part in form.walk())


def _given_size(form: Form, size: int) -> Form:
    unit = Label(Letter("I"), hold(linear.identity(size)))
    return form.map(lambda part: unit if part == UNSIZED else None) if _is_open(form) else form


@dataclass(frozen=True)
class NoInverse(Form):
    """The inverse of a singular matrix, kept so that the steps can show that there is none.

    Its value has only the right size, which lets the rest of the expression be read.
    """

    written: Form
    matrix: Form

    def evaluate(self) -> Any:
        return linear.identity(self.matrix.value.rows)

    def shape(self, style: Style) -> Form:
        return self.written.shape(style)


def marked_if_singular(form: Form) -> Form:
    if isinstance(form, Call) and form.name == "inv" and len(form.arguments) == 1:
        matrix = form.arguments[0]
    elif (
        isinstance(form, Power)
        and not is_matrix(n := form.exponent.value)
        and n.is_Integer
        and n < 0
    ):
        matrix = form.base
    else:
        return form
    square = is_matrix(matrix.value) and matrix.value.is_square
    return NoInverse(form, matrix) if square and is_zero(linear.determinant(matrix.value)) else form


def first_singular(form: Form) -> Form | None:
    """The innermost matrix that the form, or a name in it, inverts although it is singular."""
    if isinstance(form, NoInverse):
        return first_singular(form.matrix) or form.matrix
    parts = [form.content] if isinstance(form, Label) else form.children()
    return next(filter(None, map(first_singular, parts)), None)


def sized(form: Form, context: Context) -> Form:
    """A form that has just been read, with a size for each I that its operands settle."""
    if not _is_open(form):
        return form
    if isinstance(form, Sum):
        sizes = [term.value.rows for term in form.terms if is_matrix(term.value)]
        return _given_size(form, sizes[0]) if sizes else form
    if isinstance(form, Product):
        return replace(form, factors=tuple(_factor(form, n) for n in range(len(form.factors))))
    if isinstance(form, Array) or (isinstance(form, Call) and form.name != "inv"):
        return sized_alone(form, context)
    return form


def _factor(product: Product, position: int) -> Form:
    shapes = [f.value.shape if is_matrix(f.value) else (1, 1) for f in product.factors]
    sizes = [shape[1] for shape in shapes[:position][::-1] if shape != (1, 1)]
    sizes += [shape[0] for shape in shapes[position:] if shape != (1, 1)]
    factor = product.factors[position]
    return _given_size(factor, sizes[0]) if sizes else factor


def sized_alone(form: Form, context: Context) -> Form:
    """With no neighbour to go by, I has the size that the named square matrices share."""
    if not _is_open(form):
        return form
    values = [hold(value).value for value in context.values.values()]
    sizes = {value.rows for value in values if is_matrix(value) and value.is_square}
    if len(sizes) != 1:
        raise InputError("the size of I does not follow from the expression; write eye(n)")
    return _given_size(form, sizes.pop())
