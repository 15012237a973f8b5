"""Differentiating by the rules of the first calculus course.

SymPy's `diff` gives the same value, but asks at every node whether the result could be zero,
and that costs far more than the derivative does.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.exact.atoms import Named

_OUTER: dict[Any, Callable[[Expr], Expr]] = {
    sp.exp: lambda f: f,
    sp.sin: lambda f: sp.cos(f.args[0]),
    sp.cos: lambda f: -sp.sin(f.args[0]),
}


def differentiate(value: Any, x: Symbol, order: int = 1) -> Any:
    """The derivative of an expression, or of each entry of a matrix."""
    if isinstance(value, sp.MatrixBase):
        return value.applyfunc(lambda entry: differentiate(entry, x, order))
    if order > 2:  # left as they are, products double in size at every order
        return value.diff(x, order)
    for _ in range(order):
        value = _slope(value, x)
    return value


@lru_cache(maxsize=4096)
def _slope(value: Expr, x: Symbol) -> Expr:
    if not value.args:
        return S.One if value == x else S.Zero
    if isinstance(value, Named):
        return _slope(value.value, x) if x in value.free_symbols else S.Zero
    if not (value.is_Add or value.is_Mul or value.is_Pow or type(value) in _OUTER):
        return value.diff(x) if x in value.free_symbols else S.Zero
    parts = value.args
    moving = {n: slope for n, part in enumerate(parts) if (slope := _slope(part, x)) is not S.Zero}
    if not moving or value.is_Add:
        return sp.Add(*moving.values())
    if value.is_Mul:
        return sp.Add(*(sp.Mul(*parts[:n], slope, *parts[n + 1 :]) for n, slope in moving.items()))
    if not value.is_Pow:
        return _OUTER[type(value)](value) * moving[0]
    base, exponent = parts
    if 1 in moving or not exponent.is_Integer:
        return value.diff(x)
    return base ** (exponent - 1) * (exponent * moving[0])
