"""The few facts in which continuous and discrete time differ. A method takes one of these."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.exact.derivatives import differentiate
from symctl.exact.facts import Role, current
from symctl.exact.polynomials.location import AXIS, UNIT_CIRCLE, Boundary


@dataclass(frozen=True)
class Domain:
    discrete: bool
    time: str
    """The usual letter of a signal's variable, which has this `role`."""
    role: Role
    variable: str
    """The usual letter of a transform's variable."""
    rest: Expr
    """The pole of a constant signal, where a transfer function has its DC gain."""
    boundary: Boundary
    edge: str
    sides: tuple[str, str, str]
    """The words before `edge` for a stable pole, one on the boundary, and an unstable one."""

    def place(self, side: int = -1) -> str:
        """Where a pole lies, in words. By default, a stable one."""
        return f"{self.sides[side + 1]} {self.edge}"

    def region(self, side: int) -> str:
        """As `place`, but by the name of its half-plane if it has one."""
        if self.discrete or not side:
            return self.place(side)
        return f"in the {'left' if side < 0 else 'right'} half-plane"

    def point(self, omega: Expr) -> Expr:
        """The point of the boundary at a frequency: jω, or e^(jω) by Euler's relation."""
        return sp.cos(omega) + sp.I * sp.sin(omega) if self.discrete else sp.I * omega

    def mode(self, pole: Expr, x: Expr) -> Expr:
        """e^(pt) or p^k."""
        return pole**x if self.discrete else sp.exp(pole * x)

    def advanced(self, signal: Any, x: Symbol, order: int = 1) -> Any:
        """The derivative or the shift, each of which multiplies a mode by its pole."""
        if self.discrete:
            return signal.xreplace({x: x + order})
        return differentiate(signal, x, order)


CONTINUOUS = Domain(
    False, "t", Role.TIME, "s", S.Zero, AXIS, "the imaginary axis", ("left of", "on", "right of")
)
DISCRETE = Domain(
    True, "k", Role.INDEX, "z", S.One, UNIT_CIRCLE, "the unit circle", ("inside", "on", "outside")
)


def domain(discrete: bool) -> Domain:
    return DISCRETE if discrete else CONTINUOUS


def domain_of(x: Symbol) -> Domain:
    """That of a signal in x."""
    return domain(current().is_index(x))


def domain_of_transform(x: Symbol) -> Domain:
    """That of a function of s or z."""
    return domain(x.name == DISCRETE.variable)
