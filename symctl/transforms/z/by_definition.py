"""The z-transform by summing its defining series."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import sympy as sp
from sympy import Expr, I, S, Symbol

from symctl.exact.facts import Role
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation.big_operators import substituted
from symctl.notation.forms.basic import Form, hold
from symctl.notation.forms.calculus import derivative
from symctl.notation.forms.functions import call
from symctl.notation.formulas import formula
from symctl.signals.writing import J
from symctl.transforms.z.arranging import arranged
from symctl.transforms.z.forward import Forward
from symctl.transforms.z.sums import DefiningSum, wave_exponential, wave_logarithm
from symctl.transforms.z.terms import SequenceTerm

_REASONS = {
    "pulses": ("Sum over the pulses.", "Each pulse leaves one term of the sum."),
    "linearity": ("Add the sums.", "Constant factors come out of each."),
    "delay": (
        "Start the sum at ${k} = {n}$.",
        "The terms before that are zero. Put ${k} + {n}$ for {k}:",
    ),
    "advance": (
        "Shift the index.",
        "Put ${k} - {n}$ for {k}, so that the sum starts at {n}. Start it at 0 again, and take off "
        "what this adds:",
    ),
}


class ByDefinition(Forward):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._series: dict[SequenceTerm, Form] = {}

    def of(self, x: Any) -> Form:
        return DefiningSum(hold(x), self.k, self.z)

    def begin(self, rule: str, n: Expr = S.Zero) -> None:
        self.t.step(f"z-transform.{rule}", *_REASONS[rule], k=self.k, n=n)

    @property
    def q(self) -> Symbol:
        return self.t.symbol(Role.VARIABLE, "q", "w", "v")

    def basic(self, term: SequenceTerm) -> Form:
        t, k, z, q = self.t, self.k, self.z, self.q
        x = term.written(k)
        if term.divisor == "linear" and (term.wave or term.ratio.has(I)):
            return self._logarithm(term)
        if term.divisor and term.power:
            return self._differentiated(term)
        series = self._power_series(SequenceTerm(term.power, term.divisor))
        t.step("z-transform.sum", "Sum the term {x}.", x=x)

        def at(ratio: Form) -> Form:
            return substituted(series, q, ratio / z)

        if not term.wave:
            t.say("Put ${q} = {value}$:", q=q, value=hold(term.ratio) / z)
            value = at(hold(term.ratio))
        else:
            up, down = term.pole(1), term.pole(-1)
            t.say(
                "Euler's formula splits it into two series, with ${q} = {up}$ and ${q} = {down}$:",
                q=q,
                up=up / z,
                down=down / z,
            )
            both = at(up) + at(down) if term.wave == "cos" else at(up) - at(down)
            value = (hold(1) / (2 if term.wave == "cos" else 2 * J)) * both
        real = value.value
        if term.wave:
            real = wave_exponential(term, z) if term.divisor else self._joined(term, series.value)
        result = self.neat(real)
        t.equal(self.of(x), value, result)
        return result

    def _joined(self, term: SequenceTerm, series: Expr) -> Expr:
        """The two series of a wave over their common denominator, in cosines and sines."""
        w, order = sp.Dummy(), term.power + 1  # w stands for e^(j theta)
        up = series.xreplace({self.q: term.ratio * w / self.z})
        below = ((self.z - term.ratio * w) * (self.z - term.ratio / w)) ** order
        above = Polynomial.of(up * below * w**order, w)
        wave = getattr(sp, term.wave)
        total = sp.Add(*(c * wave((n - order) * term.angle) for n, c in above.terms()))
        return total / term.denominator(self.z) ** order

    def _power_series(self, term: SequenceTerm) -> Form:
        """The sum of term(k) q^k, as a function of q."""
        if term in self._series:
            return self._series[term]
        t, k, q = self.t, self.k, self.q
        x = term.written(k)
        total = DefiningSum(x, k, q, direction=1)
        inside = formula("abs({q}) < 1", q=q)
        if term.power:
            lower = self._power_series(replace(term, power=term.power - 1))
            t.step(
                "z-transform.series-derivative",
                "Differentiate the series.",
                "Each term gains a factor {k} when it is differentiated and multiplied by {q}.",
                q=q,
                k=k,
            )
            slope = hold(q) * derivative(lower, q)
            below = (hold(1) - q) ** (term.power + 1)
            series = arranged(slope.value * below.value, q, []) / below
            t.equal(total, slope, series, qualifier=inside)
        else:
            name, series = {
                "": ("geometric", hold(1) / (hold(1) - q)),
                "factorial": ("exponential", call("exp", q)),
                "linear": ("logarithmic", -call("log", hold(1) - q)),
            }[term.divisor]
            t.step("z-transform.series", "Start from the {name} series.", name=name)
            t.equal(total, series, qualifier=None if name == "exponential" else inside)
        self._series[term] = series
        return series

    def _differentiated(self, term: SequenceTerm) -> Form:
        t, z = self.t, self.z
        lower = self.term(replace(term, power=term.power - 1))
        t.step(
            "z-transform.series-derivative",
            "Differentiate the series.",
            "Differentiating term by term and multiplying by $-{z}$ brings down a factor {k}.",
            z=z,
            k=self.k,
        )
        slope = -(hold(z) * derivative(lower, z))
        result = self.neat(slope.value)
        t.equal(self.of(term.written(self.k)), slope, result)
        return result

    def _logarithm(self, term: SequenceTerm) -> Form:
        t, z = self.t, self.z
        self._power_series(SequenceTerm(0, "linear"))
        t.step(
            "z-transform.sum",
            "Sum the term {x}.",
            "With ${q} = (a + j b)/{z}$ the series has the parts",
            x=term.written(self.k),
            q=self.q,
            z=z,
        )
        t.cite(
            "-log(1 - {q}) = -(1/2) log(1 - 2a/{z} + (a^2 + b^2)/{z}^2) + j atan(b/({z} - a))",
            q=self.q,
            z=z,
        )
        base = term.ratio * (sp.cos(term.angle) + I * sp.sin(term.angle))
        t.claim([base, term.pole()])
        part = {"": "both parts", "cos": "the first part", "sin": "the factor of j"}[term.wave]
        t.say("Take {part}, with $a + j b = {base}$:", part=part, base=base)
        result = self.neat(wave_logarithm(term, z))
        t.equal(self.of(term.written(self.k)), result)
        return result
