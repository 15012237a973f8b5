"""Each residue once more, as a limit, for certificates."""

from __future__ import annotations

from sympy import Expr, S, Symbol

from symctl.display.abridging import abridged
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import roots_of
from symctl.exact.polynomials.taylor import terms_about
from symctl.notation.forms.basic import Form, Label, add, hold
from symctl.steps.roots import minus
from symctl.transforms.contours.laurent_steps import in_x
from symctl.transforms.contours.limits import Limit
from symctl.transforms.contours.poles import long_ratio
from symctl.transforms.contours.series import far, near
from symctl.transforms.contours.singularities import singular_places


def _higher_terms(F: Expr, x: Symbol, place: Expr) -> dict[int, Expr]:
    if function := long_ratio(F, x):
        return terms_about(function, place, -2)
    series = near(F, x, place)
    assert series is not None  # an essential singularity is not isolated by a limit
    return series.terms(-2)


def isolating_limit(F: Label, x: Symbol, place: Expr) -> Form:
    """A limit that is finite only if the terms taken from F are right, and is then the residue.

    At infinity it is the sum of all the finite residues.
    """
    if place is S.Infinity:
        higher = in_x(far(F.value, x).terms(0), x, S.Zero, True)
        factor = hold(x)
    else:
        higher = in_x(_higher_terms(F.value, x, place), x, place, False)
        factor = minus(x, place)
    return Limit(factor * (F - abridged(higher) if higher.value != 0 else F), x, place)


def residue_by_limits(F: Label, x: Symbol, place: Expr) -> Form:
    """For a certificate: the residue at any kind of point, as limits."""
    if place is S.Infinity:
        return -isolating_limit(F, x, place)
    if F.value.is_rational_function(x) or near(F.value, x, place) is not None:
        return isolating_limit(F, x, place)
    polynomial = Polynomial.of(singular_places(F.value, x).polynomial, x)
    others = [root for root in dict.fromkeys(roots_of(polynomial)) if not proves_zero(root - place)]
    limits = (-isolating_limit(F, x, other) for other in others)
    return add([isolating_limit(F, x, S.Infinity), *limits])
