"""The order in which a control textbook writes the terms of a sum and the factors of a product."""

from __future__ import annotations

from typing import Any

import sympy as sp
from sympy import Expr, I

from symctl.exact.atoms import Delta, Impulse, Named, Root, Step
from symctl.notation.alphabet import GREEK
from symctl.notation.style import Style

_PARTS = (sp.re, sp.im, sp.Abs, sp.arg)


def is_negative(term: Expr) -> bool:
    number = term.as_coeff_Mul()[0]
    return bool(number.p < 0 if number.is_Rational else number.is_negative)  # asking SymPy is slow


def is_letter(value: Expr, style: Style) -> bool:
    return value.is_Symbol or isinstance(value, (Root, Named)) or value in style.names


def _label(value: Expr, style: Style) -> str:
    if value in style.names:
        return style.names[value]
    return str(value.name) if value.is_Symbol or isinstance(value, Named) else ""


def _spelling(value: Expr, style: Style) -> tuple[Any, ...]:
    """A tie-break that is the same on every run, and cheaper than SymPy's."""
    if value.is_Rational:
        return ("", abs(value), ())
    label = _label(value, style)
    if label:
        return (label.lower(), 0, ((label, 0, ()),))
    return ("~" + type(value).__name__, 0, tuple(sorted(_spelling(a, style) for a in value.args)))


def ordered_terms(total: Expr, style: Style) -> list[Expr]:
    """Descending powers, the real part first, and no leading minus where it can be helped."""
    terms = sorted(total.args, key=lambda term: _term_key(term, style))
    if is_negative(terms[0]) and not total.has(I):
        in_variable = total.free_symbols & style.variables
        if len(terms) == 2 and not is_negative(terms[1]):
            return terms[::-1] if not in_variable or terms[1].is_Rational else terms
    return terms


def _term_key(term: Expr, style: Style) -> tuple[Any, ...]:
    variable = time = degree = 0
    letters, others, switches, poles = [], [], [], []
    for factor in sp.Mul.make_args(term):
        if factor.is_Rational or factor is I:
            continue
        base, power = factor.as_base_exp()
        if isinstance(factor, (Step, Delta, Impulse)):
            switches.append((not isinstance(factor, Step), _spelling(factor.args[0], style)))
        elif base in style.variables and power.is_Rational:
            variable += power
        elif base in style.times and power.is_Rational:
            time += power
        elif is_letter(base, style) and power.is_Integer:
            degree += power
            letters.append((_label(base, style).lower(), -power))
        elif base.free_symbols & style.variables and power.is_negative:
            poles.append((_spelling(base, style), power))
        elif base.is_Add and base.free_symbols & style.variables and power.is_Rational:
            variable += power * max(_degree(base, style), 1)
        else:
            others.append(_spelling(factor, style))
    signal = [
        o
        for o in sp.Mul.make_args(term)
        if o.free_symbols & style.times
        and not o.is_Symbol
        and not (o.is_Pow and o.base in style.times)
    ]
    wave = sorted(_spelling(factor, style) for factor in signal)
    imaginary = I in sp.Mul.make_args(term)
    return (switches, poles, -variable, wave, -time, imaginary, others, -degree, sorted(letters))


def ordered_factors(factors: list[Expr], style: Style) -> list[Expr]:
    """Numbers, parameters, the variable, brackets, exponentials, waves, steps."""
    if len(factors) < 2:
        return factors
    return sorted(factors, key=lambda factor: _factor_key(factor, style))


def _factor_key(factor: Expr, style: Style) -> tuple[Any, ...]:
    base, power = factor.as_base_exp()
    moving = bool(factor.free_symbols & (style.variables | style.times))
    if isinstance(factor, (Step, Delta, Impulse)):
        rank = 10
    elif power.free_symbols or isinstance(factor, sp.exp):
        rank = 8 if moving else 4
    elif is_letter(base, style):
        label = _label(base, style)
        if base in style.variables or (base in style.times and label == "t"):
            return (6, False, _spelling(base, style))
        rank = 2 if power.is_Integer else 3
        stem = label.split("_")[0].rstrip("0123456789")
        late = (stem == "T") * 3 or (base in style.times) * 2 or (stem in ("omega", "w")) * 1
        return (rank, late - (stem in GREEK and not late) * 0.5, _spelling(base, style))
    elif base.is_Rational:
        rank = 0
    elif base is sp.pi:
        rank = 1
    elif base.is_Add or isinstance(base, _PARTS):
        waves = any(f.free_symbols & style.times for f in base.atoms(sp.Function))
        rank = 9 if waves else 7 if moving else 3
    else:
        rank = 9 if moving else 5
    return (rank, _degree(base, style), _spelling(base, style))


def _degree(base: Expr, style: Style) -> int:
    powers = [p.exp for p in base.atoms(sp.Pow) if p.base in style.variables and p.exp.is_Integer]
    return int(max(map(abs, powers), default=0))
