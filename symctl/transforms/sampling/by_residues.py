"""The transform of the samples as a sum of residues, one at each pole of F(s)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import sympy as sp
from flint import fmpq_mpoly, fmpq_mpoly_ctx
from sympy import Expr

from symctl.exact.arithmetic.tidy import real_imaginary, tidy
from symctl.exact.atoms import Named
from symctl.exact.enclosures.balls import from_fmpq
from symctl.exact.fields.rewrite import conjugate
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.notation.forms.basic import Form, Group, Label, add, hold, multiply, over
from symctl.notation.forms.calculus import applied
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label, supplied
from symctl.signals.writing import scaled
from symctl.steps.fractions.covering import Factored
from symctl.steps.fractions.named_pairs import claimed_parts, parts_of
from symctl.steps.fractions.named_roots import define
from symctl.steps.residues import Kernel, Pole, Residue, find_residues, next_name
from symctl.steps.roots import describe_roots, factored, find_roots, introduce_names
from symctl.trace.relations import EQUAL, Relation
from symctl.trace.tracer import Tracer
from symctl.transforms.sampling.collecting import collected, exponential, wave
from symctl.transforms.sampling.comparing import same_about
from symctl.transforms.sampling.fractions import Fraction, PoleFactor
from symctl.transforms.sampling.grid import Grid

_Z, _Q, _MIRROR, _T, _OFFSET = fmpq_mpoly_ctx.get(("z", "q", "r", "T", "offset"), "lex").gens()


@cache
def _slope(order: int) -> fmpq_mpoly:
    """A derivative of the kernel is z e^(offset s) slope/(z - q)^(order + 1), with q = e^(Ts)."""
    if order == 0:
        return _Z**0
    top = _slope(order - 1)
    return (_OFFSET * top + _T * _Q * top.derivative("q")) * (_Z - _Q) + order * _T * _Q * top


@dataclass(frozen=True)
class _Kernel(Kernel):
    """z e^(offset s)/(z - e^(Ts)), which is the sum of e^(s(kT + offset)) z^-k over k."""

    grid: Grid
    offset: Expr

    def slope(self, order: int) -> fmpq_mpoly:
        return _slope(order).subs({"offset": 0}) if self.offset == 0 else _slope(order)

    def terms(self, polynomial: fmpq_mpoly) -> list[tuple[tuple[int, ...], Expr]]:
        """A polynomial in z, q and q's mirror image, term by term, with the times put in."""
        found: dict[tuple[int, ...], list[Expr]] = {}
        for (*powers, i, j), c in polynomial.terms():
            term = from_fmpq(c) * self.grid.T ** int(i) * self.offset ** int(j)
            found.setdefault(tuple(map(int, powers)), []).append(term)
        return [(powers, sp.Add(*terms)) for powers, terms in found.items()]

    def slope_at(self, order: int, pole: Expr, weight: Expr = sp.S.One) -> Form:
        """The derivative of this order at the pole, times a weight."""
        top = [sp.S.Zero] * (order + 1)
        for (n, power, _), c in self.terms(self.slope(order)):
            top[order - n] += weight * c * exponential(pole * (self.offset + power * self.grid.T))
        while len(top) > 1 and top[0] == 0:
            top.pop(0)
        bases = (PoleFactor.of(pole, self.grid.T),) * (order + 1)
        return self.grid.form(Fraction(tuple(top), bases, 1))

    @cached_property
    def form(self) -> Label:
        s, z, T = self.grid.s, self.grid.z, self.grid.T
        shift = call("exp", self.offset * s) if self.offset != 0 else 1
        return label("W({s})", over(multiply([z, shift]), hold(z) - call("exp", T * s)), s=s)

    def introduce(self, t: Tracer, pole: Pole) -> None:
        """The derivatives of what is left when a repeated pole is covered up."""
        F, where = pole.F, (pole.factor, pole.place)
        if pole.order > 1 and not pole.factor.is_named:
            if F.cover(*where).form.value.has(self.grid.s):
                for n, slope in enumerate(F.slopes(*where)):
                    t.equal(F.slope(*where, n), tidy(slope))

    def written(self, pole: Pole, constants: Sequence[Expr]) -> list[Form]:
        p, present = pole.place, [(n, c) for n, c in enumerate(constants) if c != 0][::-1]
        if pole.F.numerator.is_real and any(p in pair for pair in pole.factor.pairs):
            filled = add(scaled([hold(c)], self.slope_at(n, p)) for n, c in present)
        else:
            filled = add(self.slope_at(n, p, c) for n, c in present)
        by_name = (scaled([hold(c)], self._by_name(n, p)) for n, c in present)
        return [add(by_name), filled] if pole.order > 1 else [filled]

    def _by_name(self, order: int, pole: Expr) -> Form:
        return supplied(applied(self.form, self.grid.s, pole, order), self.slope_at(order, pole))

    def equality(self, pole: Pole) -> Relation:
        is_costly = pole.order > 3  # a limit on the cost of computing
        return (
            same_about(self.grid.z, exponential(pole.place * self.grid.T)) if is_costly else EQUAL
        )

    def at_conjugate(self, t: Tracer, pole: Pole, upper: Residue) -> Residue:
        """It is not written out, since only the sum of the two is wanted."""
        return Residue(label(next_name(t), pole.rule(self.form)[0]), pole, ())


def by_residues(grid: Grid, F: Label, offset: Expr) -> list[tuple[Form, Fraction]]:
    """The terms of the transform of f(kT + offset), for a strictly proper F."""
    t, kernel = grid.t, _Kernel(grid, offset)
    function = RationalFunction.of(F.value, grid.s)
    factors = find_roots(t, function.denominator, real_pairs=function.is_real)
    t.step(
        "sampled.integrand",
        "Set up the residues.",
        "The transform is the sum of the residues of ${F} W({s})$ at the poles of {F} alone, where",
        F=F,
        s=grid.s,
    )
    t.show(t.definition(kernel.form))
    if (whole := over(function.numerator, factored(factors))).value != F.value:
        t.say("and")
        t.equal(F, whole)
    introduce_names(t, factors)
    t.say("{F} has {poles}.", F=F, poles=describe_roots(factors, "pole"))
    _show_slopes(kernel, max(factor.multiplicity for factor in factors))
    t.step(
        "sampled.residues",
        "Find the residues." if len(factors[0].roots) * len(factors) > 1 else "Find the residue.",
        "Cover up each factor and evaluate the rest at its pole.",
    )
    fraction = Factored.named(t, F, function.numerator, factors)
    fraction.explain(t)
    in_order = sorted(factors, key=lambda factor: factor.roots != (0,))
    return [
        _join(kernel, first, *mirrored)
        if mirrored
        else (first.name.content, _single(kernel, first))
        for first, *mirrored in find_residues(t, fraction, kernel, in_order, function.is_real)
    ]


def _show_slopes(kernel: _Kernel, highest: int) -> None:
    t, s = kernel.grid.t, kernel.grid.s
    if highest > 1:
        t.say("A pole of order $r$ takes $r - 1$ derivatives, divided by $(r - 1)!$. That needs")
    for order in range(1, highest):
        t.equal(applied(kernel.form, s, order=order), kernel.slope_at(order, s))


def _join(kernel: _Kernel, upper: Residue, lower: Residue) -> tuple[Form, Fraction]:
    t, weights, is_named = kernel.grid.t, upper.constants, upper.pole.factor.is_named
    poles = upper.pole.place, lower.pole.place
    sigma, omega = claimed_parts(t, poles[0])
    t.say("The conjugate pole gives the same with $-j$ for $j$.")
    if is_named:
        t.say("Write ${p} = {sigma} + j {omega}$, and", p=poles[0], sigma=sigma, omega=omega)
    parts = [_parts(t, weight) for weight in weights]
    joined = _pair(kernel, sigma, omega, parts)
    form = kernel.grid.form(joined)
    crossed = [_crossed(kernel, poles, weights[0])] if len(weights) == 1 and not is_named else []
    claim = t.claim([upper.name + lower.name, *crossed, form])
    define(t, [part for pair in parts for part in pair], claim)
    t.say("Add the two over one denominator, and use Euler's formula.")
    t.show(claim)
    return form, joined


def _parts(t: Tracer, weight: Expr) -> tuple[Expr, Expr]:
    """The real and the imaginary part. Those of a named constant get names of their own."""
    if not isinstance(weight, Named):
        return real_imaginary(weight)
    real, imaginary = (t.names.numbered_constant("c", part) for part in parts_of(weight))
    return real, imaginary


def _crossed(kernel: _Kernel, poles: Sequence[Expr], weight: Expr) -> Form:
    """The residues at a simple pair, cross-multiplied but still complex."""
    z, T = kernel.grid.z, kernel.grid.T
    below = [hold(z) - exponential(pole * T) for pole in poles]
    above = (
        scaled([hold(c), hold(exponential(pole * kernel.offset))], other)
        for c, pole, other in zip((weight, conjugate(weight)), poles, below[::-1], strict=True)
    )
    return over(multiply([z, Group(add(above), "[]")]), multiply(below))


def _single(kernel: _Kernel, residue: Residue) -> Fraction:
    pole, weights = residue.pole.place, residue.constants
    T, count = kernel.grid.T, len(weights)
    top = [sp.S.Zero] * count
    for order, weight in enumerate(weights):
        for (n, power, _), c in kernel.terms(
            kernel.slope(order) * (_Z - _Q) ** (count - 1 - order)
        ):
            top[-1 - n] += weight * c * exponential(pole * (kernel.offset + power * T))
    return Fraction(tuple(map(collected, top)), (PoleFactor.of(pole, T),) * count, 1)


def _pair(
    kernel: _Kernel, sigma: Expr, omega: Expr, weights: Sequence[tuple[Expr, Expr]]
) -> Fraction:
    """Twice the real part of the residue at sigma + j omega."""
    T, count = kernel.grid.T, len(weights)
    top: list[list[Expr]] = [[] for _ in range(2 * count)]
    for order, (real, imaginary) in enumerate(weights):
        above = kernel.slope(order) * (_Z - _Q) ** (count - 1 - order) * (_Z - _MIRROR) ** count
        for (n, power, mirrored), c in kernel.terms(above):
            angle = omega * (kernel.offset + (power - mirrored) * T)
            decay = exponential(sigma * (kernel.offset + (power + mirrored) * T))
            swing = real * wave(sp.cos, angle) - imaginary * wave(sp.sin, angle)
            top[-1 - n].append(2 * c * decay * swing)
    sums = tuple(collected(sp.Add(*terms)) for terms in top)
    return Fraction(sums, (PoleFactor.of(sigma, T, omega),) * count, 1).reduced()
