"""Where a loop's phase is -180° and where its gain is 1, and the margin at each such place."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import sympy as sp
from sympy import Expr, S

from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.signs import sign
from symctl.exact.enclosures.balls import enclose
from symctl.exact.enclosures.decimals import midpoint
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.ranges.angles import same_angle
from symctl.steps.parameter_signs import settle
from symctl.systems.frequency import phasors
from symctl.systems.frequency.band import Band, is_named, turning, without
from symctl.trace.tracer import Tracer


def phase_polynomial(band: Band) -> Polynomial:
    """Zero where G is real and neither zero nor infinite.

    If G is real throughout, it is zero where the margin may be least: G = -1, or G turns.
    """
    p = band.V
    if p.degree < 0:
        slope = turning(band.R, band.Q)
        p = (band.R + band.Q) * slope if slope.degree >= 0 else Polynomial((S.One,), band.x)
    return without(without(p, band.P), band.Q)


def gain_polynomial(band: Band) -> Polynomial:
    """Zero where |G| = 1. If that is everywhere, zero where the real part of G turns."""
    p = band.P - band.Q
    if p.degree < 0:
        p = turning(band.R, band.Q)
    return p if p.degree >= 0 else Polynomial((S.One,), band.x)


def _finite_ends(band: Band) -> list[Expr]:
    """The ends of the band at which G, which is real there, is neither zero nor infinite."""
    return [
        x
        for x in band.ends
        if (band.G.relative_degree == 0 if x is S.Infinity else band.P(x) * band.Q(x) != 0)
    ]


def _with_ends(band: Band, roots: Sequence[Expr], ends: Sequence[Expr]) -> list[Expr]:
    low, high = ([end] if end in ends else [] for end in band.ends)
    return [*low, *roots, *high]


def real_places(band: Band, roots: Sequence[Expr]) -> list[Expr]:
    return _with_ends(band, roots, _finite_ends(band))


def unit_places(band: Band, roots: Sequence[Expr], delay: Expr) -> list[Expr]:
    """The ends count where |G| = 1, except for G = 1 at zero frequency, which no lag can turn."""
    flat = (band.P - band.Q).degree < 0
    if delay != 0 and flat:
        raise UnsupportedError("the gain is 1 at every frequency, so a delay leaves no margin")
    ends = []
    for x in _finite_ends(band):
        value = band.ratio(band.R, x)
        positive_counts = flat or (band.is_bounded and x == band.ends[1])
        if (value == -1 and not (x is S.Infinity and delay != 0)) or (
            value == 1 and positive_counts
        ):
            ends.append(x)
    return _with_ends(band, roots, ends)


def gain_margin_at(band: Band, x: Expr) -> Expr:
    return band.quotient(-band.Q, band.R, x) if is_named(x) else tidy(-1 / band.ratio(band.R, x))


def opposite(band: Band, x: Expr) -> tuple[Expr, Expr]:
    """A positive multiple of -G, as its real and imaginary parts."""
    if x in band.ends:
        return -band.ratio(band.R, x), S.Zero
    up = -band.w_at(x) * band.V(x)
    return -band.R(x), up if is_named(x) else tidy(up)


def phase_margin_at(band: Band, x: Expr, delay: Expr) -> Expr:
    """The angle of -G, in (-pi, pi] unless a delay and parameters hide the turn."""
    across, up = opposite(band, x)
    if is_named(x) and sign(across) and sign(up):
        slope = band.quotient(band.V, band.R, x) * band.w_at(x)
        half_turn = 0 if sign(across) == 1 else sp.pi if sign(up) == 1 else -sp.pi
        angle = sp.atan(slope) + half_turn
        turns = midpoint(enclose(angle / sp.pi).real)
        simple = sp.Rational(turns.limit_denominator(24)) * sp.pi
        angle = simple if same_angle(angle, simple) else angle
    else:
        angle = phasors.angle(across, up)
    return principal(angle - delay * band.frequency(x)) if delay != 0 else angle


def principal(angle: Expr) -> Expr:
    """A constant angle, moved by whole turns into (-pi, pi]."""
    turns = enclose(angle / (2 * sp.pi))
    if angle.free_symbols or not turns.is_finite():
        return angle
    moved = angle - 2 * sp.pi * round(midpoint(turns.real))
    half = sp.sin((moved - sp.pi) / 2, evaluate=False)
    if enclose(half).contains(0) and same_angle(moved, sp.pi):
        return sp.pi
    return moved


def ratio_distance(t: Tracer, margin: Expr) -> Expr:
    """The factor by which the gain must rise or fall."""
    return margin if settle(t, margin - 1) >= 0 else 1 / margin


def angle_distance(t: Tracer, margin: Expr) -> Expr:
    """It grows with the size of the angle."""
    return 1 - sp.cos(margin)


def least(t: Tracer, margins: Sequence[Expr], distance: Callable[[Tracer, Expr], Expr]) -> int:
    """The position of the margin nearest to instability, and the first of equals."""
    best = 0
    for n in range(1, len(margins)):
        if settle(t, distance(t, margins[n]) - distance(t, margins[best])) < 0:
            best = n
    return best
