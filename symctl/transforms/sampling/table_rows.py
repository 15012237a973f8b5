"""Looking up sampled signals in the table of z-transforms."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from math import factorial

import sympy as sp
from sympy import Expr, S

from symctl.display.room import is_large
from symctl.exact.arithmetic.tidy import tidy
from symctl.notation.forms.basic import Form, Letter, add, hold, multiply, raised
from symctl.notation.forms.calculus import derivative
from symctl.notation.forms.functions import call
from symctl.signals.writing import scaled
from symctl.transforms.laplace.integral import laplace_of
from symctl.transforms.sampling.collecting import (
    collected,
    single_waves,
)
from symctl.transforms.sampling.fractions import Fraction, PoleFactor, product, total
from symctl.transforms.sampling.grid import Grid
from symctl.transforms.tables import has_inverse, lettered
from symctl.transforms.z.table import PAIRS, Pair, power_pair
from symctl.transforms.z.theorems import THEOREMS

_A, _B, _T, _Z = sp.symbols("a b T z", cls=sp.Dummy)


@dataclass(frozen=True)
class Mode:
    """t^power e^(rate t), times cos or sin of (frequency t) if `wave` names one."""

    power: int
    rate: Expr
    wave: str = ""
    frequency: Expr = S.Zero

    @property
    def row(self) -> Pair:
        """For a wave it is the row without the power of t."""
        if self.wave:
            return PAIRS["damped-" * (self.rate != 0) + self.wave]
        return power_pair(self.power + 1, self.rate != 0)

    @property
    def letters(self) -> dict[str, Expr]:
        values = {"a": -self.rate} if self.rate != 0 else {}
        if self.wave:
            return values | {"b": self.frequency}
        return values | ({"m": S(self.power + 1)} if self.power > 3 else {})

    def lettered(self, time: Expr) -> Form:
        """The signal as its row has it, with the values that the letters are said to have."""
        values = {"a": S.Zero, "m": S(self.power + 1)} | self.letters
        swing = call(self.wave, hold(values["b"]) * time) if self.wave else 1
        return (
            hold(time) ** (hold(values["m"]) - 1) * call("exp", -hold(values["a"]) * time) * swing
        )

    def signal(self, constant: Expr, time: Expr) -> Form:
        decay = call("exp", self.rate * time) if self.rate != 0 else hold(1)
        swing = call(self.wave, self.frequency * time) if self.wave else hold(1)
        return scaled([hold(constant)], raised(time, self.power), decay, swing)


def look_up(
    grid: Grid, uses: dict[Mode, Expr], sources: dict[Mode, Form]
) -> list[tuple[Form, Fraction]]:
    t = grid.t
    t.step("sampled.table", "Look up each term." if len(uses) > 1 else "Use the table.")
    found: list[tuple[Mode, Form, Fraction]] = []
    cited: list[Pair] = []
    known: dict[Mode, Fraction] = {}
    letters = t.names.for_formula(*(mode.letters for mode in uses))
    for mode, constant in sorted(
        uses.items(), key=lambda use: (bool(use[0].wave), use[0].power * bool(use[0].wave))
    ):
        plain = Mode(0, mode.rate, mode.wave, mode.frequency) if mode.wave else mode
        if plain not in known:
            recent = cited if is_large(len(uses)) else cited[-1:]
            _cite(grid, plain, recent, "laplace" if sources else "time", letters)
            cited.append(plain.row)
            known[plain] = _entry(plain, grid.T)
            if plain != mode:
                t.compare(plain.signal(S.One, grid.time), grid.sampled_is, grid.form(known[plain]))
        entry = _times_t(grid, mode, known)
        if plain != mode and constant != 1:
            t.say("so")
        fraction = entry.times([constant])
        form = grid.form(fraction)
        source = [sources[mode], has_inverse(laplace_of, grid.time, grid.s)] if sources else []
        if plain == mode or constant != 1:
            t.compare(*source, mode.signal(constant, grid.time), grid.sampled_is, form)
        found.append((mode, form, fraction))
    return _joined(grid, found)


def _cite(
    grid: Grid, mode: Mode, cited: list[Pair], column: str, letters: dict[str, Letter]
) -> None:
    values = mode.letters | ({"T": grid.T} if "T" in mode.row.transform else {})
    shown = lettered(values, letters)
    grid.t.claim([mode.lettered(grid.time), mode.signal(S.One, grid.time)])
    if mode.row in cited and shown:
        which = "The same row" if mode.row is cited[-1] else "A row above"
        grid.t.say(which + " with {values} gives", values=shown)
        return
    row = mode.row.statement(column, "transform", t=grid.time, **letters)
    if mode.wave or _entry(mode, grid.T).numerator[1:]:  # it has a sum above or below
        grid.t.say("The row")
        grid.t.cite(row)
        grid.t.say("with {values} gives" if shown else "gives", values=shown)
    else:
        text = "The row {row} with {values} gives" if shown else "The row {row} gives"
        grid.t.say(text, row=row, values=shown)


@cache
def _numerator(row: Pair, power: int, damped: bool, waving: bool) -> tuple[Expr, ...]:
    """What the row has over its denominator, as coefficients of z, in a, b and T."""
    a = _A if damped else S.Zero
    base = sp.Poly(PoleFactor.of(-a, _T, _B if waving else S.Zero).coefficients, _Z).as_expr()
    entry = row.value("transform", a=a, b=_B, T=_T, z=_Z, m=power + 1)
    top = sp.expand(tidy(entry * base ** (power + 1) * factorial(power)))
    return tuple(top.coeff(_Z, n) for n in range(power + 1 + waving, -1, -1))


def _entry(mode: Mode, T: Expr) -> Fraction:
    values = {_A: -mode.rate, _B: mode.frequency, _T: T}
    top = _numerator(mode.row, mode.power, mode.rate != 0, bool(mode.wave))
    bases = (PoleFactor.of(mode.rate, T, mode.frequency),) * (mode.power + 1)
    return Fraction(tuple(collected(c.xreplace(values)) for c in top), bases).trimmed()


def _times_t(grid: Grid, mode: Mode, known: dict[Mode, Fraction]) -> Fraction:
    """The table has no waves with a power of t, but each factor t is one derivative."""
    if mode not in known:
        before = _times_t(grid, Mode(mode.power - 1, mode.rate, mode.wave, mode.frequency), known)
        if not any(other.wave and other.power for other in known):
            grid.t.say(
                "A factor ${t} = {kT}$ takes the theorem", t=grid.time, kT=grid.instant(S.Zero)
            )
            grid.t.cite(THEOREMS["differentiation"].statement(k=grid.k))
        known[mode] = _scaled_slope(before, grid.T)
        rule = multiply([-1, grid.T, grid.z, derivative(grid.form(before), grid.z)])
        grid.t.say("Differentiating gives")
        grid.t.compare(
            mode.signal(S.One, grid.time), grid.sampled_is, rule, "=", grid.form(known[mode])
        )
    return known[mode]


def _scaled_slope(fraction: Fraction, T: Expr) -> Fraction:
    """-Tz d/dz of a fraction whose denominator is a power of one base."""
    if not fraction.numerator:
        return fraction

    def z_slope(coefficients: Sequence[Expr], lowest: int) -> list[Expr]:
        return [c * (lowest + len(coefficients) - 1 - n) for n, c in enumerate(coefficients)]

    top, base = fraction.numerator, fraction.bases[0]
    first = product(z_slope(top, fraction.shift), base.coefficients)
    second = product(top, z_slope(base.coefficients, 0))
    slope = (
        single_waves(T * (len(fraction.bases) * b - a)) for a, b in zip(first, second, strict=True)
    )
    return Fraction(tuple(slope), (*fraction.bases, base), fraction.shift).trimmed()


def _joined(
    grid: Grid, found: Sequence[tuple[Mode, Form, Fraction]]
) -> list[tuple[Form, Fraction]]:
    """The terms of each complex pair as one fraction."""
    terms = [(form, fraction) for mode, form, fraction in found if not mode.wave]
    pairs: dict[tuple[Expr, Expr], list[tuple[Form, Fraction]]] = {}
    for mode, form, fraction in (item for item in found if item[0].wave):
        pairs.setdefault((mode.rate, mode.frequency), []).append((form, fraction))
    for group in pairs.values():
        if is_large(2 * max(len(fraction.bases) for _, fraction in group)):
            terms += group  # one numerator would be longer than all of theirs
            continue
        whole = total(fraction for _, fraction in group)
        joined = Fraction(tuple(map(single_waves, whole.numerator)), whole.bases, whole.shift)
        form = grid.form(joined)
        if len(group) > 1:
            grid.t.step(
                "sampled.pair",
                "Join the terms of the complex pair.",
                "The formulas for a sum of angles shorten the numerator." * (joined != whole),
            )
            grid.t.equal(add(form for form, _ in group), form)
        terms.append((form, joined) if len(group) > 1 else group[0])
    return terms
