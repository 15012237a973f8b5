"""A particular solution, by undetermined coefficients."""

from __future__ import annotations

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.display.room import Run
from symctl.exact.arithmetic.tidy import real_imaginary, tidy
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.derivatives import differentiate
from symctl.exact.fields.rewrite import is_real
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation.forms.basic import Form, add, hold, multiply, raised
from symctl.notation.forms.calculus import applied
from symctl.signals.modes import Wave, Waves, real_weights, regrouped, unmixed, waves_of, written
from symctl.signals.writing import flat_sum, powers_of, scaled
from symctl.trace.tracer import Tracer
from symctl.transforms.equations.constants import (
    linear_form,
    show_values,
    solved,
)
from symctl.transforms.equations.homogeneous import Homogeneous, subscripted
from symctl.transforms.equations.linear import Linear


def particular(t: Tracer, free: Homogeneous, forcing: Expr) -> Form:
    """One solution for a smooth forcing term, wave by wave."""
    found = waves_of(forcing, free.equation.x)
    if not free.polynomial.is_real or not all(is_real(wave.rate) for wave in found):
        found = unmixed(found)
    groups = real_weights(found)
    parts = []
    for wave, weights in groups.items():
        part = {w: c for w, c in found.items() if w in (wave, wave.mirrored)}
        t.step(
            "classical.particular",
            "Find a particular solution" + (" for {f}." if len(groups) > 1 else "."),
            f=written(part),
        )
        parts.append(_undetermined(t, free, wave, weights, part))
    return flat_sum([hold(0), *parts])


def _multiplicity(t: Tracer, polynomial: Polynomial, root: Expr) -> int:
    count = 0
    while proves_zero(polynomial(root)):
        polynomial, count = polynomial.derivative(), count + 1
    real, imaginary = real_imaginary(polynomial(root))
    t.require(real if imaginary == 0 else real**2 + imaginary**2, "!=")
    return count


def _undetermined(
    t: Tracer, free: Homogeneous, wave: Wave, weights: list[Expr], part: Waves
) -> Form:
    equation, x = free.equation, free.equation.x
    degree = max(n for c in weights for n, _ in powers_of(c, x))
    extra = _multiplicity(t, free.polynomial, wave.root)
    places = [(n, shape) for shape in wave.shapes for n in range(degree, -1, -1)]
    unknowns = [Symbol(name) for name in t.names.capitals(len(places))]
    shapes = [multiply([raised(x, n + extra), wave.growth, shape]) for n, shape in places]
    trial = add(multiply([c, shape]) for c, shape in zip(unknowns, shapes, strict=True))
    if extra:
        t.claim([applied(free.P, free.polynomial.x, tidy(wave.root)), 0])
        t.say(
            "The forcing term belongs to the characteristic root {root}, so its own form would "
            "give 0. Multiply that by {power} and try",
            root=tidy(wave.root),
            power=x**extra,
        )
    else:
        t.say("Try a solution of the same form as the forcing term:")
    y = t.let(equation.term(0, subscripted(equation, "p")), trial)
    if not equation.discrete and trial.value.has(x):
        t.say("with the derivatives" if equation.high > 1 else "with the derivative")
        for order in range(1, Run.FEW if equation.is_long else equation.high + 1):
            slope = applied(y, x, order=order)
            t.equal(slope, regrouped(slope.value, x))
        t.say("and so on." if equation.is_long else "")
    got = _put_in(
        equation, wave, [(c, n + extra) for c, (n, _) in zip(unknowns, places, strict=True)]
    )
    lefts, rights = (
        [dict(powers_of(c, x)).get(n, S.Zero) for c in side for n in range(degree, -1, -1)]
        for side in (got, weights)
    )
    plain = [multiply([raised(x, n), wave.growth, shape]) for n, shape in places]
    t.say("In the equation it gives")
    t.equal(
        equation.left(y),
        add(scaled([linear_form(c, unknowns, {})], f) for c, f in zip(lefts, plain, strict=True)),
    )
    values = solved([a - b for a, b in zip(lefts, rights, strict=True)], unknowns) or {}
    t.say("This must be {f}, so", f=written(part))
    for left, right in zip(lefts, rights, strict=True):
        t.show(claim := t.claim([linear_form(left, unknowns, values), right]))
    if lefts != unknowns:
        t.say("and hence")
        show_values(t, unknowns, values, by=claim)
    pairs = zip(unknowns, shapes, strict=True)
    return add(scaled([hold(values[c])], shape) for c, shape in pairs if values[c] != 0)


def _put_in(equation: Linear, wave: Wave, terms: list[tuple[Symbol, int]]) -> list[Expr]:
    """The polynomials that multiply the wave's shapes when a trial solution is put in."""
    x, w, half = equation.x, wave.frequency, len(terms) // (1 if wave.frequency == 0 else 2)
    p, q = (sp.Add(*(c * x**n for c, n in part)) for part in (terms[:half], terms[half:]))
    cosine = sine = S.Zero
    for i, c in equation.coefficients.items():
        a, b = p, q
        if equation.discrete:
            a, b = (f.xreplace({x: x + i}) * wave.rate**i for f in (p, q))
            a, b = a * sp.cos(w * i) + b * sp.sin(w * i), b * sp.cos(w * i) - a * sp.sin(w * i)
        for _ in range(0 if equation.discrete else i):
            a, b = (
                sp.expand_mul(differentiate(a, x) + wave.rate * a + w * b),
                sp.expand_mul(differentiate(b, x) + wave.rate * b - w * a),
            )
        cosine, sine = cosine + c * a, sine + c * b
    return [cosine] if w == 0 else [cosine, sine]
