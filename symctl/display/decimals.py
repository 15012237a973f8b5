"""Rounded values, written beside exact ones that are hard to read."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import sympy as sp
from sympy import Expr, I

from symctl.display.room import is_wide
from symctl.exact.atoms import Named, Root
from symctl.exact.enclosures.decimals import rounded
from symctl.exact.fields.number_field import is_number_in_one_root
from symctl.notation.forms.arrays import Array
from symctl.notation.forms.basic import (
    Form,
    Label,
    Letter,
    Listed,
    Negative,
    Numeral,
    Power,
    Product,
    Quotient,
    Sum,
    Value,
    hold,
)
from symctl.notation.forms.functions import Call
from symctl.notation.forms.spelling import exact_decimal, spell
from symctl.notation.forms.statements import Chain
from symctl.notation.style import Style


def is_hard_to_read(value: Any) -> bool:
    """Whether decimals would tell the reader something: the size of a surd or a long fraction."""
    if isinstance(value, (tuple, sp.MatrixBase)):
        return any(map(is_hard_to_read, value))
    if not isinstance(value, Expr):
        return False
    if value.free_symbols:
        opaque = value.atoms(Root, Named, sp.atan, sp.acos, sp.asin)
        surds = [p for p in value.atoms(sp.Pow) if p.base.is_Rational and p.exp.is_Rational]
        return any(not part.free_symbols for part in opaque) or any(p.base > 30 for p in surds)
    parts = [term / I if I in sp.Mul.make_args(term) else term for term in sp.Add.make_args(value)]
    infinite = value.has(sp.oo, -sp.oo, sp.zoo)  # is_finite takes seconds on a long value
    return not infinite and not all(p.is_Rational and p.q < 100 for p in parts)


def decimal_text(number: Decimal) -> str:
    if number and not -5 <= number.adjusted() < len(number.as_tuple().digits) + 3:
        return f"{number:e}".replace("e+", "e")
    return f"{number:f}"


def _numeral(number: Decimal) -> Form:
    amount = abs(number)
    numeral = Numeral(decimal_text(amount), sp.Rational(*amount.as_integer_ratio()))
    return Negative(numeral) if number < 0 else numeral


def _number(value: Expr, style: Style) -> Form | None:
    parts = rounded(value, style.digits)
    if parts is None:
        return None
    real, imaginary = parts
    if not imaginary:
        return _numeral(real)
    turned: Form = Product((Letter("j", I), _numeral(abs(imaginary))))
    turned = Negative(turned) if imaginary < 0 else turned
    return Sum((_numeral(real), turned)) if real else turned


def in_decimals(value: Any, style: Style) -> Form:
    """The value with each constant part of it rounded."""
    if isinstance(value, tuple):
        return Listed(tuple(in_decimals(item, style) for item in value))
    if isinstance(value, sp.MatrixBase):
        return Array(tuple(tuple(in_decimals(e, style) for e in row) for row in value.tolist()))
    if isinstance(value, Expr) and is_number_in_one_root(value):  # too long to spell in vain
        if (number := _number(value, style)) is not None:
            return number
    return round_constants(spell(value, style), style)


def round_constants(form: Form, style: Style) -> Form:
    """The same formula, with each constant that is not a whole number as a decimal."""

    def change(part: Form) -> Form | None:
        if isinstance(part, (Array, Listed)):
            return None
        value = part.value
        if isinstance(value, sp.MatrixBase):
            whole = isinstance(part, Value) or part.shape(style) is not part
            return in_decimals(value, style) if whole else None
        if is_number_in_one_root(value) or (not value.free_symbols and not value.is_Integer):
            if (decimal := exact_decimal(value, style)) and len(decimal.text) <= style.digits + 2:
                return spell(value, style)
            return _number(value, style)
        shape = _opened(part, style)
        if shape is not part:
            return round_constants(shape, style)
        if isinstance(part, Product):
            return _gathered(part, style)
        if isinstance(part, Sum) and (collected := _collected(part, style)):
            return collected
        if isinstance(part, Power) and part.base.value is sp.E:
            return Power(part.base, round_constants(part.exponent, style))
        if isinstance(part, Quotient) and part.bottom.value.is_Integer:
            return _gathered(Product((spell(1 / part.bottom.value, style), part.top)), style)
        return None

    return form.map(change)


def _opened(form: Form, style: Style) -> Form:
    """The form in parts that have values. A bare name has none, so its content stands for it."""
    if isinstance(form, Label) and not form.is_formula:
        return _opened(form.content, style)
    return form if isinstance(form, Call) else form.shape(style)


def _collected(total: Sum, style: Style) -> Form | None:
    """Real constant terms are added up before they are rounded, if there are several."""
    places = [n for n, term in enumerate(total.terms) if _is_real_constant(term.value)]
    if len(places) < 2 or all(total.terms[n].value.is_Rational for n in places):
        return None
    constant = in_decimals(sp.Add(*(total.terms[n].value for n in places)), style)
    terms = enumerate(total.terms)
    kept = [(n, term) for n, term in terms if n not in places[1:]]
    return Sum(tuple(constant if n in places else round_constants(t, style) for n, t in kept))


def _is_real_constant(value: Any) -> bool:
    return isinstance(value, Expr) and not value.free_symbols and not value.has(I, Root, Named)


def _gathered(product: Product, style: Style) -> Form:
    """Constant factors are multiplied together before they are rounded."""
    factors = [f for part in product.factors for f in _factors(part, style)]
    constant = sp.Mul(*(f.value for f in factors if not f.value.free_symbols))
    rest = [round_constants(f, style) for f in factors if f.value.free_symbols]
    if constant == 1:
        return Product(tuple(rest))
    if constant == -1:
        return Negative(Product(tuple(rest)))
    return Product((in_decimals(constant, style), *rest))


def _factors(form: Form, style: Style) -> list[Form]:
    shape = _opened(form, style)
    if isinstance(shape, Product):
        return [f for part in shape.factors for f in _factors(part, style)]
    return [shape]


@dataclass(frozen=True)
class Rounded(Form):
    """A form shown in decimals. Its value is still the exact one."""

    exact: Form

    def evaluate(self) -> Any:
        return self.exact.value

    def shape(self, style: Style) -> Form:
        return round_constants(self.exact, style)


@dataclass(frozen=True)
class Significant(Rounded):
    """A number or a matrix of them in decimals, long whole numbers included."""

    def shape(self, style: Style) -> Form:
        def short(value: Expr) -> Form:
            long = value.is_Integer and abs(value) >= 10 ** (style.digits + 2)
            return (_number(value, style) if long else None) or in_decimals(value, style)

        if isinstance(self.value, sp.MatrixBase):
            return Array(tuple(tuple(map(short, row)) for row in self.value.tolist()))
        return short(self.value)


def near(value: Expr | Root) -> Form:
    """p ≈ -0.4302."""
    return Chain((hold(value), Rounded(hold(value))), ("~=",))


def rounded_if_wide(value: Expr) -> Form:
    return Significant(hold(value)) if is_wide(value) else hold(value)
