"""Whole powers of anything that can be multiplied."""

from __future__ import annotations

from collections.abc import Callable
from operator import mul
from typing import Any, TypeVar

_T = TypeVar("_T")


def by_squaring(base: _T, exponent: int, one: _T, times: Callable[[Any, Any], Any] = mul) -> _T:
    """The base to the power |exponent|."""
    power = base if exponent else one
    for bit in bin(abs(exponent))[3:]:
        power = times(power, power)
        if bit == "1":
            power = times(power, base)
    return power
