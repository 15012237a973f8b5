"""Proofs that a sequence has a given z-transform. None of them expands in partial fractions."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy import Expr, Symbol

from symctl.display.abridging import DOTS, abridged
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Delta, Root, Step, unfold
from symctl.exact.decisions.signals import collect_modes, modes, sample
from symctl.exact.decisions.signs import signs
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.facts import Role
from symctl.exact.polynomials.location import Circle, side
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.notation import boxes
from symctl.notation.forms.basic import Form, Label, add, hold, multiply
from symctl.notation.forms.calculus import at, derivative
from symctl.notation.forms.functions import call
from symctl.notation.formulas import formula, label
from symctl.signals.linear_operators import operated, starting_values
from symctl.signals.writing import from_zero, pulses_form, scaled
from symctl.trace.relations import Relation
from symctl.trace.tracer import Tracer
from symctl.transforms.z.long_division import (
    dividend_and_divisor,
    equal_so_far,
    first_index,
    first_samples,
    in_negative_powers,
    reflected,
    show_series,
)
from symctl.transforms.z.region import Region

_MOST_LISTED = 12
_FAR = 10**6  # beyond every step and pulse


def sample_names(count: int, name: str = "x", direction: int = 1) -> Form:
    """x(0), ..., x(7)"""
    names = [f"{name}({direction * n})" for n in range(count)]
    return formula(", ".join(names if count < 4 else [names[0], "...", names[-1]]))


def _shifted(name: str, x: Expr, k: Symbol, n: int) -> Label:
    return label(name + "({i})", x.xreplace({k: k + n}), i=k + n)


def _applied(p: Polynomial, name: str, x: Expr, k: Symbol, lead: int = 0) -> Form:
    """The polynomial as an operator: z advances the sequence by one."""
    terms = (scaled([hold(c)], formula(name + "({i})", i=k + n + lead)) for n, c in p.terms())
    value = operated((*p.coefficients, *[sp.S.Zero] * lead), x, k)
    return Label(abridged(add(terms)), hold(value))


def check_one_sided(t: Tracer, X: Label, z: Symbol, x: Expr, k: Symbol, name: str = "x") -> None:
    """Agreement on the first samples, and the same recursion after them, prove it for every k."""
    function = RationalFunction.of(X.value, z)
    count = max(function.denominator.degree + 1, 2 if X.value.free_symbols - {z} else 5)
    samples = first_samples(function, count)
    own = starting_values(x, k, count)
    if count > _MOST_LISTED:
        t.say("The first samples are the coefficients $q({k})$ that long division gives:", k=k)
        t.equal(label(sample_names(count, name), own), label(sample_names(count, "q"), samples))
    else:
        t.say("Long division gives")
        show_series(t, X, z, samples)
        t.say("and the formula gives the same samples:")
        t.equal(label(sample_names(count, name), own), samples)
    t.say("It also obeys the recursion that the denominator sets for all the later ones:")
    t.equal(_applied(function.denominator, name, x, k, lead=1), 0, qualifier=from_zero(k))


def check_two_sided(
    t: Tracer, X: Label, z: Symbol, x: Expr, k: Symbol, region: Region, name: str = "x"
) -> None:
    """The sum converges in the region, and the denominator times it is the numerator."""
    function = RationalFunction.of(X.value, z)
    t.say("For every integer {k}, the sequence obeys the difference equation of {X}:", k=k, X=X)
    driven = pulses_form({-n: c for n, c in function.numerator.terms()}, k)
    t.equal(_applied(function.denominator, name, x, k), add(driven))
    right, left = (_bases(x, k, far) for far in (_FAR, -_FAR))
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
    tail = unfold(x.xreplace({s: s.xreplace(there) for s in x.atoms(Step, Delta)}))
    return [tidy(b) for b, c in collect_modes(modes(tail, k), proves_zero) if not proves_zero(c)]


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
        multiply([quotient if len(samples) > 8 else quotient.content, divisor]),
        equal_so_far(z, last, ascending),
        in_negative_powers(above, z, start, ascending) + DOTS,
    )


def check_series(t: Tracer, function: Expr, z: Symbol, g: Expr, k: Symbol, name: str) -> None:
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
            _shifted(name, g, k, order - i),
        )
        for i, c in reversed(bottom.terms())
    )
    right = [scaled([hold(c)], _shifted(name, g, k, -i)) for i, c in top.terms()]
    t.equal(left, add(right if linear else pulses_form(dict(top.terms()), k)))
    t.say("from the right start:")
    for n in range(order):
        start = label(name + "({n})", sample(g, k, n), n=n)
        t.work(start, at(derivative(Y, w, n), w, 0))


def _differential_equation(Y: Expr, w: Symbol) -> tuple[int, bool, RationalFunction]:
    """The order n, whether Y is a factor on the right, and the ratio r in Y^(n) = r or r Y."""
    if Y.is_Pow and Y.base.has(w):
        return 1, True, RationalFunction.of(Y.exp * Y.base.diff(w) / Y.base, w)
    if Y.diff(w).is_rational_function(w):
        return 1, False, RationalFunction.of(Y.diff(w), w)
    order = 1 if (Y.diff(w) / Y).is_rational_function(w) else 2
    return order, True, RationalFunction.of(Y.diff(w, order) / Y, w)
