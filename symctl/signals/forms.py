"""Forms that print the name of a signal, and evaluate with its formula."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.display.abridging import abridged
from symctl.display.room import Run
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Delta, Step
from symctl.exact.decisions.signals import sample
from symctl.exact.facts import remembered
from symctl.notation.boxes import Box
from symctl.notation.forms.basic import ZERO, Form, Label, Listed, add, hold
from symctl.notation.forms.calculus import FunctionAt, applied
from symctl.notation.formulas import formula
from symctl.notation.style import Style
from symctl.signals.domain import domain_of
from symctl.signals.linear_operators import operated, starting_values
from symctl.signals.pieces import Pieces, cut, onsets
from symctl.signals.writing import scaled


@dataclass(frozen=True)
class SampleName(Form):
    """y(-1) or y'(0) while the signal is unknown: what a formula is fitted to, not read from."""

    name: Form

    @property
    def is_name(self) -> bool:
        return True

    def shape(self, style: Style) -> Form:
        return self.name.shape(style)


@dataclass(frozen=True)
class SignalAt(FunctionAt):
    """A sample, or the value of a derivative just before an instant."""

    def evaluate(self) -> Expr:
        if domain_of(self.x).discrete:
            return sample(self.body.value, self.x, int(self.point.value))
        return cut(self.body.value, self.x).just_before(self.point.value, self.order)


_starting_values = remembered(starting_values)


@dataclass(frozen=True)
class StartingValue(FunctionAt):
    """One of the first `count` samples or derivatives at 0, which are quicker to find together."""

    count: int = 1
    jump: Expr = S.Zero
    """By how much it jumps at 0, if the value before that is meant."""

    def evaluate(self) -> Expr:
        n = int(self.point.value) if domain_of(self.x).discrete else self.order
        return _starting_values(self.body.value, self.x, self.count)[n] - self.jump


def first_values(signal: Label, x: Symbol, count: int, zero: Form = ZERO) -> list[StartingValue]:
    """x(0), x(1), ..., or f(0), f'(0), ... with `zero` for the 0."""
    if domain_of(x).discrete:
        return [StartingValue(signal, x, hold(n), 0, count) for n in range(count)]
    return [StartingValue(signal, x, zero, n, count) for n in range(count)]


@dataclass(frozen=True)
class FirstToLast(Listed):
    """x(0), ..., x(7)"""

    def layout(self, style: Style) -> Box:
        few = len(self.items) <= Run.FEW
        return Listed(
            self.items if few else (self.items[0], formula("..."), self.items[-1])
        ).layout(style)


@dataclass(frozen=True)
class Onset(Form):
    """What a signal switches on at this place, timed from there."""

    signal: Form
    x: Symbol
    place: Expr

    def evaluate(self) -> Expr:
        return Pieces(self.x, onsets(self.signal.value, self.x)).undelayed(self.place)

    def shape(self, style: Style) -> Form:
        return hold(self.value).shape(style)


Weights = tuple[tuple[int, Form], ...]
"""For each shift or order of derivative, its coefficient; the highest first."""


def weights_of(terms: Iterable[tuple[int, Expr]]) -> Weights:
    return tuple((i, hold(c)) for i, c in sorted(terms, reverse=True))


@dataclass(frozen=True)
class LeftSide(Form):
    """y'' + 4y or x(k + 1) - x(k), for a signal without jumps or any sequence."""

    signal: Label
    x: Symbol
    weights: Weights
    discrete: bool
    """Held here, since it is laid out when the facts are no longer in scope."""

    def shape(self, style: Style) -> Form:
        return abridged(self._written()).shape(style)

    def _written(self) -> Form:
        y, x = self.signal, self.x
        return add(
            scaled([c], applied(y, x, x + i) if self.discrete else applied(y, x, order=i))
            for i, c in self.weights
        )

    def evaluate(self) -> Expr:
        if any(c.value.has(self.x) for _, c in self.weights):
            return self._written().value
        earliest = self.signal.value.xreplace({self.x: self.x + self._low})
        return operated(self._descending, earliest, self.x)

    @property
    def _low(self) -> int:
        return min(0, self.weights[-1][0])

    @property
    def _descending(self) -> list[Expr]:
        found = dict(self.weights)
        return [found.get(i, ZERO).value for i in range(self.weights[0][0], self._low - 1, -1)]


@dataclass(frozen=True)
class LeftSideFromRest(LeftSide):
    """x(k) - x(k - 1), for a sequence that is 0 before k = 0."""

    def evaluate(self) -> Expr:
        x, k, depth = self.signal.value, self.x, -self._low
        if x.has(Step, Delta):
            terms = (c.value * x.xreplace({k: k + i}) * Step(k + i) for i, c in self.weights)
            return sp.Add(*terms)
        samples = starting_values(x, k, depth)
        early = (
            tidy(sp.Add(*(c.value * samples[n + i] for i, c in self.weights if n + i >= 0)))
            * Delta(k - n)
            for n in range(depth)
        )
        later = operated(self._descending, x, k).xreplace({k: k - depth})
        return sp.Add(*early, later * Step(k - depth))


@dataclass(frozen=True)
class LeftSideWithJumps(LeftSide):
    """y'' + 4y, where the derivative of a jump is an impulse."""

    before: tuple[Expr, ...] = ()
    """The signal and its derivatives just before 0."""

    def evaluate(self) -> Expr:
        return cut(self.signal.value, self.x).operated(self._descending, self.before).expr
