"""A sampled response, with its values between the samples."""

from __future__ import annotations

import numpy as np
from flint import acb, acb_poly
from sympy import Expr

from symctl.exact.atoms import Impulse
from symctl.exact.decisions.signals import split_impulses
from symctl.render.figures.canvas import Drawing, add_legend, italic, panels, short
from symctl.render.figures.numbers import ball_of, balls_at, finite, floats, require_numbers, series
from symctl.render.figures.signals import HEIGHT, JUST_AFTER, dot_size, draw_values, signal_of
from symctl.render.figures.spans import MOST_SAMPLES, samples_needed
from symctl.trace.figures import Sampled
from symctl.trace.sentences import Sentence, sentence
from symctl.transforms.sampling.holds import HOLDS

_POINTS = 900


class Response:
    """The sum of u(i) h(t - iT), where h is what one unit sample does to the hold and the plant."""

    def __init__(self, plot: Sampled) -> None:
        hold, s, T = HOLDS[plot.hold], plot.s, plot.T
        signal, self.time = signal_of(plot.plant * hold.rational(s, T).value, s)
        self.has_impulses = signal.has(Impulse)
        self.signal: Expr = split_impulses(signal, self.time)[0]
        self.T = ball_of(T)
        # Each factor 1 - e^(-Ts) of the hold is a difference of the samples that drive it.
        differences = acb_poly([1, -1]) ** hold.differences
        self.weights = series(plot.drive, plot.z, MOST_SAMPLES) * differences

    def at(self, fraction: acb, count: int) -> np.ndarray:
        """The output at the times (k + fraction) T."""
        times = ((fraction + k + JUST_AFTER) * self.T for k in range(count))
        total = self.weights * acb_poly(balls_at(self.signal, self.time, times))
        return floats(total[k] for k in range(count))


def between_samples(plot: Sampled) -> Drawing:
    require_numbers([plot.plant, plot.T, plot.drive], plot.s, plot.z)
    response = Response(plot)
    T, m = float(response.T.real.mid()), finite(plot.m)
    # Half-way values count too: a response can be still at the samples and ring between them.
    samples, halfway = (response.at(acb(part), MOST_SAMPLES) for part in (0, 0.5))
    count = max(samples_needed(samples), samples_needed(halfway), plot.count)
    k, parts = np.arange(count), max(_POINTS // count, 4)
    fractions = np.append(np.arange(parts) / parts, 1 - 1e-9)  # the last keeps a jump upright
    curve = np.array([response.at(acb(float(part)), count) for part in fractions]).T
    figure, (axes,) = panels(HEIGHT)
    draw_values(axes, T * (k[:, None] + fractions).ravel(), curve.ravel(), discrete=False)
    name, size = plot.name, dot_size(count)
    axes.plot(T * k, samples[:count].real, "o", color="black", ms=size, label=f"${name}(kT)$")
    if m is not None and 0 < m < 1:
        later = response.at(ball_of(plot.m), count).real
        label = f"${name}((k + {short(m)})T)$"
        axes.plot(T * (k + m), later, "s", color="black", mfc="white", ms=size, label=label)
    axes.set(xlabel="$t$", ylabel=italic(name, "t"))
    add_legend(figure)
    return Drawing(figure, _caption(plot, response.has_impulses))


def _caption(plot: Sampled, has_impulses: bool) -> Sentence:
    if plot.name == "c":
        what = "The output of the loop"
    elif plot.hold == "none":
        what = "The impulse response of $G(s)$"
    else:
        what = f"The response of the {HOLDS[plot.hold].name} and $G(s)$ to one unit sample"
    caption = sentence(what + ", at the sampling instants and between them.")
    return caption + sentence("Impulses between the samples are left out." * has_impulses)
