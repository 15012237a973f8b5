"""Taking G(s) apart into delayed rational parts, and each delay into whole periods and a rest."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import sympy as sp
from sympy import Expr, S, Symbol

from symctl import limits
from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.atoms import ordered
from symctl.exact.decisions.signals import collect_modes, modes
from symctl.exact.decisions.signs import signs
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.enclosures.balls import enclose
from symctl.exact.enclosures.decimals import midpoint
from symctl.exact.enclosures.sample_points import sample_points
from symctl.exact.facts import Condition, assuming, current
from symctl.exact.fields.generators import NotRationalError
from symctl.exact.fields.normal_form import expanded
from symctl.exact.fields.rewrite import is_real
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.notation.forms.basic import Form, add, hold, raised
from symctl.notation.forms.functions import call
from symctl.notation.print.plain import to_plain
from symctl.signals.writing import scaled

_COUNTS = {Symbol("n"), Symbol("N"), Symbol("d")}


@dataclass(frozen=True)
class Delay:
    """weight e^(-time s). Its first sample after the delay is number `periods`."""

    weight: Expr
    time: Expr
    periods: int


@dataclass(frozen=True)
class Part:
    """F(s) times some delays, which all leave f(t) to be sampled at t = kT + offset."""

    F: Expr
    offset: Expr
    delays: tuple[Delay, ...]

    def in_s(self, s: Symbol) -> list[Form]:
        """The factors: the shortest delay, and the others measured from it."""

        def late(time: Expr) -> Form:
            return call("exp", -time * s) if time != 0 else hold(1)

        first = self.delays[0].time
        rest = (scaled([hold(d.weight)], late(tidy(d.time - first))) for d in self.delays)
        return [late(first), add(rest)]

    def in_z(self, z: Symbol) -> list[Form]:
        first = self.delays[0].periods
        rest = (scaled([hold(d.weight)], raised(z, first - d.periods)) for d in self.delays)
        return [raised(z, -first), add(rest)]


def delayed_terms(G: Expr, s: Symbol) -> list[tuple[Expr, Expr]]:
    """G(s) as a sum of terms e^(-delay s) F(s): each delay with its F, the shortest first."""
    terms = []
    for rate, F in collect_modes(modes(G, s), proves_zero):
        try:
            function = RationalFunction.of(F, s)
            if not is_real(rate):
                raise NotRationalError(sp.exp(rate * s))
        except NotRationalError as error:
            raise UnsupportedError(
                f"G must be a sum of ratios of polynomials in {s}, each with or without a delay "
                f"exp(-L*{s}), but it holds {to_plain(error.args[0])} in another way"
            ) from None
        if function.numerator.degree >= 0:
            terms.append((tidy(-rate), min(F, tidy(F), key=size)))
    return sorted(terms, key=lambda term: _roughly(term[0]))


def _roughly(value: Expr, point: dict[Symbol, Expr] | None = None) -> Expr:
    ball = enclose(value, point or dict.fromkeys(value.free_symbols, S.One))
    return sp.Rational(midpoint(ball.real)) if ball.is_finite() else S.Zero


def counted_periods(times: Sequence[Expr], T: Expr) -> Expr:
    """The n of delays such as nT and (n + 1)T: a whole number of periods that they all share."""
    found = set()
    for time in times:
        terms = [term.as_coeff_Mul() for term in sp.Add.make_args(expanded(time / T))]
        whole = [c * x for c, x in terms if x in _COUNTS and c.is_Integer and c > 0]
        found.add(sp.Add(*(term for term in whole if signs(1 - term) != {1})))
    if len(found) > 1:
        raise UnsupportedError("a symbolic number of periods must delay every term of G alike")
    return found.pop() if found else S.Zero


def whole_periods(time: Expr, T: Expr, lead: Expr = S.Zero) -> int:
    """A whole number n for which 0 <= nT + lead - time < T can hold.

    Where that depends on the parameters, it is the n that suits small positive values of them.
    """
    ratio = tidy((time - lead) / T)
    point = dict.fromkeys(ratio.free_symbols, S(1) / 10**3)
    point |= dict.fromkeys(lead.free_symbols, S(1) / 10**9) | dict.fromkeys(T.free_symbols, S.One)
    guess = int(sp.ceiling(_roughly(ratio, point)))
    if ratio.free_symbols:
        guess = _within_bounds(tidy(time / T), T, guess) if lead.free_symbols else guess
        guess = _within_bounds(ratio, T, guess)
        if not _allows(ratio, guess):
            points = sample_points(ratio.free_symbols)
            found = [int(sp.ceiling(_roughly(ratio, p))) for p in points]
            guess = _within_bounds(
                ratio, T, min(found, key=lambda n: abs(n - guess), default=guess)
            )
    limits.enforce("the delay in periods", abs(guess), limits.DEGREE)
    for n in (guess, guess - 1, guess + 1):  # a ratio may be whole, or within a hair of it
        if signs(tidy(n - ratio)) & {0, 1} and 1 in signs(tidy(ratio - n + 1)):
            return n
    raise UnsupportedError(f"the delay {to_plain(time)} cannot be compared with the period")


def _within_bounds(ratio: Expr, T: Expr, n: int) -> int:
    """The nearest n that agrees with every fact that bounds the ratio by a number."""
    for fact, x, scale in product(current().known, ordered(ratio.free_symbols), (T, S.One)):
        difference = fact.difference / scale
        slope = tidy(difference.diff(x) / ratio.diff(x))
        if (
            slope.is_Rational
            and slope != 0
            and (bound := tidy(ratio - difference / slope)).is_Rational
        ):
            sides = {side * sp.sign(slope) for side in fact.signs}
            if -1 not in sides:
                n = max(n, int(sp.floor(bound)) + 1)
            if 1 not in sides:
                n = min(n, int(sp.ceiling(bound)))
    return n


def _allows(ratio: Expr, n: int) -> bool:
    """Whether some values of the parameters put the ratio between n - 1 and n."""
    facts = current().copy()
    facts.record(Condition(ratio, "<", S(n)))
    facts.record(Condition(ratio, ">", S(n - 1)))
    with assuming(facts):
        return bool(sample_points(ratio.free_symbols))


def grouped(terms: Sequence[tuple[Expr, Expr, int, Expr]], s: Symbol) -> list[Part]:
    """Join the terms (delay, F, periods, offset) that differ only by a weight and whole periods."""
    parts: list[Part] = []
    for time, F, periods, offset in terms:
        for position, part in enumerate(parts):
            weight = tidy(F / part.F)
            if not weight.has(s) and proves_zero(offset - part.offset):
                delays = (*part.delays, Delay(weight, time, periods))
                parts[position] = Part(part.F, offset, delays)
                break
        else:
            parts.append(Part(F, offset, (Delay(S.One, time, periods),)))
    return parts
