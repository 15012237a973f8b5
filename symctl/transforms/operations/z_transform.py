from __future__ import annotations

from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.inputs.kinds.basic import Function, Scalar
from symctl.inputs.operation import operation
from symctl.notation.forms.basic import hold, multiply, raised
from symctl.notation.forms.functions import call
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import label
from symctl.trace.figures import PoleZero, Waveform
from symctl.trace.sentences import sentence
from symctl.trace.tracer import Tracer
from symctl.transforms.convergence import claim_edge
from symctl.transforms.z.arranging import rational_parts
from symctl.transforms.z.checks import check_first_samples, check_recursion
from symctl.transforms.z.inputs import SignalOrSamples, as_samples, one_sided
from symctl.transforms.z.sums import DefiningSum
from symctl.transforms.z.transform import find_transform, lasting_poles, reaches_of


def certify(t: Tracer, answer: dict[str, Any], x: Expr, T: Expr | None) -> None:
    given = one_sided(t, x, t.variable_of("x"), T)
    k, z, value = given.k, given.z, as_samples(given.value, given.k)
    poles = lasting_poles(value, k)
    if "radius" in answer:
        claim_edge(t, reaches_of(poles), k, answer["radius"])
    if "X" not in answer:
        return
    X = label("X({z})", answer["X"], z=z)
    if list(rational_parts(X.value, z)) != [1]:
        t.say("The defining series, summed mode by mode, gives the same:")
        t.equal(DefiningSum(label("x({k})", value, k=k), k, z), t.written("X", answer))
        if not given.delays:
            check_first_samples(t, X, given.value, k, z)
        return
    check_recursion(t, X, given.value, k, z)
    below = RationalFunction.of(X.value, z, limited=False).denominator
    factors = [raised(hold(z) - term.pole(turn), n) for term, turn, n in poles]
    claim = t.claim([below, multiply([raised(z, below.terms()[-1][0]), *factors])])
    if poles:
        t.say("The radius is that of the outermost pole, as the denominator shows:")
        t.show(claim)


@operation(
    "z-transform",
    inputs={
        "x": SignalOrSamples(
            "a sequence in k or n, a function of t, or a list of samples", variables=("k", "t", "n")
        ),
        "T": Scalar("the sample time, for a function of t", optional=True, quantity="time"),
    },
    results={
        "X": Function("the transform", variables=("z",)),
        "radius": Scalar("the sum converges where abs(z) exceeds this"),
    },
    methods={
        "table": "split into terms, and use the table and the theorems",
        "definition": "sum the defining series",
    },
    certificate=certify,
)
def z_transform(t: Tracer, x: Expr, T: Expr | None, method: str | None) -> None:
    """Find the one-sided z-transform X(z) of a sequence, and where it converges.

    x is made of sums and products of polynomials (up to degree 30), a^k, exp, sin, cos, sinh,
    cosh, steps and pulses, and may be divided by (k + n)! or by distinct factors k + n with n
    whole. A sequence that ends may hold any function, or be a list such as [1, 2, 3]. Only k >= 0
    counts, and step(0) = 1. A sequence with a simple pole at k = 0, such as 1/k, is taken from
    k = 1 on; otherwise every sample must exist. A delay may be up to 200 samples, or a letter,
    which is then taken to be a whole number. The table method uses the difference theorems where
    x is typed as f(k) - f(k - 1) or f(k + 1) - f(k). For a running sum, convolve with 1.
    """
    variable = t.variable_of("x")
    stated = t.given("x", "x({v})", v=variable)
    t.ask(
        "Find $X(z)$ for", stated, *([t.given("T")] if T is not None and Symbol("T") != T else [])
    )
    given = one_sided(t, x, variable, T)
    k, z = given.k, given.z
    X, radius = find_transform(t, given, method)
    t.figure(Waveform("x", given.value, k), PoleZero("X", X.value, z, (radius, sp.oo)))
    t.result("X", X, "X({z})", qualifier=Chain((call("abs", z), hold(radius)), (">",)), z=z)
    if given.delays:
        noun = "is a whole number" if len(given.delays) == 1 else "are whole numbers"
        t.result("radius", radius, sentence("Here {n} {noun}.", n=given.delays, noun=noun))
    elif given.late:
        t.result("radius", radius, sentence("The sequence is taken from ${k} = 1$ on.", k=k))
    else:
        t.keep("radius", radius)
