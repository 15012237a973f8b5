"""The letters and the period of one sampling problem, and the sum that defines its transform."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.decisions.signals import modes
from symctl.exact.derivatives import differentiate
from symctl.exact.facts import Role
from symctl.notation import boxes
from symctl.notation.boxes import Box
from symctl.notation.forms.basic import Form, Label, Precedence, fenced, hold
from symctl.notation.formulas import label
from symctl.notation.style import Style
from symctl.steps.fractions.named_roots import show_where
from symctl.trace.relations import Relation, equal
from symctl.trace.tracer import Tracer
from symctl.transforms.sampling.comparing import same_transform
from symctl.transforms.sampling.fractions import Fraction


@dataclass(frozen=True)
class Grid:
    t: Tracer
    T: Expr
    s: Symbol
    z: Symbol
    time: Symbol
    k: Symbol

    @classmethod
    def of(cls, t: Tracer, T: Expr, s: Symbol) -> Grid:
        z = t.symbol(Role.VARIABLE, "z")
        return cls(t, T, s, z, t.symbol(Role.TIME, "t", "tau"), t.symbol(Role.INDEX, "k", "i"))

    def form(self, fraction: Fraction) -> Form:
        return fraction.form(self.z, self.t.style.decimals)

    def equal(self, *sides: Form, names: Sequence[Expr] = (), **options: Any) -> None:
        """Claim that transforms are equal, and define the `names` in them.

        A side that repeats an earlier one is left out.
        """
        shown = list(dict.fromkeys(sides))
        claim = self.t.claim(shown, [same_transform(self.z)] * (len(shown) - 1), **options)
        show_where(self.t, claim, names)

    def let(self, name: Form, *sides: Form, names: Sequence[Expr] = ()) -> Label:
        named = label(name, sides[-1])
        if len(set(sides)) == 1:
            return self.t.let(name, sides[-1])
        self.equal(named, *sides, names=names)
        return named

    def instant(self, offset: Expr) -> Form:
        """kT + offset."""
        return hold(self.k * self.T) + offset if offset != 0 else hold(self.k * self.T)

    @property
    def sampled_is(self) -> Relation:
        """The ↔ between a function of time and the transform of its samples."""
        return Relation(
            boxes.RELATIONS["<->"],
            lambda f, F: equal(defining_sum(f, self.time, self.T, self.z), F),
        )


def defining_sum(f: Expr, time: Symbol, T: Expr, z: Symbol) -> Expr:
    """The sum of f(kT) z^-k from k = 0 on. It knows nothing of the table or of residues.

    By Newton's formula c(kT) is a sum of binomial(k, n) times the n-th difference of c at 0, and
    binomial(k, n) x^k adds up to x^n/(1 - x)^(n + 1).
    """
    terms = []
    for rate, c in modes(f, time):
        ratio, slope = sp.exp(rate * T), c
        values: list[Expr] = []
        while slope != 0:
            values.append(c.xreplace({time: len(values) * T}))
            slope = differentiate(slope, time)
        for n in range(len(values)):
            terms.append(values[0] * z * ratio**n / (z - ratio) ** (n + 1))
            values = [after - before for before, after in pairwise(values)]
    return sp.Add(*terms)


@dataclass(frozen=True)
class SampleSum(Form):
    """The sum of body z^-k over k, where the body is a signal at the time kT + offset."""

    body: Form
    z: Symbol
    k: Symbol
    precedence = Precedence.PRODUCT

    def evaluate(self) -> Expr:
        x = sp.Dummy()  # no index, so that its modes are exponentials e^(rate x)
        return defining_sum(self.body.value.xreplace({self.k: x}), x, sp.S.One, self.z)

    def layout(self, style: Style) -> Box:
        start = boxes.row(boxes.name(self.k.name), boxes.RELATIONS["="], boxes.number(0))
        sign = boxes.Script(boxes.Glyph("mark", "Σ", r"\sum"), start, boxes.INFINITY, limits=True)
        body = fenced(self.body, style, Precedence.PRODUCT)
        return boxes.row(
            sign, boxes.THIN, body, boxes.THIN, (hold(self.z) ** -self.k).layout(style)
        )
