"""Checking a z-transform against its sequence, apart from the way in which it was found."""

from __future__ import annotations

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.display.abridging import DOTS
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Delta, Step
from symctl.exact.derivatives import differentiate
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, raised
from symctl.notation.formulas import formula
from symctl.signals.linear_operators import operated, starting_values
from symctl.signals.writing import from_zero, with_coefficient
from symctl.trace.relations import equal_down_to
from symctl.trace.tracer import Tracer
from symctl.transforms.z.arranging import rational_parts
from symctl.transforms.z.pieces import value_at

_SAMPLES = 4


def check_recursion(t: Tracer, X: Label, x: Expr, k: Symbol, z: Symbol) -> None:
    """D(z) X(z) = N(z) is a recursion that fixes every sample, so obeying it is a proof."""
    function = RationalFunction.of(X.value, z, limited=False)
    order = function.denominator.degree
    below = [(order - n, c) for n, c in function.denominator.terms()]
    above = [(order - n, c) for n, c in function.numerator.terms()]

    def in_z(terms: list[tuple[int, Expr]]) -> Form:
        return add(with_coefficient(c, raised(z, -n)) for n, c in terms)

    if len(below) == 1:
        t.say("The coefficients of the powers of ${z}^-1$ are the samples:", z=z)
    else:
        t.say("Without fractions, the answer says")
        t.equal(multiply([in_z(below), X]), in_z(above))
        t.say(
            "With $x({k}) = 0$ before ${k} = 0$, this recursion fixes every sample, and the given "
            "sequence obeys it:",
            k=k,
        )
    left = add(with_coefficient(c, formula("x({i})", i=k - n)) for n, c in below)
    t.equal(
        Label(left, hold(_from_rest(dict(below), x, k))),
        add(with_coefficient(c, hold(Delta(k - n))) for n, c in above),
        qualifier=from_zero(k),
    )


def _from_rest(weights: dict[int, Expr], x: Expr, k: Symbol) -> Expr:
    """The sum of weights[n] x(k - n), where x is 0 before k = 0."""
    if x.has(Step, Delta):
        return sp.Add(*(c * x.xreplace({k: k - n}) * Step(k - n) for n, c in weights.items()))
    depth = max(weights)
    samples = starting_values(x, k, depth)
    early = (
        tidy(sp.Add(*(c * samples[m - n] for n, c in weights.items() if n <= m))) * Delta(k - m)
        for m in range(depth)
    )
    later = operated([weights.get(n, S.Zero) for n in range(depth + 1)], x, k)
    return sp.Add(*early, later.xreplace({k: k - depth}) * Step(k - depth))


def check_first_samples(t: Tracer, X: Label, x: Expr, k: Symbol, z: Symbol) -> None:
    """Expand the exponentials and logarithms of X at infinity, and compare the first samples."""
    parts = rational_parts(X.value, z)
    degrees = [RationalFunction.of(c, z, limited=False).relative_degree for c in parts.values()]
    first = max(0, min(degrees))
    count = first + _SAMPLES
    cut = sp.Add(*(c * _taylor(f, z, _SAMPLES - min(0, *degrees)) for f, c in parts.items()))
    samples = ((n, tidy(value_at(x, k, n))) for n in range(count))
    series = add(with_coefficient(c, raised(z, -n)) for n, c in samples if c != 0)
    t.say("Its series in ${z}^-1$ begins with the samples of the sequence:", z=z)
    t.compare(Label(X.name, hold(cut)), equal_down_to(z, 1 - count), series + DOTS)


def _taylor(f: Expr, z: Symbol, count: int) -> Expr:
    w = sp.Dummy()
    slope = f.xreplace({z: 1 / w}).replace(sp.atan, lambda x: sp.atan(tidy(x)))
    terms = []
    for n in range(count):
        terms.append(slope.xreplace({w: S.Zero}) / sp.factorial(n) / z**n)
        slope = tidy(differentiate(slope, w))
    return sp.Add(*terms)
