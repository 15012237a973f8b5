"""Closed forms of sequences: pulses, and a polynomial in k times the power of each pole."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.atoms import Delta, Named, Root
from symctl.exact.polar import polar
from symctl.exact.rewrite import is_real
from symctl.exact.roots import Factor
from symctl.exact.tidy import expanded, real_imaginary, size, tidy
from symctl.notation.forms import Chain, Form, Group, Letter, Negative, add, hold, multiply
from symctl.notation.functions import call
from symctl.notation.ordering import is_negative
from symctl.trace.root_steps import root_number
from symctl.trace.tracer import Tracer
from symctl.transforms.named_pairs import parts_of


def from_zero(k: Symbol) -> Form:
    return Chain((hold(k), hold(0)), (">=",))


def power_of(pole: Expr, exponent: Expr) -> Form:
    """pole^exponent: 1 for the pole 1, and e^(-akT) for the pole e^(-aT)."""
    if pole == 1:
        return hold(1)
    if (isinstance(pole, sp.exp) or pole is sp.E) and is_real(pole):
        return hold(sp.exp(pole.as_base_exp()[1] * exponent))
    return hold(pole) ** exponent


def weight(value: Expr, k: Symbol) -> list[Form]:
    """A polynomial in k as factors, with its constant in front: -4(k + 1)."""
    if not value.has(k):
        return [hold(value)]
    powers = sp.Poly(value, k).terms()
    polynomial = sp.Add(*(tidy(c) * k**n for (n,), c in powers))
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
        return scaled(weight(expanded(coefficient * pole**shift), k), power_of(pole, k - shift))
    return scaled(weight(coefficient, k), power_of(pole, k))


def pulses_form(pulses: Mapping[int, Expr], k: Symbol) -> list[Form]:
    return [scaled([hold(c)], hold(Delta(k - n))) for n, c in sorted(pulses.items()) if c != 0]


def closed_form(
    t: Tracer, k: Symbol, modes: Mapping[Expr, Expr], factors: Sequence[Factor], real: bool
) -> list[Form]:
    """The term of each pole. With `real`, a step joins each conjugate pair into one real term."""
    pairs = [pair for factor in factors for pair in factor.pairs if real]
    if pairs:
        t.step("sequence.real", "Join the conjugate poles.", "For $p = r e^(j theta)$, Euler's formula gives")
        t.cite(r"c p^{k} + \bar c \bar p^{k} = 2 r^{k} (Re c cos(theta {k}) - Im c sin(theta {k}))", k=k)
    paired = {pole for pair in pairs for pole in pair}
    terms = [mode(c, pole, k) for pole, c in modes.items() if pole not in paired and c != 0]
    for upper, lower in pairs:
        apart = add(mode(modes[pole], pole, k) for pole in (upper, lower))
        terms.append(_real_mode(t, k, modes[upper], upper, apart))
    return terms


def _real_mode(t: Tracer, k: Symbol, coefficient: Expr, pole: Expr, apart: Form) -> Form:
    radius, angle = polar(pole)
    turn = multiply([Letter("j", sp.I), angle])
    if isinstance(pole, Root):
        number = root_number(t, pole)
        radius, angle = t.names.part("r" + number, radius), t.names.part("theta" + number, angle)
    t.say("Here")
    t.equal(pole, multiply([radius, call("exp", turn)]))
    cosine, sine = _weights(t, coefficient, k, isinstance(pole, Root))
    phase = hold(angle * k) if size(angle) < 6 else multiply([k, angle])
    waves = [(c, call(name, phase)) for c, name in ((cosine, "cos"), (sine, "sin")) if c != 0]
    growth = power_of(radius, k)
    if len(waves) == 1 or radius == 1:
        together = add(scaled(weight(c, k), growth, wave) for c, wave in waves)
    else:
        together = growth * Group(add(scaled(weight(c, k), wave) for c, wave in waves), "[]")
    t.say("so that")
    t.equal(apart, together)
    return together


def _weights(t: Tracer, coefficient: Expr, k: Symbol, named: bool) -> list[Expr]:
    """2 Re c and -2 Im c, the polynomials in k that multiply the cosine and the sine."""
    weights = [sp.S.Zero, sp.S.Zero]
    for (power,), c in sp.Poly(coefficient, k).terms():
        parts = parts_of(c) if named else real_imaginary(c)
        for which, value in enumerate((2 * parts[0], -2 * parts[1])):
            if named and not value.is_Rational:
                value = t.names.constant(t.names.numbered("c"), value)
                t.let(hold(value), value.value, decimals=True)
            weights[which] += (value if isinstance(value, Named) else tidy(value)) * k**power
    return weights
