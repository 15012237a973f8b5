"""Signals as sums of modes, which is the form in which two of them can be compared for all time.

A mode is c(k) b^k for a sequence and c(t) e^(bt) for a function of time. Steps and pulses cut
the axis into stretches, on each of which a signal is one such sum.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import reduce
from itertools import pairwise, product

import sympy as sp
from flint import acb
from sympy import Expr, I, S, Symbol

from symctl.exact.atoms import Delta, Impulse, Named, Step, ordered, unfold
from symctl.exact.derivatives import differentiate
from symctl.exact.enclosures.balls import enclose, real_sign
from symctl.exact.enclosures.sample_points import generic_point
from symctl.exact.facts import Role, current, remembered
from symctl.exact.fields.rewrite import conjugate, is_real, rewrite
from symctl.exact.substitution import product_of, put_in

Mode = tuple[Expr, Expr]  # b, and the coefficient c
Prover = Callable[[Expr], bool]

_POINTWISE = 400
_SYMBOLIC_SWITCHES = 6


def slope_and_offset(value: Expr, x: Symbol) -> tuple[Expr, Expr] | None:
    """a and b, where the value is a x + b."""
    if not value.has(x):
        return S.Zero, value
    slope = differentiate(value, x)
    return None if slope.has(x) else (slope, put_in(value, {x: S.Zero}))


@remembered
def modes(signal: Expr, x: Symbol) -> list[Mode]:
    """The modes of a signal, not yet collected. What is no exponential stays in the coefficient."""
    discrete = current().is_index(x)
    constant = S.One if discrete else S.Zero

    def combine(first: list[Mode], second: list[Mode]) -> list[Mode]:
        return _merged([(a * b if discrete else a + b, c * d) for a, c in first for b, d in second])

    def exponential(exponent: Expr, scale: Expr) -> list[Mode]:
        slope, offset = slope_and_offset(exponent, x) or (S.Zero, exponent)
        return [(rewrite(sp.exp(slope)) if discrete else slope, scale * sp.exp(offset))]

    if not signal.has(x) or signal == x:
        return [(constant, signal)]
    if signal.is_Add:
        return _merged([mode for term in signal.args for mode in modes(term, x)])
    if signal.is_Mul:
        return reduce(combine, (modes(factor, x) for factor in signal.args))
    if isinstance(signal, sp.exp):
        return exponential(signal.exp, S.One)
    if isinstance(signal, (sp.re, sp.im)):
        half = S.Half if isinstance(signal, sp.re) else -I / 2
        halves = [(b, half * c) for b, c in modes(signal.args[0], x)]
        return _merged(halves + [(conjugate(b), conjugate(c)) for b, c in halves])
    if type(signal) in _EULER and slope_and_offset(signal.args[0], x):
        unit, forward, backward = _EULER[type(signal)]
        angle = unit * signal.args[0]
        return exponential(angle, forward) + exponential(-angle, backward)
    if signal.is_Pow and signal.exp.is_Integer:
        inner = modes(signal.base, x)
        if len(inner) == 1:
            ((b, c),) = inner
            return [(b**signal.exp if discrete else b * signal.exp, c**signal.exp)]
        if signal.exp > 0:
            return reduce(combine, [inner] * int(signal.exp))
    elif signal.is_Pow and not signal.base.has(x) and (line := slope_and_offset(signal.exp, x)):
        rate = rewrite(signal.base ** line[0]) if discrete else line[0] * sp.log(signal.base)
        return [(rate, signal.base ** line[1])]
    return [(constant, signal)]


_EULER = {
    sp.cos: (I, S.Half, S.Half),
    sp.sin: (I, -I / 2, I / 2),
    sp.cosh: (S.One, S.Half, S.Half),
    sp.sinh: (S.One, S.Half, -S.Half),
}


def _merged(found: list[Mode]) -> list[Mode]:
    groups: dict[Expr, list[Expr]] = {}
    for b, c in found:
        groups.setdefault(b, []).append(c)
    return [(b, sp.Add(*cs)) for b, cs in groups.items()]


def collect_modes(found: list[Mode], proves_zero: Prover) -> list[Mode]:
    """Add up the modes whose b are equal, however they are written."""
    if len(found) < 2:
        return found
    point = generic_point(set().union(*(b.free_symbols for b, _ in found))) or {}
    groups: list[tuple[Expr, acb, list[Expr]]] = []
    for b, c in found:
        ball = enclose(b, point)
        for other, other_ball, coefficients in groups:
            if ball.overlaps(other_ball) and proves_zero(b - other):
                coefficients.append(c)
                break
        else:
            groups.append((b, ball, [c]))
    return [(b, sp.Add(*coefficients)) for b, _, coefficients in groups]


def sample(signal: Expr, k: Symbol, n: int) -> Expr:
    """The sequence at k = n, with its powers and cosines multiplied out."""
    at = {k: sp.Integer(n)}
    switched = put_in(signal, {s: s.xreplace(at) for s in signal.atoms(Step, Delta)})
    if switched.has(Named):
        switched = unfold(switched)
    return sp.Add(*(product_of([put_in(c, at), b**n]) for b, c in modes(switched, k)))


def _switches(signal: Expr, x: Symbol) -> dict[Expr, tuple[Expr, Expr]]:
    """For each step or pulse at a known place: the slope of its argument, and that place."""
    found = {}
    for switch in ordered(signal.atoms(Step, Delta)):
        line = slope_and_offset(switch.args[0], x)
        if line and line[0] != 0 and line[0].is_number and line[1].is_number:
            found[switch] = (line[0], -line[1] / line[0])
    return found


def landmarks(signal: Expr, x: Symbol) -> list[Expr]:
    """Rational values of x, in every stretch of the signal, at which to look for a witness."""
    places = [place for _, place in _switches(signal, x).values()]
    if current().is_index(x):
        near = {int(sp.floor(p)) + d for p in (0, *places) for d in range(-3, 8)}
        both = current().roles[x] is Role.TWO_SIDED_INDEX
        return [sp.Integer(n) for n in sorted(near, key=lambda n: (abs(n), -n)) if both or n >= 0]
    edges = sorted({S.Zero, *(sp.floor(p * 4096) / 4096 for p in places if p > 0)})
    between = [(a + b) / 2 for a, b in pairwise(edges)]
    return [*between, *(edges[-1] + d for d in (S.One, S.Half, sp.Rational(17, 7)))]


def vanishes(signal: Expr, x: Symbol, proves_zero: Prover) -> bool:
    """Whether the signal is proved to be zero at all times."""
    signal = _corners_as_steps(signal, x)
    if current().is_index(x):
        return _sequence_vanishes(signal, x, proves_zero)
    smooth, weights = split_impulses(signal, x)
    return all(map(proves_zero, weights.values())) and all(
        _modes_vanish(stretch, x, proves_zero) for stretch in _stretches(smooth, x)
    )


def _corners_as_steps(signal: Expr, x: Symbol) -> Expr:
    """max(t - 2, 0) is (t - 2) step(t - 2), and likewise min and the absolute value."""
    found = {}
    for corner in signal.atoms(sp.Abs, sp.Max, sp.Min):
        a, b, *more = (*corner.args, -corner.args[0]) if len(corner.args) == 1 else corner.args
        if not more and corner.has(x) and is_real(a - b) and slope_and_offset(a - b, x):
            excess = (a - b) * Step(a - b)
            found[corner] = a - excess if isinstance(corner, sp.Min) else b + excess
    return signal.xreplace(found)


def _modes_vanish(signal: Expr, x: Symbol, proves_zero: Prover) -> bool:
    # A step at a symbolic place may be on or off, so every combination has to vanish.
    unknown = [s for s in ordered(signal.atoms(Step, Delta)) if s.has(x)][:_SYMBOLIC_SWITCHES]
    for states in product((S.Zero, S.One), repeat=len(unknown)):
        case = put_in(signal, dict(zip(unknown, states, strict=True)))
        if not all(proves_zero(c) for _, c in collect_modes(modes(case, x), proves_zero)):
            return False
    return True


def _sequence_vanishes(signal: Expr, k: Symbol, proves_zero: Prover) -> bool:
    switches = _switches(signal, k)
    two_sided = current().roles[k] is Role.TWO_SIDED_INDEX
    points = sorted({int(sp.floor(place)) for _, place in switches.values()})
    points = points if two_sided else [n for n in points if n >= 0]
    if not all(proves_zero(sample(signal, k, n)) for n in points):
        return False
    edges: list[int | None] = [None if two_sided else -1, *points, None]
    for low, high in pairwise(edges):
        inside = low + 1 if low is not None else high - 1 if high is not None else 0
        if inside == high:
            continue
        stretch = put_in(signal, {s: s.xreplace({k: sp.Integer(inside)}) for s in switches})
        if _modes_vanish(stretch, k, proves_zero):
            continue
        if low is None or high is None or high - low > _POINTWISE:
            return False
        if not all(proves_zero(sample(stretch, k, n)) for n in range(low + 1, high)):
            return False
    return True


def _stretches(signal: Expr, t: Symbol) -> Iterator[Expr]:
    """The signal just after 0 and just after each later switch."""
    switches = _switches(signal, t)
    for start in {S.Zero, *(p for _, p in switches.values() if real_sign(p) != -1)}:
        states = {}
        for switch, (slope, place) in switches.items():
            passed = real_sign(start - place) != -1
            states[switch] = S.One if passed == (real_sign(slope) == 1) else S.Zero
        yield signal.xreplace(states)


def split_impulses(signal: Expr, t: Symbol) -> tuple[Expr, dict[tuple[Expr, int], Expr]]:
    """The signal without its impulses, and their weights by place and order of derivative."""
    impulses = [i for i in ordered(signal.atoms(Impulse)) if slope_and_offset(i.args[0], t)]
    impulses = [i for i in impulses if i.has(t)]
    off = dict.fromkeys(impulses, S.Zero)
    smooth = signal.xreplace(off)
    weights: dict[tuple[Expr, int], Expr] = {}
    for impulse in impulses:
        slope, offset = slope_and_offset(impulse.args[0], t) or (S.One, S.Zero)
        place, order = -offset / slope, int(impulse.args[1])
        marker = sp.Dummy()
        factor = differentiate(signal.xreplace(off | {impulse: marker}), marker)
        factor = factor.xreplace({s: s.xreplace({t: place}) for s in factor.atoms(Step)})
        for n in range(order + 1):  # f(t) delta'(t) = f(0) delta'(t) - f'(0) delta(t), and so on
            there = put_in(differentiate(factor, t, n), {t: place})
            weight = (-1) ** n * sp.binomial(order, n) * there
            key = (place, order - n)
            weights[key] = weights.get(key, S.Zero) + weight / (sp.Abs(slope) * slope**order)
    return smooth, weights
