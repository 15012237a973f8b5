"""A transfer function that may carry a delay."""

from __future__ import annotations

from dataclasses import dataclass, replace

import sympy as sp
from sympy import Expr, S

from symctl.errors import InputError, UnsupportedError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.conditions import require
from symctl.exact.decisions.signs import sign
from symctl.exact.fields.rewrite import is_real
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.notation.forms.basic import Form, hold, multiply
from symctl.notation.forms.functions import call
from symctl.notation.formulas import formula, label
from symctl.systems.cancelling import reduce_transfer
from symctl.systems.inputs import TRANSFER_FUNCTION, Transfer, read_transfer, transfer_of
from symctl.trace.tracer import Tracer

DELAYED = replace(
    TRANSFER_FUNCTION,
    help="a ratio of polynomials in s or z; in s it may be multiplied by a delay e^(-Ls)",
    rational=False,
)
LAG = "It leaves the magnitude alone, and takes {lag} from the phase."


@dataclass(frozen=True)
class Delayed:
    """G = rational e^(-delay s)."""

    given: Form
    rational: Transfer
    delay: Expr

    @property
    def name(self) -> str:
        """Of the rational part."""
        return "G" if self.delay == 0 else "G_0"

    @property
    def typed(self) -> RationalFunction:
        """The rational part in lowest terms, but not made monic: 1/(Ts + 1) stays as it is."""
        G = self.rational
        return RationalFunction(G.numerator // G.common, G.denominator // G.common)


def read_delayed(t: Tracer, proper: bool = False) -> Delayed:
    x = t.variable_of("G")
    given = t.given("G", "G({x})", x=x)
    powers = [power for power in given.value.atoms(sp.exp) if power.has(x)]
    if not powers or x.name == "z":
        return Delayed(given, read_transfer(t, proper=proper), S.Zero)
    slopes = {power: power.exp.diff(x) for power in powers}
    starts = {power: sp.exp(power.exp.xreplace({x: S.Zero})) for power in powers}
    refusal = UnsupportedError("G must be a ratio of polynomials times a single delay e^(-Ls)")
    if any(slope.has(x) or not is_real(slope) for slope in slopes.values()):
        raise refusal
    try:
        plain = given.value.xreplace(starts)
        ratio = tidy(given.value / plain)
        delay = tidy(-ratio.diff(x) / ratio)
    except ZeroDivisionError:
        raise refusal from None
    if delay.has(x):
        raise refusal
    if sign(delay) == -1:
        raise InputError("G holds e^(Ls) with L > 0, which is an advance and not a delay")
    require(delay, ">=")
    rational = transfer_of(label("G_0({x})", plain, x=x), x)
    if proper and rational.reduced.relative_degree < 0:
        raise InputError("G is improper, and a proper one is needed here")
    return Delayed(given, rational, delay)


def rational_part(t: Tracer, G: Delayed, effect: str) -> RationalFunction:
    """Set the delay aside, saying what it does, and cancel common factors."""
    if G.delay != 0:
        lag = multiply([G.delay, formula("omega")])
        t.step("frequency.delay", "Set the delay aside.", effect, L=G.delay, lag=lag)
        part = G.rational.given
        exponent = -(hold(G.delay) * G.rational.x)
        t.show(t.definition(part, by=t.claim([G.given, part * call("exp", exponent)])))
        t.equal(G.given, part * sp.exp(exponent.value))
    return reduce_transfer(t, G.rational)


def require_real(G: Transfer) -> None:
    if G.reduced.numerator.degree < 0:
        raise InputError("G is zero")
    if not G.reduced.is_real:
        raise UnsupportedError("G must have real coefficients")
