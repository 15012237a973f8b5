"""The proof of the margins, by putting their frequencies into G itself."""

from __future__ import annotations

from typing import Any

import sympy as sp
from sympy import Expr, S

from symctl.exact.decisions.signs import sign
from symctl.notation.forms.basic import Words, add, over, raised
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.steps.parameter_signs import within_reach
from symctl.systems.delayed import read_delayed
from symctl.systems.frequency import crossovers
from symctl.systems.frequency.band import Band
from symctl.systems.frequency.band_roots import (
    counted_roots,
)
from symctl.systems.frequency.forms import response
from symctl.systems.frequency.results import (
    NONE,
    SAME_ANGLE,
    is_finite,
    short,
)
from symctl.trace.tracer import Tracer

GM, PM = Words("GM"), Words("PM")


@within_reach()
def certify_margins(t: Tracer, answer: dict[str, Any]) -> None:
    """Each margin takes G to -1 at its frequency, and no other crossover needs less."""
    G = read_delayed(t)
    band = Band.of(t, G.typed, G.name)
    if "gain_margin" in answer:
        _check_gain_margin(t, band, answer["gain_margin"], answer["phase_crossover"])
    if "phase_margin" in answer:
        _check_phase_margin(t, band, answer["phase_margin"], answer["gain_crossover"], G.delay)


def _has_crossover(t: Tracer, margin: Expr, omega: Any) -> bool:
    if is_finite(margin) and isinstance(omega, Expr):
        return True
    t.claim([[margin, omega], [S.Infinity, NONE]])
    return False


def _check_gain_margin(t: Tracer, band: Band, margin: Expr, omega: Any) -> None:
    if _has_crossover(t, margin, omega):
        t.say("Multiplied by the gain margin, the loop passes through $-1$:")
        t.equal(band.response(label("omega_p", omega)), -over(1, label(GM, margin)))
    p = crossovers.phase_polynomial(band)
    roots = counted_roots(t, band, p, "roots of the phase condition")
    others = [x for x in crossovers.real_places(band, roots) if band.frequency(x) != omega]
    t.say("" if others or is_finite(margin) else "$G$ never meets the negative real axis.")
    t.say("Any other real value of $G$ is positive, or no nearer to $-1$:" if others else "")
    for x in others:
        value = band.response(band.frequency(x))
        real = band.ratio(band.R, x)
        if sign(real) == 1:
            t.compare(value, "=", short(real), ">", 0)
        else:
            far, near = (crossovers.ratio_distance(t, m) for m in (-1 / real, margin))
            t.equal(value, short(real))
            t.compare(short(far), ">=", short(near))


def _check_phase_margin(t: Tracer, band: Band, margin: Expr, omega: Any, delay: Expr) -> None:
    if _has_crossover(t, margin, omega):
        value = band.response(label("omega_g", omega))
        lag = delay * omega if delay != 0 else S.Zero
        t.say("At the gain crossover the magnitude is 1, and the margin is the angle from $-1$:")
        t.equal(raised(call("abs", value), 2), 1)
        angle = add(
            [label(call("arg", -value), sp.arg(-_along(band, omega), evaluate=False)), -lag]
        )
        t.compare(angle, SAME_ANGLE, label(PM, margin))
    roots = counted_roots(t, band, crossovers.gain_polynomial(band), "roots of the gain condition")
    others = [x for x in crossovers.unit_places(band, roots, delay) if band.frequency(x) != omega]
    if not is_finite(margin):
        t.claim([len(others), 0])
    t.say("" if others or is_finite(margin) else "$G$ never crosses the unit circle.")
    t.say("No other gain crossover has a margin of smaller size:" if others else "")
    for x in others:
        other = crossovers.phase_margin_at(band, x, delay)
        t.compare(call("cos", short(other)), "<=", call("cos", label(PM, margin)))


def _along(band: Band, omega: Expr) -> Expr:
    """N times the conjugate of D: it has the angle of G, and no roots below a fraction bar."""
    if omega is S.Infinity:
        return band.response(omega).value
    N, D, x = band.G.numerator, band.G.denominator, band.G.x
    return response("N", N, x, omega).value * response("D", D, x, -omega).value
