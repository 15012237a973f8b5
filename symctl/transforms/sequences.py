"""Closed forms of sequences: pulses, and a polynomial in k times the power of each pole."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.atoms import Delta, Root
from symctl.exact.polar import polar
from symctl.exact.rewrite import is_real
from symctl.exact.roots import Factor
from symctl.exact.tidy import real_imaginary, size, tidy
from symctl.notation.forms import Chain, Form, Group, Letter, Negative, add, hold, multiply
from symctl.notation.functions import call
from symctl.notation.ordering import is_negative
from symctl.trace.root_steps import root_number
from symctl.trace.tracer import Tracer
from symctl.transforms.named_pairs import parts_of

_LONG = 18  # the size above which a coefficient is given a name


def from_zero(k: Symbol) -> Form:
    return Chain((hold(k), hold(0)), (">=",))


def power_of(pole: Expr, exponent: Expr) -> Form:
    """pole^exponent: 1 for the pole 1, and e^(-akT) for the pole e^(-aT)."""
    if pole == 1:
        return hold(1)
    if (isinstance(pole, sp.exp) or pole is sp.E) and is_real(pole):
        return hold(sp.exp(pole.as_base_exp()[1] * exponent))
    return hold(pole) ** exponent


def powers_of(value: Expr, k: Symbol) -> list[tuple[int, Expr]]:
    """The terms of a polynomial in k, highest first. Unlike Polynomial, it leaves names whole."""
    found, order = [], 0
    while value != 0:
        found.append((order, tidy(value.xreplace({k: sp.S.Zero}) / sp.factorial(order))))
        value, order = value.diff(k), order + 1
    return [(n, c) for n, c in reversed(found) if c != 0]


def weight(value: Expr, k: Symbol) -> list[Form]:
    """A polynomial in k as factors, with its constant in front: -4(k + 1)."""
    if not value.has(k):
        return [hold(tidy(value))]
    powers = powers_of(value, k)
    polynomial = sp.Add(*(c * k**n for n, c in powers))
    if not polynomial.is_Add or not all(c.is_Rational for _, c in powers):
        return [hold(min(tidy(polynomial), polynomial, key=size))]
    content, rest = polynomial.primitive()
    sign = -1 if powers[0][1] < 0 else 1
    return [hold(sign * content), hold(sp.factor(sign * rest))]


def scaled(factors: Sequence[Form], *rest: Form) -> Form:
    """A product of the factors, with the sign of the first taken out in front."""
    first = factors[0].value
    if first.is_Add and all(map(is_negative, first.args)):
        return Negative(multiply([-first, *factors[1:], *rest]))
    if first.is_Mul and is_negative(first):
        return Negative(multiply([-first, *factors[1:], *rest]))
    return multiply([*factors, *rest])


def mode(coefficient: Expr, pole: Expr, k: Symbol) -> Form:
    """coefficient(k) pole^k. A symbolic pole keeps the table's k a^(k-1), without a fraction."""
    if pole.free_symbols and not isinstance(pole, (Root, sp.exp)):
        shift = min(range(4), key=lambda n: size(tidy(coefficient * pole**n)))
        return scaled(weight(coefficient * pole**shift, k), power_of(pole, k - shift))
    return scaled(weight(coefficient, k), power_of(pole, k))


def pulses_form(pulses: Mapping[int, Expr], k: Symbol) -> list[Form]:
    return [scaled([hold(c)], hold(Delta(k - n))) for n, c in sorted(pulses.items()) if c != 0]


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
        terms.append(_real_mode(t, k, modes[upper], upper, apart))
    return terms


def _real_mode(t: Tracer, k: Symbol, coefficient: Expr, pole: Expr, apart: Form) -> Form:
    radius, angle = polar(pole)
    number = root_number(t, pole) if isinstance(pole, Root) else ""
    t.say("Here")
    radius = _short(t, "r" + number, radius, isinstance(radius, sp.Abs) or size(radius) > 8)
    angle = _short(t, "theta" + number, angle, angle.has(sp.arg, sp.atan, sp.atan2))
    t.equal(pole, multiply([radius, call("exp", multiply([Letter("j", sp.I), angle]))]))
    cosine, sine = _weights(t, coefficient, k, isinstance(pole, Root))
    phase = hold(angle * k) if size(angle) < 6 else multiply([k, angle])
    waves = [(c, call(name, phase)) for c, name in ((cosine, "cos"), (sine, "sin")) if c != 0]
    growth = power_of(radius, k)
    if len(waves) == 1 or radius == 1:
        together = add(scaled(weight(c, k), growth, wave) for c, wave in waves)
    elif all(c.could_extract_minus_sign() for c, _ in waves):
        together = -(growth * Group(add(scaled(weight(-c, k), wave) for c, wave in waves), "[]"))
    else:
        together = growth * Group(add(scaled(weight(c, k), wave) for c, wave in waves), "[]")
    t.say("so that")
    t.equal(apart, together)
    return together


def _short(t: Tracer, name: str, value: Expr, is_long: bool) -> Expr:
    """Show a long value once, and go on with a name for it."""
    if not is_long:
        return value
    named = t.names.constant(t.names.first_free(name) if name else t.names.numbered("c"), value)
    t.let(hold(named), value, decimals=True)
    return named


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
