"""Writing any z-transform neatly: its rational part, then each other function with its factor."""

from __future__ import annotations

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.exact.atoms import ordered
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.notation.forms.basic import Form, Negative, Value, add, hold, multiply, raised
from symctl.signals.writing import shorter, with_coefficient
from symctl.transforms.z.table_form import table_form


def rational_parts(value: Expr, z: Symbol) -> dict[Expr, Expr]:
    """What multiplies each of z^-n, e^(a/z), log(1 - a/z) and so on; 1 comes first."""
    if value.is_rational_function(z) or not value.has(z):
        return {S.One: value}
    if value.is_Pow and value.base == z:
        whole, rest = value.exp.as_coeff_Add()
        return {z**rest: z**whole}
    if not (value.is_Add or value.is_Mul):
        return {value: S.One}
    items = list(rational_parts(value.args[0], z).items())
    for more in (rational_parts(part, z).items() for part in value.args[1:]):
        items = (
            [*items, *more] if value.is_Add else [(f * g, c * d) for f, c in items for g, d in more]
        )
    found: dict[Expr, Expr] = {}
    for factor, c in sorted(items, key=lambda item: (item[0] != 1, item[0].sort_key())):
        found[factor] = found.get(factor, S.Zero) + c
    return found


def arranged(value: Expr, z: Symbol, known: list[Expr]) -> Form:
    """A transform as the table writes one. That of a finite sequence is in powers of 1/z."""
    terms = []
    for factor, c in rational_parts(value, z).items():
        function = RationalFunction.of(c, z, limited=False)
        if function.numerator.degree < 0:
            continue
        order = function.denominator.degree
        if factor == 1 and len(function.denominator.terms()) == 1:
            terms += [
                with_coefficient(a, raised(z, n - order)) for n, a in function.numerator.terms()
            ]
        else:
            terms.append(_beside(_shortest(c, z, known, order), factor, z))
    return add(terms)


def _shortest(value: Expr, z: Symbol, known: list[Expr], order: int) -> Form:
    """A field writes cos(0.2) and cos(0.3) in cos(0.1), so try leaving each wave as it stands."""
    plain = table_form(value, z, known)
    waves = value.atoms(sp.cos, sp.sin)
    if plain.value.atoms(sp.cos, sp.sin) <= waves and not _has_wave_power(plain.value):
        return plain
    masks = {wave: sp.Function("wave")(sp.Dummy()) for wave in ordered(waves)}
    masked = value.xreplace(masks)
    if RationalFunction.of(masked, z, limited=False).denominator.degree > order:
        return plain
    back = {mask: wave for wave, mask in masks.items()}
    kept = table_form(masked, z, [p.xreplace(masks) for p in known]).map(
        lambda part: hold(part.held.xreplace(back)) if isinstance(part, Value) else None
    )
    is_foreign = not plain.value.atoms(sp.cos, sp.sin) <= waves
    return kept if is_foreign else shorter(plain, kept)


def _has_wave_power(value: Expr) -> bool:
    return any(isinstance(power.base, (sp.cos, sp.sin)) for power in value.atoms(sp.Pow))


def _beside(form: Form, factor: Expr, z: Symbol) -> Form:
    if factor == 1:
        return form
    if isinstance(form, Negative):
        return -_beside(form.body, factor, z)
    return multiply([factor, form] if factor.is_Pow and form.value.has(z) else [form, factor])
