"""What the operations on sampled signals read and state in the same way."""

from __future__ import annotations

import sympy as sp
from sympy import Expr, Symbol

from symctl.errors import InputError
from symctl.exact.atoms import ordered
from symctl.inputs.kinds.basic import Choice, Function, Scalar
from symctl.notation.big_operators import substituted
from symctl.notation.forms.basic import Form, Label, Listed, Words, hold
from symctl.notation.forms.calculus import where
from symctl.notation.formulas import label
from symctl.trace.tracer import Tracer
from symctl.transforms.sampling.holds import HOLDS
from symctl.transforms.sampling.pulse import Pulse

PLANT = Function(
    "the Laplace transform: ratios of polynomials in s, with or without delays exp(-L*s)",
    variables=("s",),
)
PERIOD = Scalar("the sampling period, a positive number or a symbol", quantity="time")
HOLD = Choice("the hold in front of G", options=tuple(HOLDS), default="none")
TABLE = "split G into terms that the table has, and look each one up"

_T = Symbol("T")


def with_period(G: Expr, T: Expr) -> Expr:
    """A letter T in G is the period."""
    return G if T.has(_T) else G.xreplace({_T: T})


def with_sample_time(t: Tracer, G: Label, T: Expr, name: str = "G") -> Label:
    """As `with_period`, with a step if that changes anything."""
    value = with_period(G.value, T)
    if value == G.value:
        return G
    if value.has(sp.zoo, sp.nan):
        raise InputError(f"{name} divides by zero when the period is put in for T")
    block = label(G.name, substituted(G.content, _T, hold(T)))
    t.step("sampled.period", "Put in the period.", "The letter $T$ in {G} is the period.", G=G)
    t.show(t.definition(block, by=t.claim([where(G, {_T: T}), block])))
    return block


def pose(t: Tracer, wanted: str, G: Expr, T: Expr, kind: str, *more: Label) -> Label:
    """State the problem. Returns G(s) with the period put in."""
    given = t.given("G", "G({s})", s=t.variable_of("G"))
    behind = f" behind a {HOLDS[kind].name}" if kind != "none" else ""
    sampled = ", sampled with the period $T$," if T == _T else ""
    t.ask(
        f"Find {wanted} of {{G}}{behind}{sampled} for",
        given,
        *[t.given("T")] * (T != _T),
        *more,
        G=given,
    )
    return with_sample_time(t, given, T)


def conclude(t: Tracer, pulse: Pulse, name: Form) -> None:
    """Give the region of convergence, and the transform as the result Gz."""
    if pulse.region is not None:
        t.say(
            "The sum converges outside the largest pole, that is for {region}.", region=pulse.region
        )
    notes = [pulse.region] if pulse.region is not None else []
    notes += [Words(f"whole {n}") for n in ordered(pulse.plan.count.free_symbols)]
    t.result("Gz", pulse.form, name, qualifier=Listed(tuple(notes)) if notes else None)
