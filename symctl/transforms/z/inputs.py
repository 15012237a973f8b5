"""A sequence as an input: typed as a formula or as its samples, and taken from k = 0 on."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy import Expr, S, Symbol

from symctl import limits
from symctl.display.room import Order
from symctl.errors import InputError, UnsupportedError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Delta, Impulse, Step, ordered
from symctl.exact.decisions.signals import slope_and_offset
from symctl.exact.decisions.signs import sign, signs
from symctl.exact.decisions.zero import is_zero, proves_zero
from symctl.exact.facts import Role
from symctl.exact.fields.rewrite import is_real
from symctl.exact.substitution import put_in
from symctl.inputs.kinds.basic import Signal
from symctl.notation.forms.basic import Form, add, hold
from symctl.notation.forms.ordering import is_negative
from symctl.notation.parse import any_input
from symctl.notation.print.plain import to_plain
from symctl.notation.text import brackets
from symctl.notation.text.context import Context
from symctl.signals.pieces import cut, switching_sample, value_at
from symctl.signals.writing import with_coefficient
from symctl.trace.tracer import Tracer
from symctl.transforms.z.terms import terms_of, unsupported


@dataclass(frozen=True)
class SignalOrSamples(Signal):
    """A signal, or the list of the samples of a finite sequence."""

    def read(self, raw: Any, context: Context) -> Form:
        try:
            if not isinstance(raw, str) or not brackets.is_list(raw):
                return super().read(raw, context)
            samples = any_input.list_form(raw, context)
        except InputError:
            if isinstance(raw, str) and "," in raw and brackets.is_list(raw):
                raise
            if isinstance(raw, str) or not hasattr(raw, "__len__"):
                return super().read(raw, context)
            samples = any_input.list_form(raw, context)
        if len(samples.value) == 1 and isinstance(raw, str):
            return super().read(raw, context)
        k = Symbol(context.variables[0])
        if any(sample.has(k) for sample in samples.value):
            raise InputError(f"a list of samples cannot hold {k}")
        return add(
            with_coefficient(c, hold(Delta(k - n))) for n, c in enumerate(samples.value) if c != 0
        )


@dataclass(frozen=True)
class OneSided:
    """The input as a sequence: as typed, with T put in, and with its switches made standard."""

    k: Symbol
    z: Symbol
    T: Expr | None
    """The sample time, if it is a sampled function."""
    typed: Expr
    raw: Expr
    value: Expr
    delays: tuple[Expr, ...]
    """Those that are symbolic."""
    late: bool
    """Whether it is taken from k = 1 on, as 1/k is."""


def one_sided(t: Tracer, x: Expr, variable: Symbol, T: Expr | None) -> OneSided:
    typed, sampled = x, variable.name == "t"
    if x.has(Symbol("z")):
        raise InputError("a sequence cannot hold z; inverse-z goes from X(z) to x(k)")
    if x.has(Impulse):
        raise InputError("an impulse in t has no samples; write the unit pulse as delta(k)")
    if not sampled and x.has(Symbol("t")):
        raise InputError(
            f"x holds both t and {variable}; list {variable} under symbols if constant"
        )
    if sampled and T is None:
        raise InputError("a function of t needs the sample time T, which may be just the letter T")
    if not sampled:
        t.facts.declare(variable, Role.INDEX)
    k = t.symbol(Role.INDEX, "k", "n") if sampled else variable
    z = t.symbol(Role.VARIABLE, "z")
    if T is not None:
        if T.has(k, z, variable) or not is_real(T) or 1 not in signs(T):
            raise InputError("the sample time T must be a positive constant")
        t.require(T, ">")
        x = put_in(put_in(x, {Symbol("T"): T}), {variable: k * T} if sampled else {})
    delays: list[Expr] = []

    def settle(place: Expr) -> Expr:
        found = signs(place)
        if -1 in found and (1 not in found or all(map(is_negative, sp.Add.make_args(place)))):
            t.require(place, "<")  # step(k + n) is an advance: it switches before the first sample
            return sp.S.NegativeOne
        period = T.free_symbols if T is not None else set()
        if place.free_symbols & period or (sampled and not period):
            raise UnsupportedError(
                f"a delay of {to_plain(place)} samples need not be whole; give it as a number, "
                "or as a multiple of a symbolic T such as step(t - n T)"
            )
        t.require(place, ">=")
        delays.append(place)
        return place

    value = standard(x, k, settle)
    late = not delays and _has_pole_at_start(value, k)
    value *= Step(k - 1) if late else 1
    return OneSided(
        k, z, T if sampled else None, typed, x, value, tuple(dict.fromkeys(delays)), late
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
    first = switching_sample(place, pulse or slope > 0)
    if not place.free_symbols:
        if not first.is_Integer:
            raise unsupported(Step(k - place))
        limits.enforce("the delay", min(max(int(sp.ceiling(place)), 0), 10**15), limits.DEGREE)
        if pulse and (first != place or first < 0):
            return S.Zero
        first = max(first, S.Zero)
    if pulse:
        return Delta(k - first)
    return step_from(k, first) if slope > 0 else 1 - step_from(k, first)


def step_from(k: Symbol, first: Expr) -> Expr:
    return Step(k - first) if first != 0 else S.One


def _has_pole_at_start(x: Expr, k: Symbol) -> bool:
    """True for 1/k, but not for sin(k)/k, whose first sample might be meant as its limit."""
    try:
        value_at(x, k, 0)
    except InputError:
        with suppress(InputError):
            return is_zero(value_at(tidy(k * x), k, 0)) is False
    return False


def as_samples(x: Expr, k: Symbol) -> Expr:
    """A sequence that ends as pulses, if it is short or no other way leads to its sum."""
    switches = [sp.expand(k - s.args[0]) for s in x.atoms(Step, Delta)]
    if not x.has(Step) or not all(place.is_Integer for place in switches):
        return x
    last = int(max(switches))
    if not proves_zero(x.xreplace({s: s.xreplace({k: S(last + 1)}) for s in x.atoms(Step, Delta)})):
        return x
    if last > Order.ONE_BY_ONE and _is_in_the_table(x, k):
        return x
    return sp.Add(*(value_at(x, k, n) * Delta(k - n) for n in range(last + 1)))


def _is_in_the_table(x: Expr, k: Symbol) -> bool:
    try:
        parts = cut(x, k).smooth.items()
        return not any(term.divisor for n, f in parts for term in terms_of(f, k, int(n)))
    except (UnsupportedError, InputError):
        return False
