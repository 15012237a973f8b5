"""Closed forms of functions of time: a polynomial in t times the exponential of each pole."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import sympy as sp
from sympy import Expr, Symbol

from symctl.display.room import has_many_roots
from symctl.exact.arithmetic.tidy import real_imaginary, size, tidy
from symctl.exact.atoms import Impulse, Root
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import Factor
from symctl.notation.forms.basic import (
    Form,
    Group,
    Letter,
    Negative,
    Value,
    add,
    hold,
    multiply,
    raised,
)
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.signals.writing import J, powers_of, scaled, weight
from symctl.steps.fractions.named_pairs import parts_of
from symctl.steps.roots import named_parts
from symctl.trace.briefly import show_named
from symctl.trace.tracer import Tracer
from symctl.transforms.laplace.windows import check_growth

_LONG = 30  # the size above which a coefficient is given a name


def exponential(rate: Expr, time: Symbol) -> Form:
    """e^(rate t), or a plain 1."""
    return (
        hold(1)
        if rate == 0
        else call("exp", scaled([hold(rate)], hold(time)) if rate.is_Add else rate * time)
    )


def mode(coefficient: Expr, pole: Expr, time: Symbol) -> Form:
    """coefficient(t) e^(pole t)."""
    if pole == 0:
        powers = powers_of(coefficient, time)
        return add(scaled([hold(c)], raised(time, n)) for n, c in powers)
    return scaled(weight(coefficient, time), exponential(pole, time))


def oscillation(cosine: Expr, sine: Expr, sigma: Expr, omega: Expr, time: Symbol) -> Form:
    """e^(sigma t)(cosine(t) cos(omega t) + sine(t) sin(omega t))."""
    waves = [(c, call(f, omega * time)) for c, f in ((cosine, "cos"), (sine, "sin")) if c != 0]
    envelope = exponential(sigma, time)
    if len(waves) < 2 or sigma == 0:
        return add(scaled(weight(c, time), envelope, wave) for c, wave in waves)
    sign = -1 if all(c.could_extract_minus_sign() for c, _ in waves) else 1
    inside = add(scaled(weight(sign * c, time), wave) for c, wave in waves)
    return multiply([sign, envelope, Group(inside, "[]")])


def impulses(polynomial: Polynomial, time: Symbol) -> list[Form]:
    """What a polynomial in s is the transform of."""
    return [scaled([hold(c)], hold(Impulse(time, n))) for n, c in polynomial.terms()]


def closed_form(
    t: Tracer, time: Symbol, modes: Mapping[Expr, Expr], factors: Sequence[Factor], real: bool
) -> list[Form]:
    """The term of each pole, from the polynomial in t that multiplies its exponential.

    With `real`, a step joins each conjugate pair of `factors` into one real term.
    """
    pairs = [pair for f in factors for pair in f.pairs if real and modes.get(pair[0], 0) != 0]
    paired = {pole for pair in pairs for pole in pair}
    terms = [mode(c, pole, time) for pole, c in modes.items() if pole not in paired and c != 0]
    if not pairs:
        return terms
    t.step(
        "time.real", "Join the conjugate poles.", "For $p = sigma + j omega$, Euler's formula gives"
    )
    t.cite(
        r"c e^(p {t}) + \bar c e^(\bar p {t}) "
        "= 2 e^(sigma {t}) (cos(omega {t}) * Re(c) - sin(omega {t}) * Im(c))",
        t=time,
    )
    for upper, lower in pairs:
        together = _real_mode(t, time, modes[upper], upper)
        apart = add(mode(modes[pole], pole, time) for pole in (upper, lower))
        if upper != pairs[0][0] and has_many_roots(factors):
            apart = label(r"c e^(p {t}) + \bar c e^(\bar p {t})", apart, t=time)
        t.equal(apart, together)
        terms.append(together)
    return terms


def _real_mode(t: Tracer, time: Symbol, coefficient: Expr, pole: Expr) -> Form:
    sigma, omega = named_parts(t, pole)
    t.say("Here")
    if isinstance(pole, Root):
        t.equal(pole, add([sigma, multiply([J, omega])]), decimals=True)
    else:
        for letter, part, value in (("sigma", "re", sigma), ("omega", "im", omega)):
            name = Letter(letter, value) if t.names.is_free(letter) else None
            t.equal(*([name] if name else []), call(part, pole), value)
    cosine = sine = sp.S.Zero
    for power, c in powers_of(coefficient, time):
        real, imaginary = parts_of(c) if isinstance(pole, Root) else real_imaginary(c)
        cosine += _constant(t, 2 * real, isinstance(pole, Root)) * time**power
        sine += _constant(t, -2 * imaginary, isinstance(pole, Root)) * time**power
    t.say("so that")
    return oscillation(cosine, sine, sigma, omega, time)


def _constant(t: Tracer, value: Expr, of_root: bool) -> Expr:
    """The value, or a name for it if it is long or depends on a named root."""
    value = value if of_root else tidy(value)
    if value.is_Rational or not (of_root or size(value) > _LONG):
        return value
    return show_named(t, t.names.numbered("c"), value)


def with_argument(form: Form, time: Symbol, argument: Form) -> Form:
    """The form with an argument such as t - 2 kept whole wherever t stood."""

    def written(value: Expr) -> Form:
        if not value.has(time):
            return hold(value)
        if value.is_Add:
            terms = value.as_ordered_terms()
            return add(Group(argument) if term == time else written(term) for term in terms)
        if value.is_Mul:
            constant, rest = value.as_independent(time)
            return scaled([hold(constant)], *map(written, sp.Mul.make_args(rest)))
        if value.is_Pow:
            return written(value.base) ** written(value.exp)
        return (
            argument
            if value == time
            else call(type(value).__name__.lower(), *map(written, value.args))
        )

    return form.map(lambda part: written(part.held) if isinstance(part, Value) else None)


def delayed(form: Form, time: Symbol, delay: Expr) -> Form:
    """g(t - delay) u(t - delay). An impulse needs no step."""
    if delay == 0:
        return form
    check_growth(form.value, time, delay)
    since = hold(time) - delay
    moved = with_argument(form, time, since)
    return moved if form.value.has(Impulse) else times(moved, call("step", since))


def times(form: Form, factor: Form) -> Form:
    """A product that keeps a leading minus sign in front."""
    return -times(form.body, factor) if isinstance(form, Negative) else multiply([form, factor])
