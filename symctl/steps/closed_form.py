"""From the mode of each pole to a real closed form, in t or in k."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.display.room import Room, has_many_roots
from symctl.exact.arithmetic.tidy import real_imaginary, size, tidy
from symctl.exact.atoms import Root, Step
from symctl.exact.polynomials.polar import polar
from symctl.exact.polynomials.roots import Factor
from symctl.notation.forms.basic import (
    Form,
    Group,
    Letter,
    Negative,
    add,
    hold,
    multiply,
    over,
    raised,
)
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.notation.style import Style
from symctl.signals.domain import CONTINUOUS, DISCRETE, domain_of
from symctl.signals.modes import Wave, mode, power_of
from symctl.signals.writing import J, gated, powers_of
from symctl.steps.fractions.named_pairs import parts_of
from symctl.steps.roots import named_parts, root_number
from symctl.trace.briefly import show_named
from symctl.trace.tracer import Tracer

# The rule, how a pole is written, and what a term and its conjugate add up to.
_EULER = {
    CONTINUOUS: (
        "time.real",
        "p = sigma + j omega",
        r"c e^(p {x}) + \bar c e^(\bar p {x}) "
        "= 2 e^(sigma {x}) (cos(omega {x}) * Re(c) - sin(omega {x}) * Im(c))",
    ),
    DISCRETE: (
        "sequence.real",
        "p = r e^(j theta)",
        r"c p^{x} + \bar c \bar p^{x} = 2 r^{x} (Re(c) * cos(theta {x}) - Im(c) * sin(theta {x}))",
    ),
}


def closed_form(
    t: Tracer, x: Symbol, modes: Mapping[Expr, Expr], factors: Sequence[Factor], real: bool
) -> list[Form]:
    """The term of each pole, from the polynomial in x that multiplies its e^(pt) or p^k.

    With `real`, a step joins each conjugate pair of `factors` into one real term.
    """
    pairs = [pair for f in factors for pair in f.pairs if real and modes.get(pair[0], 0) != 0]
    paired = {pole for pair in pairs for pole in pair}
    terms = [mode(c, pole, x) for pole, c in modes.items() if pole not in paired and c != 0]
    if pairs:
        rule, pole, identity = _EULER[domain_of(x)]
        t.step(rule, "Join the conjugate poles.", f"For ${pole}$, Euler's formula gives")
        t.cite(identity, x=x)
    for pair in pairs:
        t.say("Here")
        terms.append(_real_mode(t, x, modes[pair[0]], pair[0]))
        t.say("so that")
        if pair != pairs[0] and has_many_roots(factors):
            t.equal(_in_letters(x, modes, pair), terms[-1])
        else:
            t.equal(add(mode(modes[p], p, x) for p in pair), terms[-1])
    return terms


def two_sided_form(
    t: Tracer,
    k: Symbol,
    modes: Mapping[Expr, Expr],
    factors: Sequence[Factor],
    real: bool,
    beyond: Collection[Expr],
) -> list[Form]:
    """The modes from k = 0 on; but those of the poles `beyond` the region negated, before 0."""
    right = {pole: c for pole, c in modes.items() if pole not in beyond}
    left = {pole: -c for pole, c in modes.items() if pole in beyond}
    halves = (right, Step(k)), (left, Step(-k - 1))
    return [gated(closed_form(t, k, half, factors, real), switch) for half, switch in halves]


def wave_of(t: Tracer, pole: Expr, x: Symbol) -> Wave:
    """The growth and the frequency of an upper pole, shown and named unless they are plain."""
    if not domain_of(x).discrete:
        sigma, omega = named_parts(t, pole)
        if isinstance(pole, Root):
            t.equal(pole, add([sigma, multiply([J, omega])]), decimals=True)
        return Wave(sigma, omega, x)
    radius, angle = polar(pole)
    number = root_number(t, pole) if isinstance(pole, Root) else ""
    if isinstance(radius, sp.Abs) or not Room.ENTRY.holds(radius):
        radius = t.names.known(radius) or show_named(t, t.names.first_free("r" + number), radius)
    if angle.has(sp.arg, sp.atan, sp.atan2):
        angle = t.names.known(angle) or show_named(t, t.names.first_free("theta" + number), angle)
    t.equal(pole, multiply([radius, call("exp", multiply([J, angle]))]))
    return Wave(radius, angle, x)


def pair_weights(c: Expr, pole: Expr) -> tuple[Expr, Expr]:
    """2 Re c and -2 Im c, which go with the cosine and the sine if c goes with the upper pole."""
    if isinstance(pole, Root):
        real, imaginary = parts_of(c)
        return 2 * real, -2 * imaginary
    real, imaginary = real_imaginary(c)
    return tidy(2 * real), tidy(-2 * imaginary)


def _in_letters(x: Symbol, modes: Mapping[Expr, Expr], pair: Sequence[Expr]) -> Form:
    terms = []
    for bar, pole in zip(("", r"\bar "), pair, strict=True):
        c, p = label(bar + "c", modes[pole]), label(bar + "p", pole)
        terms.append(c * (p**x if domain_of(x).discrete else call("exp", p * x)))
    return add(terms)


def _real_mode(t: Tracer, x: Symbol, coefficient: Expr, pole: Expr) -> Form:
    wave, is_named = wave_of(t, pole, x), isinstance(pole, Root)
    if wave.discrete and wave.frequency.free_symbols and pole.has(sp.cos) and pole.has(sp.sin):
        return _as_in_a_table(x, coefficient, pole, wave.rate, wave.frequency)
    if not wave.discrete and not is_named:
        for letter, part, value in (("sigma", "re", wave.rate), ("omega", "im", wave.frequency)):
            t.equal(*[Letter(letter, value)] * t.names.is_free(letter), call(part, pole), value)
    weights = [S.Zero, S.Zero]
    for power, c in powers_of(coefficient, x):
        for which, value in enumerate(pair_weights(c, pole)):
            if not value.is_Rational and (is_named or not Room.PHRASE.holds(value)):
                value = show_named(t, t.names.numbered("c"), value)
            weights[which] += value * x**power
    return wave.weighted(weights)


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
