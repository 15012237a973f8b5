"""The steps that find a function's singularities and say of what kind each is."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from sympy import Expr, I, Symbol, cos, sin

from symctl.display.room import is_large
from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.facts import Role, remembered
from symctl.exact.fields.rewrite import conjugate
from symctl.exact.polynomials.location import Circle
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.exact.polynomials.taylor import series_about
from symctl.inputs.kinds.basic import rational_function
from symctl.notation.forms.basic import Label, add, hold, over
from symctl.notation.forms.calculus import at
from symctl.notation.print.plain import to_plain
from symctl.steps.roots import factored, find_roots, introduce_names
from symctl.trace.sentences import Sentence, listed, sentence
from symctl.trace.tracer import Tracer
from symctl.transforms.contours.limits import claim_order
from symctl.transforms.contours.series import near
from symctl.transforms.contours.singularities import Places, singular_places

_MULTIPLE = {1: "simple", 2: "double", 3: "triple"}


@dataclass(frozen=True)
class Point:
    """A point with the lowest power in the series there, or None if there is no lowest."""

    place: Expr
    low: int | None

    @property
    def is_singular(self) -> bool:
        return self.low is None or self.low < 0

    def kind(self, plural: bool = False) -> str:
        if self.low is None:
            return "essential singularities" if plural else "an essential singularity"
        noun = ("pole" if self.low < 0 else "zero") + "s" * plural
        size = abs(self.low)
        words = f"{_MULTIPLE[size]} {noun}" if size in _MULTIPLE else f"{noun} of order {size}"
        return words if plural else "a " + words


def classify(F: Expr, x: Symbol, place: Expr) -> Point:
    if function := long_ratio(F, x):
        return Point(place, series_about(function.numerator, function.denominator, place, 1)[0])
    series = near(F, x, place)
    return Point(place, None if series is None else series.low)


def claimed_point(t: Tracer, F: Expr, x: Symbol, place: Expr) -> Point:
    """As `classify`, with the claim behind any sentence about its order."""
    point = classify(F, x, place)
    if point.low is not None:
        claim_order(t, F, x, place, point.low)
    return point


def describe(points: Sequence[Point]) -> Sentence:
    groups: dict[int | None, list[Point]] = {}
    for point in points:
        groups.setdefault(point.low, []).append(point)
    phrases = [
        sentence(group[0].kind(len(group) > 1) + " at {places}", places=[p.place for p in group])
        for group in groups.values()
    ]
    return listed(phrases, "and" if len(groups) == len(points) else "as well as")


def require_orders(
    t: Tracer, F: Expr, x: Symbol, points: Sequence[Point], above: bool = True
) -> None:
    """An order holds only while the first coefficients above and below are not zero."""
    if F.free_symbols <= {x} and F.is_rational_function(x):
        return
    for point in points:
        if (series := near(F, x, point.place)) is not None:
            for (leading,) in series.parts(1)[0 if above else 1 :]:
                # cos t + j sin t is never zero, which only its magnitude shows.
                waves = leading.has(cos, sin) and leading.has(I)
                t.require(tidy(leading * conjugate(leading)) if waves else leading, "!=")


@remembered
def lowest_terms(F: Expr, x: Symbol) -> RationalFunction | None:
    return rational_function(F, x) if F.is_rational_function(x) else None


def long_ratio(F: Expr, x: Symbol) -> RationalFunction | None:
    """F in lowest terms, if it is rational and has too many poles to be written out at each."""
    function = lowest_terms(F, x)
    return function if function and is_large(function.denominator.degree) else None


def show_roots(t: Tracer, places: Places, circle: Circle | None) -> list[Expr]:
    """The points of `places`. Of a row without end, only those near the circle are taken."""
    x, polynomial = places.x, Polynomial.of(places.polynomial, places.x)
    factors = find_roots(t, polynomial)
    product = factored(factors, polynomial.leading)
    if factors and product.value != places.polynomial:
        t.equal(places.polynomial, product)
    introduce_names(t, factors)
    for source in dict.fromkeys(row.source for row in places.rows):
        rows = [row for row in places.rows if row.source == source]
        k = t.symbol(Role.TWO_SIDED_INDEX, "k", "n")
        written = [add([row.first, row.step * k]) for row in rows]
        if circle is None:
            raise UnsupportedError(
                f"{to_plain(source)} is zero at infinitely many points, {x} = "
                f"{' and '.join(to_plain(w.value) for w in written)} for every integer {k}; "
                f"choose one with at, such as {to_plain(rows[0].first)}"
            )
        with t.facts.provisional():
            for place in written:
                t.claim([at(source, x, place), 0])
        t.say("{f} is zero at {rows} for every integer {k}.", f=source, rows=written, k=k)
    return places.points(circle) if circle else [root for f in factors for root in f.roots]


def find_singularities(t: Tracer, F: Label, x: Symbol, circle: Circle | None = None) -> list[Point]:
    """One step that finds them all. `circle` limits a row of poles without end."""
    t.step("poles.find", "Find the singularities.")
    where = ""
    if (function := lowest_terms(F.value, x)) is not None:
        factors = find_roots(t, function.denominator)
        shown = over(function.numerator, factored(factors))
        if shown.value != F.value:
            t.say("Write {F} in lowest terms, with its denominator factored.", F=F)
            t.equal(F, shown)
        introduce_names(t, factors)
        points = [Point(root, -f.multiplicity) for f in factors for root in f.roots]
    else:
        places = singular_places(F.value, x)
        t.say("They can lie only where something that is divided by is zero.")
        t.say("Logarithms and roots are on their principal branch." if places.cuts else "")
        found = [] if proves_zero(F.value) else show_roots(t, places, circle)
        points = [claimed_point(t, F.value, x, place) for place in found]
        if removable := [hold(point.place) for point in points if not point.is_singular]:
            t.say("The numerator vanishes as fast at {p}, which leaves no pole there.", p=removable)
        points = [point for point in points if point.is_singular]
        where = " near the circle" if places.rows else ""
    t.say("{F} has {these}{where}.", F=F, these=describe(points) or "no poles", where=where)
    return points
