"""How large a value would be once multiplied out, estimated without multiplying it out.

Each measure is remembered, since the grammar asks again for every larger value that it builds,
and a value that names another twice shares its parts.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import lru_cache
from math import comb, log, log10, prod
from typing import Any, NamedTuple

import sympy as sp
from sympy import Expr
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from symctl.exact.atoms import Root
from symctl.notation.forms.arithmetic import is_matrix

HUGE = 1e18
_remembered = lru_cache(maxsize=1 << 15)

Powers = Mapping[tuple[Any, bool], float]
"""The highest power of each letter, by the letter and by whether it is below the line."""
_ALL = "all letters together"


def magnitude(number: Expr) -> float:
    """The absolute value of a rational, or HUGE if that is less."""
    return abs(number.p) / number.q if abs(number.p) < 10**18 * number.q else HUGE


@_remembered
def digits(value: Any) -> float:
    """About how many digits the longest number has."""
    if is_matrix(value):
        return max(map(digits, value.flat()), default=0) + log10(max(value.rows, 1))
    if value.is_Rational:
        return log10(max(abs(value.p), value.q))
    if value.is_Add:
        return max(map(digits, value.args)) + log10(len(value.args))
    if value.is_Mul:
        return sum(map(digits, value.args))
    if value.is_Pow:
        return min(digits(value.base) * reach(value.exp), HUGE)
    if isinstance(value, sp.exp):
        constants = (term for term in sp.Add.make_args(value.exp) if not term.free_symbols)
        return max(map(reach, constants), default=0) / log(10)
    is_constant = value.is_number or (isinstance(value, Root) and not value.free_symbols)
    return 0.5 if is_constant and value is not sp.I else 0


@_remembered
def reach(exponent: Expr) -> float:
    """The largest number in an exponent: 2^(k + 100) and 2^(100k) both hold 2^100."""
    if not exponent.free_symbols and not exponent.is_Rational:
        return 10 ** min(digits(exponent), 18)
    return max(
        magnitude(term.as_coeff_Mul(rational=True)[0]) for term in sp.Add.make_args(exponent)
    )


@_remembered
def expanded_reach(exponent: Expr) -> float:
    """The same with its brackets multiplied out: 2^(a(k + 100)) holds 2^100 too."""
    if exponent.is_Rational:
        return magnitude(exponent)
    if exponent.is_Add:
        return max(map(expanded_reach, exponent.args))
    if exponent.is_Mul:
        return min(prod(map(expanded_reach, exponent.args)), HUGE)
    if exponent.is_Pow and exponent.exp.is_Integer and exponent.exp > 0:
        size = log10(max(expanded_reach(exponent.base), 1)) * magnitude(exponent.exp)
        return 10 ** min(size, 18)
    return 1


def _highest(parts: Iterable[Mapping[Any, float]]) -> dict[Any, float]:
    found: dict[Any, float] = {}
    for part in parts:
        for key, power in part.items():
            found[key] = max(found.get(key, 0), power)
    return found


def _added(parts: Iterable[Mapping[Any, float]]) -> dict[Any, float]:
    found: Counter[Any] = Counter()
    for part in parts:
        found.update(part)
    return dict(found)


@_remembered
def _powers(value: Expr) -> Powers:
    """A letter is whatever cannot be multiplied out: a symbol, a surd, sin t."""
    if value.is_Rational:
        return {}
    if value.is_Add or value.is_Mul:
        return (_highest if value.is_Add else _added)(map(_powers, value.args))
    if value.is_Pow and (value.exp.is_Integer or value.base.free_symbols):
        times, flips = reach(value.exp), bool(value.exp.is_Rational and value.exp < 0)
        inner = _powers(value.base).items()
        return {(x, below != flips): min(power * times, HUGE) for (x, below), power in inner}
    letter, power = value, 1.0
    if isinstance(value, sp.exp):  # e^(2t) is the square of e^t
        count, unit = value.exp.as_coeff_Mul(rational=True)
        letter, power = (unit, count.q), magnitude(sp.Integer(count.p))
    return {(letter, False): power, (_ALL, False): power}


@_remembered
def degree(value: Any) -> float:
    """The highest power of any one symbol, or of a function such as sin t, but not of e^t."""
    if is_matrix(value):
        return max(map(degree, value.flat()), default=0)
    powers = _powers(value).items()
    return max((n for (x, _), n in powers if isinstance(x, Expr) and x.free_symbols), default=0)


def _monomials(value: Expr) -> float:
    """How many different terms the letters of a value can make."""
    powers = dict(_powers(value))
    total = sum(powers.pop((_ALL, below), 0) for below in (False, True))
    apart = prod(min(power, _order(letter) - 1) + 1 for (letter, _), power in powers.items())
    return min(apart, choices(total, len(powers) + 1))


def _order(letter: Any) -> float:
    """The power of a letter that is rational again."""
    if isinstance(letter, sp.Pow) and letter.base.is_Rational and letter.exp.is_Rational:
        return magnitude(sp.Integer(letter.exp.q))
    return 2 if letter is sp.I else HUGE


def choices(power: float, count: float) -> float:
    """The number of terms in a power of a sum of `count` letters."""
    fewer, more = sorted((int(min(power, HUGE)), int(min(max(count, 1), HUGE)) - 1))
    return HUGE if fewer > 64 else min(comb(fewer + more, fewer), HUGE)


@_remembered
def terms(value: Expr) -> float:
    """At most how many terms there are."""
    if value.is_Add:
        return min(sum(map(terms, value.args)), HUGE)
    if isinstance(value, TrigonometricFunction):  # by the formula for a sum of angles
        return 2 ** min(_terms_above(value.args[0]) - 1, 60)
    if value.is_Mul:
        counts = [terms(factor) for factor in value.args]
        count, inner = prod(counts), max(counts)
    elif value.is_Pow:
        inner = terms(value.base)
        count = choices(max(magnitude(value.exp.as_coeff_Add(rational=True)[0]), 1), inner)
    else:
        return 1
    return count if count == inner else max(inner, min(count, _monomials(value), HUGE))


@_remembered
def _terms_above(value: Expr) -> float:
    """The same, where a denominator or a root is left whole."""
    if value.is_Add or value.is_Mul:
        count = (sum if value.is_Add else prod)(map(_terms_above, value.args))
    elif value.is_Pow:
        whole = value.exp.is_Rational and value.exp > 1
        count = choices(magnitude(value.exp), _terms_above(value.base)) if whole else 1
    else:
        count = terms(value)
    return min(count, terms(value))


@_remembered
def denominators(value: Expr) -> Mapping[Expr, float]:
    """The sums below the line, with their powers in the common denominator."""
    if value.is_Add or value.is_Mul:
        return (_highest if value.is_Add else _added)(map(denominators, value.args))
    if not value.is_Pow or not value.exp.is_Integer:
        return {}
    if value.exp < 0:
        return {value.base: magnitude(value.exp)} if value.base.is_Add else {}
    return {base: n * magnitude(value.exp) for base, n in denominators(value.base).items()}


def common_denominator(value: Expr) -> tuple[float, float]:
    """Its degree at most, and its terms at least: a sum with a new symbol doubles them."""
    powers, seen, doublings = [], set[Expr](), 0
    for base, power in denominators(value).items():
        powers.append(dict.fromkeys(symbols := base.free_symbols, degree(base) * power))
        doublings += not symbols <= seen
        seen |= symbols
    return max(_added(powers).values(), default=0), 2 ** min(doublings, 60)


class Outline(NamedTuple):
    """A value as it stands, not multiplied out."""

    depth: int
    calls: int
    """The depth counted in functions alone."""
    parts: int
    digits: float


@_remembered
def outline(value: Any) -> Outline:
    if value.is_Rational:
        return Outline(0, 0, 1, digits(value))
    inner = map(outline, value.flat() if is_matrix(value) else value.args)
    depths, calls, parts, lengths = zip(Outline(-1, 0, 1, 0), *inner, strict=True)
    is_call = isinstance(value, sp.Function)
    return Outline(max(depths) + 1, max(calls) + is_call, sum(parts), max(lengths))
