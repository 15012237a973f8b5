"""Splitting F(s), or its shifted signal, into terms that the table has."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import comb, factorial

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.exact.arithmetic.tidy import real_imaginary
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.exact.polynomials.roots import Factor
from symctl.notation.forms.basic import Form, Label, Letter, add, hold
from symctl.notation.forms.calculus import applied
from symctl.notation.formulas import formula, label
from symctl.signals.modes import real_weights, split
from symctl.signals.writing import powers_of
from symctl.steps.fractions.expansion import expand
from symctl.steps.fractions.terms import PartialFraction, completed_square, linear_term
from symctl.steps.roots import find_roots, minus
from symctl.trace.sentences import sentence
from symctl.transforms.laplace.fractions import by_partial_fractions
from symctl.transforms.sampling.collecting import (
    collected,
    exponential,
    wave,
)
from symctl.transforms.sampling.fractions import Fraction
from symctl.transforms.sampling.grid import Grid
from symctl.transforms.sampling.table_rows import Mode, look_up


def by_table(grid: Grid, F: Label, offset: Expr) -> list[tuple[Form, Fraction]]:
    """The terms of the transform of f(kT + offset), for a strictly proper F."""
    function = RationalFunction.of(F.value, grid.s)
    factors = find_roots(grid.t, function.denominator, real_pairs=function.is_real)
    if offset == 0 and not any(f.pairs and (f.is_named or f.multiplicity > 1) for f in factors):
        uses, sources = _from_s(grid, F, factors)
    else:
        uses, sources = _from_time(grid, F, offset), {}
    return look_up(grid, uses, sources)


def _partial_fractions(
    grid: Grid, F: Label, factors: Sequence[Factor]
) -> Sequence[PartialFraction]:
    """A function that is one partial fraction already takes no step."""
    top, (only, *others) = RationalFunction.of(F.value, grid.s).numerator, factors
    if not others and only.pairs and top.is_real:
        line = (top.coefficient(1), top.coefficient(0))
        return [PartialFraction(line, hold(only.polynomial), 1, only.roots[0])]
    if not others and len(only.roots) == 1 and top.degree == 0:
        term = linear_term(top.leading, grid.s, only.roots[0], only.multiplicity)
        if term.written(grid.s).value != F.value:
            grid.t.step("sampled.standard", "Write it as the table does.")
            grid.t.equal(F, term.written(grid.s))
        return [term]
    title = sentence("Expand {F} into partial fractions.", F=F)
    return expand(grid.t, F, grid.s, title=title, factors=factors).terms


def _from_s(
    grid: Grid, F: Label, factors: Sequence[Factor]
) -> tuple[dict[Mode, Expr], dict[Mode, Form]]:
    """The constant of each mode, and the partial fraction that it comes from."""
    uses, sources = {}, {}
    for term in _partial_fractions(grid, F, factors):
        if len(term.numerator) == 2:
            found = _complete_square(grid, term)
        else:
            constant = term.coefficient / factorial(term.order - 1)
            found = [(Mode(term.order - 1, term.pole), constant, term.written(grid.s))]
        for mode, constant, source in found:
            uses[mode], sources[mode] = constant, source
    return uses, sources


def _complete_square(grid: Grid, term: PartialFraction) -> list[tuple[Mode, Expr, Form]]:
    sigma, omega = real_imaginary(term.pole)
    parts = completed_square(term, grid.s).items()
    found = [(Mode(0, sigma, name, omega), c, source) for name, (c, source) in parts]
    if sigma != 0 or len(found) > 1 or found[0][1] != 1:
        grid.t.step(
            "sampled.square",
            "Match the rows for the cosine and the sine.",
            "One has {shifted} on top and the other {omega}, over a sum of two squares.",
            shifted=minus(grid.s, sigma),
            omega=omega,
        )
        grid.t.equal(term.written(grid.s), add(source for *_, source in found))
    return found


def _from_time(grid: Grid, F: Label, offset: Expr) -> dict[Mode, Expr]:
    t, time = grid.t, grid.time
    f_name = formula("g" if Letter("G") in F.name.walk() else "f")
    t.step("sampled.signal", "Find the signal of {F}.", F=F)
    with t.substeps():
        f = by_partial_fractions(t, F, grid.s, time)[1]
    signal = label("{f}({t})", f, f=f_name, t=time)
    uses: dict[Mode, Expr] = {}
    for mode, constant in _modes(f.value, time):
        for moved, share in _shifted(mode, offset):
            uses[moved] = uses.get(moved, S.Zero) + constant * share
    uses = {mode: c for mode, c in ((m, collected(c)) for m, c in uses.items()) if c != 0}
    moved_f = applied(signal, time, add([time, offset]))
    in_modes = t.claim([moved_f, add(mode.signal(c, time) for mode, c in uses.items())])
    t.say("So")
    t.show(t.definition(signal, by=in_modes))
    if offset != 0:
        t.step(
            "sampled.shift",
            "Shift the signal by {offset}.",
            "Its samples at {instant} are those of ${f}({t} + {offset})$ at {plain}. "
            "Multiply out until each term is a constant times a signal of the table.",
            f=f_name,
            offset=offset,
            t=time,
            instant=grid.instant(offset),
            plain=grid.instant(S.Zero),
        )
        t.show(in_modes)
    return uses


def _modes(f: Expr, time: Symbol) -> Iterator[tuple[Mode, Expr]]:
    for swing, weights in real_weights(split(f, time)).items():
        for name, weight in zip(swing.functions, weights, strict=True):
            for power, c in powers_of(weight, time):
                yield Mode(power, swing.rate, name, swing.frequency), c


def _shifted(mode: Mode, offset: Expr) -> Iterator[tuple[Mode, Expr]]:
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
            moved = Mode(power, mode.rate, name, mode.frequency)
            yield moved, scale * exponential(mode.rate * offset) * share
