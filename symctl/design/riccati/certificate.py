"""The proof of a Riccati solution: the residual is zero and the closed loop is stable."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache

import sympy as sp
from sympy import Expr, Symbol
from sympy import ImmutableMatrix as Matrix

from symctl.design.riccati import formulas
from symctl.design.riccati.formulas import carried_whole, evaluated, is_heavy
from symctl.design.riccati.problem import Problem
from symctl.display.decimals import Rounded
from symctl.display.room import Room
from symctl.errors import UnsupportedError
from symctl.exact import linear
from symctl.exact.arithmetic.splitting import are_the_roots
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Named, Root, unfold
from symctl.exact.conditions import imply
from symctl.exact.decisions.signs import signs
from symctl.exact.polynomials.location import UNIT_CIRCLE, side
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation.forms.basic import Form, hold, multiply, raised
from symctl.notation.forms.calculus import at, where
from symctl.notation.forms.functions import call
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import eye, label, supplied
from symctl.signals.domain import CONTINUOUS, Domain
from symctl.steps.roots import minus
from symctl.steps.stability.poles import decay_tests
from symctl.trace.relations import EQUAL, ROUNDS_TO, Relation
from symctl.trace.sentences import sentence
from symctl.trace.tracer import Tracer

_UNSTABLE = "The closed loop is not stable."


def loop_coefficients(problem: Problem, K: Matrix) -> Matrix:
    """Those of det(sI - A + BK) after the leading 1."""

    def coefficients(gain: Matrix) -> Matrix:
        loop = problem.A - linear.raw_product(problem.B, gain)
        return formulas.characteristic_coefficients(tidy(loop))

    return carried_whole(coefficients, K)


@cache
def _general_tests(degree: int, domain: Domain) -> tuple[list[Symbol], list[Expr]]:
    letters = [sp.Dummy() for _ in range(degree)]
    polynomial = Polynomial((sp.S.One, *letters), sp.Dummy())
    return letters, [test.value for test in decay_tests(polynomial, domain)[1]]


def stability_tests(problem: Problem, coefficients: Iterable[Expr]) -> list[Expr]:
    """Values that are all positive exactly when the loop with these coefficients is stable."""
    letters, tests = _general_tests(problem.states, problem.domain)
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
    else:
        t.say("Its gain is $K = {K}$.", K=formulas.gain(problem, label("P", P)))
    _certify_stable(t, problem, P, gain if K is None else K)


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


def _certify_stable(t: Tracer, problem: Problem, P: Matrix, K: Matrix) -> None:
    coefficients = loop_coefficients(problem, K)
    if coefficients.free_symbols and any(
        signs(value) != {1} for value in stability_tests(problem, coefficients)
    ):
        if _by_lyapunov(t, problem, P):
            return
    polynomial, values = _state_polynomial(t, problem, K, coefficients)
    domain = problem.domain
    if problem.discrete and problem.states > 2:
        (polynomial, values), domain = _mapped(t, polynomial, values), CONTINUOUS
    lead, tests = decay_tests(polynomial, domain, "phi")
    if not problem.discrete and problem.states < 3 and not coefficients.free_symbols:
        for coefficient in coefficients:
            t.claim([coefficient, 0], [">"], fails=_UNSTABLE)
        t.say("Its coefficients are positive, so it is stable.")
        return
    if not tests:
        t.say("Its coefficients are positive, so it is stable.")
        return
    if problem.discrete and problem.states == 2:
        t.say("Call it $phi({x})$. By Jury's test it is stable, because", x=polynomial.x)
    elif problem.discrete and problem.states == 1:
        t.say(lead + sentence("because"))
    else:
        t.say("By Hurwitz's test it is stable, because")
    for test in tests:
        _claim_positive(t, test, values)


def _state_polynomial(
    t: Tracer, problem: Problem, K: Matrix, coefficients: Matrix
) -> tuple[Polynomial, dict[Symbol, Expr]]:
    """Show det(sI - A + BK). Long coefficients get letters, whose values are returned too."""
    x = formulas.frequency(t, problem)
    name = call("det", hold(x) * eye(problem.states) - formulas.closed_loop(problem, K))
    t.say("The closed loop has the characteristic polynomial")
    if not is_heavy(coefficients) and Room.PHRASE.holds_each(coefficients):
        polynomial = Polynomial((sp.S.One, *coefficients), x)
        t.equal(name, polynomial)
        return polynomial, {}
    values = {Symbol(t.names.numbered("c")): c for c in coefficients}
    polynomial = Polynomial((sp.S.One, *values), x)
    t.show(t.definition(supplied(name, where(polynomial, values))))
    if coefficients.free_symbols:
        for letter, value in values.items():
            t.let(hold(letter), value)
    else:
        sides = ((hold(a), *_roughly(c)) for a, c in values.items())
        near = [Chain((a, c), ("=" if link is EQUAL else "~=",)) for a, link, c in sides]
        t.say("with {values}.", values=near)
    return polynomial, values


def _mapped(
    t: Tracer, polynomial: Polynomial, values: dict[Symbol, Expr]
) -> tuple[Polynomial, dict[Symbol, Expr]]:
    """The polynomial whose roots lie to the left exactly when these lie inside the circle."""
    x, degree = polynomial.x, polynomial.degree
    straight = UNIT_CIRCLE.straightened(polynomial)
    t.claim([straight.degree, degree], fails=_UNSTABLE)
    t.say(
        "Putting $(1 + {x})/(1 - {x})$ for {x} maps the unit disc to the left half-plane, and "
        "gives the numerator",
        x=x,
    )
    numerator = at(polynomial, x, (1 + x) / (1 - x)) * (1 - x) ** degree
    if not values:
        t.let("psi({x})", straight, by=t.claim([numerator, straight]), x=x)
        return straight, {}
    lettered = {Symbol(t.names.numbered("d")): c for c in straight.coefficients}
    mapped = Polynomial(tuple(lettered), x)
    found = {letter: c.xreplace(values) for letter, c in lettered.items()}
    psi = where(mapped, lettered)
    mapping = t.claim([numerator, psi])
    t.let("psi({x})", psi, by=mapping, x=x)
    for letter, coefficient in lettered.items():
        t.let(hold(letter), where(coefficient, values), by=mapping)
    return mapped, found


def require_positive_value(t: Tracer, value: Expr) -> None:
    """If the parameters decide its sign, go on under the condition that it is positive."""
    if value.free_symbols and 1 in signs(value):
        t.require(value, ">")
        imply(unfold(value))
        if signs(value) != {1}:
            raise UnsupportedError(
                "the loop cannot be proved stable for these parameters; try the other method, "
                "assume more about them, or give them values with let"
            )


def _claim_positive(t: Tracer, test: Form, values: dict[Symbol, Expr]) -> None:
    value = test.value.xreplace(values) if values else tidy(test.value)
    require_positive_value(t, value)
    if values and value.free_symbols:
        short = test not in map(hold, values) and Room.LINE.holds(value)
        t.compare(where(test, values), *["=", value] * short, ">", 0, fails=_UNSTABLE)
    elif values:
        t.compare(where(test, values), *_roughly(value), ">", 0, fails=_UNSTABLE)
    else:
        steps = [test] if test == hold(value) else [test, "=", value]
        t.compare(*steps, ">", 0, fails=_UNSTABLE)


def _roughly(value: Expr) -> tuple[Relation, Form]:
    """A long constant is given in decimals."""
    if value.free_symbols or value.is_Rational:
        return EQUAL, hold(value)
    return ROUNDS_TO, Rounded(hold(Named("a", value)))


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
    coefficients = (sp.S.One, *loop_coefficients(problem, K))
    named = any(pole.has(Root) for pole in poles)
    if problem.is_rational and (named or is_heavy(K)):
        t.claim([coefficients, tuple(poles)], [Relation(EQUAL.symbol, are_the_roots)], fails=wrong)
    elif is_heavy(K) and problem.states > 1 and not K.free_symbols:
        _certify_stable_roots(t, problem, counts, wrong)
    elif is_heavy(K) and problem.states == 2 and not named:
        centre, spread = (poles[0] + poles[1]) / 2, (poles[0] - poles[1]) / 2
        t.claim([coefficients[1:], (-2 * centre, centre**2 - spread**2)], fails=wrong)
    else:
        claim = t.claim([Polynomial(coefficients, x), product], fails=wrong)
        if problem.states > 1 and not is_heavy(K) and Room.LINE.holds(product.value):
            t.say("Its roots are the poles.")
            t.show(claim)


def _certify_stable_roots(t: Tracer, problem: Problem, counts: dict[Expr, int], wrong: str) -> None:
    """The poles are the stable roots of the Hamiltonian's polynomial, whose field is smaller."""
    whole = formulas.hamiltonian_polynomial(problem, formulas.frequency(t, problem))
    for pole, count in counts.items():
        for order in range(count):
            t.claim([whole.expr.diff(whole.x, order).xreplace({whole.x: pole}), 0], fails=wrong)
        t.claim([side(pole, problem.boundary) or 0, -1], fails=wrong)
