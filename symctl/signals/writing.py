"""Ways of writing signals and transforms that are the same in s and in z."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import zip_longest

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.decisions.signs import signs
from symctl.exact.fields import dense
from symctl.exact.fields.generators import NotRationalError
from symctl.notation.forms.basic import Form, Letter, Negative, Value, add, hold, multiply
from symctl.notation.forms.ordering import is_negative
from symctl.notation.forms.statements import Chain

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
