"""The homogeneous solution, from the roots of the characteristic polynomial."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from string import digits

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.display.abridging import abridged, abridged_polynomial
from symctl.exact.atoms import Delta
from symctl.exact.facts import Role
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import Factor
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, raised
from symctl.notation.formulas import label
from symctl.signals.modes import Wave
from symctl.signals.writing import scaled
from symctl.steps.closed_form import wave_of
from symctl.steps.roots import (
    describe_roots,
    factored,
    find_roots,
    introduce_names,
)
from symctl.trace.tracer import Tracer
from symctl.transforms.equations.linear import Linear


@dataclass(frozen=True)
class Homogeneous:
    """The solutions of the homogeneous equation: each basis function with its root."""

    equation: Linear
    polynomial: Polynomial
    factors: Sequence[Factor]
    basis: Sequence[Form]
    low: int
    """The shift that counts as the power 0."""

    @property
    def is_named(self) -> bool:
        return any(factor.is_named for factor in self.factors)

    @property
    def P(self) -> Label:
        return label("P({v})", self.polynomial, v=self.polynomial.x)

    def combined(self, constants: Sequence[Form | Expr]) -> Form:
        pairs = zip(map(hold, constants), self.basis, strict=True)
        return add(scaled([c], f) for c, f in pairs if c != hold(0))

    def recalled(self, constants: Sequence[Symbol]) -> Form:
        """The homogeneous solution when it has been written out once already."""
        return abridged(self.combined(constants))


def subscripted(equation: Linear, index: str) -> str:
    """y_h for y, and w_1h for w1."""
    stem = equation.name.partition("_")[0].rstrip(digits)
    return f"{stem}_{equation.name.removeprefix(stem).replace('_', '')}{index}"


def homogeneous(t: Tracer, equation: Linear, low: int = 0) -> Homogeneous:
    x, variable = equation.x, Symbol(t.names.first_free("lambda", "mu"))
    t.facts.declare(variable, Role.VARIABLE)
    polynomial = Polynomial.from_coefficients(equation.descending(low), variable)
    trial = hold(variable) ** x if equation.discrete else hold(sp.exp(variable * x))
    t.step(
        "classical.roots",
        "Solve the homogeneous equation.",
        "Putting in {trial} gives the characteristic polynomial",
        trial=trial,
    )
    factors = find_roots(t, polynomial.monic(), real_pairs=True)
    product = factored(factors, polynomial.leading)
    is_prime = len(factors) == 1 == factors[0].multiplicity
    sides = [hold(polynomial)] if is_prime else [abridged_polynomial(polynomial), product]
    left = equation.left(equation.signal(trial))
    claim = t.claim([left, multiply([polynomial, variable**low, trial])])
    t.let("P({v})", *sides, by=claim, v=variable)
    introduce_names(t, factors)
    t.say("It has {roots}.", roots=describe_roots(factors, "root"))
    if any(f.multiplicity > 1 and f.roots != (0,) for f in factors):
        t.say("A repeated root brings a further power of {x} each time.", x=x)
    basis = [f for factor in factors for f in _basis(t, equation, factor, low)]
    return Homogeneous(equation, polynomial, factors, basis, low)


def _basis(t: Tracer, equation: Linear, factor: Factor, low: int) -> list[Form]:
    x, powers = equation.x, range(factor.multiplicity)
    if equation.discrete and factor.roots == (0,):
        t.say("A root at 0 gives a unit pulse.")
        return [hold(Delta(x - low - n)) for n in powers]
    if equation.discrete and (low or factor.multiplicity > 1):
        t.require(factor.polynomial.coefficient(0), "!=")
    waves = [Wave(root, S.Zero, x) for root in factor.singles]
    for upper, _ in factor.pairs:
        if equation.discrete:
            t.say("A complex pair gives a cosine and a sine. In polar form,")
        waves.append(wave_of(t, upper, x))
    return [
        multiply([raised(x, n), wave.growth, shape])
        for wave in waves
        for n in powers
        for shape in wave.shapes
    ]


def new_constants(t: Tracer, free: Homogeneous) -> list[Symbol]:
    return [Symbol(t.names.numbered("C")) for _ in free.basis]
