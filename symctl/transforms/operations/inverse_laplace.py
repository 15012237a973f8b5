from __future__ import annotations

from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.facts import Role
from symctl.exact.signs import signs
from symctl.exact.tidy import size, tidy
from symctl.notation.forms import Form, Label, Negative, add, hold
from symctl.notation.reading import label
from symctl.trace.kinds import Function, Signal, rational_function
from symctl.trace.operation import operation
from symctl.trace.tracer import Tracer
from symctl.transforms.laplace_check import certify_pair
from symctl.transforms.laplace_inversion import by_partial_fractions, by_residues
from symctl.transforms.laplace_table import DELAY, backwards
from symctl.transforms.sequences import from_zero, scaled
from symctl.transforms.time_modes import delayed, exponential, flat_sum, times
from symctl.transforms.windows import by_delay


def _time(t: Tracer) -> Symbol:
    return t.symbol(Role.TIME, "t", "tau")


def certify(t: Tracer, answer: dict[str, Any], F: Expr) -> None:
    certify_pair(t, answer["f"], F, _time(t), t.variable_of("F"))


@operation(
    "Inverse Laplace transform",
    inputs={
        "F": Function(
            "the transform: ratios of polynomials in s, with or without delays exp(-T*s)",
            variables=("s",),
        )
    },
    results={"f": Signal("the signal, from t = 0 on")},
    methods={
        "partial-fractions": "expand F(s) and use the table",
        "residues": "the inversion integral: add the residues of F(s) e^(st)",
    },
    certificate=certify,
)
def inverse_laplace(t: Tracer, F: Expr, method: str | None) -> None:
    """Find the signal f(t) that has the Laplace transform F(s).

    The transform is one-sided, from just before t = 0. A real transform gives a real signal. An
    improper one gives impulses, and delta(t, n) is the n-th derivative of the impulse. A factor
    exp(-T*s) gives a step at T, with step(0) = 1; a factor exp(T*s) with T > 0 has no solution.
    A quadratic that may or may not have complex roots is taken to have them, as a condition.
    A delay in a denominator, sqrt(s) and log(s) are not supported.
    """
    s, time = t.variable_of("F"), _time(t)
    given = t.given("F", "F({s})", s=s)
    t.ask("Find $f({t})$ for", given, t=time)
    transform = label(given.name, F)
    parts = {
        d: G for d, G in by_delay(F, s).items() if rational_function(G, s).numerator.degree >= 0
    }
    invert = by_residues if method == "residues" else by_partial_fractions
    if not parts:
        t.step("inverse-laplace.zero", "The transform is zero.")
        f = hold(t.equal(transform, 0))
    elif list(parts) == [0]:
        kicks, rest = invert(t, label(given.name, parts[sp.S.Zero]), s, time)
        f = flat_sum([*kicks, rest])
    else:
        pieces = []
        for n, (G, weights) in enumerate(_separate(t, transform, parts, s).items(), 1):
            t.step("inverse-laplace.part", "Invert {G}.", G=G)
            with t.substeps():
                kicks, rest = invert(t, G, s, time)
            t.say("So")
            t.let("f_{n}({t})", flat_sum([*kicks, rest]), n=n, t=time)
            smooth = [rest] * (rest.value != 0)
            pieces += [(d, c, part) for d, c in weights.items() for part in (*kicks, *smooth)]
        pieces.sort(key=lambda piece: list(parts).index(piece[0]))
        f = flat_sum([_weighted(c, delayed(part, time, d)) for d, c, part in pieces])
        t.step("inverse-laplace.delay", "Put the delays back.", "By the delay theorem,")
        t.cite(backwards(DELAY.statement(t=time, s=s)))
        t.say("so")
        t.let("f({t})", f, t=time)
    t.result("f", f, "f({t})", qualifier=from_zero(time), t=time)


def _weighted(constant: Expr, form: Form) -> Form:
    if isinstance(form, Negative):
        constant, form = -constant, form.body
    return scaled([hold(constant)], form)


def _separate(
    t: Tracer, F: Label, parts: dict[Expr, Expr], s: Symbol
) -> dict[Label, dict[Expr, Expr]]:
    """The rational functions to invert, each with its delays and their constant factors."""
    t.step(
        "inverse-laplace.separate",
        "Set the delays aside.",
        "A factor $e^(-tau {s})$ only shifts a signal by $tau$, so invert the rest first.",
        s=s,
    )
    found: dict[Label, dict[Expr, Expr]] = {}
    for delay, part in parts.items():
        ratios = ((G, tidy(part / G.value)) for G in found)
        G, ratio = next(
            ((G, r) for G, r in ratios if not r.has(s) and r.is_number), (None, sp.S.One)
        )
        if G is None:
            G = label("F_{n}({s})", min(part, tidy(part), key=size), n=len(found) + 1, s=s)
        found.setdefault(G, {})[delay] = ratio
    factors = {
        G: add(scaled([hold(c)], exponential(-d, s)) for d, c in weights.items())
        for G, weights in found.items()
    }
    t.equal(F, add(times(factor, G) for G, factor in factors.items()))
    t.say("where")
    for G in found:
        t.show(t.definition(G))
    for delay in parts:
        if -1 in signs(delay) and 1 not in signs(delay):
            t.require(delay, "!=")
            t.no_solution(
                "The factor {factor} would start the signal before $t = 0$, "
                "which no one-sided transform does.",
                factor=sp.exp(-delay * s),
            )
        if delay != 0:
            t.require(delay, ">")
    return found
