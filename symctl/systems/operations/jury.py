from __future__ import annotations

from dataclasses import replace

from sympy import Expr, S, Symbol

from symctl.exact.facts import Role
from symctl.exact.polynomials.location import Counts
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.inputs.kinds.basic import Count, Truth, Variable
from symctl.inputs.kinds.inequalities import Inequalities
from symctl.inputs.operation import operation
from symctl.signals.domain import DISCRETE
from symctl.systems.stability import jury_steps
from symctl.systems.stability.characteristic import Characteristic
from symctl.systems.stability.criterion import Criterion
from symctl.systems.stability.jury_table import jury_rows
from symctl.systems.stability.routh_range import routh_conditions
from symctl.systems.stability.routh_steps import count_by_routh
from symctl.systems.stability.routh_table import column_signs, routh_rows
from symctl.trace.sentences import counted
from symctl.trace.tracer import Tracer

_NONE = Counts(0, 0, 0)


def _with_unit_roots(t: Tracer, counts: Counts, p: Polynomial) -> Counts:
    taken = p.degree - sum(counts)
    if taken and sum(counts):
        t.say("To those on the circle add the {roots} taken out.", roots=counted(taken, "root"))
    return counts._replace(on=counts.on + taken)


def _count_by_table(t: Tracer, p: Polynomial) -> Counts | None:
    rest, _ = jury_steps.without_unit_roots(p)
    if (rows := jury_rows(rest)) is None:
        return None
    jury_steps.show_unit_roots(t, p)
    return _with_unit_roots(t, jury_steps.count_from_rows(t, rest, rows) if rows[1:] else _NONE, p)


def _count_by_map(t: Tracer, p: Polynomial) -> Counts | None:
    rest, _ = jury_steps.without_unit_roots(p)
    epsilon = t.symbol(Role.VARIABLE, "epsilon", "eta")
    q = jury_steps.to_half_plane(rest, jury_steps.plane_variable(t))
    if not all(column_signs(routh_rows(q, epsilon), epsilon)):
        return None
    if rest != p:
        jury_steps.show_unit_roots(t, p)
    if rest.degree == 0:
        return _with_unit_roots(t, _NONE, p)
    counts = count_by_routh(t, jury_steps.show_bilinear(t, rest))
    t.say("Left, on the axis and right stand for inside, on and outside the circle.")
    return counts and _with_unit_roots(t, counts, p)


def _conditions_by_map(t: Tracer, p: Polynomial) -> list[Expr]:
    q = jury_steps.show_bilinear(t, p)
    t.say(
        "The coefficient of {power} is {sign}the value of the polynomial at {point}, so it is "
        "positive if every root is inside the circle.",
        power=q.x**p.degree,
        point=S.NegativeOne,
        sign="minus " * (p.degree % 2),
    )
    return routh_conditions(t, q) if q.degree == p.degree else [S.Zero]


_COUNTS = ("inside", "circle", "outside")
_TABLE = Criterion(DISCRETE, _COUNTS, _count_by_table, jury_steps.jury_conditions)
_BILINEAR = replace(_TABLE, count=_count_by_map, conditions=_conditions_by_map)


@operation(
    "Jury's stability test",
    inputs={
        "p": Characteristic(
            "a polynomial in z or 1/z, or its coefficients in descending powers", variables=("z",)
        ),
        "gain": Variable("the parameter whose stable range is wanted", optional=True),
    },
    results={
        "stable": Truth("whether every root is strictly inside the unit circle"),
        "outside": Count("the number of roots outside the unit circle", least=0),
        "circle": Count("the number on it", least=0),
        "inside": Count("the number inside it", least=0),
        "range": Inequalities("the parameter values at which it is stable"),
    },
    methods={
        "table": "Jury's table of determinants",
        "bilinear": "z = (1 + w)/(1 − w), then Routh's table",
    },
    certificate=_TABLE.certify,
)
def jury(t: Tracer, gain: Symbol | None, method: str | None) -> None:
    """Count the roots inside, on and outside the unit circle, or find the stable range of a gain.

    Roots count by multiplicity, and one on the circle is not stable. Those at 1 and −1 are divided
    out first. In a singular table, a row of zeros is replaced by the derivative of the row above,
    and any other row with ends of equal size is moved by a map of the unit disc onto itself.

    With `gain`, or when the counts depend on parameters, the result is `range`. With one parameter
    that enters rationally it is solved into intervals. Otherwise it is a set of inequalities,
    solved for the gain where they are linear in it, and the closing check is made at sample values
    only. Values at which the leading coefficient vanishes are left out, as a stated condition.
    From degree 10 on, a range is refused if the entries of the table grow too long. Of a table that
    would fill pages, only the ends of the rows are shown.

    p may be an equation, such as `1 + K/(z - 1) = 0`, whose fractions are cleared without
    cancelling. A bare transfer function is refused, since it could mean its own poles or those of
    the loop closed around it; the message gives both polynomials.
    """
    (_BILINEAR if method == "bilinear" else _TABLE).apply(t, gain)
