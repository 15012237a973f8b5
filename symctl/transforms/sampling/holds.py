"""The holds. Each is a power of 1 - e^(-Ts) times a rational function of s."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from sympy import Expr, Symbol

from symctl.notation.forms.basic import ONE, Form, hold, multiply, over, raised
from symctl.notation.forms.functions import call


@dataclass(frozen=True)
class Hold:
    name: str
    differences: int
    """The power of 1 - e^(-Ts)."""
    rational: Callable[[Symbol, Expr], Form]
    """The rest of the transfer function, from s and T."""

    def in_s(self, s: Symbol, T: Expr) -> Form:
        return raised(1 - call("exp", -T * s), self.differences)

    def in_z(self, z: Symbol) -> Form:
        return raised(1 - hold(z) ** -1, self.differences)


HOLDS = {
    "none": Hold("no hold", 0, lambda s, T: ONE),
    "zoh": Hold("zero-order hold", 1, lambda s, T: over(1, s)),
    "foh": Hold("first-order hold", 2, lambda s, T: over(T * s + 1, multiply([T, s**2]))),
}
