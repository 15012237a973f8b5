from __future__ import annotations

from typing import Any

import sympy as sp
from sympy import Expr, ImmutableMatrix

from symctl.exact import linear
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.inputs.kinds.basic import Function, Scalar
from symctl.inputs.operation import operation
from symctl.notation.forms.basic import add, multiply, over
from symctl.notation.formulas import formula, label
from symctl.signals.domain import DISCRETE
from symctl.steps.fractions.terms import product_form
from symctl.steps.stability.poles import unstable_pole
from symctl.trace.figures import PoleZero
from symctl.trace.tracer import Tracer
from symctl.transforms.contours.enclosed import add_residues, enclosed_residues
from symctl.transforms.z.long_division import first_index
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
    Y = t.let("Y({z})", over(top, function.denominator), z=z)
    t.say("that product is a series in ${z}^-1$ plus its mirror image:", z=z)
    flip = {z: 1 / z}
    t.equal(
        label("X({z})", X, z=z) * label("X({z}^-1)", X.xreplace(flip), z=z),
        add([Y, label("Y({z}^-1)", Y.value.xreplace(flip), z=z)]),
    )
    t.say("Each has the constant term $Y(oo)$:")
    t.equal(multiply([2, label("Y(oo)", top.coefficient(n))]), answer["sum"])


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
    if first_index(function) < 0:
        t.no_solution("It is improper, so it is the transform of no sequence from $k = 0$ on.")
    t.say("" if pieces else "It has no poles.")
    if why := unstable_pole(t, function.numerator.expr, pieces, DISCRETE):
        t.no_solution("The samples do not die away, so the sum diverges: {why}.", why=why)
    t.step("parseval.integrand", "Set up the integral.", "Parseval's theorem says")
    t.cite(THEOREMS["parseval"].statement())
    t.say("around the unit circle. So $S$ is the sum of the residues, inside it, of")
    mirror = label("X({z}^-1)", X.xreplace({z: 1 / z}), z=z)
    integrand = over(transform * mirror, z)
    away = [(p, n) for p, n in pieces if p.coefficient(0) != 0]
    outside = [(Polynomial(p.coefficients[::-1], z), n) for p, n in away]
    near = RationalFunction.of(integrand.value * product_form(outside).value, z, limited=False)
    inside = near.denominator.factor()
    t.equal(integrand, over(near.numerator, product_form([*inside, *outside])))
    t.say(
        "The poles of {mirror} are the reciprocals, and lie outside." if away else "", mirror=mirror
    )
    t.step("parseval.residues", "Find the residues inside the circle.")
    found = enclosed_residues(t, near.numerator, inside, outside)
    t.say("" if found else "There are none.")
    t.step("parseval.sum", "Add the residues.")
    t.result("sum", add_residues(t, formula("S"), found), "S")
