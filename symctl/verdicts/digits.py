"""Answers that are wrong, though each of their decimals is a right value correctly rounded.

The comparisons here are numerical, and can only turn `rounded` or `close` into `wrong`.
"""

from __future__ import annotations

import cmath
from collections.abc import Iterator, Mapping
from typing import Any

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.exact import linear
from symctl.exact.atoms import Delta, Impulse, Step, unfold
from symctl.exact.decisions import signals
from symctl.exact.enclosures.balls import enclose
from symctl.exact.enclosures.sample_points import generic_point
from symctl.exact.facts import Role, current
from symctl.exact.fields.generators import NotRationalError
from symctl.exact.polynomials.location import Boundary, Counts, count, side
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.exact.substitution import put_in
from symctl.inputs.posing import Posed
from symctl.notation.forms.arithmetic import is_matrix
from symctl.signals.domain import domain, domain_of, domain_of_transform
from symctl.trace.sentences import Sentence, sentence
from symctl.verdicts.findings import entries, shown_name, symbols_of

_TENTH = 0.1
_RADIANS = 4  # the angle or the growth up to which a mode is followed; later, any rounding tells
_MOST_DEGREE = 20  # above it, counting roots costs more than all the rest of a verdict
_Point = dict[Symbol, Expr]


def too_few_digits(
    name: str, typed: Any, right: Any, posed: Posed, results: Mapping[str, Any]
) -> Sentence | None:
    """Rounding that changes stability, or moves a whole result by over a tenth."""
    if _changes_stability(name, typed, right, posed, results):
        effect = "a pole moves onto or across the edge of stability"
    elif _moves(typed, right):
        effect = "the whole of it moves by more than a tenth"
    else:
        return None
    text = "There are too few digits in {name}: as it is written, {effect}."
    return sentence(text, name=shown_name(name), effect=effect)


def too_many_turns(name: str, typed: Any, right: Any) -> Sentence | None:
    """With enough turns, as in cos(t - 63.9), any decimal comes near the right phase."""
    most = max((abs(_number(angle, {}) or 0) for angle, _ in _angles(right)), default=0)
    for angle, lag in _angles(typed):
        if angle.is_Rational and not angle.is_Integer and abs(angle) > most + lag + 2 * cmath.pi:
            text = "An angle in {name} is in radians, and fits only if whole turns are taken off."
            return sentence(text, name=shown_name(name))
    return None


def _angles(value: Any) -> Iterator[tuple[Expr, float]]:
    """Each wave's phase, with what a delay may add to it, and its angle for each sample."""
    for entry in (unfold(e) for e in entries(value) if isinstance(e, Expr)):
        x = next((x for x in entry.free_symbols if x in current().roles), sp.Dummy())
        delay = max(map(abs, _starts(entry, x)))
        turning = [power.args[0].coeff(sp.I) for power in entry.atoms(sp.exp)]
        for argument in (*(wave.args[0] for wave in entry.atoms(sp.sin, sp.cos)), *turning):
            if line := signals.slope_and_offset(argument, x):
                yield line[1], delay * abs(_number(line[0], {}) or 0)
                yield from [(line[0], 0)] * current().is_index(x)


def _changes_stability(
    name: str, typed: Any, right: Any, posed: Posed, results: Mapping[str, Any]
) -> bool:
    """A pole that is on the edge, as an integrator's is, may be rounded to either side."""
    found = (_counts(name, value, posed, results) for value in (typed, right))
    return any(
        theirs.on + theirs.outside > ours.on + ours.outside or theirs.outside < ours.outside
        for theirs, ours in zip(*found, strict=False)
        if theirs and ours
    )


def _counts(
    name: str, value: Any, posed: Posed, results: Mapping[str, Any]
) -> Iterator[Counts | None]:
    """Where the poles lie that go with a value: its own, or those of the loop that it closes."""
    system = {**posed.inputs, **results}
    is_discrete = system.get("time") == "discrete" or Symbol("z") in posed.facts.roles
    edge = domain(is_discrete or name == "Ad" or posed.operation.name == "deadbeat").boundary
    if name in ("K", "L", "Ad") and not system.get("horizon"):
        yield _eigenvalue_counts(name, value, system, edge)
    elif name == "poles" and isinstance(value, tuple):
        sides = [side(pole, edge) for pole in value]
        yield None if None in sides else Counts(*map(sides.count, (-1, 0, 1)))
    else:
        yield from (
            _pole_counts(unfold(e)) if isinstance(e, Expr) else None for e in entries(value)
        )


def _eigenvalue_counts(
    name: str, M: Any, system: Mapping[str, Any], edge: Boundary
) -> Counts | None:
    factors: tuple[Any, Any] = (system.get("B"), M) if name == "K" else (M, system.get("C"))
    left, right = factors
    if name != "Ad":
        if not (is_matrix(left) and is_matrix(right)) or left.cols != right.rows:
            return None
        M = system["A"] - linear.product(unfold(left), unfold(right))
    if not is_matrix(M) or M.rows > _MOST_DEGREE or M.free_symbols:
        return None
    return count(linear.characteristic_polynomial(unfold(M), sp.Dummy()), edge)


def _pole_counts(value: Expr) -> Counts | None:
    roles = current().roles
    moving = [x for x in value.free_symbols if x in roles]
    if len(moving) != 1 or len(value.free_symbols) > 1:
        return None
    (x,) = moving
    if roles[x] is not Role.VARIABLE:  # of a signal, only the mode that lasts longest
        edge = domain_of(x).boundary
        sides = [side(rate, edge) for rate, _ in signals.modes(value, x)]
        worst = max((s for s in sides if s is not None), default=None)
        return None if None in sides else Counts(*(int(worst == s) for s in (-1, 0, 1)))
    try:
        poles = RationalFunction.of(value, x).denominator if x.name in ("s", "z") else None
    except NotRationalError:
        return None
    return (
        count(poles, domain_of_transform(x).boundary)
        if poles and poles.degree <= _MOST_DEGREE
        else None
    )


def _moves(typed: Any, right: Any) -> bool:
    """Whether the largest change of an entry is over a tenth of the largest entry."""
    pairs = [
        (unfold(a), unfold(b))
        for a, b in zip(entries(typed), entries(right), strict=False)
        if isinstance(a, Expr) and isinstance(b, Expr)
    ]
    base = generic_point(symbols_of(typed) | symbols_of(right)) or {}
    change = size = 0.0
    for theirs, ours in pairs:
        for point in _points(ours, base):
            a, b = _number(theirs, point), _number(ours, point)
            if a is not None and b is not None:
                change, size = max(change, abs(a - b)), max(size, abs(b))
    return change > _TENTH * size > 0


def _number(value: Expr, point: _Point) -> complex | None:
    states = {s: s.xreplace(point) for s in value.atoms(Step, Delta, Impulse)}
    balls = {x: place if place.is_Rational else enclose(place) for x, place in point.items()}
    ball = enclose(put_in(value, states), balls, 256)
    found = complex(ball.mid()) if ball.is_finite() else None
    return found if found is not None and cmath.isfinite(found) else None


def _points(value: Expr, base: _Point) -> list[_Point]:
    """Where a function is compared, on its own scale of time or frequency."""
    roles = current().roles
    if (x := next((x for x in value.free_symbols if x in roles), None)) is None:
        return [base]
    constant = value.xreplace({p: number for p, number in base.items() if p != x})
    places = _around_poles(constant, x) if roles[x] is Role.VARIABLE else _times(constant, x)
    return [{**base, x: place} for place in places]


def _around_poles(value: Expr, x: Symbol) -> list[Expr]:
    """On a circle that keeps clear of the poles, by Fujiwara's bound on them."""
    try:
        below = RationalFunction.of(value, x).denominator.monic().coefficients[1:]
    except NotRationalError:
        return []
    sizes = [abs(_number(c, {}) or 0) ** (1 / n) for n, c in enumerate(below, 1)]
    radius = sp.Rational(max(3 * max(sizes, default=0), float(x.name == "z")) or 1)
    return [radius * turn for turn in (S.One, sp.I, (3 + 4 * sp.I) / 5)]


def _times(signal: Expr, x: Symbol) -> list[Expr]:
    """After each switch, some multiples of each time constant."""
    is_index = current().is_index(x)
    bases = [_number(b, {}) for b, _ in signals.modes(signal, x)]
    rates = [cmath.log(b) if is_index else b for b in bases if b]
    scales = [1 / abs(rate) for rate in rates if abs(rate) > 1e-9] or [1.0]
    delays = {n * scale for scale in scales for n in (0.25, 0.5, 1, 2, 3)}
    kept = {
        delay
        for delay in delays
        if all(abs(rate) * delay <= _RADIANS or rate.real * delay < -3 for rate in rates)
    }
    starts = _starts(signal, x)
    if is_index:
        found = {round(start + delay) for start in starts for delay in (0, 1, *kept)}
        return [sp.Integer(k) for k in found if k >= 0]
    return [sp.Rational(start + delay) for start in starts for delay in kept if start >= 0]


def _starts(signal: Expr, x: Symbol) -> set[float]:
    """0, and the places at which it is switched."""
    starts = {0.0}
    for switch in signal.atoms(Step, Delta):
        line = signals.slope_and_offset(switch.args[0], x)
        if line and line[0] != 0 and (place := _number(-line[1] / line[0], {})) is not None:
            starts.add(place.real)
    return starts
