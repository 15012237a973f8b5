"""A circle as an input, and the step that places points inside it, on it or outside."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Expr, Symbol, conjugate

from symctl.display.decimals import near
from symctl.errors import InputError, UnsupportedError
from symctl.exact.arithmetic.tidy import real_imaginary, tidy
from symctl.exact.atoms import Root
from symctl.exact.decisions.signs import sign, signs
from symctl.exact.fields.rewrite import is_real
from symctl.exact.polynomials.location import Circle, side
from symctl.exact.polynomials.roots import square_root
from symctl.inputs.kinds.basic import Scalar
from symctl.notation import boxes
from symctl.notation.forms.basic import Form, Label, hold
from symctl.notation.forms.functions import call
from symctl.notation.forms.statements import Chain
from symctl.notation.print.plain import to_plain
from symctl.steps.roots import minus
from symctl.trace.relations import Relation
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer
from symctl.transforms.contours.poles import Point, require_orders

CIRCLE_INPUTS = {
    "center": Scalar("the center of the circle", default=0),
    "radius": Scalar("the radius of the circle"),
}
_WHERE = {-1: "inside", 0: "on the circle", 1: "outside"}
_SYMBOL = {-1: "<", 0: "=", 1: ">"}


def circle_of(t: Tracer, x: Symbol, center: Expr, radius: Expr) -> Circle:
    if center.has(x) or radius.has(x):
        raise InputError(f"the center and the radius cannot depend on {x}")
    if not is_real(radius) or 1 not in signs(radius):
        raise InputError("the radius must be a positive real number")
    t.require(radius, ">")
    return Circle(radius, center)


def circle_form(x: Symbol, circle: Circle) -> Form:
    return Chain((call("abs", minus(x, circle.center)), hold(circle.radius)), ("=",))


def magnitude(value: Expr) -> Expr:
    real, imaginary = real_imaginary(tidy(value))
    return square_root(real**2 + imaginary**2)


def check_cuts(cuts: Sequence[Expr], x: Symbol, circle: Circle) -> None:
    """A linear argument maps the disc onto a disc, which must miss the negative real axis."""
    for cut in cuts:
        slope = tidy(cut.diff(x))
        if not slope.has(x):
            real, imaginary = real_imaginary(tidy(cut.xreplace({x: circle.center})))
            clearance = imaginary**2 + (real**2 if signs(real) <= {0, 1} else 0)
            if sign(tidy(clearance - (magnitude(slope) * circle.radius) ** 2)) == 1:
                continue
        raise UnsupportedError(
            f"the branch cut along which {to_plain(cut)} is real and not positive may meet the "
            "circle or its inside; a logarithm or root must have a linear argument whose cut "
            "stays outside"
        )


def side_of(place: Expr, x: Symbol, circle: Circle) -> int:
    found = side(place, circle)
    if found is None:
        name = "a root of " + to_plain(place.polynomial(x)) if isinstance(place, Root) else None
        excess = None if name else circle.excess(place)
        hint = (
            "" if excess is None or excess.has(conjugate) else f", such as {to_plain(excess)} < 0,"
        )
        raise InputError(
            f"whether {name or to_plain(place)} lies inside the circle depends on the parameters; "
            f"state a fact with assume{hint} or give them values with let"
        )
    return found


def _shown(place: Expr) -> Form:
    return near(place) if isinstance(place, Root) and not place.free_symbols else hold(place)


def _placing(t: Tracer, place: Expr, circle: Circle, found: int) -> Claim:
    offset = hold(place) - circle.center if circle.center != 0 else hold(place)
    distance = call("abs", offset)
    if not place.has(Root):
        sides = [distance, magnitude(place - circle.center), circle.radius]
        if found == 0:
            return t.claim(sides[::2])
        if sign(sides[1] - circle.radius) == found:
            return t.claim(sides, ["=", _SYMBOL[found]])
    if found and sign(distance.value - circle.radius) == found:
        return t.claim([distance, circle.radius], [_SYMBOL[found]])

    # The general sign test knows less about roots than `side` does.
    def holds(left: Expr, right: Expr) -> bool:
        return left == distance.value and side(place, Circle(right, circle.center)) == found

    relation = Relation(boxes.RELATIONS[_SYMBOL[found]], holds)
    return t.claim([distance, circle.radius], [relation])


def points_inside(
    t: Tracer, F: Label, x: Symbol, points: Sequence[Point], circle: Circle, so: str
) -> list[Point]:
    """Place each point. One on the circle leaves no solution, and `so` says why."""
    if not points:
        return []
    found = [side_of(point.place, x, circle) for point in points]
    t.step("circle.place", "See which lie inside.", "Compare each distance with the radius.")
    rows = [
        [_shown(p.place), p.kind().partition(" ")[2], _placing(t, p.place, circle, s), _WHERE[s]]
        for p, s in zip(points, found, strict=True)
    ]
    t.table(["point", "kind", "distance from the center", "where"], rows)
    if 0 in found:
        point = points[found.index(0)]
        require_orders(t, F.value, x, [point])
        why = "{F} has {kind} at {p}, on the circle, so {so}."
        t.no_solution(why, F=F, kind=point.kind(), p=point.place, so=so)
    return [point for point, s in zip(points, found, strict=True) if s < 0]
