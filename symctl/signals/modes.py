"""A signal without steps as a sum of modes, and modes written back in real form, in t or in k.

The modes of the zero test are complex. A `Wave` keeps its frequency apart from its growth, so that
a real signal comes back in real form, with the angles that it was typed with.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce

import sympy as sp
from sympy import Expr, I, S, Symbol

from symctl import limits
from symctl.display.room import Room
from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.atoms import Root
from symctl.exact.decisions.signals import collect_modes, modes, slope_and_offset
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.fields.rewrite import is_real
from symctl.notation.forms.basic import ONE, Form, Group, add, hold, multiply, raised
from symctl.notation.forms.functions import call
from symctl.notation.print.plain import to_plain
from symctl.signals.domain import domain_of
from symctl.signals.writing import flat_sum, powers_of, scaled, weight


def exponential(rate: Expr, time: Symbol) -> Form:
    """e^(rate t), or a plain 1."""
    return (
        hold(1)
        if rate == 0
        else call("exp", scaled([hold(rate)], hold(time)) if rate.is_Add else rate * time)
    )


def power_of(pole: Expr, exponent: Expr) -> Form:
    """pole^exponent: 1 for the pole 1, and e^(-akT) for the pole e^(-aT)."""
    if pole == 1:
        return hold(1)
    if (isinstance(pole, sp.exp) or pole is sp.E) and is_real(pole):
        return hold(sp.exp(pole.as_base_exp()[1] * exponent))
    return hold(pole) ** exponent


def growth(pole: Expr, x: Symbol) -> Form:
    return power_of(pole, x) if domain_of(x).discrete else exponential(pole, x)


def mode(coefficient: Expr, pole: Expr, x: Symbol) -> Form:
    """A polynomial in x, times e^(pole t) or pole^k."""
    if not domain_of(x).discrete:
        return Wave(pole, S.Zero, x).weighted([coefficient])
    shift = 0
    if pole.free_symbols and not isinstance(pole, (Root, sp.exp)) and not pole.has(I):
        # A symbolic pole keeps the table's k a^(k-1), without a fraction.
        shift = min(range(4), key=lambda n: size(tidy(coefficient * pole**n)))
    return scaled(weight(coefficient * pole**shift, x), power_of(pole, x - shift))


@dataclass(frozen=True)
class Wave:
    """rate^k e^(j frequency k) for a sequence, and e^(rate t) e^(j frequency t) otherwise."""

    rate: Expr
    frequency: Expr
    x: Symbol

    @property
    def discrete(self) -> bool:
        return domain_of(self.x).discrete

    @property
    def root(self) -> Expr:
        """The characteristic root that has this wave as its solution."""
        if self.discrete:
            return self.rate * (sp.cos(self.frequency) + I * sp.sin(self.frequency))
        return self.rate + I * self.frequency

    @property
    def mirrored(self) -> Wave:
        return Wave(self.rate, tidy(-self.frequency), self.x)

    @property
    def growth(self) -> Form:
        return growth(self.rate, self.x)

    @property
    def functions(self) -> tuple[str, ...]:
        """The names of the real functions that it is made of."""
        return ("",) if self.frequency == 0 else ("cos", "sin")

    @property
    def shapes(self) -> list[Form]:
        """The cosine and the sine, or 1 if it does not oscillate."""
        x, w = self.x, self.frequency
        phase = multiply([x, w]) if self.discrete and not Room.ENTRY.holds(w) else hold(w * x)
        return [call(name, phase) if name else ONE for name in self.functions]

    def weighted(self, weights: Sequence[Expr]) -> Form:
        """Its growth, times each of its shapes with a polynomial."""
        x, envelope = self.x, self.growth
        if envelope == ONE and self.frequency == 0:
            return add(scaled([hold(c)], raised(x, n)) for n, c in powers_of(weights[0], x))
        parts = [(c, f) for c, f in zip(weights, self.shapes, strict=True) if powers_of(c, x)]
        if len(parts) < 2 or envelope == ONE:
            return add(scaled(weight(c, x), envelope, shape) for c, shape in parts)
        sign = -1 if all(c.could_extract_minus_sign() for c, _ in parts) else 1
        inside = add(scaled(weight(sign * c, x), shape) for c, shape in parts)
        return multiply([sign, envelope, Group(inside, "[]")])


Waves = dict[Wave, Expr]
"""For each wave, what multiplies it. A cosine is two waves."""


def complex_modes(signal: Expr, x: Symbol) -> dict[Expr, Expr]:
    """For each pole p that the signal has, what multiplies e^(pt) or p^k."""
    found = collect_modes(modes(signal, x), proves_zero)
    return {tidy(pole): c for pole, c in found if not proves_zero(c)}


def split(signal: Expr, x: Symbol) -> Waves:
    """The waves of a signal. What is no exponential stays in what multiplies them."""
    return collected(_waves(signal, x))


def waves_of(signal: Expr, x: Symbol) -> Waves:
    """Raises UnsupportedError unless a polynomial multiplies each wave."""
    found = split(signal, x)
    if not all(c.is_polynomial(x) for c in found.values()):
        raise UnsupportedError(
            f"{to_plain(signal)} is not made of powers of {x}, exponentials, sines and "
            "cosines, steps and impulses, which are what is supported"
        )
    limits.enforce("the number of exponential terms", len(found), limits.DEGREE)
    return found


def _waves(signal: Expr, x: Symbol) -> list[tuple[Wave, Expr]]:
    steady = domain_of(x).rest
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
    limits.enforce("the number of modes", len(sums), limits.DEGREE)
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


def written(found: Waves) -> Form:
    """The signal in real form."""
    return flat_sum([wave.weighted(weights) for wave, weights in real_weights(found).items()])


def regrouped(signal: Expr, x: Symbol) -> Form:
    """A smooth signal with its like terms collected."""
    return written(waves_of(signal, x))
