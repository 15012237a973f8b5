from __future__ import annotations

from typing import Any

from sympy import Expr, S, Symbol

from symctl.errors import InputError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Named
from symctl.exact.decisions.signs import signs
from symctl.inputs.kinds.basic import Function, Scalar
from symctl.inputs.operation import operation
from symctl.notation.forms.basic import Form, Label, multiply
from symctl.notation.forms.calculus import applied, at
from symctl.notation.formulas import formula, label
from symctl.trace.figures import Sampled
from symctl.trace.tracer import Tracer
from symctl.transforms.sampling import inputs
from symctl.transforms.sampling.check import certify_pulse
from symctl.transforms.sampling.collecting import collected
from symctl.transforms.sampling.fractions import Fraction
from symctl.transforms.sampling.grid import Grid
from symctl.transforms.sampling.pulse import Pulse, pulse_transform

_M = Symbol("m")


def _name(m: Expr) -> Form:
    return formula("G(z, {m})", m=m)


def certify(t: Tracer, answer: dict[str, Any], G: Expr, T: Expr, m: Expr, hold: str) -> None:
    Gz = label(_name(m), answer["Gz"])
    certify_pulse(t, Gz, inputs.with_period(G, T), t.variable_of("G"), T, hold, m)


@operation(
    "Modified z-transform",
    inputs={
        "G": inputs.PLANT,
        "T": inputs.PERIOD,
        "m": Scalar("the fraction of a period, from 0 to 1: a number or a symbol", default="m"),
        "hold": inputs.HOLD,
    },
    results={"Gz": Function("G(z, m)", variables=("z",))},
    methods={
        "residues": "add the residues of G(s) e^(mTs)/(z - e^(Ts)) at the poles of G",
        "table": "find g(t + mT), split it into terms that the table has, and look each one up",
    },
    certificate=certify,
)
def modified_z(t: Tracer, G: Expr, T: Expr, m: Expr, hold: str, method: str | None) -> None:
    """Find the modified z-transform G(z, m), which gives the signal between the samples.

    G(z, m) is 1/z times the sum of g((k + m)T) z^-k from k = 0 on. For a symbolic m it holds for
    0 <= m < 1, and the solution shows that z G(z, m) tends to G(z) as m tends to 0. For m = 1 it is
    G(z) - g(0).

    Holds and delays are those of `sampled-z`: `foh` extrapolates from the last two samples. A delay
    that is no whole number of periods gives one formula for small m and one for large m. The
    answer is the first, with its range as a condition; assume the other range, as in `m >= 1/4`,
    for the second. G with its hold must have more poles than zeros.
    """
    if m == _M and (G.has(m) or T.has(m)):
        raise InputError(
            "m is the fraction of a period here; "
            "give the parameter another letter, or give m a value"
        )
    s, method = t.variable_of("G"), method or "residues"
    plant = inputs.pose(t, "the modified $z$-transform", G, T, hold, *[t.given("m")] * (m != _M))
    pulse = pulse_transform(
        t, plant, s, T, hold=hold, m=m, method=method, name=_name(m), apart=True
    )
    inputs.conclude(t, pulse, _name(m))
    t.figure(Sampled("g", plant.value, s, T, hold, Symbol("z"), m=m))
    if m.is_Symbol and not G.has(m) and _reaches_zero(pulse, m, T):
        _show_late_range(t, pulse, T, m)
        _show_limit(t, plant, label(_name(m), pulse.form), T, m, hold, method)


def _reaches_zero(pulse: Pulse, m: Symbol, T: Expr) -> bool:
    """Whether the formula is the one that holds as m falls to 0."""
    offsets = (part.offset.xreplace({m: S.Zero}) for part in pulse.plan.parts)
    return not T.has(m) and all(signs(offset) <= {0, 1} for offset in offsets)


def _show_late_range(t: Tracer, pulse: Pulse, T: Expr, m: Symbol) -> None:
    """Past the end of a fractional delay, the sum starts one sample earlier."""
    if len(pulse.plan.parts) != 1 or pulse.plan.count != 0 or pulse.value.has(Named):
        return
    if len(pulse.terms) > 1:  # a second formula of that length would swamp the page
        return
    start = tidy(1 + m - pulse.plan.parts[0].offset / T)
    if start.free_symbols or signs(1 - start) != {1}:
        return
    t.claim([at(pulse.plan.parts[0].offset, m, start), T])
    grid, early = Grid.of(t, T, t.variable_of("G")), pulse.fraction
    top = tuple(collected(c.xreplace({m: m - 1})) for c in early.numerator)
    t.step(
        "modified.late-range",
        "Cover the rest of the period.",
        "That formula is for ${m} < {start}$. From there on the delay lets one earlier sample "
        "through, so put ${m} - 1$ for {m} and multiply by {z}.",
        m=m,
        start=start,
        z=grid.z,
    )
    t.equal(
        multiply([grid.z, applied(label(_name(m), pulse.value), m, m - 1)]),
        grid.form(Fraction(top, early.bases, early.shift + 1)),
        qualifier=formula("{start} <= {m} < 1", start=start, m=m),
    )


def _show_limit(
    t: Tracer, G: Label, modified: Label, T: Expr, m: Symbol, hold: str, method: str
) -> None:
    z = Symbol("z")
    t.step(
        "modified.limit",
        "Let {m} tend to 0.",
        "The samples then fall at the ordinary instants, so ${z} {G}$ must tend to $G(z)$.",
        m=m,
        z=z,
        G=modified,
    )
    with t.substeps(routine=True):
        ordinary = pulse_transform(
            t, G, t.variable_of("G"), T, hold=hold, method=method, apart=True
        )
    limit = at(multiply([z, modified]), m, 0)
    shown = [] if ordinary.value.has(Named) or ordinary.terms[1:] else [ordinary.form]
    Grid.of(t, T, t.variable_of("G")).equal(limit, *shown, label("G(z)", ordinary.value))
