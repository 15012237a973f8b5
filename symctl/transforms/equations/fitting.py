"""Fitting the constants of a general solution to its conditions."""

from __future__ import annotations

from collections.abc import Sequence
from math import comb, factorial

import sympy as sp
from sympy import Expr, Symbol

from symctl.display.abridging import abridged
from symctl.errors import InputError, UnsupportedError
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Root, unfold
from symctl.exact.conditions import require_nonzero
from symctl.exact.derivatives import differentiate
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation.forms.basic import Form, Label, hold, over
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.signals.modes import mode
from symctl.signals.writing import powers_of
from symctl.steps.closed_form import pair_weights
from symctl.steps.fractions.covering import Cancelled, over_factorial
from symctl.steps.roots import minus
from symctl.trace.briefly import show_first, show_named
from symctl.trace.tracer import Tracer
from symctl.transforms.equations.constants import (
    Values,
    linear_form,
    show_values,
    solved,
)
from symctl.transforms.equations.homogeneous import Free


def _weighted(P: Polynomial, start: Sequence[Expr]) -> Polynomial:
    """The polynomial part of P(v) times the sum of start[i]/v^(i + 1)."""
    top = [
        sp.Add(*(P.coefficient(n + 1 + i) * value for i, value in enumerate(start)))
        for n in range(P.degree - 1, -1, -1)
    ]
    return Polynomial.from_coefficients(top, P.x)


def _say_pairs(t: Tracer, free: Free, lead: str = "A complex pair has") -> None:
    if any(factor.pairs for factor in free.factors):
        t.say(lead + " $2 Re(c)$ with its cosine and $-2 Im(c)$ with its sine.")


def suits_weighting(free: Free) -> bool:
    """Whether elimination would be too long, and `by_weighting` can take its place."""
    pulses = free.equation.discrete and any(0 in factor.roots for factor in free.factors)
    return free.equation.is_long and not free.is_named and not pulses


def by_weighting(
    t: Tracer, free: Free, constants: Sequence[Symbol], start: Sequence[Expr], low: int = 0
) -> list[Expr]:
    """The constants that give these starting values, root by root."""
    P, v = free.polynomial, free.polynomial.x
    t.say(
        "The homogeneous part must start with the values {values}. To spare an elimination in {n} "
        "unknowns, divide these by {v}, ${v}^2$, ..., add them, and multiply by $P({v})$. Without "
        "its negative powers, that is",
        values=list(start),
        n=len(start),
        v=v,
    )
    Q = t.let("Q({v})", _weighted(P, start), v=v)
    H = over(Q, label("P({v})", P, v=v))
    t.say(
        "The terms of each root are then the residue there of $Q({v}) {kernel}$ over $P({v})$.",
        v=v,
        kernel=_kernel(free, low),
    )
    values: list[Expr] = []
    for factor in free.factors:
        for root in factor.singles:
            values += _weights(t, free, H, root, factor.multiplicity, low)
        for upper, _ in factor.pairs:
            weights = _weights(t, free, H, upper, factor.multiplicity, low)
            values += [part for c in weights for part in pair_weights(c, upper)]
    _say_pairs(t, free, "Where the upper root of a pair has the constant $c$, the pair has")
    t.say("Hence")
    show_values(t, constants, dict(zip(constants, values, strict=True)))
    return values


def _kernel(free: Free, low: int) -> Form:
    x, v = free.equation.x, free.polynomial.x
    return hold(v) ** (x - low) if free.equation.discrete else call("exp", v * x)


def _weights(t: Tracer, free: Free, H: Form, root: Expr, count: int, low: int) -> list[Expr]:
    """The factors of 1, x, x^2, ... in the residue at one root."""
    x, v, discrete = free.equation.x, free.polynomial.x, free.equation.discrete
    rule = Cancelled(H, minus(v, root), count, v, root, count - 1, _kernel(free, low))
    polynomial = sp.S.Zero
    for n, slope in enumerate(reversed(rule.slopes())):  # n derivatives fall on the kernel
        share = comb(count - 1, n) * slope / factorial(count - 1)
        if discrete:
            polynomial += tidy(share / root ** (n + low)) * sp.Mul(*(x - low - i for i in range(n)))
        else:
            polynomial += tidy(share) * x**n
    t.equal(over_factorial(count - 1, rule), mode(polynomial, root, x))
    powers = dict(powers_of(polynomial, x))
    return [powers.get(n, sp.S.Zero) for n in range(count)]


def named_constants(t: Tracer, free: Free, start: Sequence[Expr], low: int = 0) -> list[Expr]:
    """The constants that give these starting values, when elimination would swamp the page."""
    P, v = free.polynomial, free.polynomial.x
    if any(f.multiplicity > 1 or (free.equation.discrete and 0 in f.roots) for f in free.factors):
        raise UnsupportedError(
            "the classical method does not cover roots without a short form together with "
            "repeated or zero roots; the transform method does"
        )
    Q = _weighted(P, start)
    t.say(
        "The homogeneous part must start with the values {values}. Weighting these conditions "
        "with the coefficients of $P({v})/({v} - p)$ removes every root but $p$, and leaves "
        "$c(p)$ as the constant of that root, where",
        values=list(start),
        v=v,
    )
    weight = Q.expr / P.derivative().expr * (v**-low if free.equation.discrete else 1)
    t.let("c({v})", tidy(weight), v=v)
    _say_pairs(t, free)
    values = []
    for factor in free.factors:
        values += [tidy(weight.xreplace({v: root})) for root in factor.singles]
        for upper, _ in factor.pairs:
            values += pair_weights(tidy(weight.xreplace({v: upper})), upper)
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
    lines = zip(forms, sides, strict=True)
    show_first(t, [t.claim([Label(y, hold(c)), abridged(form), c]) for form, (y, _, c) in lines])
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
