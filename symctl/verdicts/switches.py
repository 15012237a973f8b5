"""What sampling a signal cannot see: the weights of impulses, and just when a switch happens."""

from __future__ import annotations

from collections.abc import Sequence
from operator import itemgetter

from sympy import Expr, S, Symbol

from symctl.exact.atoms import Impulse, Step, ordered, unfold
from symctl.exact.decisions.signals import slope_and_offset, split_impulses
from symctl.exact.decisions.zero import time_variable
from symctl.exact.enclosures.balls import enclose
from symctl.exact.enclosures.sample_points import generic_point
from symctl.exact.facts import current
from symctl.verdicts.fitting import Unknown


def separated(residual: Expr, unknowns: Sequence[Unknown]) -> list[Expr]:
    """Residuals that samples can test, and that all vanish only if this one does."""
    residual = unfold(residual)
    t = time_variable(residual) if residual.has(Step, Impulse) else None
    if t is None or current().is_index(t):
        return [residual]
    aligned, delays = _aligned(residual, t, unknowns)
    smooth, weights = split_impulses(aligned, t)
    return [smooth, *weights.values(), *delays]


def _aligned(residual: Expr, t: Symbol, unknowns: Sequence[Unknown]) -> tuple[Expr, list[Expr]]:
    """Move each switch at a decimal time to the exact one near it; the moves must be zero."""
    lines = {s: slope_and_offset(s.args[0], t) for s in ordered(residual.atoms(Step, Impulse))}
    places = {
        s: (line[0], -line[1] / line[0]) for s, line in lines.items() if line and line[0] != 0
    }
    typed = {u.symbol: u.typed for u in unknowns}
    point = {**(generic_point(residual.free_symbols - typed.keys()) or {}), **typed}

    def length(time: Expr) -> float:
        return float(abs(enclose(time, point)).mid())

    exact = [place for _, place in places.values() if not place.free_symbols & typed.keys()]
    moved, delays = {}, []
    for switch, (slope, place) in places.items():
        units = [float(u.unit) for u in unknowns if place.has(u.symbol)]
        gap, nearest = min(
            ((length(other - place), other) for other in (*exact, S.Zero)), key=itemgetter(0)
        )
        if units and gap <= 2 * max(units) + length(place) / 20:
            moved[switch] = switch.func(slope * (t - nearest), *switch.args[1:])
            delays.append(place - nearest)
    return residual.xreplace(moved), delays
