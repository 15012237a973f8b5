"""A gain for one input or one output, by matching the coefficients of two polynomials."""

from __future__ import annotations

import sympy as sp
from sympy import ImmutableMatrix as Matrix
from sympy import Symbol

from symctl.design.placement.poles import Wanted
from symctl.design.structure.pairs import Pair
from symctl.exact import linear
from symctl.exact.polynomials import Polynomial
from symctl.exact.tidy import tidy
from symctl.matrices.characteristic import find_characteristic_polynomial
from symctl.matrices.determinants.continuity import lift, provisional
from symctl.matrices.inverses.choice import WHY_LIFTED
from symctl.matrices.reduction import row_reduce, show_reduction
from symctl.notation.forms import Chain, Form, Label, hold, raised
from symctl.trace.tracer import Tracer


def by_coefficients(t: Tracer, pair: Pair, wanted: Wanted, name: Form) -> Label:
    unknowns = [Symbol(t.names.numbered("l" if pair.dual else "k")) for _ in range(pair.n)]
    t.step("coefficients.loop", "Close the loop with an unknown gain.")
    loop = pair.A - pair.applied(pair.B, t.let(name, pair.turned(Matrix([unknowns]))))
    return t.let(name, pair.turned(_matched(t, loop, unknowns, wanted).T))


def _matched(t: Tracer, loop: Form, unknowns: list[Symbol], wanted: Wanted) -> Matrix:
    """The values of the unknowns, as a column."""
    closed = t.let("A_f", loop, tidy(loop.value))
    actual = find_characteristic_polynomial(t, closed, wanted.x)
    system, right = _equations(t, actual, unknowns, wanted)
    t.step("coefficients.solve", "Solve for {k}.", k=unknowns)
    with provisional(t) as withdrawn:
        reduction = row_reduce(Matrix.hstack(system, right), len(unknowns))
        if sum(entry != 0 for entry in system) == len(unknowns):
            t.say("Each equation holds just one of them.")
        else:
            t.say("The equations are linear. Reduce their augmented matrix.")
            show_reduction(t, reduction, [len(unknowns)])
    t.require(linear.determinant(system), "!=")
    lift(t, withdrawn, WHY_LIFTED)
    return reduction.reduced[:, -1]


def _equations(
    t: Tracer, actual: Polynomial, unknowns: list[Symbol], wanted: Wanted
) -> tuple[Matrix, Matrix]:
    t.step("coefficients.match", "Match the coefficients.")
    t.say("This polynomial must be {phi}.", phi=wanted.named)
    powers = range(len(unknowns) - 1, -1, -1)
    ours = Matrix([actual.coefficient(power) for power in powers])
    theirs = Matrix([wanted.polynomial.coefficient(power) for power in powers])
    rows = [
        [raised(wanted.x, power), Chain((hold(a), hold(b)), ("=",))]
        for power, a, b in zip(powers, ours, theirs, strict=True)
    ]
    t.table(["term", "equation"], rows)
    # A gain of rank one enters the determinant linearly.
    constant = ours.xreplace(dict.fromkeys(unknowns, sp.S.Zero))
    return tidy(ours.jacobian(unknowns)), tidy(theirs - constant)
