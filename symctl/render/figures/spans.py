"""How much of a signal to draw: enough to see it settle, repeat or run away."""

from __future__ import annotations

import numpy as np
from sympy import Expr, Pow, S, Symbol

from symctl.exact.atoms import Impulse, Step, unfold
from symctl.exact.decisions.signals import modes, slope_and_offset
from symctl.render.figures.numbers import number

MOST_SAMPLES = 300
_FEWEST_SAMPLES, _UNSETTLED_SAMPLES = 10, 16
_MOST_CYCLES = 40


def samples_needed(values: np.ndarray) -> int:
    """From the first MOST_SAMPLES values of a sequence."""
    active = np.flatnonzero(np.abs(values) > 0)
    start = int(active[0]) if active.size else 0
    for trend in (values, np.diff(values)):  # a ramp settles in its differences
        moving = np.flatnonzero(~(np.abs(trend - trend[-1]) <= 0.02 * _spread(trend)))
        last = int(moving[-1]) if moving.size else 0
        if last < 0.8 * len(values) and np.isfinite(trend).all():
            return min(max(int(1.25 * last) + 3, _FEWEST_SAMPLES), len(values))
    slopes = np.sign(np.diff(values.real))
    turns = np.flatnonzero(slopes[1:] * slopes[:-1] < 0)
    cycles = int(turns[:5][-1]) + 2 if turns.size else 0
    count = min(max(cycles, start + _UNSETTLED_SAMPLES), len(values))
    # Fast growth flattens all but the last few samples, so stop before it does.
    early = np.nanmax(np.abs(values[: start + 4]), initial=0)
    dwarfing = np.flatnonzero(np.abs(values[:count]) > 200 * early)
    return max(int(dwarfing[0]), start + 5) if dwarfing.size and count > start + 5 else count


def _spread(values: np.ndarray) -> float:
    return float(np.max(np.abs(values - values[-1])))


def _degree(coefficient: Expr, t: Symbol) -> int:
    """The highest power of t in it: t^n e^(-t) only peaks at t = n."""
    plain = coefficient.xreplace(dict.fromkeys(coefficient.atoms(Step, Impulse), S.One))
    powers = [int(p.exp) for p in plain.atoms(Pow) if p.exp.is_Integer and p.base.has(t)]
    return max([int(plain.has(t)), *powers])


def time_needed(signals: list[Expr], t: Symbol) -> tuple[float, int]:
    """The last time to draw, and the number of points that resolves the fastest wave."""
    found = [(number(b), c) for signal in signals for b, c in modes(unfold(signal), t)]
    rates = [b for b, _ in found]
    growth = max((b.real for b in rates), default=0.0)
    waves = [abs(b.imag) for b in rates if b.imag]
    spans = [(5 + 2 * _degree(c, t)) / -b.real for b, c in found if b.real < 0]
    spans += [6 * np.pi / abs(b.imag) for b in rates if b.imag and not b.real]
    if growth > 0:
        spans = [3 / growth]
    lines = [slope_and_offset(u.args[0], t) for f in signals for u in f.atoms(Step, Impulse)]
    switch = max([0.0, *(number(-line[1] / line[0]).real for line in lines if line and line[0])])
    span = max(spans, default=switch / 2 or 5.0)
    if waves:
        span = min(span, _MOST_CYCLES * 2 * np.pi / min(waves))
    end = max(switch + span, 1.25 * switch)
    return end, int(np.clip(4 * end * max(waves, default=0.0), 600, 6000))
