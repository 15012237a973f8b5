from __future__ import annotations

from functools import reduce
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl.display.abridging import DOTS
from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.signals import slope_and_offset
from symctl.exact.decisions.signs import sign
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.inputs.kinds.basic import Function, Scalar, rational_function
from symctl.inputs.operation import operation
from symctl.notation.big_operators import limit
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, over
from symctl.notation.forms.ordering import is_negative
from symctl.notation.formulas import formula, label
from symctl.signals.domain import domain_of_transform
from symctl.trace.relations import equal_down_to
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer
from symctl.transforms.contours.limits import Limit, claim_order
from symctl.transforms.laplace.integral import AFTER_ZERO
from symctl.transforms.z.long_division import dividend_and_divisor, in_negative_powers

_START = formula("f({start})", start=AFTER_ZERO)


def _undelayed(t: Tracer, F: Expr, x: Symbol) -> Claim | None:
    """The claim that ends in F without its factors e^(-τs), if it has any."""
    small: dict[Expr, Expr] = {}
    marks = []
    for power in F.atoms(sp.exp) if not domain_of_transform(x).discrete else ():
        line = slope_and_offset(power.exp, x)
        if line and line[0] != 0 and not line[0].has(sp.I):
            direction = sign(line[0]) or (-1 if is_negative(line[0]) else 1)
            t.require(direction * line[0], ">")
            marks.append(sp.Dummy())
            small[power] = sp.exp(line[1]) * marks[-1] ** -direction
    if not small:
        return None
    rest = tidy(F.xreplace(small)).xreplace(dict.fromkeys(marks, sp.S.Zero))
    if rest.has(sp.zoo, sp.nan):
        raise UnsupportedError("F: write it with delays e^(-Ts) only; an advance has no transform")
    with t.facts.provisional():
        body = hold(F.xreplace(small))
        return t.claim([reduce(lambda f, mark: Limit(f, mark, sp.S.Zero), marks, body), rest])


def _first_power(x: Symbol) -> int:
    """The power of 1/x whose coefficient is the initial value."""
    return 0 if domain_of_transform(x).discrete else 1


def certify(t: Tracer, answer: dict[str, Any], F: Expr) -> None:
    x = t.variable_of("F")
    undelayed, first = _undelayed(t, F, x), _first_power(x)
    rest = undelayed.sides[-1].value if undelayed else F
    t.say("The value is the coefficient of ${x}^{n}$ in the series for large {x}:", x=x, n=-first)
    name = "F({x})" if rest == F else "F0({x})"
    series = in_negative_powers([answer["value"]], x, first) + DOTS
    t.compare(label(name, rest, x=x), equal_down_to(x, -first), series)


@operation(
    "Initial value",
    inputs={"F": Function("a Laplace transform or a z-transform", variables=("s", "z"))},
    results={"value": Scalar("f(0+) for a function of s, f(0) for a function of z")},
    certificate=certify,
)
def initial_value(t: Tracer, F: Expr) -> None:
    """Find where a signal starts, from its transform, by the initial-value theorem.

    F is a ratio of polynomials, in s with any delays e^(-Ts). The condition is tested first: F(s)
    must be strictly proper, so that there is no impulse at t = 0, and F(z) must be proper.
    Otherwise there is no solution.
    """
    x = t.variable_of("F")
    given = t.given("F", "F({x})", x=x)
    wanted = formula("f(0)") if domain_of_transform(x).discrete else _START
    t.ask("Find {f} for", given, f=wanted)
    transform = label(given.name, F)
    if _first_power(x) and any(power.has(x) for power in F.atoms(sp.exp)):
        t.step(
            "initial-value.delays",
            "Drop the delayed terms.",
            "They act only later: a delay's factor vanishes faster than any power of $1/s$.",
        )
        if undelayed := _undelayed(t, F, x):
            transform = t.let("F0({x})", undelayed.sides[-1], by=undelayed, x=x)
    function = rational_function(transform.value, x)
    _test_condition(t, transform, function)
    t.step("initial-value.limit", "Take the limit.", "The theorem says")
    body = multiply([x ** _first_power(x), transform])
    t.cite("{f} = {limit}", f=wanted, limit=limit(body, x.name, sp.oo))
    t.result("value", _at_infinity(t, body, wanted, x), wanted)


def _test_condition(t: Tracer, F: Label, function: RationalFunction) -> None:
    above, below, x = function.numerator, function.denominator, function.x
    discrete, is_met = domain_of_transform(x).discrete, function.relative_degree >= _first_power(x)
    t.step("initial-value.condition", "Test the condition.")
    if above.degree < 0:
        t.say("The zero function meets it.")
        return
    if not is_met:
        t.require(above.leading, "!=")
    claim_order(t, F, x, sp.oo, below.degree - above.degree)
    t.say(
        "The numerator has degree {m} and the denominator degree {n}, so {F} is {verdict}.",
        m=above.degree,
        n=below.degree,
        F=F,
        verdict="not " * (not is_met) + ("proper" if discrete else "strictly proper"),
    )
    if is_met:
        return
    whole, rest = divmod(above, below)
    t.equal(F, add([whole, *[over(rest, below)] * (rest.degree >= 0)]))
    t.no_solution(
        "The polynomial part is an impulse at $t = 0$, or its derivatives, so $s F(s)$ grows "
        "without bound and the theorem does not apply."
        if not discrete
        else "A positive power of $z$ would be a sample before $k = 0$, so $F(z)$ grows without "
        "bound and the theorem does not apply."
    )


def _at_infinity(t: Tracer, body: Form, wanted: Form, x: Symbol) -> Expr:
    function = RationalFunction.of(body.value, x)
    above, below = dividend_and_divisor(function)
    if function.denominator.degree == 0:
        t.say("Here")
        return t.equal(body, above[0])
    t.say("Divide above and below by {power}:", power=x**function.denominator.degree)
    t.equal(body, over(in_negative_powers(above, x), in_negative_powers(below, x)))
    t.say("Every negative power of {x} tends to 0, which leaves", x=x)
    return t.let(wanted, above[0], by=t.claim([Limit(body, x, sp.oo), above[0]])).value
