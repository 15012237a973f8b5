"""Python values in and out: numbers, lists, NumPy arrays and SymPy objects."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

import sympy as sp
from sympy import Expr

from symctl.errors import InputError
from symctl.exact.atoms import Delta, Impulse, Step
from symctl.exact.numbering import from_sympy, to_sympy
from symctl.notation import guards
from symctl.notation.arithmetic import is_matrix
from symctl.notation.context import Context
from symctl.notation.forms import Array, Form, Letter, Listed, Negative, Product, Sum, hold
from symctl.notation.grammar import numeral
from symctl.notation.plain import to_plain
from symctl.notation.reading import as_list, read_expression, read_matrix, read_scalar
from symctl.notation.spelling import spell
from symctl.notation.style import Style

_MATRIX_MARKS = re.compile(r"(?<![\w)])\[|[;\n]|\\begin|eye\(|diag\(")
_KNOWN = (
    sp.functions.elementary.trigonometric.TrigonometricFunction,
    sp.functions.elementary.trigonometric.InverseTrigonometricFunction,
    sp.functions.elementary.hyperbolic.HyperbolicFunction,
    sp.functions.elementary.hyperbolic.InverseHyperbolicFunction,
    sp.exp,
    sp.log,
    sp.Abs,
    sp.re,
    sp.im,
    sp.arg,
    sp.conjugate,
    sp.factorial,
    sp.binomial,
    Step,
    Delta,
    Impulse,
)


def _native(raw: Any) -> Any:
    """NumPy arrays and scalars as lists and numbers, without importing NumPy."""
    if type(raw).__module__ != "numpy":
        return raw
    if getattr(raw, "ndim", 0):
        return [_native(item) for item in raw.__array__()]
    return float(str(raw)) if raw.dtype.kind == "f" else raw.item()  # a float32 0.1 is 0.1


def _decimal(number: float | Decimal) -> Form:
    """A float means its shortest decimal."""
    if not math.isfinite(number):
        raise InputError(f"{number} is not a finite number")
    form = numeral(str(abs(number)).removesuffix(".0"))
    return Negative(form) if number < 0 else form


def _digits(number: sp.Float) -> Form:
    return _decimal(float(number) if number._prec <= 53 else Decimal(str(number)))


def _from_sympy(value: Expr) -> Form:
    # Plain symbols are left alone, since SymPy evaluates afresh whatever holds a replaced one.
    symbols = (x for x in value.atoms(sp.Symbol) if x != sp.Symbol(x.name))
    value = value.xreplace({x: sp.Symbol(x.name) for x in symbols})
    value = value.replace(_is_switched, lambda p: p.args[0].expr * _step_of(p.args[0].cond))
    value = value.replace(sp.Heaviside, lambda x, *_: Step(x))
    value = value.replace(sp.DiracDelta, lambda x, order=0: Impulse(x, order))
    value = from_sympy(value.replace(sp.KroneckerDelta, lambda i, j, *_: Delta(_shifted(i - j))))
    for part in value.atoms(sp.Function, sp.Derivative, sp.Integral, sp.Sum, sp.Limit, sp.Order):
        if not isinstance(part, _KNOWN):
            raise InputError(f"{type(part).__name__} is not one of the functions that symctl reads")
    decimals = {number: _digits(abs(number)) for number in value.atoms(sp.Float)}
    exact = value.xreplace({n: sp.sign(n) * form.value for n, form in decimals.items()})
    guards.check_after(exact)
    if not decimals:
        return hold(exact)
    # Keep the decimals as they were written, so that they can be judged as rounded.
    marks = {abs(number): sp.Dummy() for number in decimals}
    marked = value.xreplace({n: sp.sign(n) * marks[abs(n)] for n in decimals})
    written = {marks[abs(number)]: form for number, form in decimals.items()}
    return spell(marked, Style()).map(
        lambda part: written.get(part.meaning) if isinstance(part, Letter) else None
    )


def _is_switched(part: sp.Basic) -> bool:
    """Whether it is Piecewise((f, k >= n), (0, True))."""
    if not isinstance(part, sp.Piecewise) or part.args[1:] != ((0, True),):
        return False
    return isinstance(part.args[0].cond, (sp.GreaterThan, sp.LessThan))


def _step_of(condition: sp.GreaterThan | sp.LessThan) -> Expr:
    return Step(condition.gts - condition.lts)


def _shifted(difference: Expr) -> Expr:
    """k - 2 and not 2 - k."""
    return -difference if difference.as_coeff_Add()[1].could_extract_minus_sign() else difference


def scalar_form(raw: Any, context: Context) -> Form:
    raw = _native(raw)
    if isinstance(raw, str):
        return read_scalar(raw, context)
    if isinstance(raw, Form):
        return raw
    if isinstance(raw, (float, Decimal)):
        return _decimal(raw)
    if isinstance(raw, complex):
        imaginary = Product((_decimal(raw.imag), Letter("j", sp.I)))
        return Sum((_decimal(raw.real), imaginary)) if raw.imag else _decimal(raw.real)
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
    form = _from_sympy(raw)
    values = {sp.Symbol(name): hold(value).value for name, value in context.values.items()}
    if not form.value.free_symbols & values.keys():
        return form
    value = form.value.xreplace(values)
    guards.check_after(value)
    return hold(value)


def _describe(raw: Any) -> str:
    return "a map of names" if isinstance(raw, Mapping) else f"a {type(raw).__name__}"


def matrix_form(raw: Any, context: Context) -> Form:
    """A flat list is a row, as it is in text; a list of texts may also be a list of rows."""
    raw = _native(raw)
    if isinstance(raw, str):
        return read_matrix(raw, context)
    if isinstance(raw, Form):
        return raw
    rows = raw.tolist() if is_matrix(raw) else raw
    if not isinstance(rows, (list, tuple)):
        return Array(((scalar_form(raw, context),),))
    parts = [_row(_native(row), context) for row in rows]
    if not any(isinstance(_native(row), (list, tuple)) for row in rows):
        if all(len(part) == 1 for part in parts):
            parts = [tuple(part[0] for part in parts)]
    form = Array(tuple(part for part in parts if part))
    guards.check_after(form.value)
    return form


def _row(row: Any, context: Context) -> tuple[Form, ...]:
    if isinstance(row, (list, tuple)):
        return tuple(scalar_form(entry, context) for entry in row)
    if isinstance(row, str):
        return as_list(read_matrix(row, context)).items
    return (scalar_form(row, context),)


def list_form(raw: Any, context: Context) -> Form:
    raw = _native(raw)
    if isinstance(raw, (list, tuple)) and all(isinstance(item, str) for item in raw):
        # Each text is one item, in which a space is a product and ± gives two values.
        items = (as_list(read_matrix(f"[({item})]", context)).items for item in raw)
        if not any(item.lstrip().startswith("[") for item in raw):
            return Listed(tuple(form for pair in items for form in pair))
    return raw if isinstance(raw, Listed) else as_list(matrix_form(raw, context))


def any_form(raw: Any, context: Context) -> Form:
    """A scalar if it reads as one, and otherwise a matrix."""
    has_matrices = any(is_matrix(hold(value).value) for value in context.values.values())
    if isinstance(raw, str) and not has_matrices and not _MATRIX_MARKS.search(raw.strip()):
        return read_scalar(raw, context)
    if isinstance(raw, str):
        return read_expression(raw, context)
    is_sequence = isinstance(_native(raw), (list, tuple)) or is_matrix(raw)
    return (matrix_form if is_sequence else scalar_form)(raw, context)


def statement_text(raw: Any) -> str:
    """Equations or inequalities as one text, from a text, a SymPy relation or a list of them."""
    if isinstance(raw, (list, tuple, sp.And)):
        return "\n".join(map(statement_text, raw.args if isinstance(raw, sp.And) else raw))
    if isinstance(raw, sp.core.relational.Relational):
        left, right = (to_plain(_from_sympy(side).value) for side in raw.args)
        return f"{left} {raw.rel_op} {right}"
    if not isinstance(raw, str):
        raise InputError(f"an equation or an inequality is needed here, not {_describe(raw)}")
    text = raw.strip()
    return f" {text[1:-1]}" if text.startswith("[") and text.find("]") == len(text) - 1 else raw


def symbols_in(raw: Any) -> Iterator[sp.Symbol]:
    """The user's own SymPy symbols, which may carry assumptions."""
    if isinstance(raw, (list, tuple)):
        for item in raw:
            yield from symbols_in(item)
    elif isinstance(raw, (sp.Basic, sp.MatrixBase)):
        yield from raw.free_symbols


def _hides_pole(part: sp.Basic) -> bool:
    """Whether a step hides samples that have no value, as in step(k - 1)/k."""
    if not part.is_Mul:
        return False
    for step in (factor for factor in part.args if isinstance(factor, Step)):
        offset, k = step.args[0].as_coeff_Add()
        if k.is_Symbol and offset.is_Integer:
            risky = [p for p in part.atoms(sp.Pow) if p.exp.is_negative and p.base.has(k)]
            risky += part.atoms(sp.factorial)
            hidden = (f.xreplace({k: sp.S(n)}) for f in risky for n in range(-offset))
            if any(sample.has(sp.zoo, sp.nan) for sample in hidden):
                return True
    return False


def _piecewise(product: Expr) -> Expr:
    """SymPy takes 0/0 to be nan, even where the 0 on top is a step that is off."""
    steps = [factor for factor in product.args if isinstance(factor, Step)]
    value = sp.Mul(*(factor for factor in product.args if factor not in steps))
    for step in steps:
        offset, k = step.args[0].as_coeff_Add()
        value = sp.Piecewise((value, k >= -offset), (0, True), evaluate=False)
    return value


def exported(value: Any, symbols: Mapping[sp.Symbol, sp.Symbol]) -> Any:
    """A result in SymPy's own terms, and in the user's own symbols."""
    if isinstance(value, tuple):
        return [exported(item, symbols) for item in value]
    if not isinstance(value, sp.Basic):
        return value
    value = to_sympy(value.replace(_hides_pole, _piecewise))
    value = value.replace(Step, lambda x: sp.Heaviside(x, 1))
    value = value.replace(Delta, lambda x: sp.KroneckerDelta(x, 0))
    value = value.replace(Impulse, lambda x, n: sp.DiracDelta(x, n) if n else sp.DiracDelta(x))
    return value.xreplace(dict(symbols))
