from __future__ import annotations

from dataclasses import replace
from typing import Any

import sympy as sp
from sympy import Expr, I, S

from symctl.display.decimals import Rounded
from symctl.display.room import Room
from symctl.exact.conditions import drop_implied
from symctl.exact.decisions.signs import sign
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.inputs.kinds.basic import rational_function
from symctl.inputs.operation import operation
from symctl.notation.forms.basic import Label, add, hold, multiply, over
from symctl.notation.forms.functions import call
from symctl.notation.formulas import formula, label
from symctl.steps.parameter_signs import settle, take_positive, within_reach
from symctl.steps.stability.check import claimed_count
from symctl.systems.cancelling import claim_factor
from symctl.systems.delayed import DELAYED, LAG, Delayed, rational_part, read_delayed, require_real
from symctl.systems.frequency import crossovers
from symctl.systems.frequency.band import Band, show_band, show_frequency, show_parts
from symctl.systems.frequency.band_roots import (
    NamelessRootError,
    roots_within,
    say_roots,
)
from symctl.systems.frequency.margin_check import GM, PM, certify_margins
from symctl.systems.frequency.phasors import rectangular
from symctl.systems.frequency.results import (
    NONE,
    SAME_ANGLE,
    Figure,
    in_degrees,
    nearest_angle,
    result_of,
    short,
)
from symctl.systems.sample_time import (
    SAMPLE_TIME,
    note_frequencies,
    read_period,
    stated,
)
from symctl.trace.figures import Bode
from symctl.trace.sentences import counted, sentence
from symctl.trace.tracer import Tracer


def _phase_crossover(theirs: Any, results: dict[str, Any], G: Expr) -> Any:
    """Books say that the crossover is at infinity when the phase only tends to -180°."""
    ours = result_of(results, "phase_crossover")
    if ours == NONE and theirs is S.Infinity and G.has(s := sp.Symbol("s")):
        ratio = rational_function(G, s)
        if sign(ratio.numerator.leading / I**ratio.relative_degree) == -1:
            return theirs
    return ours


@operation(
    "Gain and phase margins",
    inputs={"G": replace(DELAYED, help="the open loop, " + DELAYED.help), "T": SAMPLE_TIME},
    results={
        "gain_margin": Figure(
            "a ratio, not decibels; inf without a phase crossover",
            quantity="gain",
            also=("GM", "Kg"),
            at="phase_crossover",
        ),
        "phase_margin": Figure(
            "in radians, in (-pi, pi]; inf without a gain crossover",
            reference=lambda theirs, results, written: nearest_angle(
                theirs, result_of(results, "phase_margin"), written
            ),
            quantity="angle",
            also=("PM", "phi_m", "gamma"),
            at="gain_crossover",
        ),
        "gain_crossover": Figure(
            "the frequency at which |G| = 1, or none",
            quantity="frequency",
            also=("omega_g", "omega_gc", "omega_c"),
        ),
        "phase_crossover": Figure(
            "the frequency at which G is real and negative, or none",
            reference=_phase_crossover,
            quantity="frequency",
            also=("omega_p", "omega_pc", "omega_180"),
        ),
    },
    certificate=certify_margins,
)
@within_reach()
def margins(t: Tracer, T: Expr | None) -> None:
    """Find the gain and phase margins of a loop with unity negative feedback.

    Every crossover is found, as a root of a polynomial in ω², or in cos ω for G(z), whose
    frequencies are in radians per sample. Of several, the one nearest to instability is reported:
    the gain margin nearest to 1 as a ratio, and the phase margin of least size. A negative G at
    either end of the band is a phase crossover; G = 1 at zero frequency is no gain crossover.

    Parameters of unknown sign are taken as positive. A margin is left out if its frequency has no
    exact form: the gain margin with a delay, or a root of a cubic with parameters. A note under the
    answer says so. With T, another gives the frequencies in rad/s; the results do not change.
    """
    G = read_delayed(t)
    require_real(G.rational)
    period = read_period(t, G.rational, T)
    t.ask("Find the gain and phase margins of the loop", G.given, *stated(period))
    take_positive(t, rational_part(t, G, LAG))
    band = Band.of(t, G.typed, G.name)
    show_band(t, band)
    show_parts(t, band)
    failures = []
    for kind, find in (("gain", _gain_margin), ("phase", _phase_margin)):
        try:
            find(t, band, G.delay)
        except NamelessRootError as error:
            t.say("This margin is left out: {why}.", why=str(error))
            t.note("The {kind} margin is left out: {why}.", kind=kind, why=str(error))
            failures.append(error)
    if not t.values:
        raise failures[-1]
    if G.rational.discrete:
        note_frequencies(t, period, {"phase_crossover": "omega_p", "gain_crossover": "omega_g"})
    t.figure(Bode(G.rational.given.value, G.rational.x, G.delay, t.values))
    if G.delay == 0:
        _closed_loop(t, G)
    drop_implied()


def _gain_margin(t: Tracer, band: Band, delay: Expr) -> None:
    t.step("margins.phase-crossover", "Find the phase crossover.")
    if delay != 0:
        raise NamelessRootError("with a delay, its frequency solves a transcendental equation")
    p = crossovers.phase_polynomial(band)
    is_real = band.V.degree < 0
    claim_factor(t, hold(p), (band.R + band.Q) * band.slope("R").value if is_real else band.V)
    if is_real:
        t.say(
            "$G$ is real at every frequency. So the least margin is at an end of the band, or "
            "where $G$ is $-1$ or turns, which is where {p} vanishes.",
            p=p,
        )
    else:
        t.say(
            "There $G$ is real and negative. It is real where $V({x}) = 0$, and at the ends of "
            "the band.",
            x=band.x,
        )
        if p.degree < band.V.degree:
            t.say("Without the roots at which $G$ is zero or infinite, $V$ leaves {p}.", p=p)
        else:
            t.say("Here $V$ is {p}.", p=p)
    roots = roots_within(t, band, p)
    say_roots(t, band, p, roots)
    places = [x for x in crossovers.real_places(band, roots) if _is_negative_at(t, band, x)]
    if not places:
        t.say("So there is no phase crossover: no gain takes the loop through $-1$.")
        t.result("gain_margin", S.Infinity, GM)
        t.result("phase_crossover", NONE, sentence("There is no phase crossover."))
        return
    t.step("margins.gain", "Find the gain margin.", "It is the factor that takes $G$ to $-1$.")
    found = []
    for x, name in _names(places, "p"):
        omega = show_frequency(t, band, name, x)
        value = label(band.response(omega), band.ratio(band.R, x))
        found.append(
            t.let(GM, -over(1, value), crossovers.gain_margin_at(band, x), decimals=True).value
        )
    best = _choose(t, places, crossovers.least(t, found, crossovers.ratio_distance), "p")
    if not found[best].free_symbols and found[best] != 1:
        t.say(
            "The gain margin is {dB} dB.",
            dB=Rounded(formula("20 {it}", it=call("log10", found[best]))),
        )
        if sign(found[best] - 1) == -1:
            t.claim([found[best], 1], ["<"])
            t.say("It is below 1: the gain must fall to reach it.")
    t.result("gain_margin", found[best], GM)
    t.result("phase_crossover", band.frequency(places[best]), "omega_p")


def _is_negative_at(t: Tracer, band: Band, x: Expr) -> bool:
    value, omega = band.ratio(band.R, x), band.frequency(x)
    side = settle(t, value, 1 if x == band.ends[0] else -1)
    t.say("At ${w} = {omega}$,", w=band.omega, omega=omega)
    work = [] if x is S.Infinity else [band.over_Q("R", x), "="]
    shown = band.response(label(hold(band.omega), omega))
    t.compare(shown, "=", *work, short(value), "<" if side < 0 else ">", 0)
    return side < 0


def _names(places: list[Expr], letter: str) -> list[tuple[Expr, str]]:
    many = len(places) > 1
    return [(x, f"omega_{letter}{n if many else ''}") for n, x in enumerate(places, 1)]


def _choose(t: Tracer, places: list[Expr], best: int, letter: str) -> int:
    if places[1:]:
        t.say(
            "Of these {n}, the one nearest to instability counts, which is at {w}.",
            n=counted(len(places), "crossover"),
            w=formula(_names(places, letter)[best][1]),
        )
    return best


def _phase_margin(t: Tracer, band: Band, delay: Expr) -> None:
    t.step("margins.gain-crossover", "Find the gain crossover.")
    p = crossovers.gain_polynomial(band)
    P, Q = map(band.named, "PQ")
    if (band.P - band.Q).degree < 0:
        t.claim([P, Q])
        claim_factor(t, hold(p), Polynomial.of(band.slope("R").value, band.x))
        t.say(
            "The magnitude is 1 at every frequency. So the least margin is at an end of the band, "
            "or where the real part $R/Q$ turns, which is where {p} vanishes.",
            p=p,
        )
    else:
        t.say("There the magnitude is 1, so this polynomial vanishes:")
        t.equal(P - Q, p)
    roots = roots_within(t, band, p, room=Room.NAME)  # an angle in a nested surd is unreadable
    say_roots(t, band, p, roots)
    places = crossovers.unit_places(band, roots, delay)
    if band.ends[0] not in places and (band.P - band.Q)(band.ends[0]) == 0:
        t.say("At zero frequency $G = 1$, which no lag can turn, so that does not count.")
    if any(end in places for end in band.ends):
        t.say("The magnitude is 1 at an end of the band, which counts too.")
    if not places:
        t.say("So there is no gain crossover: no lag takes the loop through $-1$.")
        t.result("phase_margin", S.Infinity, PM)
        t.result("gain_crossover", NONE, sentence("There is no gain crossover."))
        return
    t.step(
        "margins.phase",
        "Find the phase margin.",
        "It is the lag that turns $G$ to $-1$, which is the angle of $-G$. As $Q$ is positive, "
        "that is the angle of {value}" + (", less the lag of the delay." if delay != 0 else "."),
        value=formula("-R - j {w} V", w=band.w),
    )
    found = [_show_angle(t, band, x, name, delay) for x, name in _names(places, "g")]
    best = _choose(t, places, crossovers.least(t, found, crossovers.angle_distance), "g")
    if not found[best].free_symbols:
        t.say("The phase margin is {angle}.", angle=in_degrees(t, found[best]))
    t.result("phase_margin", found[best], PM)
    t.result("gain_crossover", band.frequency(places[best]), "omega_g")


def _show_angle(t: Tracer, band: Band, x: Expr, name: str, delay: Expr) -> Expr:
    omega: Label = show_frequency(t, band, name, x)
    across, up = crossovers.opposite(band, x)
    margin = crossovers.phase_margin_at(band, x, delay)
    work = add(
        [call("arg", rectangular(across, up)), -multiply([delay, omega]) if delay != 0 else 0]
    )
    t.compare(label(PM, work), "=", work, SAME_ANGLE, margin, decimals=True)
    return margin


def _closed_loop(t: Tracer, G: Delayed) -> None:
    N, D = G.rational.reduced.numerator, G.rational.reduced.denominator
    p = N + D
    found = claimed_count(t, p, G.rational.domain) if p.degree > 0 else None
    if found is None:
        return
    with t.facts.provisional():
        t.claim([hold(D) * (1 + G.given), p])
    t.step("margins.closed-loop", "Look at the closed loop.")
    if found.on or found.outside:
        t.say(
            "Its poles are the roots of $N + D = {p}$, and it is not stable: {n} not decay. So the "
            "margins are distances to the point $-1$, not reserves of stability.",
            p=p,
            n=counted(found.on + found.outside, "mode does", "modes do"),
        )
        t.note("The closed loop is not stable, so these margins are no reserves of stability.")
    else:
        t.say(
            "Its poles are the roots of $N + D = {p}$, which are all stable. So the margins say "
            "how much change it can bear.",
            p=p,
        )
