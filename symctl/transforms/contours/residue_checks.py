"""Each residue once more, as a limit: the value of Res(F, p) and of an integral, as printed."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from sympy import Expr, I, S, Symbol, pi

from symctl.display.abridging import abridged
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.polynomials.location import Circle
from symctl.exact.polynomials.taylor import terms_about
from symctl.notation import boxes
from symctl.notation.forms.basic import Form, Label, Mark, Precedence, Product, add, hold
from symctl.notation.forms.functions import Applied
from symctl.notation.style import Style
from symctl.steps.roots import minus
from symctl.transforms.contours.circles import side_of
from symctl.transforms.contours.laurent_steps import in_x
from symctl.transforms.contours.limits import Limit
from symctl.transforms.contours.poles import classify, long_ratio, lowest_terms
from symctl.transforms.contours.series import far, near
from symctl.transforms.contours.singularities import singular_places

TURN = Product((hold(2), hold(pi), hold(I)))


def _higher_terms(F: Expr, x: Symbol, place: Expr) -> dict[int, Expr]:
    if function := long_ratio(F, x):
        return terms_about(function, place, -2)
    series = near(F, x, place)
    assert series is not None  # an essential singularity is not isolated by a limit
    return series.terms(-2)


def isolating_limit(F: Form, x: Symbol, place: Expr) -> Form:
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


def residue_by_limits(F: Form, x: Symbol, place: Expr) -> Form:
    """The residue at any kind of point, as limits."""
    if place is S.Infinity:
        return -isolating_limit(F, x, place)
    if F.value.is_rational_function(x) or near(F.value, x, place) is not None:
        return isolating_limit(F, x, place)
    limits = (-isolating_limit(F, x, p) for p in singular_places(F.value, x).roots(place))
    return add([isolating_limit(F, x, S.Infinity), *limits])


def res(F: Label, x: Symbol, place: Expr) -> Form:
    """Res(F, p)."""

    def by_limits(function: Expr, point: Expr) -> Expr:
        return residue_by_limits(hold(function), x, point).value

    return Applied(boxes.function("Res"), (F, hold(place)), by_limits)


@dataclass(frozen=True)
class ContourIntegral(Form):
    """Once around the circle of the problem, counter-clockwise."""

    F: Form
    x: Symbol
    circle: Circle
    precedence = Precedence.PRODUCT

    @cached_property
    def residues(self) -> list[Form]:
        F, x = self.F.value, self.x
        function = lowest_terms(F, x)
        return [
            residue_by_limits(self.F, x, p)
            for p in singular_places(function.expr if function else F, x).points(self.circle)
            if classify(F, x, p).is_singular and side_of(p, x, self.circle) < 0
        ]

    def evaluate(self) -> Expr:
        return (TURN * add(tidy(limit.value) for limit in self.residues)).value

    def layout(self, style: Style) -> boxes.Box:
        sign = Mark(boxes.row(boxes.Glyph("mark", "∮ ", r"\oint ")))
        end = Mark(boxes.row(boxes.THIN, boxes.name("d"), boxes.name(self.x.name)))
        return Product((sign, self.F, end)).layout(style)
