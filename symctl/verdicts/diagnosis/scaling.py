"""A wrong sign or a constant factor on the whole of a result."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.atoms import Impulse, Root, ordered, unfold
from symctl.exact.decisions import signals
from symctl.exact.enclosures.balls import enclose
from symctl.exact.enclosures.sample_points import generic_point
from symctl.exact.facts import Role, current
from symctl.notation.forms.arithmetic import is_matrix
from symctl.verdicts.diagnosis.case import Case, Slip, is_finite
from symctl.verdicts.findings import decimals_in, entries

LARGEST = 150  # the size of an expression beyond which exact algebra on a guess is too slow
_SIMPLE = 12


def sign(case: Case) -> Slip | None:
    if is_negated(case):
        return case.slip("sign", "a sign. With its sign changed, {it} is right.")
    return None


def is_negated(case: Case) -> bool:
    if not case.unique and is_matrix(case.form.value):
        return case.is_mended_by(-case.form)
    return case.is_ours(lambda entry: -entry)


def factor(case: Case) -> Slip | None:
    for c in dict.fromkeys(_factors(case)):
        if c not in (0, 1) and case.is_ours(c.__mul__):
            text = "a constant factor. As given, {it} is {c} times the right value."
            return case.slip("factor", text, c=c)
    return None


def _factors(case: Case) -> Iterator[Expr]:
    theirs, ours = list(entries(case.form.value)), list(entries(case.ours))
    pairs = [(a, b) for a, b in zip(theirs, ours, strict=False) if a != 0 and b != 0]
    if case.ours is None or len(theirs) != len(ours) or not pairs:
        return
    (a, b), period = pairs[0], case.inputs.get("T")
    usual = [2 * sp.pi, *([period] if isinstance(period, Expr) and not is_matrix(period) else [])]
    yield from (c**power for c in usual for power in (1, -1))
    if len(pairs) == 1 and not b.free_symbols:
        # Any number is some multiple of any other, so only the usual multiples say anything.
        multiples = () if a.is_Integer and b.is_Integer else (2, 10, 100, 1000)
        yield from (sp.Integer(c) ** power for c in multiples for power in (1, -1))
        return
    yield from _simple_ratios(a, b)
    moving = set(case.variables)
    if size(a) + size(b) > LARGEST or unfold(a * b).has(Root):
        return
    # Of a lone formula in the parameters, only a multiple by a number is of interest.
    varying = moving if moving or len(pairs) > 1 else a.free_symbols | b.free_symbols
    if not _in_proportion(a, b, varying):
        return
    for point in [{}, *places(moving)]:
        ratio = at(a, point) / at(b, point)
        if not is_finite(ratio) or ratio.free_symbols & moving:
            continue
        c = tidy(ratio)
        # Rounding leaves a long fraction, and any formula is some multiple of any other.
        noise = decimals_in(case.form) and any(r.q > _SIMPLE for r in c.atoms(sp.Rational))
        if size(c) < _SIMPLE and not noise and (moving or len(pairs) > 1 or c.is_number):
            yield c


def _in_proportion(a: Expr, b: Expr, moving: set[Symbol]) -> bool:
    """Whether a/b looks constant, to within what rounding could do."""
    others = generic_point(a.free_symbols | b.free_symbols) or {}
    ratios = [enclose(at(a, p), others) / enclose(at(b, p), others) for p in places(moving)]
    found = [ratio for ratio in ratios if ratio.is_finite()]
    return not any(20 * abs(ratio - found[0]) > abs(found[0]) for ratio in found)


def _simple_ratios(a: Expr, b: Expr) -> Iterator[Expr]:
    """The simple fractions nearest to a/b."""
    point = generic_point(a.free_symbols | b.free_symbols) or {}
    ratio = enclose(a, point) / enclose(b, point)
    if ratio.is_finite() and 1e-9 < abs(near := float(ratio.real.mid())) < 1e9:
        for power in (1, -1):
            if simple := Fraction(near**power).limit_denominator(_SIMPLE):
                if abs(simple.numerator) <= _SIMPLE or simple.denominator == 1:
                    yield sp.Rational(simple.numerator, simple.denominator) ** power


def places(symbols: set[Symbol]) -> list[dict[Symbol, Expr]]:
    """A few easy points at which to solve for a constant."""
    roles = current().roles

    def values(x: Symbol) -> list[Expr]:
        if roles.get(x, Role.VARIABLE) is Role.VARIABLE:
            return [sp.Rational(n, 7) for n in (17, 23, 29, 37)]
        return [sp.Integer(n) for n in (1, 0, 2, 5)]

    return [{x: values(x)[(n + m) % 4] for m, x in enumerate(ordered(symbols))} for n in range(4)]


def at(value: Expr, point: dict[Symbol, Expr]) -> Expr:
    value = unfold(value).xreplace(dict.fromkeys(value.atoms(Impulse), sp.S.Zero))
    for x, place in point.items():
        index = current().is_index(x)
        value = signals.sample(value, x, int(place)) if index else value.xreplace({x: place})
    return value
