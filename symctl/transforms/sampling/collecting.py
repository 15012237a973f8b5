"""Collecting like terms as a table writes them.

A field would write cos(bT) in powers of cos(bT/4), and e^T as one over e^(-T). Here each
exponential and each wave stays as it is, and only the constant in front of it is tidied.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial, reduce
from math import gcd, lcm, log10

import sympy as sp
from sympy import Expr, S

from symctl import limits
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Named, Root, ordered
from symctl.exact.facts import remembered
from symctl.exact.fields.normal_form import factors
from symctl.exact.fields.rewrite import rewrite

Terms = dict[tuple[Expr, Expr], Expr]
"""The constant of each product e^exponent * waves, by (exponent, waves)."""

_WHOLE = (Named, Root, sp.re, sp.im)
_PLAIN = (S.Zero, S.One)


@remembered
def exponential(exponent: Expr) -> Expr:
    """e^exponent, or 4^(-m) where the exponent holds a logarithm."""
    apart, rest = [], []
    for term in sp.Add.make_args(_flat(exponent)):
        logs = [factor for factor in sp.Mul.make_args(term) if isinstance(factor, sp.log)]
        if term.has(*_WHOLE):  # in one exponent, a field would write one root by the others
            apart.append(sp.exp(term))
        elif len(logs) == 1 and logs[0].args[0].is_Rational:
            count, times = (term / logs[0]).as_coeff_Mul()
            digits = log10(int(max(logs[0].args[0].as_numer_denom()))) * min(abs(count.p), 10**18)
            limits.enforce_roughly("the number of digits", digits, limits.DIGITS)
            apart.append((logs[0].args[0] ** abs(count.p)) ** (times * sp.sign(count) / count.q))
        else:
            rest.append(term)
    sign, shown = _signed(sp.Add(*rest))
    return sp.Mul(*apart, sp.exp(sign * shown))


@remembered
def wave(function: type[sp.Function], angle: Expr) -> Expr:
    flat = _flat(angle)
    if any((term / sp.pi).is_Rational for term in sp.Add.make_args(flat)):
        return function(flat)  # SymPy takes out the multiples of pi
    sign, shown = _signed(flat)
    return function(shown) * (sign if function is sp.sin else 1)


def _around_names(change: Callable[[Expr], Expr], value: Expr) -> Expr:
    """Apply a change that leaves named roots, their parts and named constants whole."""
    if not value.has(*_WHOLE):
        return change(value)
    masks = {part: sp.Symbol(f"#{n}") for n, part in enumerate(ordered(value.atoms(*_WHOLE)))}
    return change(value.xreplace(masks)).xreplace({mask: part for part, mask in masks.items()})


def _flat(value: Expr) -> Expr:
    return _around_names(sp.expand_mul, value)


def _signed(flat: Expr) -> tuple[int, Expr]:
    """A sum as a sign and a product: bT(1 - m), and never -bT(m - 1)."""
    if not flat.is_Add or flat.is_number:
        return 1, flat
    joined = _around_names(partial(sp.factor_terms, clear=False), flat)
    front = sp.Mul(*(f for f in sp.Mul.make_args(joined) if not f.is_Add and not f.is_Rational))
    if front == 1:
        return 1, flat
    inner = _flat(flat / front)
    typical = inner.xreplace({x: S.One if x.name == "T" else S(1) / 8 for x in inner.free_symbols})
    sign = -1 if typical.is_number and typical.is_negative else 1
    return sign, front * (sign * inner)


def _gathered(items: Iterable[tuple[tuple[Expr, Expr], Expr]]) -> Terms:
    groups: dict[tuple[Expr, Expr], list[Expr]] = defaultdict(list)
    for key, constant in items:
        groups[key].append(constant)
    return {key: sp.Add(*constants) for key, constants in groups.items()}


def _times(first: Terms, second: Terms) -> Terms:
    return _gathered(
        ((a + b, u * v), c * d) for (a, u), c in first.items() for (b, v), d in second.items()
    )


def _is_power_of_number(value: Expr) -> bool:
    return bool(value.is_Pow and value.base.is_Rational and value.base > 0 and value.free_symbols)


@remembered
def _terms(value: Expr) -> Terms:
    if value is sp.E or isinstance(value, sp.exp):
        return {(_flat(value.as_base_exp()[1]), S.One): S.One}
    if isinstance(value, (sp.cos, sp.sin)):
        same = wave(type(value), value.args[0])  # one spelling for each angle
        sign, rest = same.as_coeff_Mul()
        return {(S.Zero, rest): sign}
    if _is_power_of_number(value):
        return {(_flat(value.exp * rewrite(sp.log(value.base))), S.One): S.One}
    if not value.has(sp.exp, sp.E, sp.cos, sp.sin):
        if not any(map(_is_power_of_number, value.atoms(sp.Pow))):
            return {_PLAIN: value}
    if value.is_Add:
        return _gathered(item for term in value.args for item in _terms(term).items())
    if value.is_Mul:
        return reduce(_times, map(_terms, value.args))
    if value.is_Pow and value.exp.is_Integer and value.exp > 0:
        return reduce(_times, [_terms(value.base)] * int(value.exp))
    return {_PLAIN: value}


@remembered
def terms_of(value: Expr) -> Terms:
    tidied = {key: _around_names(tidy, constant) for key, constant in _terms(value).items()}
    return {key: constant for key, constant in tidied.items() if constant != 0}


@remembered
def collected(value: Expr) -> Expr:
    """The value as a sum of constants times different exponentials and waves."""
    return sp.Add(
        *(c * exponential(power) * waves for (power, waves), c in terms_of(value).items())
    )


def single_waves(value: Expr) -> Expr:
    """The value with each product of waves turned into a sum of single waves."""
    terms = terms_of(value).items()
    return collected(
        sp.Add(*(c * exponential(power) * _sum_of(waves) for (power, waves), c in terms))
    )


def _sum_of(waves: Expr) -> Expr:
    found = [f for f, n in waves.as_powers_dict().items() if f != 1 for _ in range(n)]
    if len(found) < 2:
        return waves
    first, second = sorted(found[:2], key=lambda f: isinstance(f, sp.cos))
    a, b = first.args[0], second.args[0]
    if isinstance(second, sp.sin):
        pair = (wave(sp.cos, a - b) - wave(sp.cos, a + b)) / 2
    else:
        pair = (wave(type(first), a - b) + wave(type(first), a + b)) / 2
    return single_waves(sp.Mul(pair, *found[2:]))


def common_factor(values: Iterable[Expr], with_numbers: bool) -> Expr:
    """What can go in front of all the values, so that no denominator is left in them."""
    terms = [item for value in values for item in terms_of(value).items()]
    if not terms:
        return S.One
    constants = [S.One if c.has(*_WHOLE) else c for _, c in terms]
    numbers, powers = zip(*map(_split, constants), strict=True)
    number = sp.Rational(gcd(*(n.p for n in numbers)), lcm(*(n.q for n in numbers)))
    everywhere = set.intersection(*map(set, powers))
    # A square root below the line in one term would come back on top in all the others.
    radicals = (p for c in constants for p in c.atoms(sp.Pow) if not p.exp.is_Integer)
    rooted = {x for radical in radicals for x in radical.free_symbols}
    plain = {p for p in set().union(*powers) if not (p.is_Pow or p.free_symbols & rooted)}
    pieces = ordered(everywhere | plain)
    symbolic = sp.Mul(*(piece ** min(found.get(piece, 0) for found in powers) for piece in pieces))
    rates = [exponent.as_coefficients_dict() for (exponent, _), _ in terms]
    shared = S.Zero
    for unit in rates[0]:
        multiples = [rate.get(unit, S.Zero) for rate in rates]
        if all(multiple < 0 for multiple in multiples) or all(n > 0 for n in multiples):
            shared += unit * min(multiples, key=abs)
    return (number if with_numbers else S.One) * symbolic * exponential(shared)


def _split(constant: Expr) -> tuple[Expr, dict[Expr, int]]:
    """A rational, and the powers of the factors that are worth taking out."""
    number, pieces = factors(constant)
    kept = [(p, n) for p, n in pieces if p.free_symbols or not p.is_Add]
    return number, {-p if p.could_extract_minus_sign() else p: n for p, n in kept}
