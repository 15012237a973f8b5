"""Fitting the constants of a general solution to its conditions."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.display.abridging import abridged
from symctl.errors import InputError, UnsupportedError
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Root, unfold
from symctl.exact.conditions import require_nonzero
from symctl.exact.derivatives import differentiate
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import Factor
from symctl.inputs.kinds.equations import Known
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, over, raised
from symctl.notation.forms.calculus import at, derivative, where
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.signals.forms import SignalAt
from symctl.signals.modes import mode
from symctl.signals.writing import moved, powers_of
from symctl.steps.closed_form import pair_weights
from symctl.steps.fractions.covering import Factored
from symctl.steps.residues import Pole
from symctl.trace.briefly import show_first, show_named
from symctl.trace.relations import equal_down_to
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer
from symctl.transforms.equations.constants import (
    Values,
    claim_unsolvable,
    linear_form,
    show_values,
    solved,
)
from symctl.transforms.equations.homogeneous import Homogeneous
from symctl.transforms.inversion_integral import ModeKernel


def _numerator(t: Tracer, free: Homogeneous, start: Sequence[Expr]) -> tuple[Polynomial, Claim]:
    """The polynomial part of P(v) times the sum of start[i]/v^(i + 1)."""
    P, v = free.polynomial, free.polynomial.x
    top = [
        sp.Add(*(P.coefficient(n + 1 + i) * value for i, value in enumerate(start)))
        for n in range(P.degree - 1, -1, -1)
    ]
    Q = Polynomial.from_coefficients(top, v)
    series = add(over(value, raised(v, n)) for n, value in enumerate(start, 1))
    return Q, t.claim([free.P * series, Q], [equal_down_to(v, 0)])


def _upper_roots(free: Homogeneous) -> list[tuple[Factor, Expr]]:
    """In the order of the basis, with one root for each conjugate pair."""
    return [(f, root) for f in free.factors for root in (*f.singles, *(up for up, _ in f.pairs))]


def _say_pairs(t: Tracer, free: Homogeneous, lead: str = "A complex pair has") -> None:
    if any(factor.pairs for factor in free.factors):
        t.say(lead + " $2 Re(c)$ with its cosine and $-2 Im(c)$ with its sine.")


def suits_weighting(free: Homogeneous) -> bool:
    """Whether elimination would be too long, and `by_weighting` can take its place."""
    pulses = free.equation.discrete and any(0 in factor.roots for factor in free.factors)
    return free.equation.is_long and not free.is_named and not pulses


def by_weighting(
    t: Tracer, free: Homogeneous, constants: Sequence[Symbol], start: Sequence[Expr]
) -> list[Expr]:
    """The constants that give these starting values, root by root."""
    v, x = free.polynomial.x, free.equation.x
    t.say(
        "The homogeneous part must start with the values {values}. To spare an elimination in {n} "
        "unknowns, divide these by {v}, ${v}^2$, ..., add them, and multiply by $P({v})$. Without "
        "its negative powers, that is",
        values=list(start),
        n=len(start),
        v=v,
    )
    Q, claim = _numerator(t, free, start)
    H = over(t.let("Q({v})", Q, by=claim, v=v), free.P)
    F, kernel = (
        Factored(label(H, H), Q * (1 / free.polynomial.leading), free.factors),
        ModeKernel(v, x),
    )
    from_start = moved(kernel.form, x, x - free.low)
    t.say(
        "The terms of each root are then the residue there of $Q({v}) {kernel}$ over $P({v})$.",
        v=v,
        kernel=from_start,
    )
    values: list[Expr] = []
    residues: list[Form] = []
    for factor, root in _upper_roots(free):
        pole = Pole(F, factor, root)
        polynomial = kernel.polynomial(kernel.constants(pole)).xreplace({x: x - free.low})
        powers = dict(powers_of(polynomial * root**-free.low, x))
        weights = [powers.get(n, S.Zero) for n in range(pole.order)]
        residue = mode(kernel.polynomial(weights), root, x)
        t.equal(*pole.rule(from_start), residue)
        is_single = root in factor.singles
        values += weights if is_single else [w for c in weights for w in pair_weights(c, root)]
        residues += [residue] if is_single else [residue, call("conj", residue)]
    _say_pairs(t, free, "Where the upper root of a pair has the constant $c$, the pair has")
    t.say("Hence")
    claim = t.claim([add(residues), free.combined(values)])
    show_values(t, constants, dict(zip(constants, values, strict=True)), by=claim)
    return values


def by_named_roots(
    t: Tracer, free: Homogeneous, constants: Sequence[Symbol], start: Sequence[Expr]
) -> list[Expr]:
    """The constants that give these starting values, when elimination would swamp the page."""
    P, v = free.polynomial, free.polynomial.x
    if any(f.multiplicity > 1 or (free.equation.discrete and 0 in f.roots) for f in free.factors):
        raise UnsupportedError(
            "the classical method does not cover roots without a short form together with "
            "repeated or zero roots; the transform method does"
        )
    Q, _ = _numerator(t, free, start)
    t.say(
        "The homogeneous part must start with the values {values}. Weighting these conditions "
        "with the coefficients of $P({v})/({v} - p)$ removes every root but $p$, and leaves "
        "$c(p)$ as the constant of that root, where",
        values=list(start),
        v=v,
    )
    weight = Q.expr / P.derivative().expr * v**-free.low
    written = tidy(weight)
    claim = t.claim([multiply([written, derivative(free.P, v), v**free.low]), Q])
    t.let("c({v})", written, by=claim, v=v)
    _say_pairs(t, free)
    values: list[Expr] = []
    for factor, root in _upper_roots(free):
        c = tidy(weight.xreplace({v: root}))
        claim = t.claim([at(written, v, root), c])
        values += [c] if root in factor.singles else pair_weights(c, root)
    return [
        show_named(t, C.name, c) if c.has(Root) else t.let(hold(C), c, by=claim).value
        for C, c in zip(constants, values, strict=True)
    ]


def fitted(
    t: Tracer, y: Sequence[Label], known: Sequence[Known], x: Symbol, unknowns: Sequence[Symbol]
) -> Values:
    """The constants with which each signal of `y` meets its condition."""
    lefts = [SignalAt(f, x, hold(k.point), k.order) for f, k in zip(y, known, strict=True)]
    sides = [unfold(left.value) for left in lefts]
    residuals = [side - k.value for side, k in zip(sides, known, strict=True)]
    values = solved(residuals, unknowns)
    forms = [linear_form(side, unknowns, values or {}) for side in sides]
    if values is None:
        for left, form in zip(lefts, forms, strict=True):
            t.equal(left, form)
        claim_unsolvable(t, residuals, unknowns)
        t.no_solution("No values of the constants meet all of the conditions.")
    if len(values) < len(unknowns):
        raise InputError("the conditions do not fix the solution: infinitely many meet them")
    if len(sides) == len(unknowns):  # with parameters, the solution is unique only in general
        rows = [[tidy(differentiate(side, c)) for c in unknowns] for side in sides]
        require_nonzero(linear.determinant(sp.ImmutableMatrix(rows)))
    lines = zip(lefts, forms, known, strict=True)
    claims = [t.claim([where(left, values), abridged(form), k.value]) for left, form, k in lines]
    show_first(t, claims)
    if any(not isinstance(form, Label) for form in forms):
        t.say("Hence")
        show_values(t, unknowns, values, by=claims[-1])
    return values
