"""A nonzero algebraic number cannot be arbitrarily small, so a tight enough ball proves a zero.

The bound is that of Burnikel, Funke, Mehlhorn, Schirra and Schmitt: write the number as a
quotient of algebraic integers whose conjugates are at most U and L in size. If its degree is at
most D and it is not zero, it is at least 1 / (L U^(D-1)).
"""

from __future__ import annotations

from math import ceil, log2, prod

import flint
import sympy as sp
from sympy import Expr, I

from symctl.exact.atoms import Root
from symctl.exact.enclosures.balls import enclose

_MAX_BITS = 400_000


class _NotAlgebraicError(Exception):
    pass


def _bits(value: Expr, degrees: dict[Expr, int]) -> tuple[float, float]:
    """Upper bounds of log2 U and log2 L. The degree of each radical goes into `degrees`."""
    if value.is_Rational:
        return abs(int(value.p)).bit_length(), (int(value.q) - 1).bit_length()
    if value is I:
        degrees[I] = 2
        return 0, 0
    if value.is_Add or value.is_Mul:
        parts = [_bits(argument, degrees) for argument in value.args]
        below = sum(low for _, low in parts)
        if value.is_Mul:
            return sum(up for up, _ in parts), below
        return max(up + below - low for up, low in parts) + log2(len(parts)), below
    if value.is_Pow and value.exp.is_Rational:
        up, low = _bits(value.base, degrees)
        power, order = int(value.exp.p), int(value.exp.q)
        degrees[sp.Tuple(value.base, order)] = order
        up = (up + (order - 1) * low) / order
        return (power * up, power * low) if power > 0 else (-power * low, -power * up)
    if isinstance(value, Root):
        degrees[value] = value.degree
        parts = [_bits(c, degrees) for c in value.coefficients[1:]]
        below = sum(low for _, low in parts)
        return 1 + max((up - low) / n + below for n, (up, low) in enumerate(parts, 1)), below
    raise _NotAlgebraicError


def too_small_to_be_nonzero(value: Expr) -> bool:
    degrees: dict[Expr, int] = {}
    try:
        up, low = _bits(value, degrees)
    except _NotAlgebraicError:
        return False
    degree = prod(degrees.values())
    if degree > _MAX_BITS or (bits := ceil(low + (degree - 1) * up) + 16) > _MAX_BITS:
        return False
    prec = 2 * (bits + ceil(up) + 64)
    with flint.ctx.workprec(prec):
        return bool(abs(enclose(value, prec=prec)) < flint.arb(2) ** -bits)
