"""A function of time without steps, as a sum of the signals that the Laplace table lists."""

from __future__ import annotations

from dataclasses import dataclass, replace

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.exact.arithmetic.tidy import real_imaginary, tidy
from symctl.exact.decisions.signals import collect_modes, modes, slope_and_offset
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.fields.normal_form import expanded
from symctl.exact.fields.rewrite import is_real
from symctl.notation.forms.basic import Form, add, hold, raised
from symctl.notation.forms.functions import call
from symctl.signals.modes import exponential
from symctl.signals.writing import powers_of, scaled

_WAVES = (sp.sin, sp.cos, sp.sinh, sp.cosh)


@dataclass(frozen=True)
class Term:
    """constant t^power e^(rate t) function(omega t), where the function may be absent."""

    constant: Expr
    power: int
    rate: Expr
    function: str | None = None
    omega: Expr = S.Zero

    def written(self, time: Symbol) -> Form:
        wave = [call(self.function, self.omega * time)] if self.function else []
        return scaled(
            [hold(self.constant)], raised(time, self.power), exponential(self.rate, time), *wave
        )

    @property
    def unit(self) -> Term:
        return replace(self, constant=S.One)


def terms_of(signal: Expr, time: Symbol) -> list[Term]:
    """The terms, with products multiplied out and like terms collected."""
    found: dict[Term, Expr] = {}
    for term in _terms(signal, time):
        for wave in _as_it_stands(term, time) or _by_euler(term, time):
            found[wave.unit] = found.get(wave.unit, S.Zero) + wave.constant
    kept = [replace(unit, constant=tidy(c)) for unit, c in found.items() if not proves_zero(c)]
    return sorted(
        kept,
        key=lambda w: (w.function is not None, w.rate != 0, str(w.rate), str(w.omega), w.power),
    )


def written(waves: list[Term], time: Symbol) -> Form:
    return add(wave.written(time) for wave in waves)


def _terms(signal: Expr, time: Symbol) -> list[Expr]:
    """Sums that hold t are multiplied out; powers of sums are left to Euler's formula."""
    if signal.is_Add and signal.has(time):
        return [term for part in signal.args for term in _terms(part, time)]
    terms = [S.One]
    for factor in sp.Mul.make_args(signal):
        parts = _terms(factor, time) if factor.is_Add and factor.has(time) else [factor]
        terms = (
            list(sp.Add.make_args(sp.Add(*(a * b for a in terms for b in parts))))
            if parts[1:]
            else [a * parts[0] for a in terms]
        )
    return terms


def _as_it_stands(term: Expr, time: Symbol) -> list[Term]:
    """A polynomial times an exponential times one wave without a phase; otherwise nothing."""
    waves = [f for f in sp.Mul.make_args(term) if isinstance(f, _WAVES) and f.has(time)]
    if len(waves) != 1:
        return []
    omega, phase = slope_and_offset(waves[0].args[0], time) or (S.Zero, S.One)
    rest = modes(term / waves[0], time)
    if phase != 0 or len(rest) != 1 or not is_real(omega):
        return []
    name, (rate, polynomial) = type(waves[0]).__name__, rest[0]
    return [Term(c, n, tidy(rate), name, tidy(omega)) for n, c in powers_of(polynomial, time)]


def _by_euler(term: Expr, time: Symbol) -> list[Term]:
    found = []
    for rate, polynomial in collect_modes(modes(term, time), proves_zero):
        sigma, omega = real_imaginary(tidy(rate)) if is_real(term) else (tidy(rate), S.Zero)
        side = -1 if expanded(omega).could_extract_minus_sign() else 1
        for n, c in powers_of(polynomial, time):
            if omega == 0:
                found.append(Term(c, n, sigma))
            else:
                found.append(Term(c, n, sigma, "cos", tidy(side * omega)))
                found.append(Term(side * sp.I * c, n, sigma, "sin", tidy(side * omega)))
    return found
