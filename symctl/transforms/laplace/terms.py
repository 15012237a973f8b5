"""A function of time without steps, as a sum of the signals that the Laplace table lists."""

from __future__ import annotations

from dataclasses import dataclass, replace

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import ordered
from symctl.exact.decisions.signals import slope_and_offset
from symctl.exact.derivatives import differentiate
from symctl.exact.fields.rewrite import is_real
from symctl.notation.forms.basic import Form, add, hold, raised
from symctl.notation.forms.functions import call
from symctl.signals.modes import exponential, real_weights, split
from symctl.signals.writing import powers_of, scaled

_WAVES = (sp.sin, sp.cos, sp.sinh, sp.cosh)


@dataclass(frozen=True)
class TimeTerm:
    """constant t^power e^(rate t) function(omega t), where the function may be absent."""

    constant: Expr
    power: int
    rate: Expr
    function: str = ""
    omega: Expr = S.Zero

    def written(self, time: Symbol) -> Form:
        wave = [call(self.function, self.omega * time)] if self.function else []
        return scaled(
            [hold(self.constant)], raised(time, self.power), exponential(self.rate, time), *wave
        )

    @property
    def unit(self) -> TimeTerm:
        return replace(self, constant=S.One)


def terms_of(signal: Expr, time: Symbol) -> list[TimeTerm]:
    """The terms, with products multiplied out and like terms collected."""
    found: list[TimeTerm] = []
    for part in ordered(signal.atoms(sp.sinh, sp.cosh)):
        # The table has these too, so they stay unless they have a phase or multiply a wave.
        omega, phase = slope_and_offset(part.args[0], time) or (S.Zero, S.One)
        mark = sp.Dummy()
        factor = differentiate(signal.xreplace({part: mark}), mark)
        is_alone = not factor.has(mark) and not any(w.has(time) for w in factor.atoms(*_WAVES))
        if phase == 0 and is_real(omega) and is_alone:
            name, signal = type(part).__name__, signal.xreplace({part: S.Zero})
            found += [replace(w, function=name, omega=tidy(omega)) for w in _plain(factor, time)]
    return sorted(
        [*found, *_plain(signal, time)],
        key=lambda w: (bool(w.function), w.rate != 0, str(w.rate), str(w.omega), w.power),
    )


def _plain(signal: Expr, time: Symbol) -> list[TimeTerm]:
    return [
        TimeTerm(c, n, wave.rate, function, wave.frequency)
        for wave, weights in real_weights(split(signal, time)).items()
        for function, polynomial in zip(wave.functions, weights, strict=True)
        for n, c in powers_of(polynomial, time)
    ]


def sum_of(waves: list[TimeTerm], time: Symbol) -> Form:
    return add(wave.written(time) for wave in waves)
