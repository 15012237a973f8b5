from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from sympy import Dummy, Expr, S, Symbol

from symctl.display.abridging import DOTS
from symctl.errors import LimitError, UnsupportedError
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.facts import Role, current
from symctl.exact.fields.generators import NotRationalError
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.inputs.kinds.basic import Count, Function
from symctl.inputs.operation import operation
from symctl.limits import DEGREE
from symctl.notation.forms.basic import Form, multiply, over, raised
from symctl.notation.formulas import label
from symctl.steps.roots import minus
from symctl.trace.tracer import Tracer
from symctl.transforms.contours.inputs import FUNCTION, Place, given_function
from symctl.transforms.contours.laurent_steps import expand_about, in_x
from symctl.transforms.contours.limits import Limit, equal_up_to
from symctl.transforms.contours.poles import Point
from symctl.transforms.contours.series import Laurent, far, near
from symctl.transforms.contours.singularities import singular_places

_USUAL_TERMS = 4
_MOST_TERMS = 40


@dataclass(frozen=True)
class _Plan:
    """The series in w = x - center, or with `falling` in its reciprocal."""

    F: Expr
    x: Symbol
    center: Expr
    falling: bool
    series: Laurent

    def written(self, last: int) -> Form:
        return in_x(self.series.terms(last), self.x, self.center, self.falling)

    def ends_by(self, last: int) -> bool:
        return proves_zero(self.F - self.written(last).value)

    def last_power(self, terms: int | None) -> int:
        """The power of w in the last term wanted."""
        wanted, low = terms or _USUAL_TERMS, self.series.low
        least = low if terms else max(low, 1 if self.falling else 0)
        reach = max(least, low + wanted - 1)
        while len(found := list(self.series.terms(reach))) < wanted:
            if self.ends_by(reach):
                return max(found, default=low)
            if reach - low > DEGREE:
                raise LimitError(f"the terms wanted span more than {DEGREE} powers")
            reach += reach - low + 1
        return max(least, found[wanted - 1])


def _plan(F: Expr, x: Symbol, at: Expr) -> _Plan:
    if at is S.Infinity:
        return _Plan(F, x, S.Zero, True, far(F, x))
    if (series := near(F, x, at)) is not None:
        return _Plan(F, x, at, False, series)
    places = singular_places(F, x)
    others = (near(F, x, p) for p in places.roots(besides=at))
    if places.rows or places.cuts or any(s is None or s.low < 0 for s in others):
        raise UnsupportedError(
            "a series about an essential singularity is supported only where the function has "
            "no other singularity; otherwise each coefficient is an infinite sum"
        )
    return _Plan(F, x, at, True, far(F, x, at))


def certify(t: Tracer, answer: dict[str, Any], at: Expr, terms: int | None) -> None:
    F, x = given_function(t)
    plan = _plan(F.value, x, at)
    last = plan.last_power(terms)
    base = minus(x, plan.center)
    t.say("Call the terms found $S({x})$. By l'Hôpital's rule, the rest is of higher order.", x=x)
    power = raised(base, abs(last))
    rest = F - label("S({x})", answer["series"], x=x)
    scaled = multiply([power, rest]) if (last < 0) != plan.falling else over(rest, power)
    t.equal(Limit(scaled, x, S.Infinity if plan.falling else at), 0)


def as_far_as_theirs(
    theirs: Expr, results: Mapping[str, Any], F: Expr, at: Expr, terms: int | None
) -> Expr:
    """A series may stop anywhere after the terms asked for, or else after the residue's term."""
    variables = [x for x, role in current().roles.items() if role is Role.VARIABLE]
    plan, w = _plan(F, variables[0], at), Dummy()
    try:
        moved = theirs.xreplace({plan.x: plan.center + (1 / w if plan.falling else w)})
        function = RationalFunction.of(moved, w)
    except NotRationalError:
        return results["series"]
    if len(function.denominator.terms()) > 1:
        return results["series"]
    low = plan.series.low
    least = plan.last_power(terms) if terms else max(low, 1 if plan.falling else -1)
    return plan.written(max(least, -function.relative_degree)).value


@operation(
    "Laurent series",
    inputs={
        "F": FUNCTION,
        "at": Place("the point to expand about, which may be inf"),
        "terms": Count(
            "how many nonzero terms; by default four, or more to reach the constant term",
            optional=True,
            most=_MOST_TERMS,
        ),
    },
    results={
        "series": Function(
            "the first terms, without a remainder", reference=as_far_as_theirs, endless=True
        )
    },
    certificate=certify,
)
def laurent(t: Tracer, F: Expr, at: Expr, terms: int | None) -> None:
    """Expand a function in its Laurent series, in the ring next to a point.

    F may hold exponentials, circular and hyperbolic functions, and logarithms and roots on their
    principal branch. The powers fall about infinity, and about an essential singularity such as
    that of z^2 exp(1/z), which must be the only singularity. An answer may have more terms than
    were asked for; without terms, it may stop anywhere after the term of the residue.
    """
    named, x = given_function(t, at)
    t.ask("Find the Laurent series about ${x} = {p}$ of", t.given("F", "F({x})", x=x), x=x, p=at)
    plan = _plan(F, x, at)
    last = plan.last_power(terms)
    found = expand_about(t, named, x, plan.center, last, plan.falling)
    written = in_x(found, x, plan.center, plan.falling)
    t.step("laurent.series", "Write out the series.")
    below = plan.series.parts(last - plan.series.low + 1)[1]
    if plan.series.bottom != 1 and all(c == 0 for c in below[1:]):
        t.say("Divide term by term.")
    if plan.center != 0 or plan.falling:
        t.say("Go back to {x}.", x=x)
    if plan.ends_by(last):
        t.say("The series ends.")
        t.equal(named, written)
    else:
        written += DOTS
        t.compare(named, equal_up_to(x, last, plan.center, plan.falling), written)
    if at is not S.Infinity and (plan.falling or plan.series.low < 0):
        kind = Point(at, None if plan.falling else plan.series.low).kind()
        t.say("The point is {kind}.", kind=kind)
    t.result("series", written, named.name)
