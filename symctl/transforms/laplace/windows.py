"""Cutting a function of time at its steps, and a transform at its delays."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cmp_to_key, reduce
from itertools import product
from math import log

import sympy as sp
from sympy import Expr, S, Symbol

from symctl import limits
from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Impulse, Step, ordered
from symctl.exact.conditions import require
from symctl.exact.decisions.signals import modes, slope_and_offset, split_impulses
from symctl.exact.decisions.signs import sign, signs
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.derivatives import differentiate
from symctl.exact.enclosures.balls import enclose
from symctl.exact.fields.normal_form import expanded
from symctl.exact.fields.rewrite import is_real
from symctl.notation.forms.basic import Form, hold
from symctl.notation.forms.functions import call
from symctl.notation.print.plain import to_plain
from symctl.signals.writing import times, with_argument

SIGNALS = "sums and products of t^n, exp, sin, cos, sinh, cosh, steps and impulses"


@dataclass(frozen=True)
class Window:
    """From `start` to `end` (None: for ever), the signal is `signal`."""

    start: Expr
    end: Expr | None
    signal: Expr


def _unsupported(part: Expr, why: str = "") -> UnsupportedError:
    return UnsupportedError(f"the signal holds {to_plain(part)}{why}; supported are {SIGNALS}")


def _switch(switch: Expr, time: Symbol) -> tuple[int, Expr]:
    """Whether the argument of a step or an impulse rises (1) or falls (-1), and where it is 0."""
    line = slope_and_offset(switch.args[0], time)
    if line is None or not all(map(is_real, line)):
        raise _unsupported(switch, f", whose argument is not real and linear in {time}")
    if sign(line[0]) is None:
        require(line[0], ">")
    place = tidy(-line[1] / line[0])
    if {-1, 1} <= signs(place):
        # Parameters are mostly positive: step(t + T) has come on before 0.
        early = all(term.could_extract_minus_sign() for term in sp.Add.make_args(place))
        require(place, "<" if early else ">")
    return sign(line[0]) or 1, place


def _compare(first: Expr, second: Expr) -> int:
    """The order of two instants. Where the facts leave it open, one order becomes a condition."""
    if proves_zero(first - second):
        return 0
    found = signs(first - second)
    if found <= {0, 1} or found <= {0, -1}:
        return 1 if 1 in found else -1
    require(second - first, ">")
    return -1


def _in_order(instants: Iterable[Expr]) -> list[Expr]:
    found: list[Expr] = []
    for instant in ordered(set(instants)):
        place = next((n for n, other in enumerate(found) if _compare(other, instant) >= 0), None)
        if place is None or _compare(found[place], instant):
            found.insert(len(found) if place is None else place, instant)
    return found


def check_growth(signal: Expr, time: Symbol, instant: Expr) -> None:
    """At t = ln 2, e^(nt) is 2^n, which SymPy would work out however long it is."""
    if instant.has(sp.log):
        lengths = (abs(enclose(rate * instant)) for rate, _ in modes(signal, time))
        longest = max((float(n.upper()) for n in lengths if n.is_finite()), default=0)
        limits.enforce_roughly("the number of digits", longest / log(10), limits.DIGITS)


def windows(signal: Expr, time: Symbol) -> list[Window]:
    """The signal without its impulses, on each stretch between its steps from t = 0 on."""
    smooth = signal.xreplace({i: S.Zero for i in signal.atoms(Impulse) if i.has(time)})
    switches = {u: _switch(u, time) for u in ordered(smooth.atoms(Step)) if u.has(time)}
    starts = _in_order([S.Zero, *(p for _, p in switches.values() if not signs(p) <= {-1, 0})])
    found = []
    for start in starts:
        check_growth(smooth, time, start)
    for start, end in zip(starts, [*starts[1:], None], strict=True):
        states = {
            u: S(int((_compare(place, start) <= 0) == (direction == 1)))
            for u, (direction, place) in switches.items()
        }
        found.append(Window(start, end, _elementary(smooth.xreplace(states), time)))
    return found


def _elementary(signal: Expr, time: Symbol) -> Expr:
    """The signal, provided that it is a sum of polynomials times exponentials."""
    if signal.has(sp.zoo, sp.nan):
        raise UnsupportedError("the signal divides by a step that is zero for part of the time")
    for power in signal.atoms(sp.Pow):
        if power.base.has(time) and power.exp.is_Integer:
            limits.enforce("the power", abs(int(power.exp)), limits.DEGREE)
    for _, coefficient in modes(signal, time):
        if not _is_polynomial(coefficient, time):
            parts = (p for p in sp.postorder_traversal(coefficient) if not _is_polynomial(p, time))
            raise _unsupported(next(parts))
    return signal


def _is_polynomial(value: Expr, time: Symbol) -> bool:
    if value.is_Add or value.is_Mul:
        return all(_is_polynomial(part, time) for part in value.args)
    if value.is_Pow and value.exp.is_Integer and value.exp > 0:
        return _is_polynomial(value.base, time)
    return value == time or not value.has(time)


def impulse_weights(signal: Expr, time: Symbol) -> dict[tuple[Expr, int], Expr]:
    """The weight of each impulse from t = 0 on, by its place and the order of its derivative."""
    markers = {i: sp.Dummy() for i in ordered(signal.atoms(Impulse)) if i.has(time)}
    marked = signal.xreplace(markers)
    for impulse, marker in markers.items():
        check_growth(marked, time, _switch(impulse, time)[1])
        if not impulse.args[1].is_Integer or not 0 <= impulse.args[1] <= limits.DEGREE:
            raise _unsupported(impulse, ", whose order is not a small whole number")
        if differentiate(marked, marker).has(*markers.values()):
            raise _unsupported(impulse, " in a product of impulses or inside a function")
    found = {}
    for (place, order), weight in split_impulses(signal, time)[1].items():
        if weight.has(sp.zoo, sp.nan):
            raise UnsupportedError("an impulse stands where its factor is not defined")
        if signs(place) != {-1} and not proves_zero(weight):
            found[tidy(place), order] = tidy(weight)
    return found


def windows_by_term(signal: Expr, time: Symbol) -> list[list[Window]]:
    """The windows of each term, so that steps in different terms need not be put in order."""
    terms = sp.Add.make_args(signal) if signal.has(Step) else (signal,)
    return [windows(term, time) for term in terms]


def onsets(signal: Expr, time: Symbol) -> dict[Expr, Expr]:
    """For each instant, what is switched on there: the signal is the sum of g(t) u(t - instant)."""
    changes = []
    for stretches in windows_by_term(signal, time):
        changes += [(w.start, w.signal) for w in stretches]
        changes += [(w.end, -w.signal) for w in stretches if w.end is not None]
    return _earliest_first({d: g for d, g in _gathered(changes).items() if not proves_zero(g)})


def by_delay(transform: Expr, s: Symbol) -> dict[Expr, Expr]:
    """The parts G of a sum of terms e^(-delay s) G(s), by their delay."""
    parts = _delays(transform, s)
    if len(parts) > 1:
        parts = {delay: part for delay, part in parts.items() if not proves_zero(part)}
    return _earliest_first(parts)


def _earliest_first(parts: dict[Expr, Expr]) -> dict[Expr, Expr]:
    numeric = sorted((d for d in parts if d.is_number), key=cmp_to_key(_compare))
    return {d: parts[d] for d in (*numeric, *ordered(parts.keys() - set(numeric)))}


def _delays(value: Expr, s: Symbol) -> dict[Expr, Expr]:
    def multiplied(first: dict[Expr, Expr], second: dict[Expr, Expr]) -> dict[Expr, Expr]:
        pairs = product(first.items(), second.items())
        return _gathered((a + b, f * g) for (a, f), (b, g) in pairs)

    if value.is_rational_function(s) or not value.has(s):
        return {S.Zero: value}
    if value.is_Add:
        return _gathered(item for term in value.args for item in _delays(term, s).items())
    if value.is_Mul:
        return reduce(multiplied, (_delays(factor, s) for factor in value.args))
    if value.is_Pow and value.exp.is_Integer:
        limits.enforce("the power", abs(int(value.exp)), limits.DEGREE)
        inner = _delays(value.base, s)
        if len(inner) == 1:
            return {d * value.exp: part**value.exp for d, part in inner.items()}
        if value.exp > 0:
            return reduce(multiplied, [inner] * int(value.exp))
        raise _not_invertible(value.base, " in a denominator")
    found = modes(value, s)
    if any(c.has(s) or not is_real(rate) for rate, c in found):
        raise _not_invertible(value)
    return _gathered((-rate, c) for rate, c in found)


def _gathered(items: Iterable[tuple[Expr, Expr]]) -> dict[Expr, Expr]:
    found: dict[Expr, Expr] = {}
    for delay, part in items:
        found[expanded(delay)] = found.get(expanded(delay), S.Zero) + part
    return found


def _not_invertible(part: Expr, where: str = "") -> UnsupportedError:
    return UnsupportedError(
        f"the transform holds {to_plain(part)}{where}; supported are finite sums of ratios of "
        "polynomials in s, each of which may have a delay exp(-T*s) as a factor"
    )


def delayed(form: Form, time: Symbol, delay: Expr) -> Form:
    """g(t - delay) u(t - delay). An impulse needs no step."""
    if delay == 0:
        return form
    check_growth(form.value, time, delay)
    since = hold(time) - delay
    moved = with_argument(form, time, since)
    return moved if form.value.has(Impulse) else times(moved, call("step", since))
