"""Refusing, before it is computed, a value that is over a limit or is not defined."""

from __future__ import annotations

from math import comb, lgamma, log, log10, prod
from typing import Any

import sympy as sp
from sympy import Expr

from symctl import limits
from symctl.errors import InputError
from symctl.exact.zero import is_zero
from symctl.notation.arithmetic import is_matrix
from symctl.notation.forms import Form, Power, Quotient
from symctl.notation.functions import Call

_HUGE = 1e18


def _size(number: Expr) -> float:
    return float(min(abs(number), sp.Integer(10**18)))


def _digits(value: Any) -> float:
    """About how many digits the numbers in a value can have once it is multiplied out."""
    if is_matrix(value):
        return max(map(_digits, value), default=0) + log10(max(value.rows, 1))
    if value.is_Rational:
        return log10(max(abs(value.p), value.q))
    if value.is_Add:
        return max(map(_digits, value.args)) + log10(len(value.args))
    if value.is_Mul:
        return sum(map(_digits, value.args))
    if value.is_Pow:
        return _digits(value.base) * _reach(value.exp)
    if isinstance(value, sp.exp):
        return _reach(value.exp) / log(10)
    return 0.5 if value.is_number and value is not sp.I else 0


def _reach(exponent: Expr) -> float:
    """The largest number in an exponent: 2^(k + 100) and 2^(100k) both hold 2^100."""
    if not exponent.free_symbols and not exponent.is_Rational:
        return 10 ** min(_digits(exponent), 18)
    return max(_size(term.as_coeff_Mul()[0]) for term in sp.Add.make_args(exponent))


def _degree(value: Any) -> float:
    """The highest power of a symbol above or below the line, once multiplied out."""
    if is_matrix(value) or value.is_Add:
        return max(map(_degree, value if is_matrix(value) else value.args), default=0)
    if value.is_Mul:
        below = [f for f in value.args if f.is_Pow and f.exp.is_Rational and f.exp < 0]
        return max(sum(map(_degree, below)), sum(_degree(f) for f in value.args if f not in below))
    if value.is_Pow:
        return _degree(value.base) * _reach(value.exp)
    return 1 if value.free_symbols and not isinstance(value, sp.exp) else 0


def _terms(value: Expr) -> float:
    """At most how many terms the value has once multiplied out."""
    if value.is_Add:
        count: float = sum(map(_terms, value.args))
    elif value.is_Mul:
        count = prod(map(_terms, value.args))
    elif value.is_Pow and value.exp.is_Rational and (inner := _terms(value.base)) > 1:
        power = int(min(_size(value.exp), 1000)) or 1
        count = min(comb(power + int(min(inner, 10**6)) - 1, power), int(_HUGE))
    else:
        return 1
    if count > limits.EXPANDED_TERMS:  # few letters cannot make many different terms
        letters = len(value.atoms(sp.Symbol, sp.Function))
        letters += sum(not p.exp.is_Integer for p in value.atoms(sp.Pow))
        count = min(count, comb(int(min(2 * _degree(value), 10**4)) + letters + 1, letters))
    return min(count, _HUGE)


def check_numeral(digits: str, exponent: str) -> None:
    size = len(digits) + (abs(int(exponent or 0)) if len(exponent) < 12 else _HUGE)
    limits.enforce("the number of digits", size - 1, limits.DIGITS)


def check_before(form: Form) -> None:
    """Look at the operands of one operation, which already have their values."""
    if isinstance(form, Quotient):
        _check_divisor(form.bottom.value)
    elif isinstance(form, Power) and not is_matrix(form.exponent.value):
        _check_power(form.base.value, form.exponent.value)
    elif isinstance(form, Call):
        _check_call(form.name, [argument.value for argument in form.arguments])


def _check_divisor(value: Any) -> None:
    if not is_matrix(value) and not value.is_Atom:
        check_after(value)
    if not is_matrix(value) and not value.is_Symbol and is_zero(value):
        raise InputError("division by zero: the denominator is 0")


def _check_power(base: Any, exponent: Expr) -> None:
    reach = _reach(exponent)
    limits.enforce("the degree", _degree(base) * reach, limits.DEGREE)
    limits.enforce("the number of digits", _digits(base) * reach, limits.DIGITS)
    if exponent.is_Rational:
        limits.enforce("the order of the root", _size(sp.Integer(exponent.q)), 5 * limits.DEGREE)
        if exponent < 0:
            _check_divisor(base)


def _check_call(name: str, values: list[Any]) -> None:
    if any(map(is_matrix, values)):
        return
    reach = max(map(_reach, values))
    if name in ("factorial", "binomial"):
        limits.enforce("the number of digits", lgamma(reach + 1) / log(10), limits.DIGITS)
        if name == "binomial" and values[0].free_symbols:
            limits.enforce("the degree", _reach(values[-1]), limits.DEGREE)
    elif name in ("exp", "sinh", "cosh"):
        limits.enforce("the number of digits", reach / log(10), limits.DIGITS)
    elif name in ("step", "delta"):
        limits.enforce("the shift", reach, limits.SAMPLES)
    elif name == "impulse" and len(values) == 2:
        if not values[1].is_Integer or values[1] < 0:
            raise InputError("the order of an impulse must be a whole number")
        limits.enforce("the order of the impulse", _size(values[1]), limits.DEGREE)
    elif name == "root" and values[-1].is_Integer:
        limits.enforce("the order of the root", _size(values[-1]), 5 * limits.DEGREE)


def check_after(value: Any) -> None:
    """Look at a finished value."""
    for entry in value if is_matrix(value) or isinstance(value, tuple) else (value,):
        if entry.has(sp.zoo, sp.nan) or entry.has(sp.AccumBounds):
            raise InputError("this is not defined: it divides by zero, or meets a singularity")
        if entry.is_Rational:
            limits.enforce("the number of digits", _digits(entry), limits.DIGITS)
        else:
            limits.enforce("the degree", _degree(entry), limits.DEGREE)
            limits.enforce("the number of expanded terms", _terms(entry), limits.EXPANDED_TERMS)
