"""Slips in time: a shift by one sample, and a missing impulse."""

from __future__ import annotations

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Delta, Impulse, Step, ordered
from symctl.exact.decisions import signals
from symctl.exact.facts import Role, current
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.basic import hold
from symctl.verdicts.diagnosis.case import Case, Slip, is_finite

_MOST_PULSES = 3
_SHIFT = "a shift by one sample. As given, {it} is "


def shift(case: Case) -> Slip | None:
    if case.name == "samples":
        return _shifted_list(case)
    for x in case.variables:
        if current().is_index(x):
            return _shifted_sequence(case, x)
        for power, when in ((-1, "late"), (1, "early")) if x.name == "z" else ():
            if case.is_ours((x**power).__mul__):
                text = _SHIFT + "{c} times the right value, which makes it one sample {when}."
                return case.slip("shift", text, c=x**power, when=when)
    return None


def _shifted_sequence(case: Case, k: Symbol) -> Slip | None:
    def moved(by: int, gate: Expr = sp.S.One) -> bool:
        return case.is_ours(lambda entry: entry.xreplace({k: k + by}) * gate)

    text = _SHIFT + "the right sequence one sample {when}, with {m} in place of {k}."
    if moved(-1, Step(k - 1)) or moved(-1):
        return case.slip("shift", text, when="late", m=k - 1, k=k)
    return case.slip("shift", text, when="early", m=k + 1, k=k) if moved(1) else None


def _shifted_list(case: Case) -> Slip | None:
    count = len(case.form.value)
    if count < 3:
        return None
    right = case.referee.right_value(case.name, {case.name: hold([0] * (count + 1))})
    if case.equals((sp.S.Zero, *right[: count - 1])):
        return case.slip("shift", "a shift by one sample. The samples given are one step late.")
    if case.equals(tuple(right[1:])):
        return case.slip("shift", "a shift by one sample. The samples given are one step early.")
    return None


def missing_impulse(case: Case) -> Slip | None:
    if not isinstance(case.ours, Expr) or is_matrix(case.ours):
        return None
    for x in case.variables:
        terms = _pulses(case.ours, x) if current().is_index(x) else _impulses(case.ours, x)
        for missing in dict.fromkeys([sp.Add(*terms), *terms]) if terms else ():
            if case.equals(case.ours - missing):
                text = "a missing impulse term. With {term} added, {it} is right."
                return case.slip("impulse", text, term=missing)
    return None


def _impulses(signal: Expr, t: Symbol) -> list[Expr]:
    if current().roles[t] is Role.VARIABLE:
        return []
    _, weights = signals.split_impulses(signal, t)
    return [tidy(c) * Impulse(t - place, order) for (place, order), c in weights.items()]


def _pulses(signal: Expr, k: Symbol) -> list[Expr]:
    """What a sequence has beyond its formula for large k. A late start counts, too."""
    if current().roles[k] is not Role.INDEX:
        pulses = ordered(signal.atoms(Delta))
        return [signal - signal.xreplace({pulse: sp.S.Zero}) for pulse in pulses][:_MOST_PULSES]
    places = [int(n) for n in signals.landmarks(signal, k)]
    late = {s: s.xreplace({k: sp.Integer(max(places))}) for s in signal.atoms(Step, Delta)}
    if not late:
        return []
    bare = signal.xreplace(late)
    gaps = {n: signals.sample(signal, k, n) - signals.sample(bare, k, n) for n in places}
    if not is_finite(tuple(gaps.values())):
        return []
    terms = [c * Delta(k - n) for n, gap in gaps.items() if (c := tidy(gap)) != 0]
    return terms if len(terms) <= _MOST_PULSES else []
