"""The proof of a Riccati solution: the residual is zero and the closed loop is stable."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

import sympy as sp
from sympy import Expr, Symbol
from sympy import ImmutableMatrix as Matrix

from symctl.design.riccati import formulas
from symctl.design.riccati.formulas import carried_whole, evaluated, is_heavy
from symctl.design.riccati.problem import Problem
from symctl.exact import linear
from symctl.exact.atoms import Root
from symctl.exact.location import AXIS, UNIT_CIRCLE, Boundary, side
from symctl.exact.polynomials import Polynomial
from symctl.exact.signs import signs
from symctl.exact.tidy import size, tidy
from symctl.notation.approximate import Rounded
from symctl.notation.forms import Chain, Form, Label, Letter, hold, multiply, raised
from symctl.notation.functions import call
from symctl.notation.reading import label
from symctl.trace.root_steps import minus
from symctl.trace.tracer import Tracer
from symctl.transforms.decay import decay_tests

_UNSTABLE = "The closed loop is not stable."
_SHORT = 60


def boundary_of(problem: Problem) -> Boundary:
    return UNIT_CIRCLE if problem.discrete else AXIS


def stable_region(problem: Problem) -> str:
    return "inside the unit circle" if problem.discrete else "in the left half-plane"


def loop_coefficients(problem: Problem, K: Matrix) -> Matrix:
    """Those of det(sI - A + BK) after the leading 1."""
    return carried_whole(
        lambda M: formulas.characteristic_coefficients(tidy(problem.A - problem.B * M)), K
    )


@cache
def _general_tests(degree: int, boundary: Boundary) -> tuple[list[Symbol], list[Expr]]:
    letters = [sp.Dummy() for _ in range(degree)]
    polynomial = Polynomial((sp.S.One, *letters), sp.Dummy())
    return letters, [test.value for test in decay_tests(polynomial, boundary, "")[1]]


def stability_tests(problem: Problem, coefficients: Matrix) -> list[Expr]:
    """Values that are all positive exactly when the loop with these coefficients is stable."""
    letters, tests = _general_tests(problem.states, boundary_of(problem))
    values = dict(zip(letters, coefficients, strict=True))
    return [test.xreplace(values) for test in tests]


def certify_solution(t: Tracer, problem: Problem, P: Matrix, K: Matrix | None = None) -> None:
    """Claim that P is the stabilising solution, and that K, if given, is its gain."""
    t.claim([label("P", P).T, P], fails="$P$ is not symmetric.")
    t.say("$P$ makes the residual zero.")
    t.equal(evaluated(formulas.residual, problem, P), 0, fails="The residual is not zero.")
    gain = evaluated(formulas.gain, problem, P).value
    if K is not None:
        t.claim([K, gain], fails="The gain does not belong to $P$.")
    _certify_stable(t, problem, P, gain if K is None else K, K is not None)


def certify_gain(t: Tracer, problem: Problem, K: Matrix) -> None:
    """Claim that K is optimal: its own cost matrix is the stabilising solution."""
    A, B, Q, R, S = problem.matrices
    t.claim([K.shape, B.T.shape], fails="$K$ has the wrong size.")
    loop, one = tidy(A - B * K).T, linear.identity(A.rows)
    cost = tidy(Q - S * K - K.T * S.T + K.T * R * K)
    kron = sp.kronecker_product
    operator = kron(loop, loop) - kron(one, one)
    operator = operator if problem.discrete else kron(loop, one) + kron(one, loop)
    t.claim([call("rank", tidy(operator)), A.rows**2], fails=_UNSTABLE)
    stacked = linear.solve(tidy(operator), -cost.reshape(A.rows**2, 1))
    assert stacked is not None
    t.say("The cost of this gain is $x^T P x$, where $P$ solves the loop's Lyapunov equation.")
    certify_solution(t, problem, t.let("P", stacked.reshape(*A.shape)).value, K)


def _certify_stable(t: Tracer, problem: Problem, P: Matrix, K: Matrix, has_gain: bool) -> None:
    x, coefficients = formulas.frequency(t, problem), loop_coefficients(problem, K)
    if not has_gain:
        t.say("Its gain is {K}.", K=Chain((Letter("K"), evaluated(formulas.gain, problem, P)), "="))
    loop = formulas.closed_loop(problem, K)
    name = call("det", hold(x) * label("I", linear.identity(problem.states)) - loop)
    heavy = is_heavy(coefficients)
    t.say("The closed loop has the characteristic polynomial")
    if heavy:
        letters = [Symbol(t.names.numbered("a")) for _ in coefficients]
        polynomial = Polynomial((sp.S.One, *letters), x)
        values = dict(zip(letters, coefficients, strict=True))
        t.show(t.definition(Label(name, _with(polynomial.expr, values))))
        t.say("with {values}.", values=[_roughly(hold(a), value) for a, value in values.items()])
    else:
        polynomial, values = Polynomial((sp.S.One, *coefficients), x), {}
        t.equal(name, polynomial)
    lead, tests = decay_tests(polynomial, boundary_of(problem), stable_region(problem))
    found = [test.value.xreplace(values) if heavy else tidy(test.value) for test in tests]
    if any(signs(value) != {1} for value in found) and _by_lyapunov(t, problem, P):
        return
    if not tests:
        t.say("Its coefficients are positive, so its roots lie in the left half-plane.")
        return
    t.say(_lead(problem) if problem.states > 1 and not _is_mapped(problem) else lead)
    t.say("because")
    for test, value in zip(tests, found, strict=True):
        if value.free_symbols and 1 in signs(value):
            t.require(value, ">")
        if heavy:
            shown = Label(test, hold(value))
            t.claim([shown, 0], [">"], fails=_UNSTABLE)
            t.compare(Label(_roughly(test, value), hold(value)), ">", 0)
        else:
            steps = [test] if test == hold(value) else [test, "=", value]
            t.compare(*steps, ">", 0, fails=_UNSTABLE)


def _is_mapped(problem: Problem) -> bool:
    return problem.discrete and problem.states > 2


def _lead(problem: Problem) -> str:
    if problem.discrete:
        return "Call it $P(z)$. By Jury's test its roots lie inside the unit circle"
    return "By Hurwitz's test its roots lie in the left half-plane"


def _with(expression: Expr, values: dict[Symbol, Expr]) -> Label:
    return Label(hold(expression), hold(expression.xreplace(values)))


def _roughly(name: Form, value: Expr) -> Form:
    if value.free_symbols or value.is_Rational:
        return Chain((name, hold(value)), ("=",))
    return Chain((name, Rounded(hold(value))), ("~=",))


def _by_lyapunov(t: Tracer, problem: Problem, P: Matrix) -> bool:
    """With parameters, the signs of the minors of P are often plainer than those of the tests."""
    if not P.free_symbols or not formulas.is_definite(formulas.weights(problem)):
        return False
    minors = formulas.leading_minors(P)
    if any(signs(minor) != {1} for minor in minors):
        return False
    t.say(
        "The weights are positive definite, so by the equation $x^T P x$ falls along every motion "
        "of the loop. That proves it stable, because the leading minors of $P$ are positive."
    )
    for minor in minors:
        t.compare(minor, ">", 0)
    return True


def certify_poles(t: Tracer, problem: Problem, K: Matrix, poles: Sequence[Expr]) -> None:
    """Claim that these are the eigenvalues of a loop that is already proved stable."""
    x, wrong = formulas.frequency(t, problem), "These are not the closed-loop poles."
    t.claim([len(poles), problem.states], fails=wrong)
    counts = {pole: poles.count(pole) for pole in poles}
    product = multiply(raised(minus(x, pole), count) for pole, count in counts.items())
    if K.free_symbols or not (is_heavy(K) or any(pole.has(Root) for pole in poles)):
        polynomial = Polynomial((sp.S.One, *loop_coefficients(problem, K)), x)
        claim = t.claim([polynomial, product], fails=wrong)
        if problem.states > 1 and size(product.value) < _SHORT:
            t.say("The poles are its roots.")
            t.show(claim)
        return
    # The loop's poles are the stable roots of a polynomial that is free of the large field.
    whole = formulas.hamiltonian_polynomial(problem, x).expr
    for pole, count in counts.items():
        for order in range(count):
            t.claim([whole.diff(x, order).xreplace({x: pole}), 0], fails=wrong)
        t.claim([side(pole, boundary_of(problem)) or 0, -1], fails=wrong)
