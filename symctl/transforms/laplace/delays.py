"""Cutting a transform at its delays."""

from __future__ import annotations

from functools import reduce
from itertools import product

from sympy import Expr, S, Symbol

from symctl import limits
from symctl.errors import UnsupportedError
from symctl.exact.decisions.signals import modes
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.fields.rewrite import is_real
from symctl.notation.print.plain import to_plain
from symctl.signals.pieces import earliest_first, gathered


def by_delay(transform: Expr, s: Symbol) -> dict[Expr, Expr]:
    """The parts G of a sum of terms e^(-delay s) G(s), by their delay."""
    parts = _delays(transform, s)
    if len(parts) > 1:
        parts = {delay: part for delay, part in parts.items() if not proves_zero(part)}
    return earliest_first(parts)


def _delays(value: Expr, s: Symbol) -> dict[Expr, Expr]:
    def multiplied(first: dict[Expr, Expr], second: dict[Expr, Expr]) -> dict[Expr, Expr]:
        pairs = product(first.items(), second.items())
        return gathered((a + b, f * g) for (a, f), (b, g) in pairs)

    if value.is_rational_function(s) or not value.has(s):
        return {S.Zero: value}
    if value.is_Add:
        return gathered(item for term in value.args for item in _delays(term, s).items())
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
    return gathered((-rate, c) for rate, c in found)


def _not_invertible(part: Expr, where: str = "") -> UnsupportedError:
    return UnsupportedError(
        f"the transform holds {to_plain(part)}{where}; supported are finite sums of ratios of "
        "polynomials in s, each of which may have a delay exp(-T*s) as a factor"
    )
