"""Proofs that a sequence and a transform are a pair, without the table or partial fractions."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.display.abridging import DOTS
from symctl.display.room import Order, Run, is_large
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Delta, Root, Step, unfold
from symctl.exact.decisions.signs import signs
from symctl.exact.derivatives import differentiate
from symctl.exact.facts import Role
from symctl.exact.polynomials.location import Circle, side
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.notation import boxes
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, raised
from symctl.notation.forms.calculus import applied, at, derivative
from symctl.notation.forms.functions import call
from symctl.notation.formulas import formula, label
from symctl.signals.forms import (
    FirstToLast,
    LeftSide,
    LeftSideFromRest,
    SignalAt,
    first_values,
    weights_of,
)
from symctl.signals.linear_operators import first_samples
from symctl.signals.modes import complex_modes
from symctl.signals.pieces import value_at
from symctl.signals.writing import from_zero, pulses_form, scaled, with_coefficient
from symctl.trace.relations import Relation, equal_down_to
from symctl.trace.tracer import Tracer
from symctl.transforms.z.arranging import rational_parts
from symctl.transforms.z.long_division import (
    dividend_and_divisor,
    equal_so_far,
    first_index,
    in_negative_powers,
    reflected,
    show_series,
)
from symctl.transforms.z.region import Region

_FAR = 10**6  # beyond every step and pulse


def sample_names(count: int, name: str = "x", direction: int = 1) -> Form:
    """x(0), ..., x(7)"""
    names = [f"{name}({direction * n})" for n in range(count)]
    return formula(", ".join(names if count <= Run.FEW else [names[0], "...", names[-1]]))


def check_one_sided(
    t: Tracer, X: Label, z: Symbol, x: Expr | Form, k: Symbol, name: str = "x"
) -> None:
    """Agreement on the first samples, and the same recursion after them, prove it for every k."""
    function, sequence = RationalFunction.of(X.value, z), label(name + "({k})", x, k=k)
    count = 1 + max(function.denominator.degree, 1 if X.value.free_symbols - {z} else Run.SAMPLES)
    samples = first_samples(function, count)
    own = FirstToLast(tuple(first_values(sequence, k, count)))
    if is_large(count):
        t.say("The first samples are the coefficients $q({k})$ that long division gives:", k=k)
        t.equal(own, label(sample_names(count, "q"), samples))
    else:
        t.say("Long division gives")
        show_series(t, X, z, samples)
        t.say("and the formula gives the same samples:")
        t.equal(own, samples)
    t.say("It also obeys the recursion that the denominator sets for all the later ones:")
    weights = weights_of((n + 1, c) for n, c in function.denominator.terms())
    t.equal(LeftSide(sequence, k, weights, discrete=True), 0, qualifier=from_zero(k))


def check_pair(
    t: Tracer, X: Label, z: Symbol, x: Form, k: Symbol, region: Region | None, name: str = "x"
) -> None:
    """Claim that the rational X is the transform of x."""
    if region:
        _check_two_sided(t, X, z, label(name + "({k})", x, k=k), k, region)
    else:
        check_one_sided(t, X, z, x, k, name)


def _check_two_sided(t: Tracer, X: Label, z: Symbol, x: Label, k: Symbol, region: Region) -> None:
    """The sum converges in the region, and the denominator times it is the numerator."""
    function = RationalFunction.of(X.value, z)
    t.say("For every integer {k}, the sequence obeys the difference equation of {X}:", k=k, X=X)
    driven = pulses_form({-n: c for n, c in function.numerator.terms()}, k)
    t.equal(LeftSide(x, k, weights_of(function.denominator.terms()), discrete=True), add(driven))
    right, left = (_bases(x.value, k, far) for far in (_FAR, -_FAR))
    if right or left:
        t.say(
            "Of its solutions, just one has a sum that converges in the region. This one does, as "
            "the bases of its powers show:"
        )
    for bases, relation, radius, end in (
        (right, "<=", region.inner, sp.oo),
        (left, ">=", region.outer, -sp.oo),
    ):
        for base in bases:
            link = _bounded(relation) if base.free_symbols or base.has(Root) else relation
            where = formula("{k} -> {end}", k=k, end=end)
            t.compare(call("abs", base), link, radius, qualifier=where)


def _bases(x: Expr, k: Symbol, far: int) -> list[Expr]:
    there = {k: sp.Integer(far)}
    tail = x.xreplace({s: s.xreplace(there) for s in x.atoms(Step, Delta)})
    return list(complex_modes(unfold(tail), k))


def _bounded(relation: str) -> Relation:
    """|p| against a radius, for parameters and named roots, where a plain sign test may fail."""
    allowed = {-1, 0} if relation == "<=" else {0, 1}

    def holds(size: Expr, radius: Expr) -> bool:
        if radius is sp.oo:
            return relation == "<="
        point = size.args[0] if isinstance(size, sp.Abs) else size
        found = side(point, Circle(radius))
        return (signs(Circle(radius).excess(point)) if found is None else {found}) <= allowed

    return Relation(boxes.RELATIONS[relation], holds)


def check_samples(
    t: Tracer, function: RationalFunction, samples: Sequence[Expr], ascending: bool
) -> None:
    function = reflected(function) if ascending else function
    z, start, last = function.x, first_index(function), len(samples) - 1
    above, below = dividend_and_divisor(function)
    t.say(
        "As far as ${z}^{last}$, the quotient times the denominator is the numerator.",
        z=z,
        last=last if ascending else -last,
    )
    terms = [*first_samples(function, -start, start), *samples]
    quotient = label("Q({z})", in_negative_powers(terms, z, start, ascending), z=z)
    divisor = in_negative_powers(below, z, 0, ascending)
    t.compare(
        multiply([quotient if len(samples) > Order.ONE_BY_ONE else quotient.content, divisor]),
        equal_so_far(z, last, ascending),
        in_negative_powers(above, z, start, ascending) + DOTS,
    )


def check_series(t: Tracer, function: Expr, z: Symbol, g: Label, k: Symbol) -> None:
    """A differential equation in w = 1/z fixes each coefficient from those before it.

    The sequence g must be zero before k = 0.
    """
    w = t.symbol(Role.VARIABLE, "w", "v", "q")
    in_w = function.func(*(tidy(part.xreplace({z: 1 / w})) for part in function.args))
    order, linear, ratio = _differential_equation(in_w, w)
    t.say("With ${w} = {z}^-1$, the function", w=w, z=z)
    Y = t.let("Y({w})", in_w, w=w)
    t.say("obeys")
    top, bottom = (
        p * (1 / ratio.denominator.coefficient(0)) for p in (ratio.numerator, ratio.denominator)
    )
    t.equal(multiply([bottom, derivative(Y, w, order)]), scaled([hold(top)], *[Y] * linear))
    t.say(
        "The coefficients of ${w}^{k}$ in this give a recursion, which the formula obeys", w=w, k=k
    )
    left = add(
        scaled(
            [hold(c)],
            *(hold(k + order - i - n) for n in range(order)),
            applied(g, k, k + order - i),
        )
        for i, c in reversed(bottom.terms())
    )
    right = [scaled([hold(c)], applied(g, k, k - i)) for i, c in top.terms()]
    t.equal(left, add(right if linear else pulses_form(dict(top.terms()), k)))
    t.say("from the right start:")
    for n in range(order):
        t.work(SignalAt(g, k, hold(n)), at(derivative(Y, w, n), w, 0))


def _differential_equation(Y: Expr, w: Symbol) -> tuple[int, bool, RationalFunction]:
    """The order n, whether Y is a factor on the right, and the ratio r in Y^(n) = r or r Y."""
    if Y.is_Pow and Y.base.has(w):
        return 1, True, RationalFunction.of(Y.exp * Y.base.diff(w) / Y.base, w)
    if Y.diff(w).is_rational_function(w):
        return 1, False, RationalFunction.of(Y.diff(w), w)
    order = 1 if (Y.diff(w) / Y).is_rational_function(w) else 2
    return order, True, RationalFunction.of(Y.diff(w, order) / Y, w)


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
    weights = weights_of((-n, c) for n, c in below)
    t.equal(
        LeftSideFromRest(label("x({k})", x, k=k), k, weights, discrete=True),
        add(with_coefficient(c, hold(Delta(k - n))) for n, c in above),
        qualifier=from_zero(k),
    )


def check_first_samples(t: Tracer, X: Label, x: Expr, k: Symbol, z: Symbol) -> None:
    """Expand the exponentials and logarithms of X at infinity, and compare the first samples."""
    parts = rational_parts(X.value, z).values()
    lowest = min(RationalFunction.of(c, z, limited=False).relative_degree for c in parts)
    count = max(0, lowest) + Run.SAMPLES

    def begins_with(function: Expr, series: Expr) -> bool | None:
        terms = rational_parts(function, z).items()
        start = sp.Add(*(c * _taylor(f, z, count - lowest) for f, c in terms))
        return equal_down_to(z, 1 - count).holds(start, series)

    samples = ((n, tidy(value_at(x, k, n))) for n in range(count))
    series = add(with_coefficient(c, raised(z, -n)) for n, c in samples if c != 0)
    t.say("Its series in ${z}^-1$ begins with the samples of the sequence:", z=z)
    t.compare(X, Relation(boxes.RELATIONS["="], begins_with), series + DOTS)


def _taylor(f: Expr, z: Symbol, count: int) -> Expr:
    w = sp.Dummy()
    slope = f.xreplace({z: 1 / w}).replace(sp.atan, lambda x: sp.atan(tidy(x)))
    terms = []
    for n in range(count):
        terms.append(slope.xreplace({w: S.Zero}) / sp.factorial(n) / z**n)
        slope = tidy(differentiate(slope, w))
    return sp.Add(*terms)
