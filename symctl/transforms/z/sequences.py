"""Closed forms of sequences: pulses, and a polynomial in k times the power of each pole."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

import sympy as sp
from sympy import Expr, Symbol

from symctl.display.room import has_many_roots
from symctl.exact.arithmetic.tidy import real_imaginary, size, tidy
from symctl.exact.atoms import Delta, Named, Root, Step
from symctl.exact.fields.rewrite import is_real
from symctl.exact.polynomials.polar import polar
from symctl.exact.polynomials.roots import Factor
from symctl.notation.forms.basic import (
    Form,
    Group,
    Negative,
    Product,
    Sum,
    Value,
    add,
    hold,
    multiply,
    over,
    raised,
)
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.notation.style import Style
from symctl.signals.writing import J, powers_of, scaled, weight
from symctl.steps.fractions.named_pairs import parts_of
from symctl.steps.roots import root_number
from symctl.trace.briefly import show_named
from symctl.trace.tracer import Tracer

_LONG = 18  # the size above which a coefficient is given a name


def power_of(pole: Expr, exponent: Expr) -> Form:
    """pole^exponent: 1 for the pole 1, and e^(-akT) for the pole e^(-aT)."""
    if pole == 1:
        return hold(1)
    if (isinstance(pole, sp.exp) or pole is sp.E) and is_real(pole):
        return hold(sp.exp(pole.as_base_exp()[1] * exponent))
    return hold(pole) ** exponent


def mode(coefficient: Expr, pole: Expr, k: Symbol) -> Form:
    """coefficient(k) pole^k. A symbolic pole keeps the table's k a^(k-1), without a fraction."""
    if pole.free_symbols and not isinstance(pole, (Root, sp.exp)) and not pole.has(sp.I):
        shift = min(range(4), key=lambda n: size(tidy(coefficient * pole**n)))
        return scaled(weight(coefficient * pole**shift, k), power_of(pole, k - shift))
    return scaled(weight(coefficient, k), power_of(pole, k))


def pulses_form(pulses: Mapping[int, Expr], k: Symbol) -> list[Form]:
    return [scaled([hold(c)], hold(Delta(k - n))) for n, c in sorted(pulses.items()) if c != 0]


def gated(terms: Sequence[Form], switch: Expr) -> Form:
    """The sum of the terms, times a step."""
    total = add(terms)
    if not terms:
        return total
    negative, body = total.split_sign(Style())
    product = multiply([Group(body, "[]") if isinstance(body, Sum) else body, switch])
    return Negative(product) if negative else product


def times(scale: Expr, sequence: Form) -> Form:
    """A constant times a sequence, with one sign and one constant in front."""
    if scale == 1:
        return sequence
    negative, body = sequence.split_sign(Style())
    scale, factors = -scale if negative else scale, _factors_of(body)
    if isinstance(factors[0], Value) and factors[0].value.is_Rational:
        scale, factors = scale * factors[0].value, factors[1:]
    return scaled([hold(scale)], *factors)


def _factors_of(form: Form) -> list[Form]:
    return (
        [f for part in form.factors for f in _factors_of(part)]
        if isinstance(form, Product)
        else [form]
    )


def two_sided_form(
    t: Tracer,
    k: Symbol,
    modes: Mapping[Expr, Expr],
    factors: Sequence[Factor],
    real: bool,
    beyond: Collection[Expr],
) -> list[Form]:
    """The modes from k = 0 on; but those of the poles `beyond` the region negated, before 0."""
    halves = []
    for left, sign, switch in ((False, 1, Step(k)), (True, -1, Step(-k - 1))):
        own = {pole: sign * c for pole, c in modes.items() if (pole in beyond) == left}
        kept = [replace(f, pairs=tuple(p for p in f.pairs if p[0] in own)) for f in factors]
        halves.append(gated(closed_form(t, k, own, kept, real), switch))
    return halves


def closed_form(
    t: Tracer, k: Symbol, modes: Mapping[Expr, Expr], factors: Sequence[Factor], real: bool
) -> list[Form]:
    """The term of each pole. With `real`, a step joins each conjugate pair into one real term."""
    pairs = [pair for factor in factors for pair in factor.pairs if real]
    if pairs:
        t.step(
            "sequence.real",
            "Join the conjugate poles.",
            "For $p = r e^(j theta)$, Euler's formula gives",
        )
        t.cite(
            r"c p^{k} + \bar c \bar p^{k} "
            "= 2 r^{k} (Re(c) * cos(theta {k}) - Im(c) * sin(theta {k}))",
            k=k,
        )
    paired = {pole for pair in pairs for pole in pair}
    terms = [mode(c, pole, k) for pole, c in modes.items() if pole not in paired and c != 0]
    for upper, lower in pairs:
        apart = add(mode(modes[pole], pole, k) for pole in (upper, lower))
        if upper != pairs[0][0] and has_many_roots(factors):
            apart = label(r"c p^{k} + \bar c \bar p^{k}", apart, k=k)
        terms.append(_real_mode(t, k, modes[upper], upper, apart))
    return terms


def _real_mode(t: Tracer, k: Symbol, coefficient: Expr, pole: Expr, apart: Form) -> Form:
    radius, angle = polar(pole)
    number = root_number(t, pole) if isinstance(pole, Root) else ""
    t.say("Here")
    radius = _short(t, "r" + number, radius, isinstance(radius, sp.Abs) or size(radius) > 8)
    angle = _short(t, "theta" + number, angle, angle.has(sp.arg, sp.atan, sp.atan2))
    t.equal(pole, multiply([radius, call("exp", multiply([J, angle]))]))
    if angle.free_symbols and pole.has(sp.cos) and pole.has(sp.sin):
        together = _as_in_a_table(k, coefficient, pole, radius, angle)
    else:
        together = _waves(k, _weights(t, coefficient, k, isinstance(pole, Root)), radius, angle)
    t.say("so that")
    t.equal(apart, together)
    return together


def _waves(k: Symbol, weights: Sequence[Expr], radius: Expr, angle: Expr) -> Form:
    cosine, sine = weights
    phase = hold(angle * k) if size(angle) < 6 else multiply([k, angle])
    waves = [(c, call(name, phase)) for c, name in ((cosine, "cos"), (sine, "sin")) if c != 0]
    growth = power_of(radius, k)
    if len(waves) == 1 or radius == 1:
        return add(scaled(weight(c, k), growth, wave) for c, wave in waves)
    if all(c.could_extract_minus_sign() for c, _ in waves):
        return -(growth * Group(add(scaled(weight(-c, k), wave) for c, wave in waves), "[]"))
    return growth * Group(add(scaled(weight(c, k), wave) for c, wave in waves), "[]")


def _as_in_a_table(k: Symbol, coefficient: Expr, pole: Expr, radius: Expr, angle: Expr) -> Form:
    """For a symbolic angle: r^(k-1) sin((k+1)θ)/sin θ, with what is common taken out once."""
    weights, waves = [], []
    for power, c in reversed(powers_of(coefficient, k)):
        shift, parts = _single_wave(c, tidy(pole / radius))
        phase = multiply([k - shift, angle]) if shift else hold(angle * k)
        for name, value in (("cos", 2 * parts[0]), ("sin", -2 * parts[1])):
            if value != 0:
                weights.append(value)
                waves.append([raised(k, power), call(name, phase)])
    most = 2 * powers_of(coefficient, k)[0][0] + 1
    sines, weights = _cleared(weights, sp.sin(angle), range(most + 1))
    delay, weights = _cleared(weights, radius, (0, 1, -1, *range(2, most + 3)))
    whole = sp.ilcm(1, *(w.as_content_primitive()[0].q for w in weights))
    sign = -1 if hold(weights[0]).split_sign(Style())[0] else 1
    terms = [
        _wave_term(tidy(sign * whole * w), *wave) for w, wave in zip(weights, waves, strict=True)
    ]
    growth = power_of(radius, k - delay)
    if len(terms) == 1:
        top = _wave_term(
            tidy(sign * whole * weights[0]), waves[0][0], multiply([growth, waves[0][1]])
        )
    else:
        top = add(terms) if radius == 1 else growth * Group(add(terms), "[]")
    written = over(top, multiply([whole, raised(sp.sin(angle), sines)]))
    return Negative(written) if sign < 0 else written


def _wave_term(weight: Expr, power: Form, wave: Form) -> Form:
    """2k sin θ cos(kθ): the power of k goes before any function."""
    number, rest = weight.as_coeff_Mul()
    term = multiply([abs(number), power, rest, wave])
    return Negative(term) if number < 0 else term


def _single_wave(c: Expr, turn: Expr) -> tuple[int, tuple[Expr, Expr]]:
    """A shift s that makes c e^(jsθ) real or imaginary, or else 0; and the two parts."""
    for shift in (0, 1, -1, 2, -2, 3):
        parts = real_imaginary(tidy(c * turn**shift))
        if 0 in parts:
            return shift, parts
    return 0, real_imaginary(c)


def _cleared(
    weights: Sequence[Expr], factor: Expr, powers: Sequence[int]
) -> tuple[int, list[Expr]]:
    """The power of the factor that clears fractions and is shortest, and the weights times it."""
    trials = [(n, [tidy(w * factor**n) for w in weights]) for n in powers]
    return min(trials, key=lambda trial: (sum(map(_divides, trial[1])), sum(map(size, trial[1]))))


def _divides(value: Expr) -> bool:
    return any(power.exp.is_negative for power in value.atoms(sp.Pow))


def _short(t: Tracer, name: str, value: Expr, is_long: bool) -> Expr:
    """Show a long value once, and go on with a name for it."""
    if not is_long:
        return value
    if name and any(known.name == name and known.value == value for known in t.names.defined):
        return Named(name, value)
    return show_named(t, t.names.first_free(name) if name else t.names.numbered("c"), value)


def _weights(t: Tracer, coefficient: Expr, k: Symbol, named: bool) -> list[Expr]:
    """2 Re c and -2 Im c, the polynomials in k that multiply the cosine and the sine."""
    weights = [sp.S.Zero, sp.S.Zero]
    for power, c in powers_of(coefficient, k):
        parts = parts_of(c) if named else real_imaginary(c)
        for which, value in enumerate((2 * parts[0], -2 * parts[1])):
            value = value if named else tidy(value)
            is_long = not value.is_Rational and (named or size(value) > _LONG)
            weights[which] += _short(t, "", value, is_long) * k**power
    return weights
