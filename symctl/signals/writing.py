"""Ways of writing signals and transforms that are the same in s and in z."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from itertools import zip_longest

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.atoms import Delta, Impulse
from symctl.exact.decisions.signs import signs
from symctl.exact.fields import dense
from symctl.exact.fields.generators import NotRationalError
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation.forms.basic import (
    Form,
    Group,
    Letter,
    Negative,
    Product,
    Sum,
    Value,
    add,
    hold,
    multiply,
)
from symctl.notation.forms.functions import call
from symctl.notation.forms.ordering import is_negative
from symctl.notation.forms.statements import Chain
from symctl.notation.style import Style

J = Letter("j", sp.I)


def from_zero(k: Symbol) -> Form:
    return Chain((hold(k), hold(0)), (">=",))


def scaled(factors: Sequence[Form], *rest: Form) -> Form:
    """A product of the factors, with the sign of the first taken out in front."""
    first = factors[0].value
    if (first.is_Add or first.is_Mul) and all(map(is_negative, sp.Add.make_args(first))):
        return Negative(multiply([-first, *factors[1:], *rest]))
    return multiply([*factors, *rest])


def flat_sum(forms: Sequence[Form]) -> Form:
    """One sum of the terms of all these sums."""
    terms = [part for form in forms for part in (form + 0).children()]
    return add(terms)


def moved(sequence: Form, k: Symbol, index: Expr) -> Form:
    """The sequence as it is written, with another index in the place of k."""
    return sequence.map(
        lambda part: Value(part.held.xreplace({k: index})) if isinstance(part, Value) else None
    )


def powers_of(value: Expr, k: Symbol) -> list[tuple[int, Expr]]:
    """The terms of a polynomial in k, highest first. Unlike Polynomial, it leaves names whole."""
    found = [(n, tidy(c)) for n, c in enumerate(_ascending(value, k))]
    return [(n, c) for n, c in reversed(found) if c != 0]


def _ascending(value: Expr, k: Symbol) -> list[Expr]:
    if not value.has(k):
        return [value]
    if value == k:
        return [sp.S.Zero, sp.S.One]
    if value.is_Add:
        columns = zip_longest(*(_ascending(term, k) for term in value.args), fillvalue=0)
        return [sp.Add(*column) for column in columns]
    if not value.is_Mul and not (value.is_Pow and value.exp.is_Integer and value.exp > 0):
        raise NotRationalError(value)
    factors = value.args if value.is_Mul else [value.base] * int(value.exp)
    return reduce(dense.multiply, (_ascending(factor, k) for factor in factors))


def weight(value: Expr, k: Symbol) -> list[Form]:
    """A polynomial in k as factors, with its constant in front: -4(k + 1)."""
    if not value.has(k):
        return [hold(tidy(value))]
    powers = powers_of(value, k)
    polynomial = sp.Add(*(c * k**n for n, c in powers))
    if not polynomial.is_Add or not all(c.is_Rational for _, c in powers):
        return [hold(min(tidy(polynomial), polynomial, key=size))]
    content, rest = polynomial.primitive()
    sign = -1 if powers[0][1] < 0 else 1
    return [hold(sign * content), hold(sp.factor(sign * rest))]


def greatest(values: Iterable[Expr]) -> list[Expr]:
    """Those that the facts do not show to be below another."""
    kept: list[Expr] = []
    for value in values:
        if not any(signs(other - value) <= {0, 1} for other in kept):
            kept = [*(other for other in kept if not signs(value - other) <= {0, 1}), value]
    return kept


def times(form: Form, factor: Form) -> Form:
    """A product that keeps a leading minus sign in front."""
    return -times(form.body, factor) if isinstance(form, Negative) else multiply([form, factor])


def rescaled(scale: Expr, signal: Form) -> Form:
    """A constant times a signal, with one sign and one constant in front."""
    if scale == 1:
        return signal
    negative, body = signal.split_sign(Style())
    scale, factors = -scale if negative else scale, _factors_of(body)
    if isinstance(factors[0], Value) and factors[0].value.is_Rational:
        scale, factors = scale * factors[0].value, factors[1:]
    return scaled([hold(scale)], *factors)


def _factors_of(form: Form) -> list[Form]:
    return (
        [f for part in form.factors for f in _factors_of(part)]
        if isinstance(form, Product)
        else [form]
    )


def with_coefficient(c: Expr, form: Form) -> Form:
    """c times a form, with a minus sign in front rather than in brackets."""
    if form == hold(1):
        return hold(c)
    if c.has(sp.log) and not c.is_Add:  # ln 2 z^-1 could be read as ln(2 z^-1)
        return multiply([Group(hold(c)), form])
    return scaled([hold(c)], form)


def gated(terms: Sequence[Form], switch: Expr) -> Form:
    """The sum of the terms, times a step."""
    total = add(terms)
    if not terms:
        return total
    negative, body = total.split_sign(Style())
    product = multiply([Group(body, "[]") if isinstance(body, Sum) else body, switch])
    return Negative(product) if negative else product


def pulses_form(pulses: Mapping[int, Expr], k: Symbol) -> list[Form]:
    return [scaled([hold(c)], hold(Delta(k - n))) for n, c in sorted(pulses.items()) if c != 0]


def impulses(polynomial: Polynomial, time: Symbol) -> list[Form]:
    """What a polynomial in s is the transform of."""
    return [scaled([hold(c)], hold(Impulse(time, n))) for n, c in polynomial.terms()]


def with_argument(form: Form, time: Symbol, argument: Form) -> Form:
    """The form with an argument such as t - 2 kept whole wherever t stood."""

    def written(value: Expr) -> Form:
        if not value.has(time):
            return hold(value)
        if value.is_Add:
            terms = value.as_ordered_terms()
            return add(Group(argument) if term == time else written(term) for term in terms)
        if value.is_Mul:
            constant, rest = value.as_independent(time)
            return scaled([hold(constant)], *map(written, sp.Mul.make_args(rest)))
        if value.is_Pow:
            return written(value.base) ** written(value.exp)
        return (
            argument
            if value == time
            else call(type(value).__name__.lower(), *map(written, value.args))
        )

    return form.map(lambda part: written(part.held) if isinstance(part, Value) else None)


def shorter(*forms: Form) -> Form:
    """The shortest of these ways to write a value; in a tie, the first."""
    return min(forms, key=lambda form: size(form.value))
