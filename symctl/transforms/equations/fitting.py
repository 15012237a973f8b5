"""Fitting the constants of a general solution to its conditions."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy import Expr, Symbol

from symctl.errors import InputError, UnsupportedError
from symctl.exact import linear
from symctl.exact.atoms import Root, unfold
from symctl.exact.conditions import require_nonzero
from symctl.exact.derivatives import differentiate
from symctl.exact.polynomials import Polynomial
from symctl.exact.tidy import real_imaginary, tidy
from symctl.notation.forms import Form, Label, hold
from symctl.trace.tracer import Tracer
from symctl.transforms.equations.constants import (
    Values,
    linear_form,
    show_values,
    solved,
)
from symctl.transforms.equations.homogeneous import Free
from symctl.transforms.fractions.named_pairs import parts_of
from symctl.transforms.writing import show_named


def named_constants(t: Tracer, free: Free, start: Sequence[Expr], low: int = 0) -> list[Expr]:
    """The constants that give these starting values, when elimination would swamp the page."""
    P, v = free.polynomial, free.polynomial.x
    if any(f.multiplicity > 1 or (free.equation.discrete and 0 in f.roots) for f in free.factors):
        raise UnsupportedError(
            "the classical method does not cover roots without a short form together with "
            "repeated or zero roots; the transform method does"
        )
    top = [
        sp.Add(*(P.coefficient(n + 1 + i) * value for i, value in enumerate(start)))
        for n in range(P.degree - 1, -1, -1)
    ]
    Q = Polynomial.from_coefficients(top, v)
    t.say(
        "The homogeneous part must start with the values {values}. Weighting these conditions "
        "with the coefficients of $P({v})/({v} - p)$ removes every root but $p$, and leaves "
        "$c(p)$ as the constant of that root, where",
        values=list(start),
        v=v,
    )
    weight = Q.expr / P.derivative().expr * (v**-low if free.equation.discrete else 1)
    t.let("c({v})", tidy(weight), v=v)
    if any(factor.pairs for factor in free.factors):
        t.say("A complex pair has $2 Re(c)$ with its cosine and $-2 Im(c)$ with its sine.")
    values = []
    for factor in free.factors:
        values += [tidy(weight.xreplace({v: root})) for root in factor.singles]
        for upper, _ in factor.pairs:
            c = tidy(weight.xreplace({v: upper}))
            real, imaginary = parts_of(c) if factor.is_named else real_imaginary(c)
            values += [2 * real, -2 * imaginary]
    return values


def fitted(
    t: Tracer,
    sides: Sequence[tuple[Form, Expr, Expr]],
    unknowns: Sequence[Symbol],
) -> Values:
    """Solve conditions for the constants. Each has a name, a side in the unknowns, and a value."""
    values = solved([unfold(side) - value for _, side, value in sides], unknowns)
    if values is None or len(values) < len(unknowns):
        for name, side, _ in sides:
            t.let(name, linear_form(unfold(side), unknowns, {}))
    if values is None:
        t.no_solution("No values of the constants meet all of the conditions.")
    if len(values) < len(unknowns):
        raise InputError("the conditions do not fix the solution: infinitely many meet them")
    if len(sides) == len(unknowns):  # with parameters, the solution is unique only in general
        rows = [[tidy(differentiate(unfold(side), c)) for c in unknowns] for _, side, _ in sides]
        require_nonzero(linear.determinant(sp.ImmutableMatrix(rows)))
    forms = [linear_form(unfold(side), unknowns, values) for _, side, _ in sides]
    for form, (name, _, value) in zip(forms, sides, strict=True):
        t.equal(Label(name, hold(value)), form, value)
    if any(not isinstance(form, Label) for form in forms):
        t.say("Hence")
        show_values(t, unknowns, values)
    return values


def with_constants(
    t: Tracer, free: Free, constants: Sequence[Symbol], start: Sequence[Expr], low: int = 0
) -> list[Expr]:
    """`named_constants`, each shown once and then kept under the name of its constant."""
    values = named_constants(t, free, start, low)
    return [
        show_named(t, c.name, value) if value.has(Root) else t.let(hold(c), value).value
        for c, value in zip(constants, values, strict=True)
    ]
