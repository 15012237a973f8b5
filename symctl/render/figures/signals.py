"""Stem plots of sequences, and curves of functions of time."""

from __future__ import annotations

from typing import Any

import numpy as np
import sympy as sp
from flint import acb
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from sympy import Expr, Symbol

from symctl.display.letters import Names
from symctl.exact.decisions.signals import split_impulses
from symctl.exact.facts import Role, current
from symctl.notation.forms.basic import Letter, hold
from symctl.notation.forms.functions import Applied
from symctl.notation.formulas import label
from symctl.notation.style import Style
from symctl.render.figures.canvas import (
    GREY,
    GUIDE,
    INK,
    Drawing,
    add_legend,
    italic,
    panels,
    short,
)
from symctl.render.figures.numbers import (
    Undrawable,
    ball_of,
    balls_at,
    finite,
    floats,
    number,
    require_numbers,
    series,
)
from symctl.render.figures.spans import MOST_SAMPLES, samples_needed, time_needed
from symctl.trace.figures import StepResponse, Waveform
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.tracer import Tracer
from symctl.transforms.laplace.inversion import invert

HEIGHT = 2.4
JUST_AFTER = 2.0**-80
"""Added to each time, so that a jump has the value after it however its place was rounded."""
_MOST_PANELS = 6


def signal_of(F: Expr, s: Symbol) -> tuple[Expr, Symbol]:
    """The inverse Laplace transform, and its variable. The working is thrown away."""
    scratch = Tracer(current(), {}, Names()).aside()
    time = scratch.symbol(Role.TIME, "t", "tau")
    return invert(scratch, label("F(s)", F), s, time).value, time


def waveform(plot: Waveform) -> Drawing:
    x, listed = plot.x, isinstance(plot.value, tuple)
    entries = list(plot.value) if listed or isinstance(plot.value, sp.MatrixBase) else [plot.value]
    require_numbers(entries, x)
    signals, discrete = entries[:_MOST_PANELS], current().is_index(x)
    at: np.ndarray
    kicks: list[dict[tuple[Expr, int], Expr]] = []
    if listed:
        at, rows = plot.direction * np.arange(len(entries)), [floats(map(ball_of, entries))]
    elif discrete:
        at, rows = _sequences(signals, x)
    else:
        end, count = time_needed(signals, x)
        parts = [split_impulses(signal, x) for signal in signals]
        at, kicks = np.linspace(0, end, count), [weights for _, weights in parts]
        rows = [_curve(smooth, x, at) for smooth, _ in parts]
    figure, all_axes = panels(max(HEIGHT, 0.5 + 1.05 * len(rows)), len(rows))
    for n, (axes, row) in enumerate(zip(all_axes, rows, strict=True)):
        draw_values(axes, at, row, discrete)
        _draw_impulses(axes, kicks[n] if kicks else {})
        suffix = f"_{n + 1}" if len(rows) > 1 else ""
        axes.set_ylabel(italic(plot.name + suffix, x.name))
    all_axes[-1].set_xlabel(italic(x.name))
    add_legend(figure)
    caption = sentence(
        "The {noun} {signal}.",
        noun="entries of" if len(rows) > 1 else "sequence" if discrete else "signal",
        signal=Applied(Letter(plot.name).layout(Style()), (hold(x),)),
    )
    if not listed and len(entries) > len(signals):
        caption += sentence("Only the first {n} are drawn.", n=len(signals))
    if any(weight != 0 for weights in kicks for weight in weights.values()):
        caption += sentence("An arrow is an impulse, with its weight beside it.")
    return Drawing(figure, caption)


def step_response(plot: StepResponse) -> Drawing:
    x, discrete = plot.x, plot.x.name == "z"
    require_numbers([plot.value], x)
    peak = finite(plot.peak_time)
    if discrete:
        length = max(MOST_SAMPLES, int(1.5 * (peak or 0)))
        terms = series(plot.value * x / (x - 1), x, length)
        values = floats(terms[k] for k in range(length))
        at = np.arange(max(samples_needed(values), int(1.5 * (peak or 0))))
        values, variable = values[at], "k"
    else:
        y, time = signal_of(plot.value / x, x)
        end, count = time_needed([y], time)
        grid = np.linspace(0, max(end, 1.25 * (peak or 0)), count)
        at = np.sort(np.append(grid, peak or 0))
        values, variable = _curve(y, time, at), "t"
    figure, (axes,) = panels(HEIGHT)
    draw_values(axes, at, values, discrete)
    # Just beside the point, in case a cancelled factor vanishes there.
    (final,) = floats(balls_at(plot.value, x, [acb(int(discrete)) + JUST_AFTER])).real
    axes.axhline(final, label=f"final value {short(final)}", **GUIDE)
    if peak is not None:
        top = float(np.interp(peak, at, values.real))
        words = f"peak {short(top)} at ${variable}$ = {short(peak)}"
        axes.plot(peak, top, "D", color="black", markerfacecolor="white", markersize=5, label=words)
    axes.set(xlabel=italic(variable), ylabel=italic("y", variable))
    add_legend(figure)
    return Drawing(figure, Sentence(("The step response.",)))


def draw_values(axes: Axes, at: np.ndarray, values: np.ndarray, discrete: bool) -> None:
    """A complex signal is drawn as its two parts."""
    known = values[np.isfinite(values)]
    if not known.size:
        raise Undrawable("its values cannot be worked out as numbers of a size to draw")
    is_complex = np.max(np.abs(known.imag)) > 1e-12 * np.max(np.abs(known))
    parts: list[tuple[np.ndarray, str, str]] = [(values.real, "real part" * bool(is_complex), INK)]
    parts += [(values.imag, "imaginary part", GREY)] if is_complex else []
    axes.axhline(0, color=GREY, linewidth=0.6)
    for n, (part, name, colour) in enumerate(parts):
        look: dict[str, Any] = {"color": colour, "label": name}
        if discrete:
            axes.vlines(at, 0, part, color=colour, linewidth=0.9 if len(at) < 80 else 0.3)
            look |= {"markersize": dot_size(len(at)), "markerfacecolor": "white" if n else colour}
            axes.plot(at, part, "os"[n], **look)
            axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
        else:
            axes.plot(at, part, ("-", "--")[n], **look)


def dot_size(count: int) -> float:
    return float(np.clip(200 / count, 1.5, 4.5))


def _sequences(signals: list[Expr], k: Symbol) -> tuple[np.ndarray, list[np.ndarray]]:
    def side(direction: int) -> list[np.ndarray]:
        points = range(0, direction * MOST_SAMPLES, direction)
        rows = [floats(balls_at(signal, k, points)) for signal in signals]
        count = max(map(samples_needed, rows))
        return [row[:count] for row in rows]

    right = side(1)
    if current().roles[k] is not Role.TWO_SIDED_INDEX:
        return np.arange(len(right[0])), right
    left = side(-1)
    rows = [np.concatenate([a[:0:-1], b]) for a, b in zip(left, right, strict=True)]
    return np.arange(1 - len(left[0]), len(right[0])), rows


def _curve(signal: Expr, t: Symbol, at: np.ndarray) -> np.ndarray:
    nudge = acb(float(at[-1])) * JUST_AFTER
    return floats(balls_at(signal, t, (nudge + float(time) for time in at)))


def _draw_impulses(axes: Axes, weights: dict[tuple[Expr, int], Expr]) -> None:
    """An arrow has a fixed length, since its weight is an area and no height."""
    found: dict[float, list[tuple[int, complex]]] = {}
    for (place, order), weight in weights.items():
        if size := number(weight):
            found.setdefault(number(place).real, []).append((order, size))
    length = 0.8 * max(map(abs, axes.get_ylim()))
    for place, terms in found.items():
        tip = length if max(terms, key=lambda term: term[0])[1].real >= 0 else -length
        words = ", ".join(f"{_weight(size)}δ" + "′" * order for order, size in terms)
        arrow = {"arrowstyle": "-|>", "color": "black", "shrinkA": 0, "shrinkB": 0}
        axes.plot([place, place], [0, 1.1 * tip], alpha=0)  # keeps the arrow in view
        axes.annotate("", (place, tip), (place, 0), arrowprops=arrow)
        axes.annotate(words, (place, tip), (5, -4), textcoords="offset points")


def _weight(size: complex) -> str:
    if size in (1, -1):
        return "−" * (size == -1)
    return f"({size:.4g})" if size.imag else short(size.real)
