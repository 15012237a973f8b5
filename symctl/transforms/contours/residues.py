"""The residue at one point: by a limit, from partial fractions, or from the Laurent series."""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.display.abridging import DOTS, abridged
from symctl.display.room import Room
from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.atoms import Root, unfold
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.derivatives import differentiate
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.taylor import terms_about
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, over, raised
from symctl.notation.forms.calculus import at, derivative
from symctl.notation.formulas import label
from symctl.steps.fractions.covering import Cancelled, in_lowest_terms, over_factorial
from symctl.steps.fractions.expansion import expand
from symctl.steps.fractions.named_roots import reduction, show
from symctl.steps.fractions.terms import Expansion
from symctl.steps.roots import minus
from symctl.trace.tracer import Tracer
from symctl.transforms.contours.laurent_steps import expand_about, in_x
from symctl.transforms.contours.limits import Limit, equal_up_to
from symctl.transforms.contours.poles import (
    Point,
    claimed_point,
    long_ratio,
    lowest_terms,
    show_roots,
)
from symctl.transforms.contours.ratios import apart_from_polynomial, ratio
from symctl.transforms.contours.residue_checks import res
from symctl.transforms.contours.series import far
from symctl.transforms.contours.singularities import singular_places


def _parts(F: Expr, x: Symbol) -> tuple[Expr, Expr]:
    """Numerator and denominator as they were typed, unless a rational function cancels."""
    top, bottom = ratio(F, x)
    function = lowest_terms(F, x)
    if function and (F.is_Add or function.denominator.degree < Polynomial.of(bottom, x).degree):
        return function.numerator.expr, function.denominator.expr
    return top, bottom


def _covered(bottom: Expr, x: Symbol, place: Expr) -> tuple[Expr, int]:
    """The denominator without the powers of x - place in its polynomial factors, and how many."""
    rest, depth = S.One, 0
    for part in sp.Mul.make_args(bottom):
        base, power = part.as_base_exp() if part.is_Pow and part.exp.is_Integer else (part, 1)
        if base.has(x) and base.is_polynomial(x) and proves_zero(base.xreplace({x: place})):
            polynomial = Polynomial.of(base, x)
            while proves_zero(polynomial(place)):
                polynomial, depth = polynomial // (x - place), depth + int(power)
            base = polynomial.expr
        rest *= base**power
    return rest, depth


def _vanishes(f: Expr, x: Symbol, place: Expr) -> bool:
    return proves_zero(f.xreplace({x: place}))


def _conclude(t: Tracer, F: Label, x: Symbol, place: Expr, *sides: Form) -> Expr:
    value = tidy(unfold(sides[-1].value))
    if isinstance(place, Root) and not place.free_symbols:
        show(t, reduction(t, unfold(sides[-1].value), value, place))
    return t.equal(res(F, x, place), *sides, value, decimals=value.has(Root))


def by_limit(t: Tracer, F: Label, x: Symbol, point: Point) -> Expr:
    place = point.place
    top, bottom = _parts(F.value, x)
    rest, depth = _covered(bottom, x, place)
    hidden, slope = _vanishes(rest, x, place), differentiate(bottom, x)
    if (hidden or isinstance(place, Root)) and not _vanishes(slope, x, place):
        t.say("The denominator has a simple zero, so divide the numerator by its derivative.")
        quotient = at(over(top, derivative(bottom, x)), x, place)
        return _conclude(t, F, x, place, quotient, at(over(top, slope), x, place))
    if hidden:
        t.say("The limit has the form 0/0, with no factor to cancel, so series are needed.")
        return by_series(t, F, x, point)
    factor = raised(minus(x, place), depth)
    if depth != -(point.low or 0):
        t.say(
            "The numerator vanishes too, but the formula holds for any order that is not too low."
        )
    if depth == 1:
        t.say("Multiply by {factor}, cancel, and take the limit.", factor=factor)
        limit = Limit(multiply([factor, F]), x, place)
        return _conclude(t, F, x, place, limit, at(over(top, rest), x, place))
    times = {2: "once", 3: "twice"}.get(depth, f"{depth - 1} times")
    t.say("Multiply by {factor}, cancel, and differentiate {times}.", factor=factor, times=times)
    cover = t.let("phi({x})", multiply([factor, F]), over(top, rest), x=x)
    steps = [derivative(cover, x, depth - 1)]
    if Room.LINE.holds(found := _readable(steps[0].value, x)):
        steps.append(hold(found))
    return _conclude(t, F, x, place, *(over_factorial(depth - 1, at(s, x, place)) for s in steps))


def _readable(value: Expr, x: Symbol) -> Expr:
    """The shorter of two forms. Tidying takes x as real, which could change a branch."""
    if value.has(sp.log) or any(not p.exp.is_Integer and p.has(x) for p in value.atoms(sp.Pow)):
        return value
    return min(value, tidy(value), key=size)


def by_series(t: Tracer, F: Label, x: Symbol, point: Point) -> Expr:
    place = point.place
    with t.substeps():
        terms = expand_about(t, F, x, place, 0)
    t.say("The residue is the coefficient of {term}.", term=over(1, minus(x, place)))
    t.compare(F, equal_up_to(x, 0, place), in_x(terms, x, place, False) + DOTS)
    return t.equal(res(F, x, place), terms.get(-1, S.Zero))


def split_rational(t: Tracer, F: Label, x: Symbol) -> tuple[Expr, Expansion]:
    """Write F as a factor times a rational function, and expand that into partial fractions."""
    if F.value.is_rational_function(x):
        return S.One, expand(t, F, x, real=False, real_pairs=False)
    (above, factor), (below, divisor) = (apart_from_polynomial(p, x) for p in ratio(F.value, x))
    t.step("residue.split", "Take out the rational part.", "Only that can be expanded.")
    h = t.let("h({x})", over(factor, divisor), x=x)
    R = t.let("R({x})", F / h, over(above, below), x=x)
    return h.value, expand(t, R, x, real=False, real_pairs=False)


def by_fractions(
    t: Tracer, F: Label, x: Symbol, point: Point, factor: Expr, expansion: Expansion
) -> Expr:
    place = point.place
    if _vanishes(ratio(factor, x)[1], x, place):
        t.say("The denominator of $h({x})$ is zero here, so series are needed.", x=x)
        return by_series(t, F, x, point)
    terms = [term for term in expansion.terms if proves_zero(term.pole - place)]
    own = add(term.written(x) for term in terms)
    if factor == 1:
        t.say(
            "The terms of this pole are {own}." if len(terms) > 1 else "Its term is {own}.", own=own
        )
        t.say("The residue is the coefficient of {term}.", term=over(1, minus(x, place)))
        value = tidy(unfold(sp.Add(*(term.coefficient for term in terms if term.order == 1))))
        return t.equal(res(F, x, place), value, decimals=value.has(Root))
    t.say("The pole has the part {own}, times $h({x})$.", own=own, x=x)
    if any(term.order > 1 for term in terms):
        t.say("A term of order $m$ takes $m - 1$ derivatives of $h$, divided by $(m - 1)!$.")
    shares = (
        multiply([term.coefficient, over(at(derivative(factor, x, n), x, place), factorial(n))])
        for term in terms
        for n in [term.order - 1]
    )
    return _conclude(t, F, x, place, add(shares))


def _coefficient_far_out(t: Tracer, F: Label, x: Symbol, center: Expr) -> Expr:
    last = max(2, far(F.value, x, center).low)
    with t.substeps():
        terms = expand_about(t, F, x, center, last, falling=True)
    t.say("Written in {x} again, the series is", x=x)
    t.compare(F, equal_up_to(x, last, center, True), in_x(terms, x, center, True) + DOTS)
    return terms.get(1, S.Zero)


def other_poles(t: Tracer, F: Label, x: Symbol, place: Expr) -> list[Point]:
    """The singularities besides an essential one, which must all be poles."""
    places = singular_places(F.value, x)
    if not places.rows and not places.cuts:
        roots = [root for root in show_roots(t, places, None) if not proves_zero(root - place)]
        points = [claimed_point(t, F.value, x, root) for root in roots]
        if all(point.low is not None for point in points):
            return [point for point in points if point.is_singular]
    raise UnsupportedError(
        "an essential singularity is supported only where the function has, apart from it, "
        "no more than finitely many poles"
    )


def _at_essential(t: Tracer, F: Label, x: Symbol, place: Expr) -> Expr:
    others, term = other_poles(t, F, x, place), over(1, minus(x, place))
    t.say("No limit gives it, so expand in powers of {term}.", term=term)
    outer = _coefficient_far_out(t, F, x, place)
    if not others:
        t.say("There is no other singularity, so the residue is the coefficient of {c}.", c=term)
        return t.equal(res(F, x, place), outer)
    t.say(
        "This series holds beyond every singularity, so its coefficient of {term} is the sum of "
        "all the residues. Take away the others.",
        term=term,
    )
    with t.substeps():
        found = find_residues(t, F, x, others)
    taken = (-label(res(F, x, p.place), value) for p, value in zip(others, found, strict=True))
    return _conclude(t, F, x, place, add([outer, *taken]))


def at_infinity(t: Tracer, F: Label, x: Symbol) -> Expr:
    t.step(
        "residue.infinity",
        "Expand about infinity.",
        "The residue there is minus the coefficient of $1/{x}$.",
        x=x,
    )
    return t.equal(res(F, x, S.Infinity), tidy(-_coefficient_far_out(t, F, x, S.Zero)))


def _briefly(t: Tracer, F: Label, x: Symbol, place: Expr, order: int, method: str | None) -> Expr:
    """At one of many poles, without writing out the factors of the others."""
    base, function = minus(x, place), in_lowest_terms(F.value, x)
    if method != "laurent":
        t.say("Multiply by {factor}, and cancel.", factor=raised(base, order))
        rule = over_factorial(order - 1, Cancelled(F, base, order, x, place, order - 1))
        return _conclude(t, F, x, place, rule)
    terms = terms_about(function, place, -1)
    t.say("Dividing the series of the numerator by that of the denominator gives")
    series = abridged(in_x(terms, x, place, False))
    t.compare(F, equal_up_to(x, -1, place), series + DOTS)
    return t.equal(res(F, x, place), terms.get(-1, S.Zero))


def find_residues(
    t: Tracer, F: Label, x: Symbol, points: Sequence[Point], method: str | None = None
) -> list[Expr]:
    """One step for each singularity."""
    wanted = method == "partial-fractions" and any(point.low is not None for point in points)
    split = split_rational(t, F, x) if wanted else None
    found: list[Expr] = []
    long = split is None and long_ratio(F.value, x)
    for point in points:
        rule = "essential" if point.low is None else method or "limit"
        t.step("residue." + rule, "Find the residue at ${x} = {p}$.", x=x, p=point.place)
        t.say("It is {kind}.", kind=point.kind())
        if point.low is None:
            found.append(_at_essential(t, F, x, point.place))
        elif split is not None:
            found.append(by_fractions(t, F, x, point, *split))
        elif long and (found or point.low < -1):  # only a simple pole is short enough in full
            found.append(_briefly(t, F, x, point.place, -point.low, method))
        else:
            found.append((by_series if method == "laurent" else by_limit)(t, F, x, point))
    return found
