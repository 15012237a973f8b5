"""Putting values in for symbols, with no power that is too long and no needless question."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import sympy as sp
from sympy import Expr, S

from symctl.exact.cost_limits import check_power

_UNDEFINED = (S.ComplexInfinity, S.NaN, S.Infinity, S.NegativeInfinity)


def product_of(factors: Sequence[Expr]) -> Expr:
    """SymPy's product. At a zero it would first ask of each factor whether that is finite."""
    if any(f is S.Zero for f in factors) and not any(f.has(*_UNDEFINED) for f in factors):
        return S.Zero
    return sp.Mul(*factors)


def put_in(value: Any, point: Mapping[Any, Expr]) -> Any:
    """`value.xreplace(point)`, unless that makes a power such as 2^x too long to work out."""
    if isinstance(value, sp.MatrixBase):
        return value.applyfunc(lambda entry: put_in(entry, point))
    if value in point:
        return point[value]
    args = [part if part.is_Number else put_in(part, point) for part in value.args]
    if all(new is old for new, old in zip(args, value.args, strict=True)):
        return value
    if value.is_Pow and not value.exp.is_Rational:
        check_power(*args)
    return product_of(args) if value.is_Mul else value.func(*args)
