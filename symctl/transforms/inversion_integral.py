"""The residues of the inversion integral, whose kernel is e^(st) or z^k. Each is a mode."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import comb

import sympy as sp
from sympy import Expr, Symbol
from sympy.functions.combinatorial.numbers import stirling

from symctl.display.room import Order
from symctl.exact.polynomials.roots import Factor
from symctl.notation.forms.basic import Form, Letter, add, hold, multiply, raised
from symctl.notation.forms.calculus import at
from symctl.notation.forms.functions import call
from symctl.signals.domain import domain_of
from symctl.signals.modes import mode
from symctl.steps.fractions.covering import Factored, over_factorial
from symctl.steps.residues import Kernel, Pole, find_residues
from symctl.trace.tracer import Tracer


@dataclass(frozen=True)
class ModeKernel(Kernel):
    """The constants of a residue are those of the powers of the time, the lowest first."""

    x: Symbol
    time: Symbol

    @property
    def discrete(self) -> bool:
        return domain_of(self.time).discrete

    @property
    def form(self) -> Form:
        return hold(self.x) ** self.time if self.discrete else call("exp", self.x * self.time)

    def constants(self, pole: Pole) -> list[Expr]:
        """Derivative number n brings down t^n, or k(k - 1)...(k - n + 1)/p^n."""
        if not self.discrete:
            return pole.weights()
        weights = [weight / pole.place**n for n, weight in enumerate(pole.weights())]
        return [
            sp.Add(*(stirling(n, power, kind=1, signed=True) * w for n, w in enumerate(weights)))
            for power in range(pole.order)
        ]

    def polynomial(self, constants: Sequence[Expr]) -> Expr:
        return sp.Add(*(c * self.time**n for n, c in enumerate(constants)))

    def written(self, pole: Pole, constants: Sequence[Expr]) -> list[Form]:
        residue = mode(self.polynomial(constants), pole.place, self.time)
        is_short = pole.order <= Order.SMALL and not (pole.factor.is_named or pole.F.is_long)
        if self.discrete or pole.order == 1 or not is_short:
            return [residue]
        return [self._by_product_rule(pole), residue]

    def _by_product_rule(self, pole: Pole) -> Form:
        last = pole.order - 1
        covers = pole.F.cover(pole.factor, pole.place).derivatives(pole.order)
        terms = (
            multiply([comb(last, n), cover.form, raised(self.time, last - n)])
            for n, cover in enumerate(covers)
            if cover.numerator.degree >= 0
        )
        return over_factorial(last, at(multiply([add(terms), self.form]), self.x, pole.place))


def residue_modes(
    t: Tracer, F: Factored, kernel: ModeKernel, factors: Sequence[Factor], real: bool
) -> dict[Expr, Expr]:
    """One step. For each root of the factors, the polynomial in the time that its mode has."""
    t.step(
        "inverse-z.residues" if kernel.discrete else "inverse-laplace.residues",
        "Find the residues.",
        "Cover up each factor and evaluate the rest at its pole.",
    )
    if any(factor.multiplicity > 1 for factor in factors):
        t.say(
            "A pole of order ${m}$ takes ${m} - 1$ derivatives, divided by $({m} - 1)!$.",
            m=Letter(t.names.usual("m")),
        )
    F.explain(t)
    found = (residue for group in find_residues(t, F, kernel, factors, real) for residue in group)
    return {residue.pole.place: kernel.polynomial(residue.constants) for residue in found}
