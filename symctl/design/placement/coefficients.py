"""A gain for one input or one output, by matching the coefficients of two polynomials."""

from __future__ import annotations

import sympy as sp
from sympy import ImmutableMatrix as Matrix
from sympy import Symbol

from symctl.design.placement.poles import Wanted
from symctl.design.structure.pairs import Pair
from symctl.display.room import Order
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.matrices.characteristic import find_characteristic_polynomial
from symctl.matrices.determinants.continuity import lift
from symctl.matrices.inverses.choice import WHY_LIFTED
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, raised
from symctl.notation.forms.calculus import where
from symctl.notation.forms.functions import call
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import formula, label
from symctl.steps.elimination.reduction import row_reduce, show_reduction
from symctl.systems.realising.krylov import adjugate_blocks
from symctl.trace.briefly import define_briefly, let_briefly
from symctl.trace.tracer import Tracer


def by_coefficients(t: Tracer, pair: Pair, wanted: Wanted, name: Form) -> Label:
    if pair.n > Order.PRINTED:
        return _without_expanding(t, pair, wanted, name)
    unknowns = [Symbol(t.names.numbered("l" if pair.dual else "k")) for _ in range(pair.n)]
    t.step("coefficients.loop", "Close the loop with an unknown gain.")
    loop = pair.A - pair.applied(pair.B, t.let(name, pair.turned(Matrix([unknowns]))))
    actual = find_characteristic_polynomial(t, t.let("A_f", loop, tidy(loop.value)), wanted.x)
    found = _matched(t, actual, unknowns, wanted)
    solves = t.claim([where(actual, dict(zip(unknowns, found, strict=True))), wanted.named])
    return t.let(name, pair.turned(found.T), by=solves)


def _without_expanding(t: Tracer, pair: Pair, wanted: Wanted, name: Form) -> Label:
    """A large determinant in n unknowns is slow to expand, but it is linear in them."""
    x = wanted.x
    t.step(
        "coefficients.loop",
        "Close the loop with an unknown gain.",
        "A gain of rank one enters the determinant linearly:",
    )
    pencil = pair.pencil(x)
    change = [name, call("adj", pencil), pair.B]
    closed = call("det", pencil + pair.applied(pair.B, name))
    linear_part = multiply(change[::-1] if pair.dual else change)
    t.cite(Chain((closed, call("det", pencil) + linear_part), ("=",)))
    V, d = _linear_equations(t, pair, find_characteristic_polynomial(t, pair.A, x), wanted)
    t.step("coefficients.solve", "Solve for {K}.", "Row reduction gives the solution of", K=name)
    t.require(linear.determinant(V.value), "!=")
    solution = linear.solve(pair.turned(V.value).T, pair.turned(d.value).T)
    assert solution is not None
    gain = label(name, pair.turned(solution.T))
    t.show(solves := t.claim([pair.applied(gain, V), d]))
    return define_briefly(t, gain, by=solves)


def _linear_equations(
    t: Tracer, pair: Pair, own: Polynomial, wanted: Wanted
) -> tuple[Label, Label]:
    """V and d, where K V = d. `own` is the characteristic polynomial of A."""
    t.step(
        "coefficients.match",
        "Match the coefficients.",
        "Call those of this polynomial $1, a_1, a_2$, … Those of {product}, from the highest power "
        "down, are $v_1 = {B}$ and $v_(i + 1) = {next} + a_i {B}$. Make them the {line}s of $V$.",
        line=pair.line,
        product=pair.applied(call("adj", pair.pencil(own.x)), pair.B),
        B=pair.B,
        next=pair.applied(pair.A, formula("v_i")),
    )
    columns = adjugate_blocks(pair.turned(pair.A.value), pair.turned(pair.B.value), own)
    V = let_briefly(t, "V", pair.turned(linear.from_columns(columns)))
    t.say("The gain must add to each $a_i$ what it lacks of {phi}, which is", phi=wanted.named)
    lack = wanted.polynomial - own
    row = Matrix([[lack.coefficient(power) for power in reversed(range(pair.n))]])
    return V, t.let("d", pair.turned(row))


def _matched(t: Tracer, actual: Polynomial, unknowns: list[Symbol], wanted: Wanted) -> Matrix:
    """The values of the unknowns, as a column."""
    system, right = _equations(t, actual, unknowns, wanted)
    t.step("coefficients.solve", "Solve for {k}.", k=unknowns)
    with t.facts.provisional() as withdrawn:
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
    for p, coefficients in ((actual, ours), (wanted.polynomial, theirs)):
        terms = zip(powers, coefficients, strict=True)
        t.claim([p, add([wanted.x**p.degree, *(hold(c) * wanted.x**n for n, c in terms)])])
    t.table(["term", "equation"], rows)
    # A gain of rank one enters the determinant linearly.
    constant = ours.xreplace(dict.fromkeys(unknowns, sp.S.Zero))
    return tidy(ours.jacobian(unknowns)), tidy(theirs - constant)
