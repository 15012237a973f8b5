"""The Laplace transform from its defining integral."""

from __future__ import annotations

import sympy as sp
from sympy import Expr, Symbol

from symctl.display.room import Room
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Impulse
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.derivatives import differentiate
from symctl.exact.fields.normal_form import expanded
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, over, raised
from symctl.notation.forms.calculus import derivative
from symctl.notation.forms.functions import call
from symctl.notation.style import Style
from symctl.signals.modes import complex_modes, exponential, mode
from symctl.signals.pieces import Window, impulse_weights, onsets, windows
from symctl.signals.writing import flat_sum, powers_of, times
from symctl.steps.roots import minus
from symctl.trace.tracer import Tracer
from symctl.transforms.laplace.integral import Between, Integral
from symctl.transforms.laplace.lookup import denominator, impulse_term, single_fraction, weighted
from symctl.transforms.laplace.terms import terms_of


def by_definition(t: Tracer, f: Label, time: Symbol, s: Symbol) -> Form:
    stretches = [w for w in windows(f.value, time) if not proves_zero(w.signal)]
    weights = impulse_weights(f.value, time)
    kicks = [
        Integral(hold(c * Impulse(time - place, n)), time, s) for (place, n), c in weights.items()
    ]
    pieces = [Integral(hold(w.signal), time, s, w.start, w.end) for w in stretches]
    t.step("laplace.integral", "Write out the defining integral.")
    if any(w.start != 0 or w.end is not None for w in stretches):
        t.say("Split it at the steps, and leave out the stretches where the signal is zero.")
    t.equal(Integral(f, time, s), add([*kicks, *pieces]))
    terms = [impulse_term(c, place, n, s) for (place, n), c in weights.items()]
    if kicks:
        t.step(
            "laplace.sift",
            "Sift.",
            "An impulse picks out the value of $e^(-{s} {t})$ where it acts.",
            s=s,
            t=time,
        )
        if any(n for _, n in weights):
            t.say("Its $n$th derivative picks out $(-1)^n$ times the $n$th derivative.")
    for kick, term in zip(kicks, terms, strict=True):
        t.equal(kick, term)
    ends: dict[Expr, list[Form]] = {}
    for window, piece in zip(stretches, pieces, strict=True):
        for instant, found in _integrate(t, window, piece, time, s).items():
            ends.setdefault(expanded(instant), []).extend(found)
    raw = flat_sum([*terms, *(_delayed(add(found), d, s) for d, found in ends.items())])
    for instant, g in onsets(f.value, time).items():
        terms.append(
            _delayed(_real_form(add(ends[instant]).value, g, instant, time, s), instant, s)
        )
    F = flat_sum(terms)
    if len(pieces) + len(kicks) > 1 or F.value != raw.value:
        t.step("laplace.collect", "Collect the terms.")
        t.equal(Integral(f, time, s), *([raw] if raw.value != F.value else []), F)
    return F


def _delayed(G: Form, delay: Expr, s: Symbol) -> Form:
    return G if delay == 0 else times(G, exponential(-delay, s))


def _real_form(value: Expr, g: Expr, instant: Expr, time: Symbol, s: Symbol) -> Form:
    """The value over the real factors of its denominator, which the waves of the signal give."""
    waves = terms_of(g.xreplace({time: time + instant}), time)
    return single_fraction(value, [denominator(wave, s) for wave in waves], s)


def _integrate(
    t: Tracer, window: Window, integral: Form, time: Symbol, s: Symbol
) -> dict[Expr, list[Form]]:
    """What each limit contributes, without its factor e^(-s limit)."""
    polynomials = {p: powers_of(c, time) for p, c in complex_modes(window.signal, time).items()}
    polynomial_of = {rate: sp.Add(*(c * time**n for n, c in p)) for rate, p in polynomials.items()}
    t.step("laplace.integrate", "Integrate.")
    if window.signal.has(sp.sin, sp.cos, sp.sinh, sp.cosh) and window.signal.has(time):
        t.say("In exponentials, the signal is")
        t.equal(window.signal, flat_sum([mode(c, rate, time) for rate, c in polynomial_of.items()]))
    if any(c.has(time) for c in polynomial_of.values()):
        t.say("Integrate by parts, differentiating the polynomial until none of it is left.")
    primitives = []
    ends: dict[Expr, list[Form]] = {d: [] for d in (window.start, window.end) if d is not None}
    for rate, polynomial in polynomial_of.items():
        gap, fractions, order = minus(s, rate), [], 1
        while polynomial != 0:
            fractions.append(weighted(polynomial, over(1, raised(gap, order))))
            for side, instant in zip((1, -1), ends, strict=False):
                value = tidy(side * polynomial.xreplace({time: instant}) * sp.exp(rate * instant))
                ends[instant] += [weighted(value, over(1, raised(gap, order)))] * (value != 0)
            polynomial, order = differentiate(polynomial, time), order + 1
        primitives.append(times(_negated(add(fractions)), call("exp", -multiply([gap, time]))))
    primitive = add(primitives)
    if not Room.LINE.holds(primitive.value):
        t.say("This gives")
        primitive = t.let(t.names.first_free("G", "H") + "({t})", primitive, t=time)
    t.say(
        "To confirm the antiderivative,"
        if isinstance(primitive, Label)
        else "An antiderivative is found from"
    )
    t.equal(derivative(primitive, time), multiply([window.signal, sp.exp(-s * time)]))
    t.say(
        "It vanishes at infinity when $Re({s})$ is large enough, so"
        if window.end is None
        else "so",
        s=s,
    )
    total = flat_sum([_delayed(add(found), d, s) for d, found in ends.items() if found])
    t.equal(integral, Between(primitive, time, window.start, window.end), total)
    return ends


def _negated(form: Form) -> Form:
    negative, body = form.split_sign(Style())
    return body if negative else -form
