"""The peak of the step response of a first- or second-order G(s).

The overshoot is the largest value of the relative excess e(t) = y(t)/y(∞) - 1.
"""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.exact.polynomials.roots import square_root
from symctl.notation.forms.basic import Group, Label, over, raised
from symctl.notation.forms.calculus import applied, at, derivative
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.steps.parameter_signs import settle
from symctl.systems.frequency import phasors
from symctl.trace.tracer import Tracer
from symctl.transforms.operations.inverse_laplace import inverse_laplace

Peak = tuple[Expr, Expr | None]  # the overshoot, and its time if there is one
NO_PEAK: Peak = (S.Zero, None)


@dataclass(frozen=True)
class Excess:
    """E(s) = (start s + rest)/(s² + 2 sigma s + square), or start/(s + square) for first order."""

    top: Polynomial
    bottom: Polynomial

    @classmethod
    def of(cls, G: RationalFunction) -> Excess:
        N, D = G.numerator, G.denominator
        return cls((N * tidy(D(0) / N(0)) - D) // G.x, D)

    @property
    def start(self) -> Expr:
        return self.top.coefficient(self.bottom.degree - 1)

    @property
    def sigma(self) -> Expr:
        return tidy(self.bottom.coefficient(1) / 2)

    @property
    def gap(self) -> Expr:
        """The squared damped frequency; negative for real poles."""
        return tidy(self.bottom.coefficient(0) - self.sigma**2)

    @property
    def drift(self) -> Expr:
        """The numerator is start (s + sigma) + drift."""
        return self.top(-self.sigma)

    def signal(self, side: int, time: Symbol) -> Expr:
        """e(t), for the sign of `gap`."""
        if self.bottom.degree < 2:
            return self.start * sp.exp(-self.bottom.coefficient(0) * time)
        if side < 0:
            return sp.Add(*(c * sp.exp(p * time) for c, p in self.real_modes()))
        if side == 0:
            return (self.start + self.drift * time) * sp.exp(-self.sigma * time)
        w = square_root(self.gap)
        wave = self.start * sp.cos(w * time) + tidy(self.drift / w) * sp.sin(w * time)
        return sp.exp(-self.sigma * time) * wave

    def real_modes(self) -> list[tuple[Expr, Expr]]:
        """Each coefficient with its pole, the slow one first."""
        spread = square_root(-self.gap)
        return [
            (tidy((self.start + self.drift / d) / 2), tidy(d - self.sigma))
            for d in (spread, -spread)
        ]


def standard_peak(t: Tracer, zeta: Label, omega_n: Label, E: Excess, side: int) -> Peak:
    """Without a zero, the textbook formulas apply."""
    if side <= 0:
        t.step(
            "step-specs.no-overshoot",
            "Look for a peak.",
            "The system is {kind}, so its poles are real. Without a zero, the response rises "
            "steadily to its final value.",
            kind="overdamped" if side else "critically damped",
        )
        t.compare(zeta, ">" if side else "=", 1)
        return NO_PEAK
    t.step(
        "step-specs.peak-time",
        "Find the peak time.",
        "As $zeta < 1$, the slope of the response is a multiple of "
        "$e^(-zeta omega_n t) sin(omega_d t)$. It first returns to zero after half a period.",
    )
    work = omega_n * call("sqrt", 1 - raised(zeta, 2))
    omega_d = t.let("omega_d", work, work.filled(), square_root(E.gap))
    time = t.let("t_p", over(sp.pi, omega_d), tidy(sp.pi / omega_d.value), decimals=True)
    t.step(
        "step-specs.overshoot",
        "Find the overshoot.",
        "At that time the response exceeds its final value by the fraction",
    )
    work = call("exp", -(zeta * omega_n * time))
    value = sp.exp(-sp.pi * tidy(E.sigma / omega_d.value))
    return t.let("M_p", work, work.filled(), value, decimals=True).value, time.value


def general_peak(t: Tracer, G: RationalFunction, E: Excess, side: int, time: Symbol) -> Peak:
    """With a zero or of first order, work from the response itself."""
    t.step(
        "step-specs.excess",
        "Find the response.",
        "The formulas for a plain second-order lag do not apply. The overshoot is the largest "
        "value of $e({t}) = (y({t}))/(y(oo)) - 1$, with this transform.",
        t=time,
    )
    with t.substeps(routine=True):
        found = inverse_laplace(t, F=E.top.expr / E.bottom.expr)["f"]
    s, named = G.x, label("G({s})", G, s=G.x)
    excess = Group(over(1, s)) * Group(named / applied(named, s, 0) - 1)
    t.let("E({s})", excess, over(E.top, E.bottom), s=s)
    e = label("e({t})", E.signal(side, time), t=time)
    t.equal(label(e.name, found), e.content)
    t.step("step-specs.turn", "Find where it turns down.")
    turn = None if E.bottom.degree < 2 else _first_maximum(t, E, side)
    if turn is not None:
        when = label("t_1", turn[1])
        level = t.claim([at(derivative(e, time), time, when), 0])
        t.show(t.definition(when, decimals=True, by=level))
        t.show(level)
        t.equal(at(e, time, when), turn[0], decimals=True)
        if settle(t, E.start, -1) <= 0 or settle(t, turn[0] - E.start) > 0:
            return turn
    else:
        t.say("It has no maximum above zero after the start.")
    if settle(t, E.start, -1) > 0:
        t.say("The response jumps at once to its highest value:")
        return t.equal(at(e, time, 0), E.start), S.Zero
    t.say("So the response never passes its final value.")
    return NO_PEAK


def _first_maximum(t: Tracer, E: Excess, side: int) -> tuple[Expr, Expr] | None:
    """The height and the time of the first positive maximum after the start."""
    slope = tidy(E.drift - E.sigma * E.start)  # e'(0)
    if side > 0:
        w = square_root(E.gap)
        across = tidy((E.sigma * E.drift + E.start * E.gap) / w)
        falls_first = settle(t, slope) < 0
        angle = phasors.angle(across, slope) + (2 * sp.pi if falls_first else 0)
        t.say("The slope is a damped sinusoid, so the first maximum is the highest. It is at")
        height = square_root((E.start**2 * E.gap + E.drift**2) / E.bottom.coefficient(0))
        return height * sp.exp(-tidy(E.sigma / w) * angle), angle / w
    if side == 0:
        if settle(t, E.drift) <= 0 or settle(t, slope) <= 0:
            return None
        t.say("The slope starts positive, and changes sign just once, at")
        when = tidy(slope / (E.sigma * E.drift))
        return tidy(E.drift / E.sigma) * sp.exp(-tidy(E.sigma * when)), when
    (A, p), (B, q) = E.real_modes()
    if settle(t, A) <= 0 or settle(t, slope) <= 0:
        return None
    t.say("The slope starts positive, and changes sign just once, where its two terms cancel:")
    ratio = tidy(-B * q / (A * p))
    height = tidy(A * (1 - p / q)) * ratio ** tidy(p / (p - q))
    return height, sp.log(ratio) * tidy(1 / (p - q))
