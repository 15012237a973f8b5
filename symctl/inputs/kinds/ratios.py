"""The numerator and denominator of a formula as it is written, with nothing cancelled."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce

import sympy as sp
from sympy import Symbol

from symctl import limits
from symctl.errors import InputError
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.inputs.kinds.basic import rational_function
from symctl.notation.forms.basic import (
    Form,
    Group,
    Label,
    Letter,
    Negative,
    Power,
    Product,
    Quotient,
    Sum,
    Value,
    hold,
)

Ratio = tuple[Polynomial, Polynomial]


def is_written_in(form: Form, x: Symbol) -> bool:
    """Whether x appears, even if it cancels, as in (s + 1)/(s + 1)."""
    return any(
        is_written_in(part.content, x)
        if isinstance(part, Label)
        else part.held.has(x)
        if isinstance(part, Value)
        else isinstance(part, Letter) and part.meaning == x
        for part in form.walk()
    )


def as_written(form: Form, x: Symbol) -> Ratio:
    """Clearing a compound fraction, or the powers of 1/z, brings in no factor of its own."""
    top, bottom = _ratio(form, x)
    limits.enforce("the degree", max(top.degree, bottom.degree), limits.DEGREE + 1)
    powers = (part for part in form.walk() if isinstance(part, Power))
    if x.name == "z" and any(p.base.value == x and p.exponent.value.is_negative for p in powers):
        while top.degree > 0 and top.coefficient(0) == bottom.coefficient(0) == 0:
            top, bottom = top // x, bottom // x
    return top, bottom


def _ratio(form: Form, x: Symbol) -> Ratio:
    if not is_written_in(form, x):
        return _whole(form, x)
    if isinstance(form, (Label, Group)):
        return _ratio(form.content if isinstance(form, Label) else form.body, x)
    if isinstance(form, Negative):
        top, bottom = _ratio(form.body, x)
        return -top, bottom
    if isinstance(form, Sum):
        return reduce(_plus, (_ratio(term, x) for term in form.terms))
    if isinstance(form, Product):
        return _product(_ratio(factor, x) for factor in form.factors)
    if isinstance(form, Quotient):
        return _divided(_ratio(form.top, x), _ratio(form.bottom, x))
    if isinstance(form, Power) and form.exponent.value.is_Integer:
        count = int(form.exponent.value)
        top, bottom = _ratio(form.base, x)[:: -1 if count < 0 else 1]
        limits.enforce("the degree", max(top.degree, bottom.degree) * abs(count), limits.DEGREE + 1)
        return top ** abs(count), bottom ** abs(count)
    if isinstance(form, Value) and (opened := _opened(form.held)) is not None:
        return _ratio(opened, x)
    return _whole(form, x)


def _opened(value: sp.Expr) -> Form | None:
    """The outermost operation of a SymPy value, as a form."""
    if value.is_Add:
        return Sum(tuple(map(hold, value.args)))
    if value.is_Pow and value.exp.is_Integer:
        return Power(hold(value.base), hold(value.exp))
    if not value.is_Mul:
        return None
    below = [f for f in value.args if f.is_Pow and f.exp.is_Integer and f.exp < 0]
    above = Product((hold(1), *(hold(f) for f in value.args if f not in below)))
    return above / Product(tuple(hold(f.base) ** -f.exp for f in below)) if below else above


def _whole(form: Form, x: Symbol) -> Ratio:
    function = rational_function(form.value, x)
    return function.numerator, function.denominator


def _plus(first: Ratio, second: Ratio) -> Ratio:
    """Over the least common denominator."""
    shared = first[1].gcd(second[1])
    left, right = first[1] // shared, second[1] // shared
    return first[0] * right + second[0] * left, first[1] * right


def _product(ratios: Iterable[Ratio]) -> Ratio:
    return reduce(lambda a, b: (a[0] * b[0], a[1] * b[1]), ratios)


def _divided(above: Ratio, below: Ratio) -> Ratio:
    if below[0].degree < 0:
        raise InputError("it divides by zero")
    shared = above[1].gcd(below[1])
    return above[0] * (below[1] // shared), (above[1] // shared) * below[0]
