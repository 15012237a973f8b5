"""The residues of a rational function times a kernel, at the poles of the rational function.

Covering up a pole of order m leaves a function that is analytic there. By Leibniz's rule the
residue is then a sum of the kernel's first m derivatives, each with a constant weight.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from math import comb, factorial

from sympy import Expr

from symctl.display.room import Room
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.atoms import Named, Root
from symctl.exact.fields.rewrite import conjugate
from symctl.exact.polynomials.roots import Factor
from symctl.notation.forms.basic import ONE, Form, Label, Letter
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.steps.fractions.covering import Factored
from symctl.steps.fractions.named_roots import define, reduction, show
from symctl.trace.relations import EQUAL, Relation
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer


@dataclass(frozen=True)
class Pole:
    F: Factored
    factor: Factor
    place: Expr

    @property
    def order(self) -> int:
        return self.factor.multiplicity

    def rule(self, kernel: Form, in_full: bool = False) -> list[Form]:
        """The formula for the residue of F times the kernel."""
        return self.F.rule(self.factor, self.place, self.order - 1, kernel, in_full)

    def weights(self) -> list[Expr]:
        """What multiplies the kernel at the pole, its first derivative there, and so on."""
        last, slopes = self.order - 1, self.F.slopes(self.factor, self.place)
        return [comb(last, n) * slopes[last - n] / factorial(last) for n in range(self.order)]


@dataclass(frozen=True)
class Residue:
    name: Label
    pole: Pole
    constants: Sequence[Expr]
    """Those of `Kernel.constants`. Long ones in a named root are `Named`."""


class Kernel(ABC):
    """What multiplies the rational function, and how a residue is written in terms of it."""

    @property
    def form(self) -> Form:
        return ONE

    def introduce(self, t: Tracer, pole: Pole) -> None:  # noqa: B027
        """Whatever is to be said before the residue at this pole."""

    def constants(self, pole: Pole) -> list[Expr]:
        """The constants in which the residue is written."""
        return pole.weights()

    @abstractmethod
    def written(self, pole: Pole, constants: Sequence[Expr]) -> list[Form]:
        """The sides that follow the rule. The last is the residue."""

    def equality(self, pole: Pole) -> Relation:
        return EQUAL

    def at_conjugate(self, t: Tracer, pole: Pole, upper: Residue) -> Residue:
        """The residue at the lower pole of a pair, for a real function."""
        if pole.factor.is_named:  # its constants need names of their own
            return residue_at(t, self, pole)
        constants = list(map(conjugate, upper.constants))
        value = self.written(pole, constants)[-1]
        return Residue(t.let(next_name(t), call("conj", upper.name), value), pole, constants)


def next_name(t: Tracer) -> Form:
    return Letter(t.names.numbered("R"))


def find_residues(
    t: Tracer, F: Factored, kernel: Kernel, factors: Iterable[Factor], real: bool
) -> Iterator[list[Residue]]:
    """The residue at each root of the factors; with `real`, those of a conjugate pair together."""
    in_full = True
    for factor in factors:
        singles, pairs = (factor.singles, factor.pairs) if real else (factor.roots, ())
        for first, *mirrored in (*zip(singles), *pairs):
            found = residue_at(t, kernel, Pole(F, factor, first), in_full)
            yield [found, *(kernel.at_conjugate(t, Pole(F, factor, p), found) for p in mirrored)]
            in_full = False


def residue_at(t: Tracer, kernel: Kernel, pole: Pole, in_full: bool = False) -> Residue:
    """With `in_full`, the other factors are written out even if they are many."""
    kernel.introduce(t, pole)
    raw = kernel.constants(pole)
    constants = [_reduced(t, c, pole.place) for c in reversed(raw)][::-1]
    sides = [*pole.rule(kernel.form, in_full), *kernel.written(pole, constants)]
    name = label(next_name(t), sides[-1])
    claim = t.claim([name, *sides], [kernel.equality(pole)] * len(sides))
    if isinstance(pole.place, Root):
        _define(t, pole, raw[-1], constants[::-1], claim)
    t.show(claim)
    return Residue(name, pole, constants)


def _reduced(t: Tracer, raw: Expr, place: Expr) -> Expr:
    if not isinstance(place, Root):
        return tidy(raw)
    # With parameters, the polynomial in the root may be far longer than the fraction.
    value = min(tidy(raw), raw, key=size) if place.free_symbols else tidy(raw)
    return value if value.is_Rational else t.names.shortened("A", value, Room.NAME)


def _define(t: Tracer, pole: Pole, raw: Expr, constants: Sequence[Expr], by: Claim) -> None:
    """The constants at a named root. The first of a factor shows how `raw` is reduced to it."""
    first = constants[0]
    value = first.value if isinstance(first, Named) else first
    if pole.place == pole.factor.roots[0] and (lines := reduction(t, raw, value, pole.place)):
        show(t, lines)
        t.equal(*[first] * (first != value), raw, value, decimals=first != value)
        constants = constants[1:]
    define(t, constants, by)
