"""Writing a value as plain text that the grammar reads back to the same value."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from symctl.notation.forms.arrays import Array
from symctl.notation.forms.basic import (
    Form,
    Group,
    Letter,
    Listed,
    Mark,
    Negative,
    Numeral,
    Power,
    Precedence,
    Product,
    Quotient,
    Sum,
    Words,
    hold,
)
from symctl.notation.forms.functions import Call, Signal
from symctl.notation.forms.statements import Chain, Joined
from symctl.notation.forms.units import Measured, Polar
from symctl.notation.style import Style


def to_plain(value: Any, style: Style | None = None) -> str:
    return _text(hold(value), replace(style or Style(), one_line=True, decimals=False))


def _text(form: Form, style: Style) -> str:
    match form:
        case Numeral(text) | Words(text):
            return text
        case Letter(name, meaning):
            return "exp(1)" if name == "e" and meaning is not None and meaning.is_number else name
        case Mark():
            return "inf"
        case Group(body):
            return f"({_text(body, style)})"
        case Negative(body):
            return "-" + _operand(body, style, Precedence.PRODUCT)
        case Sum(terms):
            return _sum(terms, style)
        case Product(factors):
            return "*".join(_factor(factor, style, n) for n, factor in enumerate(factors))
        case Quotient(top, bottom):
            above = _operand(top, style, Precedence.PRODUCT)
            return f"{above}/{_operand(bottom, style, Precedence.POWER)}"
        case Power(base, exponent):
            return "^".join(_operand(part, style, Precedence.ATOM) for part in (base, exponent))
        case Call():
            return _call(form, style)
        case Signal(name, argument, _, order):
            return name + "'" * order + ("" if argument is None else f"({_text(argument, style)})")
        case Measured(body, unit):
            return f"{_operand(body, style, Precedence.PRODUCT)} {unit.plain}"
        case Polar(size, angle):
            return f"{_operand(size, style, Precedence.POWER)}*exp(j*({_text(angle, style)}))"
        case Array(rows):
            return "[" + "; ".join(_list(row, style) for row in rows if row) + "]"
        case Listed(items):
            return f"[{_list(items, style)}]"
        case Chain(sides, relations):
            texts = [_text(side, style) for side in sides]
            return texts[0] + "".join(
                f" {r} {t}" for r, t in zip(relations, texts[1:], strict=True)
            )
        case Joined(word, items):
            return f" {word} ".join(_text(item, style) for item in items)
    shape = form.shape(style)
    return _text(hold(form.value) if shape is form else shape, style)


def _list(items: tuple[Form, ...], style: Style) -> str:
    return ", ".join(_text(item, style) for item in items)


def _operand(form: Form, style: Style, precedence: Precedence) -> str:
    shape = form if isinstance(form, (Call, Numeral)) else form.shape(style)
    text = _text(shape, style)
    tight = shape.precedence >= precedence and not text.startswith("-")
    return text if tight else f"({text})"


def _factor(form: Form, style: Style, position: int) -> str:
    if position == 0 and form.shape(style).precedence >= Precedence.PRODUCT:
        return _text(form, style)
    return _operand(form, style, Precedence.PRODUCT)


def _sum(terms: tuple[Form, ...], style: Style) -> str:
    text = _text(terms[0], style)
    for term in terms[1:]:
        negative, body = (False, term) if isinstance(term, Call) else term.split_sign(style)
        text += (" - " if negative else " + ") + _operand(body, style, Precedence.PRODUCT)
    return text


def _call(form: Call, style: Style) -> str:
    first = form.arguments[0]
    if form.name == "factorial":
        return _operand(first, style, Precedence.ATOM) + "!"
    if form.name == "root" and not first.value.free_symbols:
        return f"{_operand(first, style, Precedence.ATOM)}^(1/{_text(form.arguments[1], style)})"
    return f"{'delta' if form.name == 'impulse' else form.name}({_list(form.arguments, style)})"
