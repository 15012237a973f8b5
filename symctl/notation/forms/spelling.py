"""Spelling out a SymPy value as a form, the way a control textbook writes it."""

from __future__ import annotations

from math import lcm
from typing import Any

import sympy as sp
from flint import fmpz
from sympy import Expr, I, S
from sympy.core.function import AppliedUndef

from symctl.exact.atoms import Delta, Impulse, Named, Root, Step
from symctl.exact.entries import rows_of
from symctl.exact.polynomials.numbering import public_index
from symctl.exact.ranges.regions import Region
from symctl.notation import boxes
from symctl.notation.forms.arrays import Array
from symctl.notation.forms.basic import (
    Form,
    Letter,
    Mark,
    Negative,
    Numeral,
    Power,
    Product,
    Quotient,
    Sum,
    Words,
)
from symctl.notation.forms.functions import Call, Signal
from symctl.notation.forms.ordering import is_letter, is_negative, ordered_factors, ordered_terms
from symctl.notation.forms.statements import Chain, Joined
from symctl.notation.style import Style

_DECIMAL_PLACES = 12
_MANY_TERMS = 7
_CONSTANTS = {I: "j", sp.pi: "pi", sp.E: "e"}
_CALLS = {
    sp.Abs: "abs",
    sp.Max: "max",
    sp.Min: "min",
    sp.conjugate: "conj",
    Step: "step",
    Delta: "delta",
    Impulse: "impulse",
}


def spell(value: Any, style: Style, in_exponent: bool = False) -> Form:
    if in_exponent:
        return _spelled(value, style, True)
    form = style.spelled.get(value)
    if form is None:
        form = style.spelled[value] = _spelled(value, style, False)
    return form


def _spelled(value: Any, style: Style, in_exponent: bool) -> Form:
    if isinstance(value, sp.MatrixBase):
        return Array(tuple(tuple(spell(entry, style) for entry in row) for row in rows_of(value)))
    if isinstance(value, Region):
        return _region(value, style)
    if value.is_Integer:
        numeral = Numeral(str(fmpz(abs(value.p))), abs(value))  # str(int) stops at 4,300 digits
        return Negative(numeral) if value.p < 0 else numeral
    if value in style.names:
        return Letter(style.names[value], value)
    if value.is_Symbol or isinstance(value, Named):
        return Letter(value.name, value)
    if value in _CONSTANTS:
        return Letter(_CONSTANTS[value], value)
    if value in (S.Infinity, S.NegativeInfinity):
        infinity = Mark(boxes.INFINITY, S.Infinity)
        return infinity if value is S.Infinity else Negative(infinity)
    if value.is_Add:
        return _sum(value, style, in_exponent)
    if value.is_Rational or value.is_Mul or value.is_Pow:
        return _product(value, style, in_exponent)
    return _function(value, style)


def _region(region: Region, style: Style) -> Form:
    if not region.args or not all(region.args):
        return Words("true" if region.args else "false")

    def chain(items: sp.Tuple) -> Form:
        sides = tuple(spell(side, style) for side in items[::2])
        return Chain(sides, tuple(relation.name for relation in items[1::2]))

    return Joined("or", tuple(Joined("and", tuple(map(chain, part))) for part in region.args))


def _function(value: Expr, style: Style) -> Form:
    if isinstance(value, Root):
        x = sp.Symbol("x")
        polynomial = spell(value.polynomial(x), _in_variable(style, x))
        return Call("root", (polynomial, spell(sp.Integer(public_index(value)), style)))
    if isinstance(value, sp.exp):
        return Call("exp", (spell(value.exp, style, in_exponent=True),))
    if isinstance(value, (AppliedUndef, sp.Derivative, sp.Subs)):
        return _signal(value, style)
    name = _CALLS.get(type(value), type(value).__name__)
    arguments = value.args[:1] if isinstance(value, Impulse) and value.args[1] == 0 else value.args
    return Call(name, tuple(spell(argument, style) for argument in arguments))


def _in_variable(style: Style, x: sp.Symbol) -> Style:
    return Style(frozenset({x}), frozenset(), names=style.names, one_line=style.one_line)


def _signal(value: Expr, style: Style) -> Form:
    point = value.point[0] if isinstance(value, sp.Subs) else None
    value = value.expr if isinstance(value, sp.Subs) else value
    order = int(value.derivative_count) if isinstance(value, sp.Derivative) else 0
    function = value.expr if order else value
    variable = function.args[0]
    return Signal(
        function.name, spell(variable if point is None else point, style), variable, order
    )


def _sum(value: Expr, style: Style, in_exponent: bool) -> Form:
    if len(value.args) > _MANY_TERMS and (polynomial := _in_one_root(value, style)):
        return polynomial
    imaginary = [term for term in value.args if I in sp.Mul.make_args(term)]
    real = [term for term in value.args if I not in sp.Mul.make_args(term)]
    still = not value.free_symbols & (style.variables | style.times)
    if still and imaginary and (len(real) > 1 or len(imaginary) > 1):
        return _complex(sp.Add(*real), sp.Add(*(term / I for term in imaginary)), style)
    denominators = {int(term.as_coeff_Mul()[0].q) for term in value.args}
    common = lcm(*denominators)
    simple = not any(p.exp.is_negative for p in value.atoms(sp.Pow))
    if (
        still
        and simple
        and not imaginary
        and common > 1
        and _shares_a_bar(value, denominators, style)
    ):
        scaled = sp.Add(*(term * common for term in value.args))
        if all(map(is_negative, scaled.args)):
            return Negative(Quotient(spell(-scaled, style), spell(sp.Integer(common), style)))
        return Quotient(spell(scaled, style), spell(sp.Integer(common), style))
    return Sum(tuple(spell(term, style, in_exponent) for term in ordered_terms(value, style)))


def _in_one_root(value: Expr, style: Style) -> Form | None:
    """A long polynomial in a root, over one bar. Built directly, since it may run to pages."""
    terms = {}
    for term in value.args:
        coefficient, rest = term.as_coeff_Mul()
        base, power = rest.as_base_exp() if rest != 1 else (rest, S.Zero)
        if not power.is_Integer or power < 0 or not (power == 0 or isinstance(base, Root)):
            return None
        terms[int(power)] = coefficient, base
    if len(terms) < len(value.args) or len({base for _, base in terms.values()} - {S.One}) > 1:
        return None
    common, parts = lcm(*(c.q for c, _ in terms.values())), []
    for power, (coefficient, base) in sorted(terms.items(), reverse=True):
        whole = sp.Integer(abs(coefficient.p) * (common // coefficient.q))
        factors = [] if whole == 1 and power else [spell(whole, style)]
        if power:
            letter = spell(base, style)
            factors.append(Power(letter, spell(S(power), style)) if power > 1 else letter)
        part = Product(tuple(factors)) if len(factors) > 1 else factors[0]
        parts.append(Negative(part) if coefficient.p < 0 else part)
    total = Sum(tuple(parts))
    return total if common == 1 else Quotient(total, spell(sp.Integer(common), style))


def _shares_a_bar(value: Expr, denominators: set[int], style: Style) -> bool:
    """(1 + sqrt 5)/2 and (a + b)/2 go over one bar; a + 1/2 does not."""
    if value.free_symbols or value.has(sp.Function, sp.pi):
        return len(denominators) == 1 and not style.decimals
    return lcm(*denominators) == max(denominators)


def _complex(real: Expr, imaginary: Expr, style: Style) -> Form:
    negative = all(map(is_negative, sp.Add.make_args(imaginary)))
    size = -imaginary if negative else imaginary
    j: Form = Letter("j", I)
    part = j if size == 1 else Product((j, spell(size, style)))
    part = Negative(part) if negative else part
    if real == 0:
        return part
    first = spell(real, style)
    return Sum((*(first.terms if isinstance(first, Sum) else (first,)), part))


def _product(value: Expr, style: Style, in_exponent: bool) -> Form:
    coefficient, rest = value.as_coeff_Mul()
    if is_negative(coefficient):
        positive = sp.Mul(-coefficient, rest, evaluate=False) if coefficient != -1 else rest
        return Negative(spell(-coefficient if rest == 1 else positive, style, in_exponent))
    factors = [f for part in sp.Mul.make_args(rest) for f in sp.Mul.make_args(part) if f != 1]
    if I in factors:
        others = sp.Mul(coefficient, *(f for f in factors if f is not I))
        if not style.one_line or others.as_numer_denom()[0] != 1:
            return Product((Letter("j", I), spell(others, style, in_exponent)))
        return Quotient(Letter("j", I), spell(1 / others, style, in_exponent))
    top, bottom = _above_and_below(factors, style)
    if (decimal := exact_decimal(coefficient, style)) and not any(map(_is_surd, factors)):
        above: Form = Product((decimal, _row(1, top, style))) if top else decimal
        return Quotient(above, _row(1, bottom, style)) if bottom else above
    moving = style.variables | style.times
    trailing = []
    slashed = in_exponent or style.one_line
    if not slashed and not any(factor.free_symbols & moving for factor in bottom):
        if bottom or coefficient.q != 1:  # (3/5) e^(-2t), not 3 e^(-2t) over 5
            trailing = [factor for factor in top if factor.free_symbols & moving]
            top = [factor for factor in top if factor not in trailing]
    above, below = _row(coefficient.p, top, style), _row(coefficient.q, bottom, style)
    head = Quotient(above, below) if bottom or coefficient.q != 1 else above
    return Product((head, _row(1, trailing, style))) if trailing else head


def _is_surd(factor: Expr) -> bool:
    return bool(factor.is_Pow and factor.base.is_Rational and factor.exp.is_Rational)


def exact_decimal(number: Expr, style: Style) -> Numeral | None:
    """A positive fraction as a decimal that ends soon, if the style asks for decimals."""
    if not style.decimals or not number.is_Rational or number.q == 1 or abs(number) > 10**12:
        return None
    places = next((n for n in range(1, _DECIMAL_PLACES + 1) if 10**n % number.q == 0), None)
    if places is None:
        return None
    digits = str(abs(number) * 10**places).rjust(places + 1, "0")
    return Numeral(f"{digits[:-places]}.{digits[-places:]}", abs(number))


def _above_and_below(factors: list[Expr], style: Style) -> tuple[list[Expr], list[Expr]]:
    exponentials = [f for f in factors if isinstance(f, sp.exp) or f is sp.E]
    if len(exponentials) > 1:
        exponent = sp.Add(*(f.as_base_exp()[1] for f in exponentials))
        factors = [f for f in factors if f not in exponentials]
        factors += [sp.exp(exponent, evaluate=False)] if exponent != 0 else []
    top, bottom = [], []
    for factor in factors:
        below = factor.is_Pow and factor.exp.is_Rational and factor.exp.p < 0
        if below and factor.base not in style.negative_powers:
            base, power = factor.args
            bottom.append(base if power == -1 else sp.Pow(base, -power, evaluate=False))
        else:
            top.append(factor)
    return _under_one_root(top), bottom


def _under_one_root(factors: list[Expr]) -> list[Expr]:
    """√2 √(3 + √7) reads better as √(6 + 2√7)."""
    roots = [f for f in factors if f.is_Pow and f.exp is S.Half]
    if len(roots) != 2:
        return factors
    plain, nested = sorted(roots, key=lambda root: root.base.is_Add)
    if not (plain.base.is_Integer and nested.base.is_Add and nested.base.is_number):
        return factors
    inside = sp.Add(*(plain.base * term for term in nested.base.args))
    return [f for f in factors if f not in roots] + [sp.Pow(inside, S.Half, evaluate=False)]


def _row(number: int, factors: list[Expr], style: Style) -> Form:
    spelled = [_factor(factor, style) for factor in ordered_factors(factors, style)]
    if number != 1 or not spelled:
        spelled.insert(0, spell(sp.Integer(number), style))
    return Product(tuple(spelled)) if len(spelled) > 1 else spelled[0]


def _factor(factor: Expr, style: Style) -> Form:
    if not factor.is_Pow or is_letter(factor, style):
        return spell(factor, style)
    base, exponent = spell(factor.base, style), factor.exp
    if exponent == S.Half:
        return Call("sqrt", (base,))
    if exponent.is_Rational and exponent.p == 1 and not factor.base.free_symbols:
        return Call("root", (base, spell(sp.Integer(exponent.q), style)))
    return Power(base, spell(exponent, style, in_exponent=True))
