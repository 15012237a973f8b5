"""The zero test. It answers yes only with a proof, and no only with a witness."""

from __future__ import annotations

from contextlib import suppress
from functools import lru_cache
from itertools import chain
from math import inf, lcm

import sympy as sp
from flint import fmpq
from sympy import Expr, S, Symbol

from symctl.exact.atoms import Delta, Impulse, Named, Root, Step, ordered, unfold
from symctl.exact.decisions import signals
from symctl.exact.decisions.logarithms import ANGLES, with_fewer_constants
from symctl.exact.decisions.symmetric import vanishes_by_symmetry
from symctl.exact.enclosures.balls import enclose, enclosures, excludes_zero
from symctl.exact.enclosures.sample_points import generic_point, mirrored_points, sample_points
from symctl.exact.enclosures.separation import too_small_to_be_nonzero
from symctl.exact.facts import Role, current, remembered
from symctl.exact.fields.generators import Generators, generators_for
from symctl.exact.fields.number_field import vanishes_in_number_field
from symctl.exact.fields.rewrite import rewrite
from symctl.exact.fields.tower import Element

_LIGHT = 32  # up to this weight, multiplying out decides sooner than a ball could refute


def is_zero(value: Expr) -> bool | None:
    """True if the value is zero for all values of its symbols, False if not, None if unknown."""
    if value.is_Rational:
        return bool(value == 0)
    return _decide(value)


def are_equal(left: Expr, right: Expr) -> bool | None:
    """`is_zero` of the difference, which for light values is never written out."""
    cache, pair = current().cache, frozenset((left, right))  # a line often turns back on itself
    if pair not in cache:
        found = _by_multiplying_out(left, right)
        cache[pair] = found = is_zero(left - right) if found is None else found
        return found
    return cache[pair]


def _by_multiplying_out(left: Expr, right: Expr) -> bool | None:
    if _weight(left) + _weight(right) <= _LIGHT:
        generators = generators_for([left, right])
        with suppress(ZeroDivisionError):
            return not generators.element(left) - generators.element(right)
    return None


@remembered
def _decide(value: Expr) -> bool | None:
    if (found := _by_multiplying_out(value, S.Zero)) is not None:
        return found
    if vanishes_in_number_field(value):
        return True
    if value.has(S.ComplexInfinity, S.NaN, S.Infinity, S.NegativeInfinity):
        return False
    point = generic_point(value.free_symbols)
    if point is not None and excludes_zero(enclose(value, point)):
        return False
    if _proved(value):
        return True
    if witness(value) is not None or _provably_nonzero(value):
        return False
    simpler = with_fewer_constants(unfold(value), _proves_part)
    return True if simpler != unfold(value) and _proved(simpler) else None


@lru_cache(maxsize=4096)
def _weight(value: Expr) -> float:
    """The degree of a rational function over Q, counted generously; infinite for anything else."""
    if not value.args:
        return 0 if value.is_Rational else 1 if value.is_Symbol else inf
    if value.is_Pow and value.exp.is_Integer:
        return max(_weight(value.base), 1) * min(abs(value.exp.p), _LIGHT + 1)
    return sum(map(_weight, value.args)) if value.is_Add or value.is_Mul else inf


def proves_zero(value: Expr) -> bool:
    return is_zero(value) is True


def time_variable(value: Expr) -> Symbol | None:
    """The index or time in which the value is a signal, and not just a rational function."""
    roles = current().roles
    for x in ordered(value.free_symbols):
        if roles.get(x, Role.VARIABLE) is not Role.VARIABLE and not value.is_rational_function(x):
            return x
    return None


def _proved(value: Expr) -> bool:
    x = time_variable(value)
    if x is not None:
        return signals.vanishes(unfold(value), x, _proves_part)
    return _proves_part(value)


@remembered
def _proves_part(value: Expr) -> bool:
    """Try each proof in turn, the cheapest first. Signals are not taken apart again."""
    if value.is_Rational:
        return bool(value == 0)
    try:
        if value.has(Named) and not _in_field(value, related=False)[1]:
            return True
        value = unfold(value)
        if value.has(Root) and vanishes_by_symmetry(value):
            return True
        if not _in_field(value, related=False)[1]:
            return True
        point = generic_point(value.free_symbols)
        if point is not None and excludes_zero(enclose(value, point)):
            return False
        generators, element = _in_field(value, related=True)
        if element and generators.is_spread:  # it may rest on a relation that was forgotten
            generators, element = _in_field(value, related=True, spread=False)
    except ZeroDivisionError:
        return False
    if not element:
        return True
    return not generators.certain and (_constants_vanish(generators, element) or _no_angle(value))


def _in_field(value: Expr, related: bool, spread: bool = True) -> tuple[Generators, Element]:
    rewritten = rewrite(value)
    if rewritten.has(S.ComplexInfinity, S.NaN):
        raise ZeroDivisionError
    generators = generators_for([rewritten], related, spread)
    return generators, generators.element(rewritten)


def _constants_vanish(generators: Generators, element: Element) -> bool:
    """Whether each algebraic coefficient of the other generators is zero."""
    tower = generators.tower
    constant = {i for i in tower.relations if not generators.values[i].free_symbols}
    constant -= {sine for _, sine in generators.circles}
    groups: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = {}
    for powers, c in element.numerator.terms():
        outer = tuple(0 if i in constant else n for i, n in enumerate(powers))
        inner = tuple(n if i in constant else 0 for i, n in enumerate(powers))
        groups.setdefault(outer, {})[inner] = c
    coefficients = (generators.polynomial_value(tower.ring.from_dict(g)) for g in groups.values())
    return all(not excludes_zero(enclose(c)) and too_small_to_be_nonzero(c) for c in coefficients)


def _no_angle(value: Expr) -> bool:
    """A sum of constant angles is zero if it is small and its sine is zero."""
    terms = [term.as_coeff_Mul() for term in sp.Add.make_args(sp.expand_mul(value))]
    if value.free_symbols or not all(u is sp.pi or isinstance(u, ANGLES) for _, u in terms):
        return False
    whole = sp.expand_mul(value * lcm(*(count.q for count, _ in terms)))
    sine = rewrite(sp.sin(whole, evaluate=False))
    return bool(abs(enclose(whole)) < 1) and not sine.has(*ANGLES) and _proves_part(sine)


def _provably_nonzero(value: Expr) -> bool:
    """Nonzero by form: too small for a ball to tell, or zero except for an impulse."""
    x = time_variable(value)
    if x is not None:
        weights = signals.split_impulses(unfold(value), x)[1]
        return any(is_zero(weight) is False for weight in weights.values())
    try:
        generators, element = _in_field(unfold(value), related=True)
    except ZeroDivisionError:
        return False
    return generators.certain and bool(element) and not value.has(Step, Delta, Impulse)


def witness(value: Expr) -> dict[Symbol, Expr] | None:
    """Values of the symbols, allowed by the facts, at which the value is certainly not zero."""
    roles = current().roles
    times = [x for x in ordered(value.free_symbols) if roles.get(x) not in (None, Role.VARIABLE)]
    for base in chain(sample_points(value.free_symbols), mirrored_points(value.free_symbols)):
        base = {symbol: base[symbol] for symbol in ordered(value.free_symbols)}
        points = [base]
        if times:
            rest = {symbol: number for symbol, number in base.items() if symbol != times[0]}
            switches = sp.Add(*(s.xreplace(rest) for s in value.atoms(Step, Delta)))
            points = [base | {times[0]: at} for at in signals.landmarks(switches, times[0])]
        for point in points:
            if any(map(excludes_zero, enclosures(value, point, tries=2 if times else 3))):
                return point
    return None
