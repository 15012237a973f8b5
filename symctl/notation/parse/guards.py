"""Refusing, before it is computed, a value that is over a limit or is not defined."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import lcm, lgamma, log, log10
from typing import Any

import sympy as sp
from flint import fmpz
from sympy import Expr

from symctl import limits
from symctl.errors import InputError
from symctl.exact.cost_limits import check_factorable
from symctl.exact.decisions.zero import is_zero
from symctl.notation.forms.arithmetic import is_matrix, scalar
from symctl.notation.forms.arrays import Array
from symctl.notation.forms.basic import Form, Power, Product, Quotient, Sum
from symctl.notation.forms.functions import Call, Signal
from symctl.notation.parse import growth

_DIGITS = "the number of digits"
_TERMS = "the number of expanded terms"
_TIME = sp.Symbol("t")


def check_numeral(digits: str, exponent: str) -> None:
    short = len(exponent.lstrip("+-0")) < 12
    shift = abs(int(fmpz(exponent.lstrip("+") or 0))) if short else growth.HUGE
    limits.enforce(_DIGITS, len(digits) - 1 + shift, limits.DIGITS)


def check_digits(number: int) -> None:
    limits.enforce(_DIGITS, log10(abs(number) or 1), limits.DIGITS)


def check_shape(rows: int, columns: int) -> None:
    """Before it is known whether it is a matrix or a list, and so which limit it must keep."""
    if rows * columns <= limits.SAMPLES:
        return
    if min(rows, columns) > 1:
        limits.enforce("the size of the matrix", max(rows, columns), limits.MATRIX_SIZE)
    limits.enforce("the length of the list", rows * columns, limits.SAMPLES)


def check_before(form: Form) -> None:
    """Look at the operands of one operation, which already have their values."""
    match form:
        case Sum():
            _check_sum([term.value for term in form.terms])
        case Product():
            _check_product([factor.value for factor in form.factors])
        case Quotient():
            _check_divisor(form.bottom.value)
        case Power():
            _check_power(form.base.value, scalar(form.exponent.value))
        case Call():
            _check_call(form.name, [argument.value for argument in form.arguments])
        case Array():
            _check_array(form)
        case Signal():
            limits.enforce("the order of the derivative", form.order, limits.DEGREE)


def check_unevaluated(operation: type, arguments: Sequence[Expr]) -> None:
    """The same for an operation of SymPy's."""
    if operation in (sp.Add, sp.Mul):
        (_check_sum if operation is sp.Add else _check_product)(arguments)
    elif operation is sp.Pow:
        _check_growth_of_power(*arguments)
    elif issubclass(operation, sp.Function):
        _check_call(operation.__name__, arguments)


def _shape(value: Any) -> tuple[int, int]:
    return value.shape if is_matrix(value) else (1, 1)


def _check_array(form: Array) -> None:
    shapes = [[_shape(entry.value) for entry in row] for row in form.rows if row]
    widths = (sum(columns for _, columns in row) for row in shapes)
    check_shape(sum(row[0][0] for row in shapes), max(widths, default=0))
    if form.bars and not shapes:
        raise InputError("the matrix is empty")
    if form.bars:
        check_after(tuple(entry.value for row in form.rows for entry in row))


def _check_sum(terms: Sequence[Any]) -> None:
    """Like terms are put over one denominator."""
    below: dict[Any, int] = {}
    for term in terms:
        for place, entry in enumerate(term.flat() if is_matrix(term) else (term,)):
            for part in sp.Add.make_args(entry):
                number, rest = part.as_coeff_Mul(rational=True)
                if number.q > 1:
                    common = below[place, rest] = lcm(below.get((place, rest), 1), number.q)
                    limits.enforce_roughly(_DIGITS, log10(common), limits.DIGITS)


def _check_product(factors: Sequence[Any]) -> None:
    limits.enforce_roughly(_DIGITS, sum(map(growth.digits, factors)), limits.DIGITS)
    matrices = [factor for factor in factors if is_matrix(factor)]
    if len(matrices) > 1:  # these are multiplied out at once
        check_shape(max(m.rows for m in matrices), max(m.cols for m in matrices))
        limits.enforce_roughly("the degree", sum(map(growth.degree, factors)), limits.DEGREE)
        for factor in factors:
            check_after(factor)
    parts = (part for f in factors if not is_matrix(f) for part in sp.Mul.make_args(f))
    surds = [part.base for part in parts if part.is_Pow and part.base.is_Integer]
    if len(surds) > 1:  # SymPy puts them under one root
        _check_factored([sp.Mul(*surds)])


def _check_divisor(value: Any) -> None:
    if is_matrix(value) or value.is_Symbol:
        return
    if not value.is_Atom:
        check_after(value)
    if is_zero(value):
        raise InputError("division by zero: the denominator is 0")


def _check_power(base: Any, exponent: Expr) -> None:
    _check_growth_of_power(base, exponent)
    if exponent.is_Rational and exponent < 0:
        _check_divisor(base)


def _check_growth_of_power(base: Any, exponent: Expr) -> None:
    if base is sp.E or isinstance(base, sp.exp):
        return _check_exponential(base.as_base_exp()[1] * exponent)
    reach = growth.reach(exponent)
    limits.enforce("the degree", growth.degree(base) * reach, limits.DEGREE)
    limits.enforce(_DIGITS, growth.digits(base) * reach, limits.DIGITS)
    if is_matrix(base):
        check_after(base)
        # Each entry of the power sums over the paths of that length.
        free = min(len(base.free_symbols), sum(not x.is_number for x in base.flat())) - base.rows
        limits.enforce_roughly(_TERMS, growth.choices(reach, free + 1), limits.EXPANDED_TERMS)
    elif not exponent.is_Integer:
        check_after((base, exponent))
        _check_factored([base])
        widest = growth.expanded_reach(exponent)
        limits.enforce_roughly("the degree", growth.degree(base) * widest, limits.DEGREE)
        limits.enforce_roughly(_DIGITS, growth.digits(base) * widest, limits.DIGITS)
    if exponent.is_Rational:
        limits.enforce("the order of the root", exponent.q, limits.ROOT_ORDER)
    return None


def _check_exponential(exponent: Expr) -> None:
    """e^(-100000t) is a fast decay, but e^100000 is a long number."""
    check_after(exponent)
    for term in sp.Add.make_args(exponent):
        if term.has(_TIME):
            limits.enforce("the rate of the exponential", growth.reach(term), limits.RATE)
        else:
            limits.enforce(_DIGITS, growth.reach(term) / log(10), limits.DIGITS)
        for logarithm in (x for x in sp.Mul.make_args(term) if isinstance(x, sp.log)):
            _check_growth_of_power(logarithm.args[0], term / logarithm)  # e^(n log 2) is 2^n


def _check_factored(values: Iterable[Expr]) -> None:
    for value in values:
        if growth.outline(value).digits > limits.FACTORED_DIGITS:
            for number in value.atoms(sp.Rational):
                check_factorable(number.p * number.q)


def _check_call(name: str, values: Sequence[Any]) -> None:
    for value in values:
        check_after(value)
    if name in ("det", "tr", "adj") and 0 in _shape(values[0]):
        raise InputError("the matrix is empty")
    if name == "diag":
        size = sum(max(_shape(value)) for value in values)
        return check_shape(size, size)
    if any(_shape(value) != (1, 1) for value in values):
        return None
    return _check_scalar_call(name, *map(scalar, values))


def _check_scalar_call(name: str, first: Expr, *others: Expr) -> None:
    second = others[0] if others else sp.S.Zero
    match name:
        case "factorial":
            limits.enforce(_DIGITS, lgamma(growth.reach(first) + 1) / log(10), limits.DIGITS)
        case "binomial":
            _check_binomial(first, second)
        case "exp" | "sinh" | "cosh" | "tanh" | "coth" | "sech" | "csch":
            _check_exponential(first)
        case "sqrt" | "log" | "log10":
            _check_factored([first])
        case "asinh":
            _check_factored([first**2 + 1])
        case "abs" | "Abs" if first.has(sp.I):
            real, imaginary = first.as_coeff_Add()
            _check_factored([first, real**2 - imaginary**2])
        case "step" | "delta":
            limits.enforce("the shift", growth.reach(first), limits.SAMPLES)
        case "impulse" | "DiracDelta":
            if not second.is_Integer or second < 0:
                raise InputError("the order of an impulse must be a whole number")
            limits.enforce("the order of the impulse", int(second), limits.DEGREE)
        case "root" if second.is_Integer:
            limits.enforce("the order of the root", int(second), limits.ROOT_ORDER)
            _check_factored([first])
        case "eye" if first.is_Integer and first > 0:
            check_shape(int(first), int(first))
        case "max" | "min":
            count = sum(not value.is_Rational for value in (first, *others))
            limits.enforce("the number of values to compare", count, limits.MATRIX_SIZE)


def _check_binomial(top: Expr, bottom: Expr) -> None:
    whole, chosen = growth.reach(top), growth.reach(bottom)
    length = lgamma(max(whole, chosen) + 1) / log(10)
    if top.is_Rational and bottom.is_Integer:
        length = min(length, chosen * max(growth.digits(top), 1)) if top.is_Integer else length
        length = max(length, chosen * log10(top.q))
    limits.enforce(_DIGITS, length, limits.DIGITS)
    if not top.is_Rational:
        limits.enforce("the degree", chosen * max(growth.degree(top), 1), limits.DEGREE)
        if bottom.is_Integer:
            limits.enforce(_DIGITS, chosen * growth.digits(top), limits.DIGITS)
            limits.enforce(_TERMS, growth.choices(chosen, growth.terms(top)), limits.EXPANDED_TERMS)


def check_partial(value: Any) -> None:
    """Look at a value on the way to another, in which much may still cancel."""
    outline = growth.outline(value)
    limits.enforce("the depth of nesting", outline.calls, limits.NESTING)
    limits.enforce_roughly("the depth of nesting", outline.depth, limits.NESTING)
    limits.enforce_roughly(_DIGITS, outline.digits, limits.DIGITS)
    limits.enforce("its length when written out", outline.parts, limits.INPUT_CHARACTERS)


def check_after(value: Any) -> None:
    """Look at a finished value: a scalar, a matrix or a list."""
    if is_matrix(value):
        check_partial(value)
    for entry in value.flat() if is_matrix(value) else value if type(value) is tuple else (value,):
        if is_matrix(entry):
            check_after(entry)
        elif entry.is_Rational:
            limits.enforce(_DIGITS, growth.digits(entry), limits.DIGITS)
        elif not entry.is_Symbol:
            _check_expression(entry)


def _check_expression(value: Expr) -> None:
    check_partial(value)
    if value.has(sp.zoo, sp.nan, sp.AccumBounds):
        raise InputError("this is not defined: it divides by zero, or meets a singularity")
    limits.enforce("the degree", growth.degree(value), limits.DEGREE)
    limits.enforce(_DIGITS, growth.outline(value).digits, limits.DIGITS)
    limits.enforce_roughly(_DIGITS, growth.digits(value), limits.DIGITS)
    limits.enforce(_TERMS, growth.terms(value), limits.EXPANDED_TERMS)
    degree, terms = growth.common_denominator(value)
    limits.enforce_roughly("the degree", degree, limits.DEGREE, slack=3)  # factors may be shared
    limits.enforce(_TERMS, terms, limits.EXPANDED_TERMS)
