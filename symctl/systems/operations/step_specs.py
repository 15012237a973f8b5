from __future__ import annotations

from typing import Any

import sympy as sp
from sympy import Expr, S

from symctl.display.decimals import Rounded
from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.conditions import drop_implied, parameters
from symctl.exact.decisions.signs import sign
from symctl.exact.facts import Role
from symctl.exact.polynomials.polar import polar
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.exact.polynomials.roots import square_root
from symctl.inputs.kinds.basic import Scalar
from symctl.inputs.operation import operation
from symctl.notation.forms.basic import Label, over, raised
from symctl.notation.forms.calculus import at
from symctl.notation.forms.functions import call
from symctl.notation.formulas import formula, label
from symctl.steps.parameter_signs import settle, take_positive
from symctl.steps.roots import find_roots, listed_roots
from symctl.steps.stability.poles import unstable_pole
from symctl.systems.delayed import DELAYED, Delayed, rational_part, read_delayed, require_real
from symctl.systems.frequency.results import NONE, Figure, is_finite
from symctl.systems.quantities import final_value
from symctl.systems.sample_time import (
    SAMPLE_TIME,
    in_real_time,
    note_units,
    read_period,
    stated,
)
from symctl.systems.transient.check import certify_peak
from symctl.systems.transient.continuous import NO_PEAK, Excess, Peak, general_peak, standard_peak
from symctl.systems.transient.sampled import sampled_peak
from symctl.trace.figures import StepResponse
from symctl.trace.sentences import sentence
from symctl.trace.tracer import Tracer


def _never(theirs: Any, results: dict[str, Any]) -> Any:
    """A response without overshoot may be said to peak at infinity."""
    ours = results["peak_time"]
    return theirs if ours == NONE and theirs is S.Infinity else ours


@operation(
    "Overshoot and peak time",
    inputs={"G": DELAYED, "T": SAMPLE_TIME},
    results={
        "overshoot": Scalar(
            "by how much the peak passes the final value, as a fraction of it",
            quantity="fraction",
            also=("Mp", "OS", "%OS", "PO"),
        ),
        "peak_time": Figure(
            "when that first happens; none without overshoot",
            reference=_never,
            quantity="time",
            also=("tp",),
        ),
        "zeta": Scalar(
            "the damping ratio, for second order", quantity="fraction", also=("xi", "damping_ratio")
        ),
        "omega_n": Scalar(
            "the natural frequency, for second order",
            quantity="frequency",
            also=("natural_frequency",),
        ),
    },
    certificate=certify_peak,
)
def step_specs(t: Tracer, T: Expr | None) -> None:
    """Find the overshoot and the peak time of the step response, and ζ and ωn of its poles.

    G is the whole system, not an open loop. G(s) is of first or second order, and its zeros are
    allowed for exactly. Parameters of unknown sign are taken as positive, and an open case as
    underdamped. G(z) is of any order, without parameters: the peak is the highest sample, time is
    counted in samples, and ζ and ωn are those of s = ln z for two poles off the negative axis.
    There is no solution if G is unstable or its DC gain is zero. An undamped G(s) is measured
    against the level about which it swings. With T, a note under the answer gives the peak time in
    seconds and ωn in rad/s; the results do not change.
    """
    G = read_delayed(t, proper=True)
    require_real(G.rational)
    _require_supported(G)
    period = read_period(t, G.rational, T)
    t.ask("Find the overshoot and the peak time of the step response of", G.given, *stated(period))
    ratio = rational_part(t, G, "It puts the response back by {L}, and keeps its shape.")
    take_positive(t, ratio)
    final = _final_value(t, G, ratio)
    figures: tuple[Label, ...] = ()
    if ratio.denominator.degree == 0:
        t.say("$G$ is a constant, so the response is at its final value from the start.")
        overshoot, time = NO_PEAK
    elif G.rational.discrete:
        overshoot, time = sampled_peak(t, ratio, final)
        figures = _sampled_damping(t, ratio)
    else:
        figures = _damping(t, ratio) if ratio.denominator.degree == 2 else ()
        overshoot, time = _continuous_peak(t, ratio, figures)
    t.result("overshoot", overshoot, "M_p")
    if time is None:
        t.result("peak_time", NONE, sentence("There is no peak."))
    else:
        t.result("peak_time", time + G.delay, "k_p" if G.rational.discrete else "t_p")
    t.figure(StepResponse(G.given.value, G.rational.x, t.values["peak_time"]))
    for name, figure in zip(("zeta", "omega_n"), figures, strict=False):
        t.result(name, figure.value, name)
    if G.rational.discrete:
        _note_units(t, period)
    drop_implied()


def _note_units(t: Tracer, period: Label | None) -> None:
    rows = [
        ("peak_time", "k_p", "samples", 1, "s"),
        ("omega_n", "omega_n", "radians per sample", -1, "rad/s"),
    ]
    units, converted = [], []
    for result, name, unit, power, real_unit in rows:
        if is_finite(t.values.get(result)):
            units.append(sentence(f"${name}$ is in {unit}"))
            if period is not None:
                named = label(name, t.values[result])
                converted.append(in_real_time(t, period, named, power, real_unit))
    if units:
        note_units(t, sentence("Here {units}.", units=units), period, converted)


def _require_supported(G: Delayed) -> None:
    ratio = G.rational.reduced
    if G.rational.discrete and parameters(ratio.denominator.expr * ratio.numerator.monic().expr):
        raise UnsupportedError(
            "which sample is highest depends on the parameters; give them values with let"
        )
    if not G.rational.discrete and ratio.denominator.degree > 2:
        raise UnsupportedError(
            f"G is of order {ratio.denominator.degree}, and above second order the peak time "
            "solves a transcendental equation; response gives the step response itself"
        )


def _final_value(t: Tracer, G: Delayed, ratio: RationalFunction) -> Expr:
    D, domain, dc = ratio.denominator, G.rational.domain, G.rational.domain.rest
    t.step("step-specs.final", "Find the final value.")
    if D.degree == 2 and not G.rational.discrete and D.coefficient(1) == 0 and sign(D(0)) == 1:
        t.say("There is no damping, so the response swings for ever. Its mean level stands in:")
    elif D.degree > 0:
        t.say("There is one if every pole lies {where}.", where=domain.place())
        if why := unstable_pole(t, ratio.numerator.expr, D.factor(), domain):
            t.no_solution("The response has no final value: {why}.", why=why)
        t.say("So the response settles at the DC gain:")
    final = tidy(ratio.numerator(dc) / D(dc))
    t.equal(final_value(final), at(ratio, ratio.x, dc), final)
    if final == 0:
        t.no_solution("The final value is zero, so no overshoot can be measured against it.")
    t.require(final, "!=")
    return final


def _damping(t: Tracer, G: RationalFunction) -> tuple[Label, Label]:
    _, b, c = G.denominator.coefficients
    t.step(
        "step-specs.damping",
        "Read off $omega_n$ and $zeta$.",
        "Match the denominator {D} with $s^2 + 2 zeta omega_n s + omega_n^2$.",
        D=G.denominator,
    )
    root = square_root(c)
    work = [] if root == sp.Pow(c, S.Half, evaluate=False) else [call("sqrt", c)]
    omega_n = t.let("omega_n", *work, root, by=t.claim([raised(root, 2), c]))
    return t.let("zeta", over(b, 2 * omega_n), tidy(b / (2 * root))), omega_n


def _continuous_peak(t: Tracer, G: RationalFunction, figures: tuple[Label, ...]) -> Peak:
    E = Excess.of(G)
    side = settle(t, E.gap) if figures else 0
    if figures and G.numerator.degree == 0:
        peak = standard_peak(t, figures[0], figures[1], E, side)
    else:
        peak = general_peak(t, G, E, side, t.symbol(Role.TIME, "t", "tau"))
    if peak[0] != 0 and not peak[0].free_symbols:
        per_cent = Rounded(formula("100 {M}", M=peak[0]))
        t.say("That is an overshoot of about {n} per cent.", n=per_cent)
    return peak


def _sampled_damping(t: Tracer, G: RationalFunction) -> tuple[Label, ...]:
    if G.denominator.degree != 2:
        return ()
    poles = listed_roots(find_roots(t, G.denominator))
    if any(sign(pole) in (-1, 0) for pole in poles):
        t.note("$zeta$ and $omega_n$ are left out, since a pole is zero or negative.")
        return ()
    t.step(
        "step-specs.damping",
        "Find $omega_n$ and $zeta$.",
        "Each pole is $e^s$ for a root of $s^2 + 2 zeta omega_n s + omega_n^2$, with time counted "
        "in samples.",
    )
    if sign(poles[0]) == 1:
        p, q = (call("log", pole) for pole in poles)
        omega_n = t.let("omega_n", call("sqrt", p * q), decimals=True)
        return t.let("zeta", -over(p + q, 2 * omega_n), decimals=True), omega_n
    radius, angle = polar(poles[0])
    r, theta = (
        t.let("r", call("abs", poles[0]), radius),
        t.let("theta", call("arg", poles[0]), angle),
    )
    size = call("sqrt", raised(call("log", r), 2) + raised(theta, 2))
    omega_n = t.let("omega_n", size, decimals=True)
    return t.let("zeta", -over(call("log", r), omega_n), decimals=True), omega_n
