from __future__ import annotations

from typing import Any

import sympy as sp
from sympy import Expr, ImmutableMatrix

from symctl.exact import linear
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.inputs.kinds.basic import Function, Scalar
from symctl.inputs.operation import operation
from symctl.notation.forms.basic import hold, multiply, over
from symctl.notation.forms.calculus import applied
from symctl.notation.formulas import formula, label
from symctl.signals.domain import DISCRETE
from symctl.steps.fractions.terms import product_form
from symctl.steps.stability.poles import unstable_pole
from symctl.trace.figures import PoleZero
from symctl.trace.tracer import Tracer
from symctl.transforms.contours.enclosed import sum_of_residues
from symctl.transforms.contours.limits import AtInfinity, require_one_sided
from symctl.transforms.z.theorems import THEOREMS


def certify(t: Tracer, answer: dict[str, Any], X: Expr) -> None:
    """Split X(z)X(1/z) into a series in 1/z and its mirror image, by equating coefficients."""
    z = t.variable_of("X")
    function = RationalFunction.of(X, z)
    n = function.denominator.degree
    a, b = function.denominator.coefficient, function.numerator.coefficient
    rows = [[a(i + lag) + a(i - lag) for i in range(n + 1)] for lag in range(n + 1)]
    right = [sp.Add(*(b(i) * b(i + lag) for i in range(n + 1))) for lag in range(n + 1)]
    y = linear.solve(ImmutableMatrix(rows), ImmutableMatrix(right))
    assert y is not None  # no two poles inside the unit circle are reciprocal
    top = Polynomial.from_coefficients(list(y)[::-1], z)
    t.say("The sum is the constant term of $X({z}) X({z}^-1)$ on the unit circle. With", z=z)
    named, Y = label("X({z})", X, z=z), label("Y({z})", over(top, function.denominator), z=z)
    inverse = hold(z) ** -1
    split = t.claim([named * applied(named, z, inverse), Y + applied(Y, z, inverse)])
    t.show(t.definition(Y, by=split))
    t.say("that product is a series in ${z}^-1$ plus its mirror image:", z=z)
    t.show(split)
    t.say("Each has the constant term $Y(oo)$:")
    t.equal(multiply([2, AtInfinity(Y, z, hold(sp.oo))]), answer["sum"])


@operation(
    "Parseval's theorem",
    inputs={"X": Function("the z-transform of x(k)", variables=("z",), rational=True)},
    results={"sum": Scalar("the sum of x(k)^2 over all k from 0 on")},
    certificate=certify,
)
def parseval(t: Tracer, X: Expr) -> None:
    """Find the sum of x(k)^2 from X(z), by Parseval's theorem and residues.

    X is a one-sided transform and a ratio of polynomials. The sum converges only if every pole lies
    inside the unit circle; otherwise there is no solution. Where that depends on parameters, the
    answer states the conditions on them. A complex x(k) is squared as it is, not in magnitude.
    """
    z = t.variable_of("X")
    given = t.given("X", "X({z})", z=z)
    t.ask("Find the sum $S$ of $x(k)^2$ over all $k >= 0$ for", given)
    transform, function = label(given.name, X), RationalFunction.of(X, z)
    t.figure(PoleZero("X", X, z))
    pieces = function.denominator.factor()
    t.step(
        "parseval.condition",
        "Test the condition.",
        "The sum converges only if every pole of {X} lies inside the unit circle.",
        X=transform,
    )
    t.equal(transform, over(function.numerator, product_form(pieces)))
    require_one_sided(t, function)
    t.say("" if pieces else "It has no poles.")
    if why := unstable_pole(t, function.numerator.expr, pieces, DISCRETE):
        t.no_solution("The samples do not die away, so the sum diverges: {why}.", why=why)
    t.step("parseval.integrand", "Set up the integral.", "Parseval's theorem says")
    t.cite(THEOREMS["parseval"].statement())
    t.say("around the unit circle. So $S$ is the sum of the residues, inside it, of")
    mirror = applied(transform, z, hold(z) ** -1)
    integrand = over(transform * mirror, z)
    away = [(p, n) for p, n in pieces if p.coefficient(0) != 0]
    outside = [(Polynomial(p.coefficients[::-1], z), n) for p, n in away]
    near = RationalFunction.of(integrand.value * product_form(outside).value, z, limited=False)
    inside = near.denominator.factor()
    t.equal(integrand, over(near.numerator, product_form([*inside, *outside])))
    t.say(
        "The poles of {mirror} are the reciprocals, and lie outside." if away else "", mirror=mirror
    )
    total = sum_of_residues(t, "parseval", formula("S"), near.numerator, inside, outside)
    t.result("sum", total, "S")
