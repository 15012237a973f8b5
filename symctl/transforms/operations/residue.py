from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from sympy import Expr, S, Symbol

from symctl.display.abridging import abridged
from symctl.errors import InputError
from symctl.exact.decisions.zero import proves_zero
from symctl.inputs.kinds.basic import Scalar, Values, Variable, nearest_order
from symctl.inputs.operation import operation
from symctl.notation.forms.basic import add
from symctl.trace.figures import PoleZero
from symctl.trace.tracer import Tracer
from symctl.transforms.contours.inputs import FUNCTION, Place, given_function
from symctl.transforms.contours.limits import Limit
from symctl.transforms.contours.poles import (
    claimed_point,
    classify,
    find_singularities,
    lowest_terms,
    require_orders,
)
from symctl.transforms.contours.ratios import ratio
from symctl.transforms.contours.residue_checks import isolating_limit, res, residue_by_limits
from symctl.transforms.contours.residues import at_infinity, find_residues
from symctl.transforms.contours.singularities import singular_places


def certify(t: Tracer, answer: dict[str, Any], at: Expr | None) -> None:
    F, x = given_function(t)
    poles = answer["poles"] if at is None else [at]
    residues = answer["residues"] if at is None else [answer["residue"]]
    if at is None:
        _certify_poles(t, F.value, x, poles)
        t.claim([len(residues), len(poles)], fails="each pole has one residue")
    if poles:
        t.say("With any higher terms taken away, l'Hôpital's rule gives the same coefficient.")
    for pole, value in zip(poles, residues, strict=True):
        t.equal(residue_by_limits(F, x, pole), value)
    if at is None and F.value.is_rational_function(x):
        t.say("The residues add up to the coefficient of $1/{x}$ far from every pole.", x=x)
        t.equal(isolating_limit(F, x, S.Infinity), abridged(add(residues)))
    elif not poles:
        t.say("With no singularity there is no residue to check.")


def _certify_poles(t: Tracer, F: Expr, x: Symbol, poles: Sequence[Expr]) -> None:
    """A wrong pole or a missing one leaves no trace in the residues if its own is zero."""
    fails = "these are not the poles"
    if function := lowest_terms(F, x):
        below = function.denominator
        distinct = below // below.gcd(below.derivative())
        t.claim([len(poles), len(set(poles)), distinct.degree], fails=fails)
        t.claim([[distinct(pole) for pole in poles], [0] * len(poles)], fails=fails)
        return
    places = [] if proves_zero(F) else singular_places(F, x).roots()
    singular = [p for p in places if classify(F, x, p).is_singular]
    listed = [p for p in singular if any(proves_zero(p - pole) for pole in poles)]
    t.claim([len(poles), len(listed), len(singular)], fails=fails)


def in_their_order(theirs: Any, results: Mapping[str, Any], answer: Mapping[str, Any]) -> Any:
    """Each residue belongs to a pole: to the user's, in their order, if they list the poles."""
    if "residues" not in results:
        raise InputError("with at there is a single residue")
    ours, by = results["residues"], "poles" if "poles" in answer else "residues"
    if not len(theirs) == len(answer[by]) == len(ours):
        return ours
    return tuple(ours[n] for n in nearest_order(answer[by], results[by]))


@operation(
    "Residues",
    inputs={
        "F": FUNCTION,
        "at": Place("the point, which may be inf; without it, every pole", optional=True),
        "var": Variable("the variable, if it is not s, z or x", optional=True),
    },
    results={
        "residue": Scalar("the residue at the point given"),
        "poles": Values("without at: each pole or essential singularity, once", unordered=True),
        "residues": Values("without at: the residue at each of those", reference=in_their_order),
    },
    methods={
        "limit": "multiply by a power of the pole's factor, differentiate, and take the limit",
        "partial-fractions": "expand the rational part, and read off the coefficients",
        "laurent": "divide the series of the numerator by that of the denominator",
    },
    certificate=certify,
)
def residue(t: Tracer, F: Expr, at: Expr | None, method: str | None) -> None:
    """Find the residue of a function at one point, or at each of its poles.

    F may hold exponentials, circular and hyperbolic functions, and logarithms and roots on their
    principal branch. A function with infinitely many poles, such as 1/(z - exp(s)) in s, needs at.
    An essential singularity must be the only one, with infinity at most a pole, as in
    exp(1/z)/(1 - z). Series are used wherever the method chosen does not apply.
    """
    named, x = given_function(t, at)
    if at is None:
        t.ask("Find the poles and residues of", t.given("F", "F({x})", x=x))
        points = find_singularities(t, named, x)
        require_orders(t, F, x, points)
        residues = find_residues(t, named, x, points, method)
        t.result("poles", [point.place for point in points])
        t.result("residues", residues)
        t.figure(PoleZero("F", F, x))
        return
    t.ask("Find the residue at ${x} = {p}$ of", t.given("F", "F({x})", x=x), x=x, p=at)
    if at is S.Infinity:
        value = at_infinity(t, named, x)
    elif (point := claimed_point(t, F, x, at)).is_singular:
        (value,) = find_residues(t, named, x, [point], method)
    else:
        t.step("residue.regular", "Look for a pole.")
        if proves_zero(ratio(F, x)[1].xreplace({x: at})):
            t.say("The numerator vanishes at least as fast as the denominator.")
        t.say("{F} has a finite limit, so its series has no negative powers.", F=named)
        t.work(Limit(named, x, at))
        require_orders(t, F, x, [point], above=False)
        value = S.Zero
    t.result("residue", value, res(named, x, at))
