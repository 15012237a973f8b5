"""The transform of the samples from the table, term by term."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from math import comb, factorial

import sympy as sp
from sympy import Expr, S

from symctl.exact.polynomials import RationalFunction
from symctl.exact.signals import slope_and_offset
from symctl.exact.tidy import real_imaginary, tidy
from symctl.notation.calculus import derivative
from symctl.notation.forms import Form, Label, add, hold, multiply, over, raised
from symctl.notation.functions import call
from symctl.notation.reading import label
from symctl.trace.root_steps import find_roots, minus
from symctl.trace.sentences import sentence
from symctl.transforms.expansion import expand
from symctl.transforms.laplace_integral import has_inverse
from symctl.transforms.laplace_inversion import by_partial_fractions
from symctl.transforms.sampling.collecting import (
    collected,
    exponential,
    single_waves,
    terms_of,
    wave,
)
from symctl.transforms.sampling.fractions import Base, Fraction, product, total
from symctl.transforms.sampling.grid import Grid
from symctl.transforms.sequences import powers_of, scaled
from symctl.transforms.tables import with_values
from symctl.transforms.terms import Term
from symctl.transforms.z_table import PAIRS, Pair, power_pair
from symctl.transforms.z_theorems import THEOREMS

_A, _B, _T, _Z = sp.symbols("a b T z", cls=sp.Dummy)


@dataclass(frozen=True)
class _Mode:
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

    def signal(self, constant: Expr, time: Expr) -> Form:
        decay = call("exp", self.rate * time) if self.rate != 0 else hold(1)
        swing = call(self.wave, self.frequency * time) if self.wave else hold(1)
        return scaled([hold(constant)], raised(time, self.power), decay, swing)


def by_table(grid: Grid, F: Label, offset: Expr) -> list[tuple[Form, Fraction]]:
    """The terms of the transform of f(kT + offset), for a strictly proper F."""
    function = RationalFunction.of(F.value, grid.s)
    factors = find_roots(grid.t, function.denominator, real_pairs=function.is_real)
    if offset == 0 and not any(f.pairs and (f.is_named or f.multiplicity > 1) for f in factors):
        uses, sources = _from_s(grid, F)
    else:
        uses, sources = _from_time(grid, F, offset), {}
    return _look_up(grid, uses, sources)


def _from_s(grid: Grid, F: Label) -> tuple[dict[_Mode, Expr], dict[_Mode, Form]]:
    """The constant of each mode, and the partial fraction that it comes from."""
    title = sentence("Expand {F} into partial fractions.", F=F)
    uses, sources = {}, {}
    for term in expand(grid.t, F, grid.s, title=title).terms:
        if len(term.numerator) == 2:
            found = _complete_square(grid, term)
        else:
            constant = term.coefficient / factorial(term.order - 1)
            found = [(_Mode(term.order - 1, term.pole), constant, term.written(grid.s))]
        for mode, constant, source in found:
            uses[mode], sources[mode] = constant, source
    return uses, sources


def _complete_square(grid: Grid, term: Term) -> list[tuple[_Mode, Expr, Form]]:
    sigma, omega = real_imaginary(term.pole)
    cosine, rest = term.numerator
    sine, shifted = tidy((rest + cosine * sigma) / omega), minus(grid.s, sigma)
    square = raised(shifted, 2) + (hold(omega) ** 2 if omega != 1 else 1)
    found = [
        (_Mode(0, sigma, name, omega), c, scaled([hold(c)], over(top, square)))
        for c, top, name in ((cosine, shifted, "cos"), (sine, hold(omega), "sin"))
        if c != 0
    ]
    if sigma != 0 or len(found) > 1 or found[0][1] != 1:
        grid.t.step(
            "sampled.square",
            "Match the rows for the cosine and the sine.",
            "One has {shifted} on top and the other {omega}, over a sum of two squares.",
            shifted=shifted,
            omega=omega,
        )
        grid.t.equal(term.written(grid.s), add(source for *_, source in found))
    return found


def _from_time(grid: Grid, F: Label, offset: Expr) -> dict[_Mode, Expr]:
    t, time = grid.t, grid.time
    t.step("sampled.signal", "Find the signal $f({t})$ that has the transform {F}.", t=time, F=F)
    with t.substeps():
        f = by_partial_fractions(t, F, grid.s, time)[1]
    t.say("So")
    t.let("f({t})", f, t=time)
    uses: dict[_Mode, Expr] = {}
    for mode, constant in _modes(f.value, time):
        for moved, share in _shifted(mode, offset):
            uses[moved] = uses.get(moved, S.Zero) + constant * share
    uses = {mode: c for mode, c in ((m, collected(c)) for m, c in uses.items()) if c != 0}
    if offset != 0:
        t.step(
            "sampled.shift",
            "Shift the signal by {offset}.",
            "Its samples at {instant} are those of $f({t} + {offset})$ at {plain}. "
            "Multiply out until each term is a constant times a signal of the table.",
            offset=offset,
            t=time,
            instant=grid.instant(offset),
            plain=grid.instant(S.Zero),
        )
        moved_f = label("f({t} + {d})", f.value.xreplace({time: time + offset}), t=time, d=offset)
        t.equal(moved_f, add(mode.signal(c, time) for mode, c in uses.items()))
    return uses


def _modes(f: Expr, time: Expr) -> Iterator[tuple[_Mode, Expr]]:
    for (exponent, waves), polynomial in terms_of(f).items():
        rate, start = slope_and_offset(exponent, time) or (S.Zero, exponent)
        still, swing = waves.as_independent(time, as_Add=False)
        name, frequency = (
            ("", S.Zero) if swing == 1 else (type(swing).__name__, swing.args[0] / time)
        )
        for power, c in powers_of(polynomial, time):
            yield _Mode(power, rate, name, frequency), c * still * exponential(start)


def _shifted(mode: _Mode, offset: Expr) -> Iterator[tuple[_Mode, Expr]]:
    """The mode at t + offset, by the binomial theorem and the formulas for a sum of angles."""
    cosine, sine = (wave(function, mode.frequency * offset) for function in (sp.cos, sp.sin))
    shares = {
        "": {"": S.One},
        "cos": {"cos": cosine, "sin": -sine},
        "sin": {"cos": sine, "sin": cosine},
    }[mode.wave]
    for power in range(mode.power, -1, -1):
        scale = comb(mode.power, power) * offset ** (mode.power - power)
        for name, share in shares.items():
            moved = _Mode(power, mode.rate, name, mode.frequency)
            yield moved, scale * exponential(mode.rate * offset) * share


def _look_up(
    grid: Grid, uses: dict[_Mode, Expr], sources: dict[_Mode, Form]
) -> list[tuple[Form, Fraction]]:
    t = grid.t
    t.step("sampled.table", "Look up each term." if len(uses) > 1 else "Use the table.")
    found: list[tuple[_Mode, Form, Fraction]] = []
    cited: Pair | None = None
    known: dict[_Mode, Fraction] = {}
    for mode, constant in sorted(
        uses.items(), key=lambda use: (bool(use[0].wave), use[0].power * bool(use[0].wave))
    ):
        plain = _Mode(0, mode.rate, mode.wave, mode.frequency) if mode.wave else mode
        if plain not in known:
            _cite(grid, plain, again=plain.row is cited, column="laplace" if sources else "time")
            cited, known[plain] = plain.row, _entry(plain, grid.T)
            if plain != mode:
                t.compare(plain.signal(S.One, grid.time), grid.sampled_is, grid.form(known[plain]))
        entry = _times_t(grid, mode, known)
        if plain != mode and constant != 1:
            t.say("so")
        fraction = entry.times([constant])
        form = grid.form(fraction)
        source = [sources[mode], has_inverse(grid.time, grid.s)] if sources else []
        if plain == mode or constant != 1:
            t.compare(*source, mode.signal(constant, grid.time), grid.sampled_is, form)
        found.append((mode, form, fraction))
    return _joined(grid, found)


def _cite(grid: Grid, mode: _Mode, again: bool, column: str) -> None:
    values = mode.letters | ({"T": grid.T} if "T" in mode.row.transform else {})
    shown = with_values(values)
    if again:
        grid.t.say("The same row with {values} gives", values=shown)
        return
    grid.t.say("The row")
    grid.t.cite(mode.row.statement(column, "transform", t=grid.time))
    grid.t.say("with {values} gives" if shown else "gives", values=shown)


@cache
def _numerator(row: Pair, power: int, damped: bool, waving: bool) -> tuple[Expr, ...]:
    """What the row has over its denominator, as coefficients of z, in a, b and T."""
    a = _A if damped else S.Zero
    base = sp.Poly(Base.of(-a, _T, _B if waving else S.Zero).coefficients, _Z).as_expr()
    entry = row.value("transform", a=a, b=_B, T=_T, z=_Z, m=power + 1)
    top = sp.expand(tidy(entry * base ** (power + 1) * factorial(power)))
    return tuple(top.coeff(_Z, n) for n in range(power + 1 + waving, -1, -1))


def _entry(mode: _Mode, T: Expr) -> Fraction:
    values = {_A: -mode.rate, _B: mode.frequency, _T: T}
    top = _numerator(mode.row, mode.power, mode.rate != 0, bool(mode.wave))
    bases = (Base.of(mode.rate, T, mode.frequency),) * (mode.power + 1)
    return Fraction(tuple(collected(c.xreplace(values)) for c in top), bases).trimmed()


def _times_t(grid: Grid, mode: _Mode, known: dict[_Mode, Fraction]) -> Fraction:
    """The table has no waves with a power of t, but each factor t is one derivative."""
    if mode not in known:
        before = _times_t(grid, _Mode(mode.power - 1, mode.rate, mode.wave, mode.frequency), known)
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
    grid: Grid, found: Sequence[tuple[_Mode, Form, Fraction]]
) -> list[tuple[Form, Fraction]]:
    """The terms of each complex pair as one fraction."""
    terms = [(form, fraction) for mode, form, fraction in found if not mode.wave]
    pairs: dict[tuple[Expr, Expr], list[tuple[Form, Fraction]]] = {}
    for mode, form, fraction in (item for item in found if item[0].wave):
        pairs.setdefault((mode.rate, mode.frequency), []).append((form, fraction))
    for group in pairs.values():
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
