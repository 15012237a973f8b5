"""Smooth signals as sums of waves: a polynomial, times a growth, times a cosine or a sine.

Unlike the modes of `exact.signals`, a wave keeps its frequency apart from its growth, so that a
real signal comes back in real form with the angles that it was typed with.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import reduce

import sympy as sp
from sympy import Expr, I, S, Symbol

from symctl import limits
from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.signals import modes, slope_and_offset
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.facts import current
from symctl.notation.forms.basic import Form, Group, add, hold, raised
from symctl.notation.forms.functions import call
from symctl.notation.print.plain import to_plain
from symctl.signals.writing import powers_of, scaled, weight
from symctl.transforms.laplace.time_modes import exponential
from symctl.transforms.z.sequences import power_of


@dataclass(frozen=True)
class Wave:
    """rate^k e^(j frequency k) for a sequence, and e^(rate t) e^(j frequency t) otherwise."""

    rate: Expr
    frequency: Expr
    x: Symbol

    @property
    def discrete(self) -> bool:
        return current().is_index(self.x)

    @property
    def root(self) -> Expr:
        """The characteristic root that has this wave as its solution."""
        if self.discrete:
            return self.rate * (sp.cos(self.frequency) + I * sp.sin(self.frequency))
        return self.rate + I * self.frequency

    @property
    def mirrored(self) -> Wave:
        return Wave(self.rate, -self.frequency, self.x)

    @property
    def growth(self) -> Form:
        return power_of(self.rate, self.x) if self.discrete else exponential(self.rate, self.x)

    @property
    def shapes(self) -> list[Form]:
        """The cosine and the sine, or 1 if it does not oscillate."""
        if self.frequency == 0:
            return [hold(1)]
        return [call(name, self.frequency * self.x) for name in ("cos", "sin")]


Waves = dict[Wave, Expr]
"""For each wave, the polynomial that multiplies it. A cosine is two waves."""


def waves_of(signal: Expr, x: Symbol) -> Waves:
    """Raises UnsupportedError if the signal is no sum of waves."""
    found = collected(_waves(signal, x))
    for polynomial in found.values():
        if not polynomial.is_polynomial(x):
            raise UnsupportedError(
                f"{to_plain(signal)} is not made of powers of {x}, exponentials, sines and "
                "cosines, steps and impulses, which are what is supported"
            )
    limits.enforce("the number of exponential terms", len(found), limits.DEGREE)
    return found


def _waves(signal: Expr, x: Symbol) -> list[tuple[Wave, Expr]]:
    steady = S.One if current().is_index(x) else S.Zero
    if not signal.has(x):
        return [(Wave(steady, S.Zero, x), signal)]
    if signal.is_Add:
        return [part for term in signal.args for part in _waves(term, x)]
    if signal.is_Mul:
        return reduce(_product, (_waves(factor, x) for factor in signal.args))
    if signal.is_Pow and signal.exp.is_Integer and signal.exp > 0:
        limits.enforce("the power", int(signal.exp), limits.DEGREE)
        return reduce(_product, [_waves(signal.base, x)] * int(signal.exp))
    if isinstance(signal, (sp.cos, sp.sin)) and (line := slope_and_offset(signal.args[0], x)):
        cosine, sine = sp.cos(line[1]), sp.sin(line[1])
        if isinstance(signal, sp.sin):
            cosine, sine = sine, -cosine
        return [(Wave(steady, n * line[0], x), (cosine + n * I * sine) / 2) for n in (1, -1)]
    return [(Wave(rate, S.Zero, x), c) for rate, c in modes(signal, x)]


def _product(
    first: list[tuple[Wave, Expr]], second: list[tuple[Wave, Expr]]
) -> list[tuple[Wave, Expr]]:
    sums: Waves = {}
    for a, c in first:
        for b, d in second:
            rate = a.rate * b.rate if a.discrete else a.rate + b.rate
            wave = Wave(rate, a.frequency + b.frequency, a.x)
            sums[wave] = sums.get(wave, S.Zero) + c * d
    return list(sums.items())


def collected(parts: Iterable[tuple[Wave, Expr]]) -> Waves:
    """Add up the polynomials of equal waves, and leave out those that cancel."""
    sums: Waves = {}
    for wave, polynomial in parts:
        plain = _principal(wave)
        sums[plain] = sums.get(plain, S.Zero) + polynomial
    return {wave: c for wave, c in sums.items() if not proves_zero(c)}


def _principal(wave: Wave) -> Wave:
    """A sequence cannot tell frequencies 2 pi apart, and cos(pi k) is (-1)^k."""
    rate, frequency = tidy(wave.rate), tidy(wave.frequency)
    if wave.discrete and frequency != 0 and (turns := frequency / sp.pi).is_Rational:
        if rate.is_negative:
            rate, turns = -rate, turns + 1
        turns = 1 - (1 - turns) % 2
        rate, frequency = (-rate, S.Zero) if turns == 1 else (rate, turns * sp.pi)
    return Wave(rate, frequency, wave.x)


def unmixed(found: Waves) -> Waves:
    """The same signal with complex exponentials in place of cosines and sines."""
    return collected((Wave(wave.root, S.Zero, wave.x), c) for wave, c in found.items())


def real_weights(found: Mapping[Wave, Expr]) -> dict[Wave, list[Expr]]:
    """For one wave of each mirrored pair, the polynomials that multiply its `shapes`."""
    weights = {}
    for wave in found:
        upper = wave.mirrored if wave.frequency.could_extract_minus_sign() else wave
        plus, minus = found.get(upper, S.Zero), found.get(upper.mirrored, S.Zero)
        weights[upper] = [plus] if wave.frequency == 0 else [plus + minus, I * (plus - minus)]
    return weights


def _terms(wave: Wave, weights: Iterable[Expr]) -> list[Form]:
    x, growth = wave.x, wave.growth
    parts = [(c, shape) for c, shape in zip(weights, wave.shapes, strict=True) if powers_of(c, x)]
    if growth == hold(1) and wave.frequency == 0:
        return [scaled([hold(c)], raised(x, n)) for p, _ in parts for n, c in powers_of(p, x)]
    if len(parts) == 2 and growth != hold(1):
        return [growth * Group(add(scaled(weight(c, x), shape) for c, shape in parts), "[]")]
    return [scaled(weight(c, x), growth, shape) for c, shape in parts]


def written(found: Waves) -> Form:
    """The signal in real form."""
    return add(f for wave, weights in real_weights(found).items() for f in _terms(wave, weights))


def regrouped(signal: Expr, x: Symbol) -> Form:
    """A smooth signal with its like terms collected."""
    return written(waves_of(signal, x))
