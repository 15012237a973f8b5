from __future__ import annotations

from typing import Any

from sympy import Expr, Symbol

from symctl.inputs.kinds.basic import Function
from symctl.inputs.operation import operation
from symctl.notation.formulas import formula, label
from symctl.trace.figures import CAUSAL, PoleZero, Sampled
from symctl.trace.tracer import Tracer
from symctl.transforms.sampling import inputs
from symctl.transforms.sampling.check import certify_pulse
from symctl.transforms.sampling.pulse import pulse_transform


def certify(t: Tracer, answer: dict[str, Any], G: Expr, T: Expr, hold: str) -> None:
    Gz = label("G(z)", answer["Gz"])
    certify_pulse(t, Gz, inputs.with_period(G, T), t.variable_of("G"), T, hold)


@operation(
    "z-transform of a sampled signal",
    inputs={"G": inputs.PLANT, "T": inputs.PERIOD, "hold": inputs.HOLD},
    results={"Gz": Function("the transform of the samples g(kT)", variables=("z",))},
    methods={
        "table": inputs.TABLE,
        "residues": "add the residues of G(s) z/(z - e^(Ts)) at the poles of G",
    },
    certificate=certify,
)
def sampled_z(t: Tracer, G: Expr, T: Expr, hold: str, method: str | None) -> None:
    """Find the z-transform of the samples g(kT) of the signal whose Laplace transform is G(s).

    At a jump the sample is the value just after it, so 1/s gives z/(z - 1). A letter T in G is the
    period. The answer comes with its region of convergence. Above degree 12 it is a sum of
    fractions, since a common numerator would be far longer.

    `zoh` multiplies G by (1 - exp(-T*s))/s, which may also be typed into G. `foh` is the causal
    first-order hold, which extrapolates from the last two samples: it multiplies G by
    (1 - exp(-T*s))^2 (T*s + 1)/(T*s^2). For the triangle hold, which interpolates, multiply G by
    (exp(T*s) - 2 + exp(-T*s))/(T*s^2) yourself.

    A delay may be any multiple of T. In exp(-n*T*s), a letter n, N or d is a whole number. Any
    other symbolic delay L is taken to have 0 < L <= T, unless you assume another period for it,
    such as `2T < L <= 3T`.

    A constant term of G is an impulse, and counts as a unit pulse: 1 gives 1. Not supported are an
    impulse between two samples, more zeros than poles, a delay in a denominator, and an advance
    that puts samples before k = 0.
    """
    plant = inputs.pose(t, "the $z$-transform", G, T, hold)
    pulse = pulse_transform(t, plant, t.variable_of("G"), T, hold=hold, method=method, apart=True)
    inputs.conclude(t, pulse, formula("G(z)"))
    s, z = t.variable_of("G"), Symbol("z")
    t.figure(Sampled("g", plant.value, s, T, hold, z), PoleZero("G", pulse.value, z, CAUSAL))
