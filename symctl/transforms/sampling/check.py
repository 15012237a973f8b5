"""The proof of a sampled transform: find the signal, and add up the series that defines it."""

from __future__ import annotations

from math import comb

from sympy import Add, Expr, S, Symbol

from symctl.display.abridging import DOTS
from symctl.display.room import Room, Run
from symctl.exact.atoms import Named, Root
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, over
from symctl.notation.forms.calculus import applied
from symctl.notation.formulas import label
from symctl.trace.relations import equal_down_to
from symctl.trace.tracer import Tracer
from symctl.transforms.laplace.check import certify_pair
from symctl.transforms.laplace.residues import by_residues
from symctl.transforms.sampling.collecting import collected
from symctl.transforms.sampling.delays import Part
from symctl.transforms.sampling.grid import Grid, SampleSum
from symctl.transforms.sampling.holds import HOLDS
from symctl.transforms.sampling.plan import Plan, plan
from symctl.transforms.z.long_division import in_negative_powers


def certify_pulse(
    t: Tracer, Gz: Label, G: Expr, s: Symbol, T: Expr, hold: str = "none", m: Expr | None = None
) -> None:
    """Claim that Gz is the transform of the samples of G(s) behind the hold."""
    grid = Grid.of(t, T, s)
    found = plan(grid, G, HOLDS[hold], None if m == 1 else m)
    parts = list(zip(found.parts, found.marks, strict=True))
    named = [_signal(grid, part, found.letter + mark) for part, mark in parts]
    signals = [
        (pulse, applied(f, grid.time, grid.instant(part.offset)))
        for part, (pulse, f) in zip(found.parts, named, strict=True)
    ]
    if found.letter == "f":
        _certify_timing(grid, G, found)
    sums = [
        add([pulse, SampleSum(f, grid.z, grid.k)] if f.value != 0 else [pulse])
        for pulse, f in signals
    ]
    series = found.in_z(grid, sums)
    if m == 1 and found.letter == "g" and named:
        series -= add([named[0][0], applied(named[0][1], grid.time, 0)])
    elif m == 1:
        first = sum(
            delay.weight * (pulse + f.value.xreplace({grid.k: S.Zero}))
            for part, (pulse, f) in zip(found.parts, signals, strict=True)
            for delay in part.delays
            if delay.periods == 0
        )
        series -= label("g(0)", first)
    if m != 1 and found.count == 0 and Room.LINE.holds(Gz.value) and not Gz.value.has(Named):
        _certify_first_samples(grid, Gz, found, signals)
    t.say("The defining sum is made of geometric series, which add up to the answer:")
    grid.equal(series, Gz, fails="it is not the transform of the samples")


def _certify_first_samples(
    grid: Grid, Gz: Label, found: Plan, signals: list[tuple[Expr, Form]]
) -> None:
    """A test that a reader can repeat with a pencil."""
    order, late = found.hold.differences, int(found.m is not None)
    terms = [
        (delay.periods + n, delay.weight * (-1) ** n * comb(order, n), pulse, f.value)
        for part, (pulse, f) in zip(found.parts, signals, strict=True)
        for delay in part.delays
        for n in range(order + 1)
    ]
    first = min((start for start, *_ in terms), default=0)
    samples = []
    for k in range(first, first + Run.FEW):
        values = (
            c * (f.xreplace({grid.k: S(k - start)}) + (pulse if k == start else 0))
            for start, c, pulse, f in terms
            if k >= start
        )
        samples.append(collected(Add(*values)))
    if any(sample != 0 for sample in samples) and Room.LINE.holds(samples):
        grid.t.say("Long division of the answer gives the first samples, as it must:")
        series = in_negative_powers(samples, grid.z, first + late) + DOTS
        grid.t.compare(Gz, equal_down_to(grid.z, 1 - Run.FEW - first - late), series)


def _signal(grid: Grid, part: Part, letter: str) -> tuple[Expr, Label]:
    """The weight of the impulse in a part, and the rest of its signal."""
    t, s, time = grid.t, grid.s, grid.time
    function = RationalFunction.of(part.F, s)
    constant, top = divmod(function.numerator, function.denominator)
    proper = part.F if constant.degree < 0 else over(top, function.denominator).value
    f: Form = hold(0)
    if top.degree >= 0:
        with t.substeps(routine=True):
            F = label(hold(proper), proper)
            f = by_residues(t, F, s, time)[1]
            t.step("check.signal", "Test the signal.")
            certify_pair(t, f.value, proper, time, s)
        if f.value.has(Named, Root) or not Room.LINES.holds(f.value):
            t.say("Let {f} be the signal of {F}.", f=label(letter + "({t})", f, t=time), F=F)
        else:
            t.say("The signal of {F} is", F=F)
            t.let(letter + "({t})", f, t=time)
    return constant.leading, label(letter + "({t})", f, t=time)


def _certify_timing(grid: Grid, G: Expr, found: Plan) -> None:
    """The parts make up G, and each sum starts with the first sample after its delay."""
    t, T = grid.t, grid.T
    with t.substeps(routine=True):
        t.step("check.timing", "Test the parts and their delays.")
        held = multiply([found.hold.in_s(grid.s, T), found.hold.rational(grid.s, T), G])
        t.equal(held, found.in_s(grid, [hold(part.F) for part in found.parts]))
        for part in found.parts:
            for delay in (delay for delay in part.delays if delay.time != 0):
                start = multiply([found.count + delay.periods + (found.m or 0), T])
                t.compare(0, "<=", start - delay.time, "=", part.offset, "<", T)
