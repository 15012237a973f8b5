"""Bode plots, with the margins, the peak or the one frequency that was asked about."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from symctl.render.figures.canvas import GREY, GUIDE, INK, Drawing, add_legend, panels, short
from symctl.render.figures.numbers import (
    Located,
    Undrawable,
    finite,
    located,
    number,
    rational,
    require_numbers,
)
from symctl.trace.figures import Bode
from symctl.trace.sentences import sentence

_FREQUENCIES = {
    "gain_crossover": "gain crossover",
    "phase_crossover": "phase crossover",
    "peak_frequency": "peak",
    "bandwidth": "bandwidth",
    "omega": "frequency asked about",
}
_DOT: dict[str, Any] = {"color": "black", "markersize": 5, "linestyle": "none", "clip_on": False}
_HAIR = 1e-12  # a root this near the boundary is on it


@dataclass(frozen=True)
class Factored:
    """gain times the product of (x - root)^power, and a delay. T is None in continuous time."""

    gain: complex
    roots: Located
    delay: float
    T: float | None

    def decibels(self, omega: np.ndarray) -> np.ndarray:
        x = 1j * omega if self.T is None else np.exp(1j * omega * self.T)
        terms = (power * np.log10(np.abs(x - root)) for root, power in self.roots)
        return 20 * sum(terms, np.full(omega.shape, np.log10(abs(self.gain))))

    def degrees(self, omega: np.ndarray) -> np.ndarray:
        """Continuous in omega, from -90° for each integrator and -180° for a negative gain."""
        rest = 0 if self.T is None else 1
        start = 90 * sum(power for root, power in self.roots if abs(root - rest) < _HAIR)
        omega = np.append(1e-3 * min(self.corners(), default=1.0), omega)
        terms = (power * self._angle(root, omega) for root, power in self.roots)
        phase = np.degrees(sum(terms, np.angle(self.gain) - self.delay * omega))
        return phase[1:] - 360 * np.round((phase[0] - start + 90) / 360)

    def _angle(self, root: complex, omega: np.ndarray) -> np.ndarray:
        """Of the arrow from the root, on a branch that it does not cross."""
        if self.T is None:
            angle = np.arctan2(omega - root.imag, abs(root.real))
            return angle if root.real <= 0 else np.pi - angle
        z = np.exp(1j * omega * self.T)
        if abs(root) <= 1 + _HAIR:
            return omega * self.T + np.angle(1 - root / z)
        return np.angle(-root) + np.angle(1 - z / root)

    def in_s(self) -> list[complex]:
        if self.T is None:
            return [root for root, _ in self.roots]
        return [np.log(root) / self.T for root, _ in self.roots if root]

    def corners(self) -> list[float]:
        found = [abs(root) for root in self.in_s() if abs(root)]
        return [*found, 1 / self.delay] if self.delay else found


def factored(plot: Bode) -> Factored:
    discrete = plot.x.name == "z"
    require_numbers([plot.value, plot.delay, plot.T if discrete else None], plot.x)
    G = rational(plot.value, plot.x)
    if G.numerator.degree < 0:
        raise Undrawable("the function is zero")
    roots = located(G.numerator) + [(pole, -count) for pole, count in located(G.denominator)]
    T = (finite(plot.T) or 1.0) if discrete else None
    return Factored(number(G.numerator.leading), roots, number(plot.delay).real, T)


def bode(plot: Bode) -> Drawing:
    G = factored(plot)
    asked = {name: w for name in _FREQUENCIES if (w := finite(plot.marks.get(name))) is not None}
    top = np.inf if G.T is None else np.pi / G.T * (1 + _HAIR)
    marked = {name: w for name, w in asked.items() if 0 < w <= top}
    omega = _frequencies(G, list(marked.values()))
    figure, (gain, phase) = panels(3.9, rows=2)
    size = G.decibels(omega)
    # At a root on the boundary the magnitude has no bound, and the phase no value.
    bounded = np.abs(size - np.median(size)) < 240 + np.ptp(np.percentile(size, [2, 98]))
    gain.semilogx(omega[bounded], size[bounded], color=INK)
    phase.semilogx(omega[bounded], G.degrees(omega)[bounded], color=INK)
    _mark_margins(gain, phase, G, plot, marked)
    _mark_points(gain, phase, G, marked)
    unit = "rad/sample" if G.T is not None and plot.T is None else "rad/s"
    gain.set(ylabel="magnitude (dB)", xlim=(omega[0], omega[-1]))
    phase.set(ylabel="phase (degrees)", xlabel=f"$ω$ ({unit})")
    phase.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 1.5, 3, 4.5, 9, 10]))
    for axes in (gain, phase):
        axes.grid(True, which="minor", axis="x", color="0.95")
        low, high = axes.get_ylim()
        if high - low < 2:  # a flat curve, whose rounding errors must not fill the panel
            axes.set_ylim((low + high) / 2 - 1, (low + high) / 2 + 1)
    add_legend(figure)
    caption = sentence(f"The Bode plot of $G${', up to the Nyquist frequency' * (top < np.inf)}.")
    for name in (name for name in asked if name not in marked):
        caption += sentence(f"The {_FREQUENCIES[name]}, at {short(asked[name])}, is off the axis.")
    return Drawing(figure, caption)


def _frequencies(G: Factored, marked: list[float]) -> np.ndarray:
    """A decade beyond all that happens, and finely around each resonance."""
    features = G.corners() + marked or [1.0]
    low, high = min(features) / 10, max(features) * 10
    if G.T is not None:
        low, high = min(low, 0.03 / G.T), np.pi / G.T
    elif G.delay:  # the lag of a delay soon dwarfs the rest of the phase
        high = min(high, max([8 / G.delay, *(2 * w for w in marked)]))
    around = np.linspace(-8, 8, 81)
    fine = [abs(p.imag) + max(abs(p.real), 1e-4 * abs(p)) * around for p in G.in_s() if p.imag]
    omega = np.unique(np.concatenate([np.geomspace(low, high, 700), marked, *fine]))
    return omega[(omega >= low) & (omega <= high)]


def _at(G: Factored, w: float) -> tuple[float, float]:
    return G.decibels(np.array([w]))[0], G.degrees(np.array([w]))[0]


def _mark_margins(
    gain: Axes, phase: Axes, G: Factored, plot: Bode, marked: dict[str, float]
) -> None:
    """Each margin is a bar from the curve to the level at which the loop passes through -1."""
    if not {"gain_margin", "phase_margin"} & set(plot.marks):
        return
    gain.axhline(0, **GUIDE)
    levels = set()
    if w := marked.get("phase_crossover"):
        size, angle = _at(G, w)
        levels.add(180 * round(angle / 180))
        words = f"gain margin {short(round(-size, 9) + 0)} dB at $ω$ = {short(w)}"
        _bar(gain, phase, w, (size, 0), words, "s")
    margin = finite(plot.marks.get("phase_margin"))
    if (w := marked.get("gain_crossover")) and margin is not None:
        angle, margin = _at(G, w)[1], float(np.degrees(margin))
        levels.add(level := 180 * round((angle - margin) / 180))
        words = f"phase margin {short(margin)}° at $ω$ = {short(w)}"
        _bar(phase, gain, w, (angle, level), words, "o")
    for level in sorted(levels) or [-180]:
        phase.axhline(level, **GUIDE)


def _bar(
    axes: Axes, other: Axes, w: float, ends: tuple[float, float], words: str, end: str
) -> None:
    for panel in (axes, other):
        panel.axvline(w, color=GREY, linewidth=0.8, linestyle=":")
    axes.plot([w, w], ends, f"-{end}", color="black", ms=4, lw=2, label=words, clip_on=False)


def _mark_points(gain: Axes, phase: Axes, G: Factored, marked: dict[str, float]) -> None:
    for name, marker in (("peak_frequency", "D"), ("bandwidth", "s"), ("omega", "o")):
        if (w := marked.get(name)) is None:
            continue
        size, angle = _at(G, w)
        words = "" if name == "omega" else _FREQUENCIES[name] + ": "
        if any(abs(root - 1j * w) < 1e-9 * w for root in G.in_s()):
            gain.axvline(w, label=f"{words}$ω$ = {short(w)}", **GUIDE)
            continue
        words += f"{short(round(size, 9) + 0)} dB"
        if name == "omega":
            words += f" and {short(round(angle, 9) + 0)}°"
            phase.plot(w, angle, marker=marker, **_DOT)
        gain.plot(w, size, marker=marker, label=f"{words} at $ω$ = {short(w)}", **_DOT)
