from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.atoms import Root
from symctl.exact.polynomials.location import Circle
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.inputs.kinds.basic import Scalar
from symctl.inputs.operation import operation
from symctl.notation.forms.basic import Group, add
from symctl.trace.figures import Contour
from symctl.trace.tracer import Tracer
from symctl.transforms.contours.circles import (
    CIRCLE_INPUTS,
    check_cuts,
    circle_form,
    circle_of,
    points_inside,
)
from symctl.transforms.contours.inputs import FUNCTION, given_function
from symctl.transforms.contours.poles import find_singularities
from symctl.transforms.contours.residue_checks import TURN, ContourIntegral
from symctl.transforms.contours.residues import find_residues
from symctl.transforms.contours.singularities import singular_places


def certify(t: Tracer, answer: dict[str, Any], center: Expr, radius: Expr) -> None:
    limits = ContourIntegral(*given_function(t), Circle(radius, center)).residues
    t.say("Find each residue again by l'Hôpital's rule." if limits else "No residue contributes.")
    found = [t.let(t.names.numbered("r"), limit, tidy(limit.value)) for limit in limits]
    t.equal(TURN * add(found), answer["integral"])


def _sum_over_roots(residue: Expr, root: Root, x: Symbol) -> Expr | None:
    """A polynomial r summed over the roots of f is the leading coefficient of r f' mod f."""
    in_x = residue.xreplace({root: x})
    if in_x.has(Root) or not in_x.is_polynomial(x):
        return None
    f = Polynomial(root.coefficients, x)
    return (f.derivative() * in_x % f).coefficient(f.degree - 1)


def _total(t: Tracer, x: Symbol, places: Sequence[Expr], residues: Sequence[Expr]) -> Expr:
    """The sum of the residues. Those at named roots cannot be added in one field cheaply."""
    plain, kept = S.Zero, []
    for place, residue in zip(places, residues, strict=True):
        share = None if residue.has(Root) else residue
        if isinstance(place, Root) and share is None:
            siblings = {Root.of(place.coefficients, n) for n in range(place.degree)}
            if (
                siblings <= set(places)
                and (whole := _sum_over_roots(residue, place, x)) is not None
            ):
                t.say(
                    ""
                    if place.index
                    else "A sum over all the roots of {f} follows from its coefficients.",
                    f=place.polynomial(x),
                )
                share = whole / place.degree
        if share is None:
            kept.append(residue)
        else:
            plain += share
    return sp.Add(tidy(plain), *kept)


@operation(
    "Contour integral",
    inputs={"F": FUNCTION, **CIRCLE_INPUTS},
    results={"integral": Scalar("the integral of F once around the circle, counter-clockwise")},
    certificate=certify,
)
def contour_integral(t: Tracer, F: Expr, center: Expr, radius: Expr) -> None:
    """Integrate a function counter-clockwise around a circle, by the residue theorem.

    A pole on the circle leaves no solution. A denominator may hold polynomials and periodic
    factors such as sin(z) or 1 - exp(-s). Branch cuts must stay outside the circle. With
    parameters, assume must settle on which side of the circle each pole lies.
    """
    named, x = given_function(t)
    circle = circle_of(t, x, center, radius)
    given = t.given("F", "F({x})", x=x)
    t.ask("Integrate counter-clockwise around {circle}:", given, circle=circle_form(x, circle))
    if not F.is_rational_function(x):
        check_cuts(singular_places(F, x).cuts, x, circle)
    points = find_singularities(t, named, x, circle)
    t.figure(Contour(x, tuple((p.place, p.low) for p in points), circle.center, circle.radius))
    inside = points_inside(t, named, x, points, circle, "the integral does not exist")
    residues = find_residues(t, named, x, inside)
    integral = ContourIntegral(named, x, circle)
    if not inside:
        why = "{F} is analytic inside the circle and on it, so the integral is 0."
        t.step("contour.cauchy", "Apply Cauchy's theorem.", why, F=named)
        t.result("integral", S.Zero, integral)
        return
    why = "The integral is {turn} times the sum of the residues inside."
    t.step("contour.sum", "Apply the residue theorem.", why, turn=TURN)
    total = _total(t, x, [point.place for point in inside], residues)
    value = 2 * sp.pi * sp.I * total
    value = value if total.has(Root) else min(value, tidy(value), key=size)
    t.equal(integral, TURN * Group(add(residues)), value)
    t.result("integral", value, integral)
