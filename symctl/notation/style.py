"""The choices that make one solution's notation consistent."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from sympy import Expr, Symbol

from symctl.notation.boxes import Box, name


@dataclass(frozen=True)
class Style:
    variables: frozenset[Symbol] = frozenset(map(Symbol, ("s", "z", "lambda")))
    """Sums are written in descending powers of these."""
    times: frozenset[Symbol] = frozenset(map(Symbol, "tk"))
    negative_powers: frozenset[Symbol] = frozenset()
    """Written z^-1 and not 1/z."""
    names: Mapping[Expr, str] = field(default_factory=dict)
    """The names of roots, and of their parts."""
    renames: Mapping[str, str] = field(default_factory=dict)
    """The user's own letters for the labels, such as G for A."""
    decimals: bool = False
    """Whether 81/100 is written 0.81, as it is when the problem was posed in decimals."""
    step: Box = field(default_factory=lambda: name("u"))
    """The unit step is u(k), unless the problem has a u of its own."""
    digits: int = 4
    one_line: bool = False
    """Whether fractions are written with a slash, so that pi k/3 reads better than (pi/3) k."""
    spelled: dict[Any, Any] = field(default_factory=dict, init=False, compare=False, repr=False)
    """The form of each value spelled so far, since a solution writes most values many times."""
