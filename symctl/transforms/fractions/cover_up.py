"""Partial-fraction coefficients by covering up a factor and evaluating at its pole."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import factorial

import sympy as sp
from sympy import Expr

from symctl.exact.atoms import Named
from symctl.exact.polynomials import Polynomial, RationalFunction
from symctl.exact.rewrite import conjugate
from symctl.exact.roots import Factor
from symctl.exact.tidy import real_imaginary, size, tidy
from symctl.notation.calculus import at, derivative
from symctl.notation.forms import Form, Label, Letter, add, hold, multiply, over
from symctl.notation.functions import call
from symctl.notation.reading import label
from symctl.trace.root_steps import minus
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer
from symctl.transforms.fractions.terms import others, product_of

_LONGEST_DERIVATIVE_SHOWN = 8  # the degree of its numerator

Line = Sentence | Claim


@dataclass(frozen=True)
class Cover:
    """What is left of a fraction when one pole is covered up."""

    numerator: Polynomial
    bases: list[tuple[Form, int]]

    @property
    def form(self) -> Form:
        return over(self.numerator, product_of(self.bases))

    def differentiated(self) -> Cover:
        """The derivative over the same factors, each to one power more."""
        x = self.numerator.x
        top, rest = self.numerator.derivative(), self.numerator
        for base, power in self.bases:
            factor = Polynomial.of(base.value, x)
            top, rest = top * factor - rest * factor.derivative() * power, rest * factor
        return Cover(top, [(base, power + 1) for base, power in self.bases])


def covered(numerator: Polynomial, factors: Sequence[Factor], factor: Factor, pole: Expr) -> Cover:
    x, bases = numerator.x, others(factors, factor)
    if factor.is_named:
        bases.append((hold(factor.polynomial // (x - pole)), factor.multiplicity))
    else:
        bases += [(minus(x, root), factor.multiplicity) for root in factor.roots if root != pole]
    return Cover(numerator, bases)


def over_factorial(order: int, form: Form) -> Form:
    return multiply([over(1, call("factorial", order)), form]) if order > 1 else form


def pole_coefficients(
    t: Tracer, cover: Cover, pole: Expr, names: Sequence[str], keep_named: bool
) -> tuple[list[Expr], list[Line]]:
    """The coefficients of one pole from its highest power down, and the lines that find them."""
    x, current = cover.numerator.x, cover
    values: list[Expr] = []
    lines: list[Line] = []
    for order, name in enumerate(names):
        sides = [over_factorial(order, at(derivative(cover.form, x, order), x, pole))]
        if order:
            current = current.differentiated()
            if current.numerator.degree <= _LONGEST_DERIVATIVE_SHOWN and current.form.value.has(x):
                sides.append(over_factorial(order, at(current.form, x, pole)))
        value = tidy(current.form.value.xreplace({x: pole}) / factorial(order))
        if not order and not cover.form.value.has(x):
            sides = [cover.form]
        lines.append(t.claim([label(Letter(name), value), *sides, value], decimals=keep_named))
        values.append(named(t, name, value) if keep_named else value)
    return values, lines


def named(t: Tracer, name: str, value: Expr) -> Expr:
    """A coefficient that depends on a named root goes on under its own name."""
    return value if size(value) <= 3 else t.names.constant(name, value)


def simple_named_coefficient(
    t: Tracer, numerator: Polynomial, factors: Sequence[Factor], factor: Factor, name: str
) -> tuple[Expr, list[Line]]:
    """At a simple root p of f, covering up x - p leaves f'(p) in the place of f."""
    x, pole, slope = numerator.x, factor.roots[0], factor.polynomial.derivative()
    formula = at(over(numerator, product_of([*others(factors, factor), (hold(slope), 1)])), x, pole)
    value = min(formula.value, tidy(formula.value), key=size)
    why = sentence(
        "At a root of {f}, covering up leaves the derivative {slope} in its place.",
        f=factor.polynomial,
        slope=slope,
    )
    claim = t.claim([label(Letter(name), value), formula, value], decimals=True)
    return named(t, name, value), [why, claim]


def sibling_coefficients(
    t: Tracer, model: Sequence[Expr], first: Expr, pole: Expr, names: Sequence[str]
) -> tuple[list[Expr], list[Line]]:
    """The same formulas serve for every root of one irreducible factor."""
    values = [(c.value if isinstance(c, Named) else c).xreplace({first: pole}) for c in model]
    lines = [
        t.definition(label(Letter(n), v), decimals=True) for n, v in zip(names, values, strict=True)
    ]
    return [named(t, n, v) for n, v in zip(names, values, strict=True)], list(lines)


def conjugate_coefficients(
    t: Tracer, model: Sequence[Label], names: Sequence[str]
) -> tuple[list[Expr], list[Line]]:
    values = [tidy(conjugate(c.value)) for c in model]
    claims = [
        t.claim([label(Letter(name), value), call("conj", c), value])
        for name, c, value in zip(names, model, values, strict=True)
    ]
    return values, [sentence("The conjugate pole takes the conjugate value."), *claims]


def quadratic_coefficients(
    t: Tracer,
    numerator: Polynomial,
    factors: Sequence[Factor],
    factor: Factor,
    names: Sequence[str],
) -> tuple[list[Expr], list[Line]]:
    """The numerators Bx + C over the powers of a real quadratic, from the highest down."""
    x, pole = numerator.x, factor.roots[0]
    sigma, omega = real_imaginary(pole)
    rest = product_of(others(factors, factor))
    values: list[Expr] = []
    lines: list[Line] = [
        sentence(
            "Cover up {q} and evaluate at its root {pole}. The imaginary and the real part give "
            "one coefficient each.",
            q=factor.polynomial,
            pole=pole,
        )
    ]
    cover = over(numerator, rest)
    for first, second in zip(names[::2], names[1::2], strict=True):
        if values:
            remainder = (cover - (values[-2] * x + values[-1])) / factor.polynomial
            top = RationalFunction.of(remainder.value * rest.value, x).numerator
            cover = over(top, rest) if top.degree >= 0 else hold(0)
            lines += [
                sentence(
                    "For the next power, take away the term just found and divide by {q}.",
                    q=factor.polynomial,
                ),
                t.claim([remainder, cover]),
            ]
        real, imaginary = real_imaginary(tidy(cover.value.xreplace({x: pole})))
        B = label(Letter(first), tidy(imaginary / omega))
        C = label(Letter(second), tidy(real - sigma * B.value))
        evaluated = [at(cover, x, pole)] if cover.value.has(x) else []
        lines.append(t.claim([multiply([pole, B]) + C, *evaluated, real + sp.I * imaginary]))
        lines.append(sentence("so"))
        lines.append(t.claim([multiply([omega, B]), imaginary]))
        lines.append(t.claim([add([*([multiply([sigma, B])] if sigma != 0 else []), C]), real]))
        solved = [t.claim([B, B.value])] * (omega != 1) + [t.claim([C, C.value])] * (sigma != 0)
        lines += solved
        values += [B.value, C.value]
    return values, lines
