"""Partial-fraction coefficients by covering up a factor and evaluating at its pole."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import factorial

import sympy as sp
from sympy import Expr

from symctl.display.room import Order, Room
from symctl.exact.arithmetic.tidy import real_imaginary, size, tidy
from symctl.exact.atoms import Named, Root
from symctl.exact.fields.rewrite import conjugate
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.exact.polynomials.roots import Factor
from symctl.exact.substitution import put_in
from symctl.notation.forms.basic import Form, Label, Letter, add, hold, multiply, over, raised
from symctl.notation.forms.calculus import at, derivative
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.steps.fractions.covering import Cancelled, Factored, over_factorial
from symctl.steps.fractions.named_roots import Line, reduction
from symctl.steps.fractions.terms import others, product_of
from symctl.trace.sentences import sentence
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer


def pole_coefficients(
    t: Tracer, F: Factored, factor: Factor, pole: Expr, names: Sequence[str], in_full: bool
) -> tuple[list[Expr], list[Line]]:
    """The coefficients of one pole from its highest power down, and the lines that find them."""
    values: list[Expr] = []
    lines: list[Line] = []
    workings = _briefly(F, factor, pole, in_full) if F.is_long else _in_full(F, factor, pole)
    for name, (sides, raw) in zip(names, workings, strict=True):
        value = tidy(raw)
        if isinstance(pole, Root) and not values:
            lines += reduction(t, raw, value, pole)
        lines.append(t.claim([label(Letter(name), value), *sides, value], decimals=factor.is_named))
        values.append(named(t, name, value) if factor.is_named else value)
    return values, lines


def _in_full(F: Factored, factor: Factor, pole: Expr) -> Iterator[tuple[list[Form], Expr]]:
    """For each coefficient, its working and its value."""
    x, cover = F.numerator.x, F.cover(factor, pole)
    for order, current in enumerate(cover.derivatives(factor.multiplicity)):
        sides = [at(derivative(cover.form, x, order), x, pole)]
        if not current.form.value.has(x):
            sides = sides if order else [cover.form]
        elif order and current.numerator.degree <= Order.ONE_BY_ONE:
            sides.append(at(current.form, x, pole))
        raw = put_in(current.form.value, {x: pole}) / factorial(order)
        yield [over_factorial(order, side) for side in sides], raw


def _briefly(
    F: Factored, factor: Factor, pole: Expr, in_full: bool
) -> Iterator[tuple[list[Form], Expr]]:
    for order in range(factor.multiplicity):
        sides = F.rule(factor, pole, order, in_full=in_full)
        yield sides, sides[-1].value


def named(t: Tracer, name: str, value: Expr) -> Expr:
    """A coefficient that depends on a named root goes on under its own name."""
    return value if Room.NAME.holds(value) else t.names.constant(name, value)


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
    return named(t, name, value), [why, *reduction(t, formula.value, value, pole), claim]


def sibling_coefficients(
    t: Tracer, model: Sequence[Expr], first: Expr, pole: Expr, names: Sequence[str]
) -> tuple[list[Expr], list[Line]]:
    """The same formulas serve for every root of one irreducible factor."""
    values = [(c.value if isinstance(c, Named) else c).xreplace({first: pole}) for c in model]
    pairs = list(zip(names, values, strict=True))
    return [named(t, n, v) for n, v in pairs], [label(Letter(n), v) for n, v in pairs]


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
    t: Tracer, F: Factored, factor: Factor, names: Sequence[str]
) -> tuple[list[Expr], list[Line]]:
    """The numerators Bx + C over the powers of a real quadratic, from the highest down."""
    x, pole, q = F.numerator.x, factor.roots[0], factor.polynomial
    values: list[Expr] = []
    lines: list[Line] = [
        sentence(
            "Cover up {q} and evaluate at its root {pole}. The imaginary and the real part give "
            "one coefficient each.",
            q=q,
            pole=pole,
        )
    ]
    rest = product_of(others(F.factors, factor))
    cover = over(F.numerator, rest)
    for first, second in zip(names[::2], names[1::2], strict=True):
        if values:
            remainder = (cover - (values[-2] * x + values[-1])) / q
            top = RationalFunction.of(remainder.value * rest.value, x).numerator
            cover = over(top, rest) if top.degree >= 0 else hold(0)
            why = "For the next power, take away the term just found and divide by {q}."
            lines += [sentence(why, q=q), t.claim([remainder, cover])]
        evaluated = at(cover, x, pole)
        B, C, line, parts = _line_at(t, evaluated, pole, first, second, shown=cover.value.has(x))
        lines += [line, sentence("so"), *parts]
        values += [B.value, C.value]
    return values, lines


def brief_quadratic_coefficients(
    t: Tracer, F: Factored, factor: Factor, names: Sequence[str], in_full: bool
) -> tuple[list[Expr], list[Line]]:
    """The same without the other factors; the two parts are compared only if `in_full`."""
    x, pole, q = F.numerator.x, factor.roots[0], hold(factor.polynomial)
    how = " compare the imaginary and the real parts:" if in_full else ""
    values: list[Expr] = []
    lines: list[Line] = [sentence("At the root {pole} of {q}," + how, q=q, pole=pole)]
    left = F.F
    powers = range(factor.multiplicity, 0, -1)
    for power, first, second in zip(powers, names[::2], names[1::2], strict=True):
        B, C, line, parts = _line_at(t, Cancelled(left, q, power, x, pole), pole, first, second)
        lines += [line, *(parts if in_full and not values else [B, C])]
        values += [B.value, C.value]
        if power > 1:
            rest = left - over(B * x + C, raised(q, power))
            left = label(t.names.numbered("F") + "({x})", rest, x=x)
            lines += [sentence("For the next power, take away this term:"), t.definition(left)]
    return values, lines


def _line_at(
    t: Tracer, evaluated: Form, pole: Expr, first: str, second: str, shown: bool = True
) -> tuple[Label, Label, Claim, list[Line]]:
    """The real B and C for which B pole + C has this value: that claim, and its two parts."""
    sigma, omega = real_imaginary(pole)
    real, imaginary = real_imaginary(tidy(evaluated.value))
    B = label(Letter(first), tidy(imaginary / omega))
    C = label(Letter(second), tidy(real - sigma * B.value))
    whole = t.claim([multiply([pole, B]) + C, *[evaluated] * shown, real + sp.I * imaginary])
    parts: list[Line] = [
        t.claim([multiply([omega, B]), imaginary]),
        t.claim([add([*([multiply([sigma, B])] if sigma != 0 else []), C]), real]),
        *[B] * (omega != 1),
        *[C] * (sigma != 0),
    ]
    return B, C, whole, parts
