from __future__ import annotations

from typing import Any

from sympy import Expr, Symbol

from symctl.exact.facts import Role
from symctl.inputs.kinds.basic import Function, Signal
from symctl.inputs.operation import operation
from symctl.notation.formulas import label
from symctl.signals.writing import from_zero
from symctl.trace.figures import PoleZero, Waveform
from symctl.trace.tracer import Tracer
from symctl.transforms.laplace.check import certify_pair
from symctl.transforms.laplace.inversion import invert


def _time(t: Tracer) -> Symbol:
    return t.symbol(Role.TIME, "t", "tau")


def certify(t: Tracer, answer: dict[str, Any], F: Expr) -> None:
    certify_pair(t, t.written("f", answer), F, _time(t), t.variable_of("F"))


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
    A quadratic that may or may not have complex roots is taken to have them, as a condition;
    named roots that depend on parameters are not joined into real pairs.
    A delay in a denominator, sqrt(s) and log(s) are not supported.
    """
    s, time = t.variable_of("F"), _time(t)
    given = t.given("F", "F({s})", s=s)
    t.ask("Find $f({t})$ for", given, t=time)
    f = invert(t, label(given.name, F), s, time, method=method)
    t.result("f", f, "f({t})", qualifier=from_zero(time), t=time)
    t.figure(PoleZero("F", F, s), Waveform("f", f.value, time))
