"""Writing a rational function of z as the table does: z(1 - e^(-aT))/((z - 1)(z - e^(-aT)))."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.fields.normal_form import expanded, factors
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.notation.forms.basic import Form, Negative, add, hold, multiply, over, raised
from symctl.notation.forms.ordering import is_negative


def table_form(value: Expr, z: Symbol, known: Iterable[Expr] = ()) -> Form:
    """The value in lowest terms, over monic factors. Equal values are written alike.

    `known` are polynomials in z that may divide the denominator. They are kept whole, and they
    spare the factoring. Raises NotRationalError if the value is not rational in z.
    """
    function = RationalFunction.of(value, z, limited=False)
    if function.numerator.degree < 0:
        return hold(0)
    below = [raised(_written(p), n) for p, n in _factored(function.denominator, known)]
    power = function.numerator.terms()[-1][0]
    rest = Polynomial(function.numerator.coefficients[: function.numerator.degree - power + 1], z)
    constant, pieces = _numerator(rest)
    sign = -1 if is_negative(constant) else 1
    top, bottom = _above_and_below(sign * constant)
    above = multiply([*_around(top, z, power), *(raised(_written(p), n) for p, n in pieces)])
    written = over(above, multiply([bottom, *below]))
    return Negative(written) if sign < 0 else written


def _around(constant: Expr, z: Symbol, power: int) -> list[Form]:
    """T z e^(-aT): numbers and letters go before the power of z, functions and sums after it."""
    parts = sp.Mul.make_args(constant)
    sums = [f for f in parts if f.is_Add]
    late = [f for f in parts if not f.is_Add and f.has(sp.Function, sp.E)]
    front = sp.Mul(*(f for f in parts if f not in (*sums, *late)))
    return [hold(front), raised(z, power), hold(sp.Mul(*late)), *(add(_terms(f)) for f in sums)]


def _factored(denominator: Polynomial, known: Iterable[Expr]) -> list[tuple[Polynomial, int]]:
    z, found = denominator.x, []
    for candidate in (Polynomial.of(p, z).monic() for p in dict.fromkeys((z, *known))):
        count = 0
        while 0 < candidate.degree <= denominator.degree:
            quotient, remainder = divmod(denominator, candidate)
            if remainder.degree >= 0:
                break
            denominator, count = quotient, count + 1
        found += [(candidate, count)] * bool(count)
    return sorted([*found, *denominator.factor()], key=lambda pair: _place(pair[0]))


def _place(p: Polynomial) -> tuple[object, ...]:
    last = p.coefficients[-1]
    return p.degree, last != 0, last != -1, sp.default_sort_key(-expanded(last)), str(p.expr)


def _numerator(p: Polynomial) -> tuple[Expr, list[tuple[Polynomial, int]]]:
    """A constant and polynomials whose product is p: the shorter of two ways to write it."""
    z = p.x
    if p.degree == 0:
        return _constant(p.leading), []
    scale, pieces = factors(p.expr)
    # An exponential is never taken out of a sum: 1 - e^(-aT) would become e^(aT) - 1.
    content = scale * sp.Mul(*(f**n for f, n in pieces if not f.has(z, sp.exp, sp.E)))
    whole = p * (1 / content)
    content *= sp.Rational(reduce(sp.gcd, (_spread(c).primitive()[0] for c in whole.coefficients)))
    if _starts_negative(p.leading / content):
        content = -content
    ways = [(content, [(p * (1 / content), 1)])]
    split = [(_unit(Polynomial.of(f, z)), n) for f, n in pieces if f.has(z)]
    if not any(_is_long(q.leading) and q.leading.has(sp.exp, sp.E) for q, _ in split):
        leading = sp.Mul(*(q.leading**n for q, n in split))
        split.sort(key=lambda pair: _place(pair[0]))
        ways.insert(0, (_constant(p.leading / leading), split))
    return min(ways, key=lambda way: size(way[0]) + sum(size(_written(q).value) for q, _ in way[1]))


def _unit(p: Polynomial) -> Polynomial:
    """p without a minus sign or an exponential in front."""
    leading = _spread(p.leading)
    unit = sp.Mul(*(f for f in sp.Mul.make_args(leading) if f.has(sp.exp, sp.E) and not f.is_Add))
    return p * ((-1 if _starts_negative(leading) else 1) / unit)


def _is_long(value: Expr) -> bool:
    return bool(_spread(value).is_Add)


def _spread(value: Expr) -> Expr:
    """A coefficient as a sum of terms, with any exponential below the line taken into each."""
    if value.is_Rational or not value.has(sp.exp, sp.E):
        return tidy(value)
    pieces = factors(value)[1]
    below = sp.Mul(*(f**-n for f, n in pieces if n < 0 and (f.is_Add or not f.has(sp.exp, sp.E))))
    spread = expanded(value * below) / below
    return spread.xreplace({e: tidy(e) for e in spread.atoms(sp.exp) if e.has(sp.log)})  # 2^T


def _constant(value: Expr) -> Expr:
    """A constant factor, with what holds no exponential set in front."""
    if not value.has(sp.exp, sp.E):
        return tidy(value)
    scale, pieces = factors(value)
    plain = [f**n for f, n in pieces if not f.has(sp.exp, sp.E)]
    rest = _spread(value / sp.Mul(scale, *plain))
    if rest.is_Add and _starts_negative(rest):
        scale, rest = -scale, -rest
    return sp.Mul(scale, *plain, rest, evaluate=not rest.is_Add) if plain or scale != 1 else rest


def _starts_negative(total: Expr) -> bool:
    """Whether the sum is negative when its letters are positive and rise in their order."""
    letters = sorted(total.free_symbols, key=str)
    number = total.xreplace({x: sp.Rational(n + 2, 7) for n, x in enumerate(letters)})
    known = number.is_extended_negative if number.is_number else None
    return bool(total.could_extract_minus_sign() if known is None else known)


def _above_and_below(value: Expr) -> tuple[Expr, Expr]:
    top: list[Expr] = []
    bottom: list[Expr] = []
    for factor in sp.Mul.make_args(value):
        if factor.is_Rational:
            top, bottom = [*top, sp.Integer(factor.p)], [*bottom, sp.Integer(factor.q)]
        elif factor.is_Pow and factor.exp.is_negative:
            bottom.append(1 / factor)
        else:
            top.append(factor)
    top = [factor for factor in top if factor != 1]
    return sp.Mul(*top, evaluate=False), sp.Mul(*bottom)


def _written(p: Polynomial) -> Form:
    """Descending powers of z, each with one coefficient."""
    terms: list[Form] = []
    for power, coefficient in p.terms():
        c = _spread(coefficient)
        if not power:
            terms += _terms(c)
        elif not c.is_Add:
            term = multiply(_around(-c if is_negative(c) else c, p.x, power))
            terms.append(Negative(term) if is_negative(c) else term)
        elif all(map(is_negative, c.args)):
            terms.append(Negative(multiply([add(_terms(-c)), raised(p.x, power)])))
        else:
            terms.append(multiply([add(_terms(c)), raised(p.x, power)]))
    return add(terms)


def _terms(value: Expr) -> list[Form]:
    return [hold(term) for term in in_table_order(value)]


def in_table_order(value: Expr) -> list[Expr]:
    """The terms of a sum: the plainest first, but a positive one if there is one."""
    ordered = sorted(
        sp.Add.make_args(value),
        key=lambda term: (term.has(sp.exp, sp.E), is_negative(term), size(term), str(term)),
    )
    first = next((term for term in ordered if not is_negative(term)), ordered[0])
    return [first, *(term for term in ordered if term != first)]
