from __future__ import annotations

from typing import Any

import sympy as sp
from sympy import Expr, S

from symctl.exact.conditions import drop_implied
from symctl.exact.decisions.signs import sign
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.enclosures.balls import real_sign
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import square_root
from symctl.inputs.operation import operation
from symctl.notation.forms.basic import Form, hold, over, raised
from symctl.notation.forms.calculus import at
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.signals.domain import CONTINUOUS, DISCRETE
from symctl.steps.parameter_signs import settle, take_positive, within_reach
from symctl.steps.stability.check import claimed_count
from symctl.systems.delayed import DELAYED, rational_part, read_delayed, require_real
from symctl.systems.frequency.band import Band, is_named, show_band, show_frequency, turning
from symctl.systems.frequency.band_roots import counted_roots, roots_within, say_roots
from symctl.systems.frequency.forms import response
from symctl.systems.frequency.results import NONE, Figure, is_finite, short
from symctl.systems.sample_time import (
    SAMPLE_TIME,
    note_frequencies,
    read_period,
    stated,
)
from symctl.trace.figures import Bode
from symctl.trace.sentences import sentence
from symctl.trace.tracer import Tracer


def _squared(band: Band, omega: Any) -> Form:
    return raised(call("abs", band.response(omega)), 2)


def _half_power(band: Band) -> Polynomial:
    low = band.ends[0]
    return band.P * 2 - band.Q * band.ratio(band.P, low)


def _undamped(t: Tracer, band: Band) -> list[Expr]:
    """The x of the poles on the boundary, where both parts of the denominator vanish."""
    a, b = band.parts[2:]
    low, high = ([x] if x is not S.Infinity and band.Q(x) == 0 else [] for x in band.ends)
    return [*low, *roots_within(t, band, a.gcd(b)), *high]


@within_reach()
def certify(t: Tracer, answer: dict[str, Any]) -> None:
    """The peak is reached and never passed, and the bandwidth is the first half-power point."""
    band = Band.of(t, read_delayed(t).typed)
    peak, omega, bandwidth = answer["peak"], answer["peak_frequency"], answer["bandwidth"]
    if is_finite(peak):
        t.say("Put the peak frequency into $G$ itself:")
        t.equal(_squared(band, label("omega_r", omega)), raised(label("M_r", peak), 2))
        slope = turning(band.P, band.Q)
        places = [*band.ends, *counted_roots(t, band, slope, "turning points")]
        t.say("No other turning point or end of the band is higher:")
        for other in (w for w in map(band.frequency, places) if w != omega):
            height, highest = _squared(band, other), raised(label("M_r", peak), 2)
            t.compare(height, "<=", highest)
            if (
                is_finite(other)
                and not peak.free_symbols
                and real_sign(omega - other, tries=1) == 1
            ):
                t.claim([height, highest], ["<"])
    elif is_finite(omega):
        t.say("The denominator vanishes at the peak frequency:")
        t.equal(response("D", band.G.denominator, band.G.x, label("omega_r", omega)), 0)
    else:
        t.say("The numerator has the higher degree:")
        t.compare(band.G.numerator.degree, ">", band.G.denominator.degree)
    if is_finite(bandwidth):
        t.say("At the bandwidth the squared gain is half of that at zero frequency:")
        t.equal(_squared(band, label("omega_b", bandwidth)), _squared(band, S.Zero) / 2)
    low = band.ends[0]
    t.claim([bandwidth == NONE, band.P(low) * band.Q(low) == 0])
    if bandwidth != NONE:
        if not is_finite(bandwidth):
            t.claim([bandwidth, S.Infinity])
            if band.is_bounded:
                t.claim([_half_power(band)(band.ends[1]) == 0, False])
        roots = counted_roots(t, band, _half_power(band), "half-power points")
        for other in (w for w in map(band.frequency, roots) if w != bandwidth):
            t.compare(label("omega_b", bandwidth), "<", short(other))


def _any_peak(theirs: Any, results: dict[str, Any], G: Expr) -> Any:
    """A peak may be reached at several frequencies."""
    peak, ours = results["peak"], results["peak_frequency"]
    if is_finite(theirs) and is_finite(peak) and theirs != ours and sign(theirs) in (0, 1):
        s, z = sp.symbols("s z")
        point = {z: DISCRETE.point(theirs), s: CONTINUOUS.point(theirs)}
        in_band = not G.has(z) or sign(sp.pi - theirs) in (0, 1)
        if in_band and proves_zero(sp.Abs(G.xreplace(point), evaluate=False) ** 2 - peak**2):
            return theirs
    return ours


@operation(
    "Resonant peak and bandwidth",
    inputs={"G": DELAYED, "T": SAMPLE_TIME},
    results={
        "peak": Figure(
            "the largest magnitude, as a ratio: the H∞ norm of a stable G",
            quantity="gain",
            also=("Mr", "Mp"),
        ),
        "peak_frequency": Figure(
            "the lowest frequency of the peak",
            reference=_any_peak,
            quantity="frequency",
            also=("omega_r", "omega_p"),
        ),
        "bandwidth": Figure(
            "where the magnitude first falls to 1/√2 of the DC gain",
            quantity="frequency",
            also=("BW", "omega_b", "omega_BW"),
        ),
    },
    certificate=certify,
)
@within_reach()
def frequency_specs(t: Tracer, T: Expr | None) -> None:
    """Find the peak of the magnitude, its frequency, and the bandwidth.

    The frequencies are roots of polynomials in ω², or in cos ω for G(z), whose frequencies are in
    radians per sample. The peak is not divided by the DC gain, and may lie at either end of the
    band. It is inf for a pole on the boundary. For an unstable G it is the L∞ norm, with a warning.
    The bandwidth is inf if the magnitude never falls far enough, and none if the DC gain is zero
    or infinite. Parameters of unknown sign are taken as positive, and the polynomials that hold
    them must have factors of degree two at most. With T, a note under the answer gives the
    frequencies in rad/s; the results do not change.
    """
    G = read_delayed(t)
    require_real(G.rational)
    period = read_period(t, G.rational, T)
    t.ask("Find the resonant peak and the bandwidth of", G.given, *stated(period))
    ratio = rational_part(t, G, "It turns the phase, and leaves the magnitude alone.")
    take_positive(t, ratio)
    band = Band.of(t, G.typed, G.name)
    show_band(t, band)
    _peak(t, band)
    found = claimed_count(t, ratio.denominator, G.rational.domain)
    if found is not None and found.outside:
        t.say(
            "Warning: $G$ is unstable, so no sinusoid settles to this response. The peak is the "
            "largest magnitude, but the gain of the system from input to output is unbounded."
        )
        t.note("$G$ is unstable, so the peak is no bound on its gain from input to output.")
    _bandwidth(t, band)
    if G.rational.discrete:
        note_frequencies(t, period, {"peak_frequency": "omega_r", "bandwidth": "omega_b"})
    t.figure(Bode(G.rational.given.value, G.rational.x, G.delay, t.values))
    drop_implied()


def _peak(t: Tracer, band: Band) -> None:
    t.step("frequency-specs.turning", "Find where the magnitude turns.")
    poles = _undamped(t, band)
    if poles or (band.G.relative_degree < 0 and not band.is_bounded):
        why = "$Q$ vanishes at ${x} = {at}$" if poles else "$G$ is improper"
        x = poles[0] if poles else S.Infinity
        if poles:
            t.claim([at(band.Q, band.x, x), 0])
        t.say(why + ", so the magnitude grows without bound.", x=band.x, at=x)
        t.result("peak", S.Infinity, "M_r")
        t.result("peak_frequency", show_frequency(t, band, "omega_r", x).value, "omega_r")
        return
    slope, roots = turning(band.P, band.Q), []
    if slope.degree < 0:
        t.claim([band.slope("P"), 0])
        t.say("$P/Q$ is constant, so the magnitude is the same at every frequency.")
    else:
        t.say("By the quotient rule, the slope of $P/Q$ has the numerator")
        t.equal(band.slope("P"), slope)
        roots = roots_within(t, band, slope)
        say_roots(t, band, slope, roots)
    _highest(t, band, [band.ends[0], *roots, band.ends[1]])


def _highest(t: Tracer, band: Band, places: list[Expr]) -> None:
    t.step(
        "frequency-specs.peak",
        "Pick the highest.",
        "The peak is at a turning point or at an end of the band.",
    )
    values, best = [band.ratio(band.P, x) for x in places], 0
    for n, (x, value) in enumerate(zip(places, values, strict=True)):
        if x is S.Infinity:
            t.equal(_squared(band, x), value)
        else:
            t.equal(band.over_Q("P", x), value, decimals=True)
        if n and settle(t, value - values[best], -1 if x in band.ends else 1) > 0:
            best = n
    value, x = values[best], places[best]
    if x is S.Infinity:
        t.say("The magnitude only approaches its peak, as the frequency grows.")
    else:
        t.say("The largest is at ${x} = {at}$, so", x=band.x, at=x)
    peak = sp.sqrt(value) if is_named(x) else square_root(value)
    work = [] if peak.args[:1] == (value,) else [call("sqrt", value)]
    t.let("M_r", *work, peak, decimals=True, by=t.claim([raised(peak, 2), value]))
    t.result("peak", peak, "M_r")
    t.result("peak_frequency", show_frequency(t, band, "omega_r", x).value, "omega_r")


def _bandwidth(t: Tracer, band: Band) -> None:
    t.step("frequency-specs.bandwidth", "Find the bandwidth.")
    low, x = band.ends[0], band.x
    if band.P(low) == 0 or band.Q(low) == 0:
        size = "zero" if band.P(low) == 0 else "infinite"
        t.say("The DC gain is {size}, so there is no level to measure it from.", size=size)
        t.result("bandwidth", NONE, sentence("There is no bandwidth."))
        return
    p, level = _half_power(band), band.ratio(band.P, low)
    half = level / 2 if level.is_Rational else over(level, 2)
    t.claim([band.over_Q("P", low), level, 2 * hold(half)])
    t.say(
        "The squared DC gain is {level}. There $P/Q$ has fallen to {half}, so this vanishes:",
        level=level,
        half=half,
    )
    P, Q = map(band.named, "PQ")
    t.equal(2 * P - (Q if level == 1 else level * Q), p)
    roots = roots_within(t, band, p)
    say_roots(t, band, p, roots)
    if band.is_bounded and p(-1) == 0:
        t.say("It vanishes at the end of the band, ${x} = -1$.", x=x)
        roots.append(S.NegativeOne)
    if not roots:
        t.say("The magnitude never falls that far.")
        t.result("bandwidth", S.Infinity, "omega_b")
        return
    t.say("The lowest of these frequencies counts." if roots[1:] else "")
    t.result("bandwidth", show_frequency(t, band, "omega_b", roots[0]).value, "omega_b")
