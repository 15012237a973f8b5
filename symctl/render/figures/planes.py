"""Figures in the complex plane: poles and zeros, regions of convergence, and contours."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import sympy as sp
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle, Wedge
from sympy import Expr, Symbol

from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation.formulas import formula
from symctl.render.figures.canvas import (
    GREY,
    GUIDE,
    INK,
    SHADE,
    Drawing,
    add_legend,
    italic,
    panels,
)
from symctl.render.figures.numbers import (
    Located,
    Undrawable,
    balls_at,
    finite,
    floats,
    located,
    number,
    rational,
    require_numbers,
)
from symctl.trace.figures import Contour, PoleShift, PoleZero, Roots
from symctl.trace.sentences import Sentence, sentence

_HEIGHT = 2.9
_POLE = {"marker": "x", "color": "black", "markersize": 7, "markeredgewidth": 1.4}
_ZERO = {"marker": "o", "color": INK, "markersize": 8, "markerfacecolor": "none"}
_BEFORE = {"marker": "s", "color": GREY, "markersize": 9, "markerfacecolor": "none"}
_ESSENTIAL = {"marker": "*", "color": "black", "markersize": 9}
_CIRCLE = np.exp(2j * np.pi * np.linspace(0, 1, 721))


def pole_zero(plot: PoleZero) -> Drawing:
    x = plot.x
    require_numbers([plot.value, *(plot.region or ())], x)
    value = _without_delay(plot.value, x)
    function = rational(value, x)
    poles, zeros = located(function.denominator), located(function.numerator)
    if not poles and not zeros:
        raise Undrawable("the function has no poles or zeros")
    figure, (axes,) = panels(_HEIGHT)
    _mark(axes, poles, "pole", _POLE)
    _mark(axes, zeros, "zero", _ZERO, below=True)
    edges = _edges(plot, poles)
    reach = [edge * unit for edge in edges if np.isfinite(edge) for unit in _units(x)]
    _frame(axes, x, [place for place, _ in poles + zeros] + reach + _boundary(axes, x))
    if edges:
        _shade(axes, x, edges)
    add_legend(figure, beside=True)
    name = formula(plot.name + "({x})", x=x) if isinstance(plot.name, str) else plot.name
    caption = sentence("The poles and zeros of {F}.", F=name)
    caption += sentence("The region of convergence is shaded." if edges else "")
    caption += sentence("The exponential factor adds none." if value != plot.value else "")
    return Drawing(figure, caption + _repeats(poles + zeros))


def roots(plot: Roots) -> Drawing:
    require_numbers([plot.value], plot.x)
    found = located(Polynomial.of(plot.value, plot.x))
    if not found:
        raise Undrawable("the polynomial has no roots")
    figure, (axes,) = panels(_HEIGHT)
    _mark(axes, found, "root", _POLE)
    _frame_stable(axes, plot.x, found)
    add_legend(figure, beside=True)
    return Drawing(figure, sentence("The roots of the polynomial.") + _repeats(found))


def pole_shift(plot: PoleShift) -> Drawing:
    require_numbers([plot.A, plot.left, plot.right])
    x, closed = (
        Symbol("z" if plot.discrete else "s"),
        plot.A - linear.product(plot.left, plot.right),
    )
    before, after = (located(linear.characteristic_polynomial(M, x)) for M in (plot.A, closed))
    figure, (axes,) = panels(_HEIGHT)
    _mark(axes, before, "poles of $A$", _BEFORE, below=True)
    _mark(axes, after, f"poles of ${plot.name}$", _POLE)
    _frame_stable(axes, x, before + after)
    add_legend(figure, beside=True)
    caption = sentence("The gain moves the poles of $A$ to those of {M}.", M=formula(plot.name))
    return Drawing(figure, caption + _repeats(before + after))


def contour(plot: Contour) -> Drawing:
    places = [place for place, _ in plot.points]
    require_numbers([*places, plot.center, plot.radius, plot.image], plot.x)
    center, radius = number(plot.center), number(plot.radius).real
    points = [(number(place), low) for place, low in plot.points]
    image = _image(plot, center, radius, [place for place, _ in points])
    figure, (axes, *more) = panels(_HEIGHT, columns=1 if image is None else 2)
    path = center + radius * _CIRCLE
    axes.fill(path.real, path.imag, color=SHADE, zorder=0)
    _directed(axes, path, "contour")
    poles = [(place, -low) for place, low in points if low is not None and low < 0]
    zeros = [(place, low) for place, low in points if low is not None and low > 0]
    _mark(axes, poles, "pole", _POLE)
    _mark(axes, zeros, "zero", _ZERO, below=True)
    essential = [(place, 1) for place, low in points if low is None]
    _mark(axes, essential, "essential singularity", _ESSENTIAL)
    _frame(axes, plot.x, [*path, *(place for place, _ in points)])
    caption = sentence("The contour, with its inside shaded.")
    if image is not None:
        _directed(more[0], image, "")
        more[0].plot(0, 0, "o", color="black", markersize=4)
        _frame(more[0], Symbol("F"), list(image))
        caption += sentence("On the right is its image under $F$; the dot is the origin.")
    add_legend(figure, beside=not more)
    return Drawing(figure, caption + _repeats(poles + zeros))


def _image(plot: Contour, center: complex, radius: float, points: list[complex]) -> Any:
    """The values along the circle; None if they are constant, or turn too fast to be followed."""
    if plot.image is None or not plot.image.has(plot.x):
        return None
    # The image turns fast where the circle passes near a point, so it is sampled finely there.
    fine = np.geomspace(1e-6, 0.2, 60)
    near = [p - center for p in points if abs(abs(p - center) / radius - 1) < 0.1]
    angles = [np.linspace(0, 2 * np.pi, 721)]
    angles += [(np.angle(p) + side * fine) % (2 * np.pi) for p in near for side in (1, -1)]
    path = center + radius * np.exp(1j * np.sort(np.concatenate(angles)))
    image = floats(balls_at(plot.image, plot.x, map(complex, path)))
    return image if (np.abs(np.angle(image[1:] / image[:-1])) < 1).all() else None


def _directed(axes: Axes, path: np.ndarray, label: str) -> None:
    axes.plot(path.real, path.imag, color=INK, label=label)
    arrow = {"arrowstyle": "-|>", "color": INK, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 13}
    for n in (len(path) // 8, 5 * len(path) // 8):
        tail, head = path[n : n + 2]
        if np.isfinite(head - tail) and head != tail:
            axes.annotate("", (head.real, head.imag), (tail.real, tail.imag), arrowprops=arrow)


def _without_delay(value: Expr, x: Symbol) -> Expr:
    """The function without a factor e^(-Ls), which has neither poles nor zeros."""
    delays = {p: sp.exp(p.exp.xreplace({x: sp.S.Zero})) for p in value.atoms(sp.exp) if p.has(x)}
    if x.name != "s" or len(delays) != 1 or any(p.exp.diff(x).has(x) for p in delays):
        return value
    (delay,) = delays
    marker = sp.Dummy()
    marked = value.xreplace({delay: marker})
    is_factor = tidy(marked - marker * marked.diff(marker)) == 0
    return value.xreplace(delays) if is_factor else value


def _edges(plot: PoleZero, poles: Located) -> tuple[float, ...]:
    if plot.region is None:
        return ()
    low, high = plot.region
    outermost = max((abs(place) for place, _ in poles), default=0.0)
    inner, outer = outermost if low is None else finite(low), finite(high)
    return -np.inf if inner is None else inner, np.inf if outer is None else outer


def _units(x: Symbol) -> list[complex]:
    return [1, 1j, -1, -1j] if x.name == "z" else [1]


def _boundary(axes: Axes, x: Symbol) -> list[complex]:
    """Draw the unit circle of the z-plane. Returns points that must stay in view."""
    if x.name != "z":
        return []
    axes.plot(_CIRCLE.real, _CIRCLE.imag, label="unit circle", **GUIDE)
    return _units(x)


def _frame_stable(axes: Axes, x: Symbol, found: Located) -> None:
    _frame(axes, x, [place for place, _ in found] + _boundary(axes, x))
    _shade(axes, x, (0, 1) if x.name == "z" else (-np.inf, 0), label="stable region")


def _shade(
    axes: Axes, x: Symbol, edges: Sequence[float], label: str = "region of convergence"
) -> None:
    low, high = edges
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    look: dict[str, Any] = {"facecolor": SHADE, "linewidth": 0, "zorder": 0, "label": label}
    if x.name == "z":
        low, high = max(low, 0), min(high, 2 * (right - left))
        axes.add_patch(Wedge((0, 0), high, 0, 360, width=high - low, **look))
    else:
        low, high = max(low, left), min(high, right)
        axes.add_patch(Rectangle((low, bottom), high - low, top - bottom, **look))


def _frame(axes: Axes, x: Symbol, places: Sequence[complex]) -> None:
    """A square view of the origin and the places, with one scale for both axes."""
    points = np.array([0, *places], dtype=complex)
    half = 0.62 * max(np.ptp(points.real), np.ptp(points.imag)) or 1.0
    for part, limit in ((points.real, axes.set_xlim), (points.imag, axes.set_ylim)):
        middle = (part.min() + part.max()) / 2
        limit(middle - half, middle + half)
    axes.set_aspect("equal")
    axes.axhline(0, color=GREY, linewidth=0.6, zorder=1)
    axes.axvline(0, color=GREY, linewidth=0.6, zorder=1)
    axes.set(xlabel=f"Re {italic(x.name)}", ylabel=f"Im {italic(x.name)}")


def _mark(axes: Axes, found: Located, label: str, look: Any, below: bool = False) -> None:
    if found:
        places = np.array([place for place, _ in found])
        axes.plot(places.real, places.imag, linestyle="none", label=label, zorder=3, **look)
    for place, count in found:
        if count > 1:
            axes.annotate(
                f"({count})",
                (place.real, place.imag),
                (4, -13 if below else 5),
                textcoords="offset points",
                fontsize=9,
            )


def _repeats(found: Located) -> Sentence:
    repeated = any(count > 1 for _, count in found)
    return sentence("A number in brackets is a multiplicity." if repeated else "")
