from __future__ import annotations

from math import factorial
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.signals import collect_modes, modes
from symctl.exact.decisions.signs import signs
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.facts import assuming
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.exact.polynomials.roots import factorise
from symctl.inputs.kinds.basic import Function, Scalar, rational_function
from symctl.inputs.operation import operation
from symctl.notation.big_operators import limit
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, over
from symctl.notation.forms.calculus import at, derivative
from symctl.notation.formulas import formula, label
from symctl.signals.domain import domain_of_transform
from symctl.signals.writing import scaled
from symctl.steps.fractions.covering import over_factorial
from symctl.steps.fractions.terms import Pieces, product_form
from symctl.steps.stability.check import check_decay
from symctl.steps.stability.poles import unstable_pole
from symctl.trace.figures import PoleZero
from symctl.trace.sentences import sentence
from symctl.trace.tracer import Tracer
from symctl.transforms.contours.limits import require_one_sided

Parts = list[tuple[Expr, RationalFunction]]  # each delay, and the ratio that it multiplies


def _parts(t: Tracer, F: Expr, x: Symbol) -> Parts:
    if domain_of_transform(x).discrete:
        return [(sp.S.Zero, rational_function(F, x))]
    parts = []
    for rate, ratio in collect_modes(modes(F, x), proves_zero):
        if rate.has(sp.I) or signs(rate) == {1}:
            raise UnsupportedError("F: an exponential in s must be a delay e^(-Ts), with T >= 0")
        t.require(-rate, ">=")
        if any(power.has(x) for power in ratio.atoms(sp.exp)):
            raise UnsupportedError("F: it must be a sum of ratios of polynomials times e^(-Ts)")
        parts.append((-rate, rational_function(ratio, x)))
    return sorted(parts, key=lambda part: (part[0] != 0, sp.default_sort_key(part[0])))


def certify(t: Tracer, answer: dict[str, Any], F: Expr) -> None:
    """The constant term of the signal is a residue, and the other poles decay."""
    x = t.variable_of("F")
    point = domain_of_transform(x).rest
    shares, parts = [], _parts(t, F, x)
    for delay, ratio in parts:
        if ratio.numerator.degree >= 0:
            low, series = ratio.series_at(point, max(ratio.denominator.degree, 1))
            shares += [series[-low - 1 - n] * (-delay) ** n / factorial(n) for n in range(-low)]
    t.say(
        "The lasting constant in the signal is the coefficient of {term} in the Laurent series of "
        "$F({x})$ about {point}:",
        term=over(1, x - point),
        x=x,
        point=point,
    )
    t.equal(label("c_(-1)", add(shares)), answer["value"])
    top, pieces = _one_fraction(parts, x, point)
    poles = _without_cancelled(t, label("N({x})", top, x=x), pieces, x) if parts[1:] else pieces
    check_decay(t, poles, domain_of_transform(x))


@operation(
    "Final value",
    inputs={"F": Function("a Laplace transform or a z-transform", variables=("s", "z"))},
    results={"value": Scalar("the limit of the signal")},
    certificate=certify,
)
def final_value(t: Tracer, F: Expr) -> None:
    """Find where a signal settles, from its transform, by the final-value theorem.

    F is a ratio of polynomials, or in s a sum of such ratios times delays e^(-Ts). The condition is
    tested first: every pole of sF(s) must lie left of the imaginary axis, and every pole of
    (z - 1)F(z) inside the unit circle. Otherwise there is no solution. Where that depends on
    parameters, the answer states the conditions on them.
    """
    x = t.variable_of("F")
    domain, given = domain_of_transform(x), t.given("F", "F({x})", x=x)
    wanted, point = formula("f(oo)"), domain.rest
    t.ask("Find {f} for", given, f=wanted)
    t.figure(PoleZero("F", F, x))
    body = multiply([x - point, label(given.name, F)])
    parts = _parts(t, F, x)
    t.step(
        "final-value.condition",
        "Test the condition.",
        "The signal has a limit only if every pole of {body} lies {where}.",
        body=body,
        where=domain.place(),
    )
    if domain.discrete:
        require_one_sided(t, parts[0][1], sentence("$F(z)$"))
    top, pieces = _one_fraction(parts, x, point)
    t.equal(body, over(top, product_form(pieces)))
    poles = _without_cancelled(t, label("N({x})", top, x=x), pieces, x) if parts[1:] else pieces
    t.say("" if poles else "It has no poles.")
    if why := unstable_pole(t, top.value, poles, domain):
        t.no_solution("The signal has no limit, and the theorem does not apply: {why}.", why=why)
    t.step("final-value.limit", "Take the limit.", "The condition holds, so")
    t.cite("{f} = {limit}", f=wanted, limit=limit(body, x.name, point))
    t.result("value", _limit(t, wanted, top, pieces, x, point), wanted)


def _one_fraction(parts: Parts, x: Symbol, point: Expr) -> tuple[Form, Pieces]:
    """(x - point)F as a numerator, which holds the delays, and the factors of its denominator."""
    ratios = [(delay, RationalFunction.of((x - point) * f.expr, x)) for delay, f in parts]
    below = Polynomial((sp.S.One,), x)
    for _, ratio in ratios:
        below = below * (ratio.denominator // below.gcd(ratio.denominator))
    tops = [(delay, f.numerator * (below // f.denominator)) for delay, f in ratios]
    top = add(scaled([hold(p)], hold(sp.exp(-d * x))) if d else p for d, p in tops if p.degree >= 0)
    return top, below.factor()


def _without_cancelled(t: Tracer, N: Label, pieces: Pieces, x: Symbol) -> Pieces:
    """Delayed terms can cancel one another's poles, as in (1 - e^(-s))/s."""
    left = []
    for p, count in pieces:
        with assuming(t.facts.copy()):
            roots = [root for factor in factorise(p) for root in factor.roots]
        slopes = [[at(derivative(N, x, n), x, root) for root in roots] for n in range(count)]
        zeros = next(
            (n for n, row in enumerate(slopes) if not all(proves_zero(v.value) for v in row)), count
        )
        if zeros:
            t.say(
                "The numerator {N} cancels {factor}, since", N=N, factor=product_form([(p, zeros)])
            )
            for value in (value for row in slopes[:zeros] for value in row):
                t.equal(value, 0)
        left += [(p, count - zeros)] * (zeros < count)
    return left


def _limit(t: Tracer, wanted: Form, top: Form, pieces: Pieces, x: Symbol, point: Expr) -> Expr:
    order = sum(count for p, count in pieces if p(point) == 0)
    rest = product_form([piece for piece in pieces if piece[0](point) != 0])
    if order:
        t.say("Both the numerator and the denominator vanish there, so by l'Hôpital's rule")
        above = over_factorial(order, at(derivative(top, x, order), x, point))
        work = over(above, at(rest, x, point) if rest.value.has(x) else rest)
    else:
        t.say("Put in ${x} = {point}$:", x=x, point=point)
        work = over(top, rest)
        if not work.value.has(x):
            return t.let(wanted, work).value
        work = at(work, x, point)
    return t.let(wanted, work, tidy(work.value)).value
