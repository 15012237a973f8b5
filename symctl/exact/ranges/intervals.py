"""Exact sets of real values of one parameter, solved from rational inequalities.

n edges cut the real line into 2n + 1 cells: the open stretches have even numbers, and the edges
themselves odd ones. A rational function keeps its sign on each cell if its zeros and poles are
among the edges, so one test point settles a cell.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cmp_to_key
from itertools import count, groupby
from math import floor

import sympy as sp
from sympy import Expr, Symbol

from symctl.errors import UnsupportedError
from symctl.exact.atoms import ordered, unfold
from symctl.exact.decisions.signs import ANY, Signs, sign
from symctl.exact.derivatives import differentiate
from symctl.exact.enclosures.balls import enclose
from symctl.exact.enclosures.decimals import midpoint
from symctl.exact.facts import Condition, Facts, assuming, current, remembered
from symctl.exact.fields.generators import NotRationalError
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.exact.polynomials.roots import factorise

_X = sp.Dummy("x")


class UnsolvedError(UnsupportedError):
    """The inequality is not a real rational one in a single parameter."""


def _sign(value: Expr) -> int:
    found = sign(value)
    if found is None:
        raise UnsolvedError("the sign of a constant in an inequality could not be decided")
    return found


def _order(a: Expr, b: Expr) -> int:
    return 0 if a == b else _sign(a - b)


def _ascending(values: Iterable[Expr]) -> tuple[Expr, ...]:
    found = sorted(ordered(set(values)), key=cmp_to_key(_order))
    return tuple(v for n, v in enumerate(found) if n == 0 or _order(found[n - 1], v))


def cell_of(edges: Sequence[Expr], point: Expr) -> int:
    for n, edge in enumerate(edges):
        if (side := _order(point, edge)) <= 0:
            return 2 * n + 1 + side
    return 2 * len(edges)


def point_in(edges: Sequence[Expr], cell: int) -> Expr:
    """The edge itself, or a simple rational in the stretch."""
    if cell % 2:
        return edges[cell // 2]
    ends = edges[max(cell // 2 - 1, 0) : cell // 2 + 1]
    if cell_of(edges, sp.S.Zero) == cell:
        return sp.S.Zero
    for doublings in count():
        scale = 2**doublings
        near = [floor(midpoint(enclose(e * scale, None, 64 + 8 * doublings).real)) for e in ends]
        for whole in sorted({n + shift for n in near for shift in (-1, 0, 1)}, key=abs):
            if cell_of(edges, point := sp.Rational(whole, scale)) == cell:
                return point
    raise AssertionError


def real_roots(polynomial: Polynomial) -> list[Expr]:
    """The distinct real roots of a polynomial with real constant coefficients."""
    with assuming(Facts()):
        found = factorise(Polynomial(polynomial.coefficients, _X))
        roots = [root for factor in found for root in factor.singles]
        # A root that is in no known pair must be seen to be real, or else clearly not.
        return [r for r in roots if enclose(r).imag.contains(0) and _sign(r) in (-1, 0, 1)]


@remembered
def _zeros_and_poles(value: Expr, x: Symbol) -> tuple[RationalFunction, list[Expr], list[Expr]]:
    try:
        function = RationalFunction.of(value, x)
    except NotRationalError:
        raise UnsolvedError(f"the inequality must be rational in {x}") from None
    if unfold(value).free_symbols - {x} or not function.is_real:
        raise UnsolvedError(f"the inequality must be real, with no parameter but {x}")
    return function, real_roots(function.numerator), real_roots(function.denominator)


@dataclass(frozen=True)
class SignChart:
    """For each value, its sign on each cell; None at a pole."""

    edges: tuple[Expr, ...]
    signs: tuple[tuple[int | None, ...], ...]


def sign_chart(values: Sequence[Expr], x: Symbol, marks: Iterable[Expr] = ()) -> SignChart:
    """`marks` are further edges. Raises UnsolvedError unless all values are rational in x alone."""
    found = [_zeros_and_poles(value, x) for value in values]
    edges = _ascending([*marks, *(root for _, zeros, poles in found for root in zeros + poles)])
    points = [point_in(edges, 2 * n) for n in range(len(edges) + 1)]
    rows = []
    for function, zeros, poles in found:
        between = [_sign(function.numerator(p)) * _sign(function.denominator(p)) for p in points]
        row: list[int | None] = [between[cell // 2] for cell in range(2 * len(edges) + 1)]
        for roots, there in ((zeros, 0), (poles, None)):
            for root in roots:
                row[cell_of(edges, root)] = there
        rows.append(tuple(row))
    return SignChart(edges, tuple(rows))


@dataclass(frozen=True)
class Interval:
    """An end is None where there is none. A single point has equal ends."""

    low: Expr | None
    high: Expr | None
    has_low: bool
    has_high: bool


@dataclass(frozen=True)
class RealSet:
    """A union of intervals: whether each cell is inside. `&`, `|`, `^` and `~` combine sets."""

    edges: tuple[Expr, ...]
    inside: tuple[bool, ...]

    @classmethod
    def of(cls, edges: Sequence[Expr], inside: Iterable[bool]) -> RealSet:
        """The set, without the edges at which nothing changes."""
        flags = list(inside)
        kept = [n for n in range(len(edges)) if len(set(flags[2 * n : 2 * n + 3])) > 1]
        cells = [0, *(cell for n in kept for cell in (2 * n + 1, 2 * n + 2))]
        return cls(tuple(edges[n] for n in kept), tuple(flags[cell] for cell in cells))

    def __bool__(self) -> bool:
        return any(self.inside)

    def __contains__(self, point: Expr) -> bool:
        return self.inside[cell_of(self.edges, point)]

    def on(self, edges: Sequence[Expr]) -> list[bool]:
        """Whether each cell of a finer cut is inside."""
        own = [cell_of(edges, edge) for edge in self.edges]
        return [
            self.inside[sum((cell > edge) + (cell >= edge) for edge in own)]
            for cell in range(2 * len(edges) + 1)
        ]

    def _combined(self, other: RealSet, rule: Callable[[bool, bool], bool]) -> RealSet:
        edges = _ascending(self.edges + other.edges)
        return RealSet.of(edges, map(rule, self.on(edges), other.on(edges)))

    def __and__(self, other: RealSet) -> RealSet:
        return self._combined(other, lambda a, b: a and b)

    def __or__(self, other: RealSet) -> RealSet:
        return self._combined(other, lambda a, b: a or b)

    def __xor__(self, other: RealSet) -> RealSet:
        return self._combined(other, lambda a, b: a != b)

    def __invert__(self) -> RealSet:
        return RealSet(self.edges, tuple(not flag for flag in self.inside))

    def points(self) -> list[Expr]:
        """One point from each cell that is inside, those of the open stretches first."""
        cells = sorted((n for n, flag in enumerate(self.inside) if flag), key=lambda n: n % 2)
        return [point_in(self.edges, cell) for cell in cells]

    def intervals(self) -> list[Interval]:
        ends = [None, *self.edges, None]
        runs = groupby(range(len(self.inside)), self.inside.__getitem__)
        spans = [list(run) for flag, run in runs if flag]
        return [
            Interval(ends[(s[0] + 1) // 2], ends[s[-1] // 2 + 1], s[0] % 2 == 1, s[-1] % 2 == 1)
            for s in spans
        ]


EVERYTHING, NOTHING = RealSet((), (True,)), RealSet((), (False,))


def solve_inequalities(conditions: Iterable[Condition], x: Symbol) -> RealSet:
    """The real x at which all the conditions hold. They may hold absolute values."""
    found = EVERYTHING
    for condition in conditions:
        found &= _solved(unfold(condition.difference), condition.signs, x)
    return found


def _solved(value: Expr, allowed: frozenset[int], x: Symbol) -> RealSet:
    for infinity, direction in ((sp.oo, 1), (-sp.oo, -1)):
        if infinity in sp.Add.make_args(value):
            return EVERYTHING if direction in allowed else NOTHING
    for bars in (bars for bars in ordered(value.atoms(sp.Abs)) if bars.has(x)):
        rising, falling = (
            _solved(side * bars.args[0], frozenset({0, 1}), x)
            & _solved(value.xreplace({bars: side * bars.args[0]}), allowed, x)
            for side in (1, -1)
        )
        return rising | falling
    chart = sign_chart([value], x)
    return RealSet.of(chart.edges, (found in allowed for found in chart.signs[0]))


def allowed_values(x: Symbol) -> RealSet:
    """What the facts leave of the real line. Facts that cannot be solved for x are passed over."""
    found = EVERYTHING
    for fact in (fact for fact in current().known if fact.difference.free_symbols == {x}):
        try:
            found &= solve_inequalities([fact], x)
        except UnsolvedError:
            continue
    return found


def signs_on_intervals(value: Expr) -> Signs:
    """Facts that are not linear bound a parameter too: a^2 < 8a makes a + 1 positive."""
    x, *others = value.free_symbols
    facts = [fact for fact in current().known if fact.difference.free_symbols == {x}]
    facts = [c for c in facts if c.relation not in ("=", "!=") and c.difference.is_polynomial(x)]
    is_curved = any(differentiate(fact.difference, x).has(x) for fact in facts)
    if others or not is_curved or not value.is_polynomial(x):
        return ANY
    try:
        allowed, chart = solve_inequalities(facts, x), sign_chart([value], x)
    except UnsolvedError:
        return ANY
    where = {s: RealSet.of(chart.edges, (c == s for c in chart.signs[0])) for s in ANY}
    return frozenset(s for s, values in where.items() if values & allowed) or ANY
