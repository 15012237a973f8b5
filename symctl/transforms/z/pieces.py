"""Cutting a sequence at its steps and pulses."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce

import sympy as sp
from sympy import Expr, S, Symbol

from symctl import limits
from symctl.errors import InputError, UnsupportedError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Delta, Step, ordered
from symctl.exact.decisions.signals import slope_and_offset
from symctl.exact.decisions.signs import sign, signs
from symctl.exact.decisions.zero import is_zero
from symctl.exact.fields.rewrite import is_real
from symctl.notation.print.plain import to_plain


@dataclass(frozen=True)
class Switch:
    """step(k - place), or delta(k - place) if it is a pulse."""

    place: Expr = S.Zero
    pulse: bool = False

    def value(self, k: Symbol) -> Expr:
        if self.pulse:
            return Delta(k - self.place)
        return Step(k - self.place) if self.place != 0 else S.One


Pieces = dict[Switch, Expr]


def unsupported(part: Expr) -> UnsupportedError:
    return UnsupportedError(
        f"the z-transform of a sequence with {to_plain(part)} is not supported; supported are sums "
        "and products of polynomials, a^k, exp, sin, cos, sinh, cosh, steps and pulses, over "
        "(k + n)! or over distinct factors k + n with n whole, and any finite sequence"
    )


def standard(x: Expr, k: Symbol, settle: Callable[[Expr], Expr]) -> Expr:
    """x for k >= 0, with only step(k - n) and delta(k - n). `settle` vets each symbolic n."""
    swaps = {}
    for switch in ordered(x.atoms(Step, Delta)):
        line = slope_and_offset(switch.args[0], k)
        slope = sign(tidy(line[0])) if line else None
        if not line or not slope:
            raise unsupported(switch)
        place = tidy(-line[1] / line[0])
        if place.free_symbols:
            place = settle(place)
        elif signs(place) not in ({-1}, {0}, {1}):
            raise InputError(f"{to_plain(switch)} needs a real argument")
        swaps[switch] = _standard_switch(k, place, slope, isinstance(switch, Delta))
    for part in x.atoms(sp.binomial):
        top, bottom = part.args
        if top.is_Integer and top >= 0 and bottom == k:
            limits.enforce("the length of the sequence", int(top), limits.DEGREE)
            swaps[part] = sp.Add(*(sp.binomial(top, n) * Delta(k - n) for n in range(top + 1)))
    x = x.xreplace(swaps | {S.Zero**k: Delta(k)})
    return x.xreplace({p: _one_power(p) for p in x.atoms(sp.Pow) if p.base.has(k)})


def _one_power(power: Expr) -> Expr:
    """The square root of 2^k as 2^(k/2)."""
    base, exponent = power.base.as_base_exp()
    return base ** (exponent * power.exp) if base.is_positive and is_real(exponent) else power


def _standard_switch(k: Symbol, place: Expr, slope: int, pulse: bool) -> Expr:
    if place.free_symbols:
        first, after = place, place + 1
    else:
        first, after = sp.ceiling(place), sp.floor(place) + 1
        if not first.is_Integer or not after.is_Integer:
            raise unsupported(Step(k - place))
        limits.enforce("the delay", min(max(int(first), 0), 10**15), limits.DEGREE)
        if pulse and (first != place or first < 0):
            return S.Zero
        first, after = max(first, S.Zero), max(after, S.Zero)
    if pulse:
        return Delta(k - first)
    return Switch(first).value(k) if slope > 0 else 1 - Switch(after).value(k)


def pieces(x: Expr, k: Symbol) -> Pieces:
    """What multiplies each step and each pulse of a standard x, the earliest first."""
    found = {
        switch: value_at(f, k, switch.place) if switch.pulse else f
        for switch, f in _pieces(x, k).items()
    }
    order = sorted(found, key=lambda s: (s.pulse, not s.place.is_Integer, s.place.sort_key()))
    return {switch: found[switch] for switch in order if found[switch] != 0}


def _pieces(x: Expr, k: Symbol) -> Pieces:
    if not x.has(Step, Delta):
        return {Switch(): x}
    if isinstance(x, (Step, Delta)):
        return {Switch(sp.expand(k - x.args[0]), isinstance(x, Delta)): S.One}
    if x.is_Add:
        return _added([item for term in x.args for item in _pieces(term, k).items()])
    if x.is_Mul:
        return reduce(_times, (_pieces(factor, k) for factor in x.args))
    if x.is_Pow and x.exp.is_Integer and x.exp > 0:
        return reduce(_times, [_pieces(x.base, k)] * int(x.exp))
    raise unsupported(x)


def _added(items: list[tuple[Switch, Expr]]) -> Pieces:
    total: Pieces = {}
    for switch, f in items:
        total[switch] = total.get(switch, S.Zero) + f
    return total


def _times(first: Pieces, second: Pieces) -> Pieces:
    products = ((_both(a, b), f * g) for a, f in first.items() for b, g in second.items())
    return _added([(switch, f) for switch, f in products if switch])


def _both(a: Switch, b: Switch) -> Switch | None:
    """The product of two switches; None if it is zero."""
    if a == b or Switch() in (a, b):
        return b if a == Switch() else a
    a, b = (b, a) if b.pulse else (a, b)
    later = signs(a.place - b.place)
    if b.pulse and 0 not in later:
        return None
    if not b.pulse and later <= {0, 1}:
        return a
    if not b.pulse and later <= ({-1} if a.pulse else {-1, 0}):
        return None if a.pulse else b
    places = f"{to_plain(a.place)} and {to_plain(b.place)}"
    raise UnsupportedError(f"it matters which of {places} is larger; say so with assume")


def value_at(x: Expr, k: Symbol, n: Expr | int) -> Expr:
    """One sample. A step that is off hides whatever it multiplies."""
    at = {k: S(n)}
    switched = x.xreplace({s: s.xreplace(at) for s in x.atoms(Step, Delta)})
    value = switched.xreplace(at)
    if value.has(sp.zoo, sp.nan, sp.oo, -sp.oo):
        raise undefined(k, n)
    return value


def has_pole_at_start(x: Expr, k: Symbol) -> bool:
    """True for 1/k, but not for sin(k)/k, whose first sample might be meant as its limit."""
    try:
        value_at(x, k, 0)
    except InputError:
        with suppress(InputError):
            return is_zero(value_at(tidy(k * x), k, 0)) is False
    return False


def undefined(k: Symbol, n: Expr | int) -> InputError:
    return InputError(
        f"the sequence has no value at {k} = {n}; to start it later, multiply it by "
        f"step({to_plain(k - n - 1)})"
    )


def tail(parts: Pieces) -> Expr:
    """The sequence after its last step and pulse."""
    return sp.Add(*(f for switch, f in parts.items() if not switch.pulse))
