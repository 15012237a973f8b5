"""The proof of an overshoot: the response reaches it at the peak time, and never passes it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import sympy as sp
from flint import acb, ctx
from sympy import Expr, S, Symbol

from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.conditions import parameters
from symctl.exact.decisions.signs import signs
from symctl.exact.enclosures.balls import enclose
from symctl.exact.enclosures.sample_points import sample_points
from symctl.exact.facts import SIGNS_OF, Role
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.notation import boxes
from symctl.notation.forms.basic import Label, add, hold, multiply, raised
from symctl.notation.forms.calculus import at, derivative
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.steps.parameter_signs import settle
from symctl.systems.delayed import read_delayed
from symctl.systems.frequency.results import NONE, is_finite
from symctl.systems.quantities import final_value
from symctl.systems.transient.continuous import Excess
from symctl.systems.transient.sampled import MOST_SAMPLES
from symctl.trace.checker import agree_numerically
from symctl.trace.relations import Relation
from symctl.trace.tracer import Tracer

_ENCLOSES = Relation(boxes.RELATIONS["~="], agree_numerically)


def certify_peak(t: Tracer, answer: dict[str, Any]) -> None:
    G = read_delayed(t)
    ratio, overshoot, time = G.rational.reduced, answer["overshoot"], answer["peak_time"]
    if not is_finite(time) or ratio.denominator.degree == 0:
        t.claim([[time, overshoot], [NONE, 0]])
    else:
        _claim_sign(t, overshoot, ">")
    if ratio.denominator.degree == 0:
        t.equal(label("y(0)", ratio) / final_value(ratio.numerator(0)) - 1, overshoot)
    elif G.rational.discrete:
        _check_samples(t, ratio, label("M_p", overshoot), time)
        if "zeta" in answer:
            _check_sampled_poles(t, ratio, *_damping(answer))
    else:
        _check_response(t, ratio, answer, G.delay)


def _damping(answer: Mapping[str, Any]) -> tuple[Label, Label]:
    return label("zeta", answer["zeta"]), label("omega_n", answer["omega_n"])


def _claim_sign(t: Tracer, value: Expr, relation: str) -> None:
    """Nested roots of parameters can defeat the sign test. A sample of them then stands in."""
    found = signs(value)
    is_open = parameters(value) and found & SIGNS_OF[relation] and found - SIGNS_OF[relation]
    for point in sample_points(value.free_symbols)[:1] if is_open else [{}]:
        with t.facts.provisional():
            t.claim([value.xreplace(point), 0], [relation])


def _check_samples(t: Tracer, G: RationalFunction, overshoot: Label, peak: Any) -> None:
    """Long division gives the samples without the recurrence."""
    z = G.x
    if peak != NONE:
        t.claim([0, sp.floor(peak), peak, MOST_SAMPLES], ["<=", "=", "<"])
    Y = RationalFunction.of(G.expr * z / (z - 1) / G.expr.xreplace({z: S.One}), z)
    count = 2 * G.denominator.degree + (4 if peak == NONE else int(peak))
    y = [S.Zero] * Y.relative_degree + Y.series_at_infinity(count)
    t.say(
        "Scale $G$ to a DC gain of 1. Long division of $G(z) z/(z - 1)$ then gives, among "
        "its first {n} samples,",
        n=len(y),
    )
    highest = label("y_max", sp.Max(*y, evaluate=False))
    if peak == NONE:
        t.compare(highest, "<=", 1)
    else:
        at_peak = label("y({k})", y[int(peak)], k=peak)
        t.equal(highest, at_peak, 1 + overshoot)
        for earlier in y[: int(peak)]:
            t.claim([earlier, at_peak], ["<"])
    t.claim([Y, 1 + overshoot], [_no_sample_above(z)])


def _no_sample_above(z: Symbol) -> Relation:
    """In ball arithmetic, as far as the method can have looked. Its steps rule out the rest."""

    def holds(transform: Expr, level: Expr) -> bool:
        Y = RationalFunction.of(transform, z)
        bits = MOST_SAMPLES * Y.denominator.degree  # each sample may lose a bit for each pole
        top, bottom = (
            [enclose(c, prec=bits) for c in p.coefficients] for p in (Y.numerator, Y.denominator)
        )
        samples: list[acb] = []
        with ctx.workprec(bits):
            for k in range(MOST_SAMPLES):
                past = (a * y for a, y in zip(bottom[1:], reversed(samples), strict=False))
                samples.append((top[k] if k < len(top) else acb(0)) - sum(past))
        bound = enclose(level, prec=bits).real
        return not any(y.real > bound for y in samples)

    return Relation(boxes.RELATIONS["<="], holds)


def _check_sampled_poles(t: Tracer, G: RationalFunction, zeta: Label, omega_n: Label) -> None:
    t.say("The product of the poles is")
    t.equal(call("exp", -(2 * zeta * omega_n)), G.denominator.coefficient(0))
    spread = call("sqrt", raised(zeta, 2) - 1)
    poles = (call("exp", omega_n * (side - zeta)) for side in (spread, -spread))
    t.claim([add(poles), -G.denominator.coefficient(1)], [_ENCLOSES])


def _check_response(t: Tracer, G: RationalFunction, answer: dict[str, Any], delay: Expr) -> None:
    """The response solves the differential equation, and is level at its peak."""
    E, s, time = Excess.of(G), G.x, t.symbol(Role.TIME, "t", "tau")
    D = G.denominator
    if "zeta" in answer:
        zeta, omega_n = _damping(answer)
        t.equal(raised(s, 2) + 2 * zeta * omega_n * s + raised(omega_n, 2), D)
        _claim_sign(t, omega_n.value, ">")
    side = settle(t, E.gap) if D.degree == 2 else 0
    y = label("y({t})", 1 + E.signal(side, time), t=time)
    solves = t.claim([add(multiply([c, derivative(y, time, n)]) for n, c in D.terms()), D(0)])
    t.say("The response, as a fraction of its final value, is")
    t.show(t.definition(y, by=solves))
    t.say("It solves the differential equation, from the right initial values:")
    t.show(solves)
    series = [S.Zero] * G.relative_degree + G.series_at_infinity(2)
    start = [tidy(c * D(0) / G.numerator(0)) for c in series[: D.degree]]
    for n, value in enumerate(start):
        t.equal(at(derivative(y, time, n), time, 0), value)
    when = None
    if answer["peak_time"] != NONE:
        peak = add([label("t_p", answer["peak_time"]), -hold(delay) if delay else 0])
        t.say("At the peak")
        t.equal(at(y, time, peak), 1 + label("M_p", answer["overshoot"]))
        if (when := peak.value) != 0:
            t.equal(at(derivative(y, time), time, peak), 0)
    for value, relation in _for_no_higher(E, side, start, answer["overshoot"], when):
        _claim_sign(t, value, relation)


def _for_no_higher(
    E: Excess, side: int, start: list[Expr], overshoot: Expr, when: Expr | None
) -> list[tuple[Expr, str]]:
    """Signs from which it follows that nothing else is higher, nor as high and earlier.

    With real poles the excess has at most one turn and one zero. Otherwise its maxima come once
    a period, and never grow.
    """
    excess, slope = start[0] - 1, start[1] if start[1:] else S.Zero
    rate = sp.sqrt(side * E.gap)  # half the distance between the poles
    if when is None:
        slow = slope + (E.sigma + rate) * excess  # it has the sign of the mode that lasts longer
        return [(excess, "<="), (slow, "<="), (sp.S(side), "<=")]
    if when != 0:
        is_first = [(rate * when - 2 * sp.pi, "<")] * (side > 0)
        return [(when, ">"), (overshoot - excess, ">"), *is_first]
    if side <= 0:
        return [(slope, "<=")]
    across = (slope + E.sigma * excess) / rate
    turn = 2 * sp.pi + sp.atan(across / excess) - sp.atan(E.sigma / rate)
    squared = (excess**2 + across**2) * E.gap / E.bottom.coefficient(0)
    return [(slope, "<="), (squared * sp.exp(-2 * E.sigma * turn / rate) - excess**2, "<=")]
