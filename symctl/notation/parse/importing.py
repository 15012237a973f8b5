"""A Python user's floats and SymPy expressions as forms."""

from __future__ import annotations

import math
import sys
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import sympy as sp
from sympy import Expr

from symctl import limits
from symctl.errors import InputError
from symctl.exact.atoms import Delta, Impulse, Step
from symctl.exact.polynomials.numbering import from_sympy
from symctl.notation.forms.basic import Form, Letter, Negative, hold
from symctl.notation.forms.spelling import spell
from symctl.notation.parse import guards
from symctl.notation.parse.building import numeral
from symctl.notation.style import Style

_KNOWN = (
    sp.functions.elementary.trigonometric.TrigonometricFunction,
    sp.functions.elementary.trigonometric.InverseTrigonometricFunction,
    sp.functions.elementary.hyperbolic.HyperbolicFunction,
    sp.functions.elementary.hyperbolic.InverseHyperbolicFunction,
    sp.exp,
    sp.log,
    sp.Abs,
    sp.re,
    sp.im,
    sp.arg,
    sp.conjugate,
    sp.factorial,
    sp.binomial,
    Step,
    Delta,
    Impulse,
)
_GROWING = (sp.Add, sp.Mul, sp.Pow, sp.exp, sp.factorial, sp.binomial)


def decimal_form(number: float | Decimal) -> Form:
    """A float means its shortest decimal."""
    if not (number.is_finite() if isinstance(number, Decimal) else math.isfinite(number)):
        raise InputError(f"{number} is not a finite number")
    form = numeral(str(number).lstrip("-").removesuffix(".0"))
    return Negative(form) if number < 0 else form


def _float_form(number: sp.Float) -> Form:
    _, _, exponent, bits = number._mpf_
    limits.enforce("the number of digits", abs(exponent + bits) * 3 // 10, limits.DIGITS)
    fits = number._prec <= 53 and sys.float_info.min_exp < exponent + bits < sys.float_info.max_exp
    return decimal_form(float(number) if fits else Decimal(str(number)))


def check_operations(value: Any, values: Mapping[sp.Symbol, Any]) -> Any:
    """Work out each operation with the values put in, once it is known to be within the limits."""
    if isinstance(value, sp.Float):
        return _float_form(value).value
    if isinstance(value, sp.CRootOf):
        return sp.Dummy()  # SymPy would refine it at every step
    if not value.args or not isinstance(value, Expr):
        plain = sp.Symbol(value.name) if value.is_Symbol else value
        return values.get(plain, plain)
    arguments = [check_operations(argument, values) for argument in value.args]
    if not all(isinstance(x, Expr) and not x.is_Matrix for x in arguments):
        return value
    guards.check_unevaluated(value.func, arguments)
    return value.func(*arguments) if isinstance(value, _GROWING) else value


def sympy_form(value: Expr) -> Form:
    check_operations(value, {})
    # Plain symbols are left alone, since SymPy evaluates afresh whatever holds a replaced one.
    symbols = (x for x in value.atoms(sp.Symbol) if x != sp.Symbol(x.name))
    value = value.xreplace({x: sp.Symbol(x.name) for x in symbols})
    value = value.replace(_is_switched, lambda p: p.args[0].expr * _step_of(p.args[0].cond))
    value = value.replace(sp.Heaviside, lambda x, *_: Step(x))
    value = value.replace(sp.DiracDelta, lambda x, order=0: Impulse(x, order))
    value = from_sympy(value.replace(sp.KroneckerDelta, lambda i, j, *_: Delta(_shifted(i - j))))
    for part in value.atoms(sp.Function, sp.Derivative, sp.Integral, sp.Sum, sp.Limit, sp.Order):
        if not isinstance(part, _KNOWN):
            raise InputError(f"{type(part).__name__} is not one of the functions that symctl reads")
    decimals = {number: _float_form(abs(number)) for number in value.atoms(sp.Float)}
    exact = value.xreplace({n: sp.sign(n) * form.value for n, form in decimals.items()})
    guards.check_after(exact)
    if not decimals:
        return hold(exact)
    # Keep the decimals as they were written, so that they can be judged as rounded.
    marks = {abs(number): sp.Dummy() for number in decimals}
    marked = value.xreplace({n: sp.sign(n) * marks[abs(n)] for n in decimals})
    written = {marks[abs(number)]: form for number, form in decimals.items()}
    return spell(marked, Style()).map(
        lambda part: written.get(part.meaning) if isinstance(part, Letter) else None
    )


def _is_switched(part: sp.Basic) -> bool:
    """Whether it is Piecewise((f, k >= n), (0, True))."""
    if not isinstance(part, sp.Piecewise) or part.args[1:] != ((0, True),):
        return False
    return isinstance(part.args[0].cond, (sp.GreaterThan, sp.LessThan))


def _step_of(condition: sp.GreaterThan | sp.LessThan) -> Expr:
    return Step(condition.gts - condition.lts)


def _shifted(difference: Expr) -> Expr:
    """k - 2 and not 2 - k."""
    return -difference if difference.as_coeff_Add()[1].could_extract_minus_sign() else difference
