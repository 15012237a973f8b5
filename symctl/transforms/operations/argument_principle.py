from __future__ import annotations

from typing import Any

from sympy import Expr, S, Symbol

from symctl.errors import UnsupportedError
from symctl.exact.decisions.signs import sign
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.polynomials.location import Circle
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.inputs.kinds.basic import Scalar
from symctl.inputs.operation import operation
from symctl.notation.forms.basic import Form, Label, add, hold, over
from symctl.notation.forms.calculus import derivative
from symctl.steps.roots import factored, find_roots, introduce_names, minus
from symctl.trace.figures import Contour
from symctl.trace.tracer import Tracer
from symctl.transforms.contours.circles import (
    CIRCLE_INPUTS,
    check_cuts,
    circle_form,
    circle_of,
    points_inside,
    side_of,
)
from symctl.transforms.contours.inputs import FUNCTION, given_function
from symctl.transforms.contours.limits import Limit
from symctl.transforms.contours.poles import (
    Point,
    claimed_point,
    classify,
    describe,
    lowest_terms,
    require_orders,
    show_roots,
)
from symctl.transforms.contours.ratios import ratio
from symctl.transforms.contours.singularities import Places, singular_places
from symctl.transforms.contours.winding import sign_changes


def _places(F: Expr, x: Symbol) -> Places:
    places = singular_places(F, x)
    places.add_zeros(ratio(F, x)[0])
    return places


def certify(t: Tracer, answer: dict[str, Any], center: Expr, radius: Expr) -> None:
    F, x = given_function(t)
    circle, function = Circle(radius, center), lowest_terms(F.value, x)
    changes = function and sign_changes(function, circle)
    if function and changes and (below := sign_changes(_denominator(function), circle)):
        t.say(
            "Follow the image itself, without finding any root. A Sturm chain of its real and "
            "imaginary parts has {start} changes of sign where the circle starts, and {end} where "
            "it ends. Each one gained is half a turn.",
            start=changes[0],
            end=changes[1],
        )
        t.equal((hold(changes[1]) - changes[0]) / 2, answer["turns"])
        _certify_counts(t, answer, (hold(below[1]) - below[0]) / 2)
        return
    places = _places(function.expr if function else F.value, x).points(circle)
    counted = [p for p in places if classify(F.value, x, p).low and side_of(p, x, circle) < 0]
    t.say("The turns are the sum of the residues inside of the logarithmic derivative.")
    slope = over(derivative(F, x), F)
    orders = [Limit(minus(x, p) * slope, x, p) for p in counted]
    t.equal(add(orders), answer["turns"])
    _certify_counts(t, answer, -add(order for order in orders if sign(order.value) == -1))


def _denominator(F: RationalFunction) -> RationalFunction:
    """It turns once for each pole inside."""
    return RationalFunction(F.denominator, Polynomial((S.One,), F.x))


def _certify_counts(t: Tracer, answer: dict[str, Any], poles: Form) -> None:
    for name, count in (("poles", poles), ("zeros", poles + answer["turns"])):
        if name in answer:
            t.claim([count, answer[name]], fails=f"that is not the number of {name} inside")


def _zeros_and_poles(t: Tracer, F: Label, x: Symbol, circle: Circle) -> list[Point]:
    t.step("argument.find", "Find the zeros and the poles.")
    where = ""
    if (function := lowest_terms(F.value, x)) is not None:
        above = find_roots(t, function.numerator, "q")
        below = find_roots(t, function.denominator)
        shown = over(factored(above, function.numerator.leading), factored(below))
        if shown.value != F.value:
            t.say("Factor {F} in lowest terms.", F=F)
            t.equal(F, shown)
        introduce_names(t, [*above, *below])
        t.require(function.numerator.leading, "!=")
        signed = [(f, f.multiplicity) for f in above] + [(f, -f.multiplicity) for f in below]
        points = [Point(root, low) for f, low in signed for root in f.roots]
    else:
        places = _places(F.value, x)
        check_cuts(places.cuts, x, circle)
        t.say("Look where each factor is zero; an exponential never is.")
        points = [claimed_point(t, F.value, x, place) for place in show_roots(t, places, circle)]
        t.require(ratio(F.value, x)[0].as_independent(x, as_Add=False)[0], "!=")
        points = [point for point in points if point.low != 0]
        where = " near the circle" if places.rows else ""
    t.say("{F} has {these}{where}.", F=F, these=describe(points) or "neither", where=where)
    return points


@operation(
    "The argument principle",
    inputs={"F": FUNCTION, **CIRCLE_INPUTS},
    results={
        "turns": Scalar("the counter-clockwise turns of the image about the origin"),
        "zeros": Scalar("how many zeros lie inside, by multiplicity"),
        "poles": Scalar("how many poles lie inside, by multiplicity"),
    },
    certificate=certify,
)
def argument_principle(t: Tracer, F: Expr, center: Expr, radius: Expr) -> None:
    """Count how often F circles the origin as its variable goes once around a circle.

    Both senses are counter-clockwise, so turns = zeros - poles. Common factors cancel first. A
    zero or a pole on the circle leaves no solution. F may hold exponentials and periodic factors
    such as sin(z), but no essential singularity inside the circle.
    """
    named, x = given_function(t)
    circle = circle_of(t, x, center, radius)
    t.ask(
        "As {x} goes counter-clockwise around {circle}, count the turns about the origin of",
        t.given("F", "F({x})", x=x),
        x=x,
        circle=circle_form(x, circle),
    )
    if proves_zero(F):
        t.step("argument.zero", "Look at the function.")
        t.equal(named, 0)
        t.no_solution("{F} is zero everywhere, so it has no angle.", F=named)
    points = _zeros_and_poles(t, named, x, circle)
    places = tuple((point.place, point.low) for point in points)
    t.figure(Contour(x, places, circle.center, circle.radius, image=F))
    inside = points_inside(t, named, x, points, circle, "its angle is not defined there")
    if any(point.low is None for point in inside):
        raise UnsupportedError(
            "there is an essential singularity inside the circle; the argument principle covers "
            "only zeros and poles"
        )
    if F.free_symbols != {x}:
        require_orders(t, F, x, inside)
    why = "Each zero inside adds a counter-clockwise turn, and each pole inside takes one away."
    t.step("argument.count", "Count them by multiplicity.", why)
    orders = [point.low for point in inside if point.low]
    counts = {"Z": [n for n in orders if n > 0], "P": [-n for n in orders if n < 0]}
    Z, P = (t.let(name, *([add(n)] if len(n) > 1 else []), sum(n)) for name, n in counts.items())
    N = t.let("N", Z - P, hold(Z.value) - P.value, Z.value - P.value)
    for name, count in (("turns", N), ("zeros", Z), ("poles", P)):
        t.result(name, count.value)
