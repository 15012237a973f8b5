"""The inverse Laplace transform of rational functions with delays."""

from __future__ import annotations

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.decisions.signs import signs
from symctl.inputs.kinds.basic import rational_function
from symctl.notation.forms.basic import Form, Label, add, hold
from symctl.notation.formulas import label
from symctl.signals.modes import exponential
from symctl.signals.pieces import postponed
from symctl.signals.writing import flat_sum, rescaled, scaled, times
from symctl.trace.tracer import Tracer
from symctl.transforms.laplace.check import certify_pair
from symctl.transforms.laplace.delays import by_delay
from symctl.transforms.laplace.fractions import by_partial_fractions
from symctl.transforms.laplace.residues import by_residues
from symctl.transforms.laplace.table import DELAY, backwards
from symctl.transforms.tables import show_parts


def invert(
    t: Tracer, F: Label, s: Symbol, time: Symbol, letter: str = "f", method: str | None = None
) -> Form:
    """The signal that has the transform F, as it is to be printed. `letter` is its name."""
    parts = {
        d: G
        for d, G in by_delay(F.value, s).items()
        if rational_function(G, s).numerator.degree >= 0
    }
    invert_rational = by_residues if method == "residues" else by_partial_fractions
    if not parts:
        t.step("inverse-laplace.zero", "The transform is zero.")
        return hold(t.equal(F, 0))
    if list(parts) == [0]:
        kicks, rest = invert_rational(t, label(F.name, parts[sp.S.Zero]), s, time)
        return flat_sum([*kicks, rest])
    pieces: dict[Expr, list[Form]] = {}
    for name, G, weights in _separate(t, F, parts, s, letter):
        t.step("inverse-laplace.part", "Invert {G}.", G=G)
        with t.substeps():
            kicks, rest = invert_rational(t, G, s, time)
        t.say("So")
        g = t.let(name + "({t})", flat_sum([*kicks, rest]), t=time)
        certify_pair(t.aside(), g, G.value, time, s)
        own = [*kicks, *[rest] * (rest.value != 0)]
        for delay, c in weights.items():
            pieces[delay] = [rescaled(c, postponed(part, time, delay)) for part in own]
    t.step("inverse-laplace.delay", "Put the delays back.", "By the delay theorem,")
    t.cite(backwards(DELAY.statement(t=time, s=s)))
    t.say("so")
    signal = flat_sum([piece for delay in parts for piece in pieces[delay]])
    return t.let(letter + "({t})", signal, t=time).content


def _separate(
    t: Tracer, F: Label, parts: dict[Expr, Expr], s: Symbol, letter: str
) -> list[tuple[str, Label, dict[Expr, Expr]]]:
    """Each rational function to invert: the name of its signal, itself, and its weighted delays."""
    t.step(
        "inverse-laplace.separate",
        "Set the delays aside.",
        "A factor $e^(-tau {s})$ only shifts a signal by $tau$, so invert the rest first.",
        s=s,
    )
    found: dict[Label, dict[Expr, Expr]] = {}
    names: list[str] = []
    for delay, part in parts.items():
        ratios = ((G, tidy(part / G.value)) for G in found)
        G, ratio = next(
            ((G, r) for G, r in ratios if not r.has(s) and r.is_number), (None, sp.S.One)
        )
        if G is None:
            names.append(t.names.numbered(letter))
            G = label(names[-1].capitalize() + "({s})", min(part, tidy(part), key=size), s=s)
        found.setdefault(G, {})[delay] = ratio
    factors = {
        G: add(scaled([hold(c)], exponential(-d, s)) for d, c in weights.items())
        for G, weights in found.items()
    }
    show_parts(t, F, add(times(factor, G) for G, factor in factors.items()), found)
    for delay in parts:
        if -1 in signs(delay) and 1 not in signs(delay):
            t.require(delay, "!=")
            t.claim([delay, 0], ["<"])
            t.no_solution(
                "The factor {factor} would start the signal before $t = 0$, "
                "which no one-sided transform does.",
                factor=exponential(-delay, s),
            )
        if delay != 0:
            t.require(delay, ">")
    return [(name, G, found[G]) for name, G in zip(names, found, strict=True)]
