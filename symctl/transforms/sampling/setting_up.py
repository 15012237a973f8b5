"""The opening steps: the hold, the delays, and the instants at which each part is sampled."""

from __future__ import annotations

from sympy import S

from symctl.notation.forms.basic import Form, Label, add, hold, multiply
from symctl.notation.forms.functions import call
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import formula, label
from symctl.signals.writing import scaled
from symctl.transforms.sampling.delays import Delay, Part
from symctl.transforms.sampling.grid import Grid, SampleSum
from symctl.transforms.sampling.plan import Plan


def set_up(
    grid: Grid, G: Label, plan: Plan, name: Form, direct: bool
) -> list[tuple[Label, Part, Form]]:
    """Each rational part under its name, and the name for the transform of its samples."""
    t, s = grid.t, grid.s
    if direct:
        return [(label(G.name, plan.parts[0].F), plan.parts[0], name)]
    parts = list(zip(plan.marks, plan.parts, strict=True))
    if plan.letter == "f":
        names = [label(f"F{mark}({{s}})", part.F, s=s) for mark, part in parts]
        _separate(grid, G, plan, names)
    else:
        names = [label(G.name, plan.parts[0].F)]
    _show_timing(grid, plan)
    sums = [formula(f"S{mark}({{z}})", z=grid.z) for mark in plan.marks]
    t.say("So")
    t.cite(Chain((name, plan.in_z(grid, sums)), ("=",)))
    t.say("where")
    for (mark, part), total in zip(parts, sums, strict=True):
        sample = formula(f"{plan.letter}{mark}({{at}})", at=grid.instant(part.offset))
        t.cite(Chain((total, SampleSum(sample, grid.z, grid.k)), ("=",)))
    t.say(
        "and ${f}({t})$ is the signal of {F}."
        if len(names) == 1
        else "and each signal is that of the part with its number.",
        f=formula(plan.letter),
        t=grid.time,
        F=names[0],
    )
    return list(zip(names, plan.parts, sums, strict=True))


def _separate(grid: Grid, G: Label, plan: Plan, names: list[Label]) -> None:
    t, whole = grid.t, hold(G)
    if plan.hold.differences:
        t.step(
            "sampled.hold",
            "Include the hold.",
            "The {kind} has the transfer function",
            kind=plan.hold.name,
        )
        factors = [plan.hold.in_s(grid.s, grid.T), plan.hold.rational(grid.s, grid.T)]
        whole = t.let("G_h({s})", multiply(factors), s=grid.s) * G
        t.say("Keep the exponentials apart from what is rational in {s}:", s=grid.s)
    else:
        t.step(
            "sampled.separate",
            "Set the delays aside.",
            "Keep them apart from what is rational in {s}:",
            s=grid.s,
        )
    t.show(split := t.claim([whole, plan.in_s(grid, list(names))]))
    t.say("where")
    for F in names:
        t.show(t.definition(F, by=split))


def _show_timing(grid: Grid, plan: Plan) -> None:
    t = grid.t
    t.step("sampled.timing", "Find the instants of the samples.")
    if plan.m is not None:
        t.say(
            "The modified transform is ${z}^-1$ times the transform of the samples at {at}.",
            z=grid.z,
            at=grid.instant(plan.m * grid.T),
        )
    delays = [(part, part.delays[0]) for part in plan.parts if part.delays[0].time != 0]
    if plan.hold.differences or plan.is_delayed:
        t.say(
            "A delay of one period, {e}, is a factor ${z}^-1$.",
            e=call("exp", -multiply([grid.T, grid.s])),
            z=grid.z,
        )
    if plan.count != 0:
        t.say("Take {n} to be a whole number.", n=sorted(plan.count.free_symbols, key=str))
    for part, delay in delays:
        _place(grid, plan, part, delay)
    if plan.assumed:
        t.say(
            "How many periods that takes depends on the parameters. The conditions of the answer "
            "give the range that is taken here; assume another range to get its formula."
        )


def _place(grid: Grid, plan: Plan, part: Part, delay: Delay) -> None:
    t, T, periods = grid.t, grid.T, plan.count + delay.periods
    lead = (plan.m or S.Zero) * T
    if part.offset == lead:
        t.claim([delay.time, multiply([periods, T])])
        if periods not in (1, -1):
            t.say("The delay {delay} is {n} whole periods.", delay=delay.time, n=periods)
        return
    t.say(
        "The delay {delay} need not end at a sample. The first sample that it lets through is at "
        "${k} = {n}$, when the time since it ended is"
        if plan.assumed or plan.m is not None
        else "The delay {delay} is no whole number of periods. The first sample that it lets "
        "through is at ${k} = {n}$, when the time since it ended is",
        delay=delay.time,
        k=grid.k,
        n=periods,
    )
    start = multiply([periods, T]) if periods != 0 else hold(0)
    t.equal(add([start, lead, scaled([hold(-delay.time)])]), part.offset)
