"""Reading an input that may be text, a number, a list, a NumPy array or a SymPy object."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import sympy as sp
from sympy import Expr

from symctl.errors import InputError
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.arrays import Array
from symctl.notation.forms.basic import Form, Letter, Listed, Product, Sum, hold
from symctl.notation.parse import guards
from symctl.notation.parse.bulk import check_bulk, is_numpy
from symctl.notation.parse.importing import check_operations, decimal_form, sympy_form
from symctl.notation.parse.reading import (
    as_list,
    read_expression,
    read_list,
    read_matrix,
    read_scalar,
)
from symctl.notation.print.plain import to_plain
from symctl.notation.text.context import Context
from symctl.notation.text.dialects import normalised, without_ending
from symctl.notation.text.pasted import cleaned

_MATRIX_MARKS = re.compile(
    r"(?<![\w)])\[|[;\n]|\\begin|(?:eye|diag|zeros|ones|atrix|ident)[(\[]|\{\{"
)


def _native(raw: Any) -> Any:
    """NumPy arrays and scalars as lists and numbers, without importing NumPy."""
    if isinstance(raw, sp.MatrixExpr) and not is_matrix(raw):
        if raw.has(sp.MatrixSymbol) or raw.free_symbols & sp.Tuple(*raw.shape).free_symbols:
            raise InputError("the entries of the matrix are needed here, not a name for it")
        return raw.as_explicit()
    if not is_numpy(raw) or not hasattr(raw, "ndim"):
        return raw
    if raw.ndim:
        return [_native(item) for item in raw.__array__()]
    return float(str(raw)) if raw.dtype.kind == "f" else raw.item()  # a float32 0.1 is 0.1


def scalar_form(raw: Any, context: Context) -> Form:
    check_bulk(raw)
    raw = _native(raw)
    if isinstance(raw, str):
        return read_scalar(raw, context)
    if isinstance(raw, Form):
        return raw
    if isinstance(raw, (float, Decimal)):
        return decimal_form(raw)
    if isinstance(raw, complex):
        imaginary = Product((decimal_form(raw.imag), Letter("j", sp.I)))
        return Sum((decimal_form(raw.real), imaginary)) if raw.imag else decimal_form(raw.real)
    if isinstance(raw, (int, Fraction)) and not isinstance(raw, bool):
        raw = sp.Rational(raw.numerator, raw.denominator)
    if isinstance(raw, sp.Poly):
        raw = raw.as_expr()
    if isinstance(raw, (list, tuple)) or is_matrix(raw):
        if len(raw) != 1:
            raise InputError("a single value is needed here, not a list or a matrix")
        return scalar_form(raw[0], context)
    if not isinstance(raw, Expr):
        raise InputError(f"a formula or a number is needed here, not {_describe(raw)}")
    form = sympy_form(raw)
    values = {sp.Symbol(name): hold(value).value for name, value in context.values.items()}
    if not form.value.free_symbols & values.keys():
        return form
    check_operations(form.value, values)
    value = form.value.xreplace(values)
    guards.check_after(value)
    return hold(value)


def _describe(raw: Any) -> str:
    return "a map of names" if isinstance(raw, Mapping) else f"a {type(raw).__name__}"


def matrix_form(raw: Any, context: Context) -> Form:
    """A flat list is a row, as it is in text; a list of texts may also be a list of rows."""
    check_bulk(raw)
    raw = _native(raw)
    if isinstance(raw, str):
        return read_matrix(raw, context)
    if isinstance(raw, Form):
        return raw
    rows = raw.tolist() if is_matrix(raw) else raw
    if not isinstance(rows, (list, tuple)):
        return Array(((scalar_form(raw, context),),))
    rows = _without_blanks(rows)
    widths = (len(row) for row in rows if isinstance(row, (list, tuple)))
    guards.check_shape(len(rows), max(widths, default=1))
    parts = [_row(_native(row), context) for row in rows]
    if not any(isinstance(_native(row), (list, tuple)) for row in rows):
        if all(len(part) == 1 for part in parts):
            parts = [tuple(part[0] for part in parts)]
    form = Array(tuple(part for part in parts if part))
    guards.check_before(form)
    guards.check_after(form.value)
    return form


def _without_blanks(items: Sequence[Any]) -> list[Any]:
    return [item for item in items if not isinstance(item, str) or cleaned(item).strip()]


def _row(row: Any, context: Context) -> tuple[Form, ...]:
    if isinstance(row, (list, tuple)):
        return tuple(scalar_form(entry, context) for entry in row)
    if isinstance(row, str):
        return as_list(read_matrix(row, context)).items
    return (scalar_form(row, context),)


def list_form(raw: Any, context: Context) -> Form:
    check_bulk(raw)
    raw = _native(raw)
    if isinstance(raw, (list, tuple)) and all(isinstance(item, str) for item in raw):
        raw = list(map(cleaned, _without_blanks(raw)))
        guards.check_shape(1, len(raw))
        # Each text is one item, in which a space is a product and ± gives two values.
        items = (as_list(read_matrix(f"[({item})]", context)).items for item in raw)
        if not any(item.lstrip().startswith("[") for item in raw):
            return Listed(tuple(form for pair in items for form in pair))
    if isinstance(raw, str):
        return read_list(raw, context)
    return raw if isinstance(raw, Listed) else as_list(matrix_form(raw, context))


def any_form(raw: Any, context: Context) -> Form:
    """A scalar if it reads as one, and otherwise a matrix."""
    check_bulk(raw)
    has_matrices = any(is_matrix(hold(value).value) for value in context.values.values())
    if isinstance(raw, str) and not has_matrices and not _MATRIX_MARKS.search(cleaned(raw).strip()):
        return read_scalar(raw, context)
    if isinstance(raw, str):
        return read_expression(raw, context)
    is_sequence = isinstance(_native(raw), (list, tuple)) or is_matrix(raw)
    return (matrix_form if is_sequence else scalar_form)(raw, context)


def statement_text(raw: Any) -> str:
    """Equations or inequalities as one text, from a text, a SymPy relation or a list of them."""
    check_bulk(raw)
    if isinstance(raw, (list, tuple, sp.And)):
        return "\n".join(map(statement_text, raw.args if isinstance(raw, sp.And) else raw))
    if isinstance(raw, sp.core.relational.Relational):
        left, right = (to_plain(sympy_form(side).value) for side in raw.args)
        return f"{left} {raw.rel_op} {right}"
    if not isinstance(raw, str):
        raise InputError(f"an equation or an inequality is needed here, not {_describe(raw)}")
    raw = without_ending(normalised(raw))
    text = raw.strip()
    return f" {text[1:-1]}" if text.startswith("[") and text.find("]") == len(text) - 1 else raw


def users_symbols(raw: Any) -> Iterator[sp.Symbol]:
    """The user's own SymPy symbols, which may carry assumptions."""
    check_bulk(raw)
    if isinstance(raw, (list, tuple)):
        for item in raw:
            yield from users_symbols(item)
    elif isinstance(raw, (sp.Basic, sp.MatrixBase)):
        yield from raw.free_symbols


def texts_in(raw: Any) -> Iterator[str]:
    if isinstance(raw, str):
        yield raw
    elif isinstance(raw, (list, tuple, Mapping)):
        for item in raw.values() if isinstance(raw, Mapping) else raw:
            yield from texts_in(item)
