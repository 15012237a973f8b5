"""Solving a few linear equations for the constants of a solution."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.derivatives import differentiate
from symctl.notation.forms.basic import Form, Label, Letter, add, hold
from symctl.notation.forms.functions import call
from symctl.signals.writing import scaled
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer

Values = dict[Symbol, Expr]


def _row(side: Expr, unknowns: Sequence[Symbol]) -> list[Expr]:
    """The coefficient of each unknown, and what is left."""
    rest = side.xreplace(dict.fromkeys(unknowns, S.Zero))
    return [
        *(tidy(differentiate(side, c)) if side.has(c) else S.Zero for c in unknowns),
        tidy(rest),
    ]


def solved(residuals: Sequence[Expr], unknowns: Sequence[Symbol]) -> Values | None:
    """What makes the residuals zero, or None. The last unknowns are the ones that stay free."""
    if not residuals:
        return {}
    reduced, pivots = linear.rref(sp.ImmutableMatrix([_row(r, unknowns) for r in residuals]))
    if len(unknowns) in pivots:
        return None
    free = [(n, c) for n, c in enumerate([*unknowns, S.One]) if n not in pivots]
    return {
        unknowns[pivot]: tidy(-sp.Add(*(reduced[row, n] * c for n, c in free)))
        for row, pivot in enumerate(pivots)
    }


def claim_unsolvable(t: Tracer, residuals: Sequence[Expr], unknowns: Sequence[Symbol]) -> None:
    augmented = sp.ImmutableMatrix([_row(r, unknowns) for r in residuals])
    rank = call("rank", augmented[:, :-1]) if unknowns else 0
    t.claim([call("rank", augmented), rank], [">"])


def linear_form(side: Expr, unknowns: Sequence[Symbol], values: Values) -> Form:
    """2A + B + 1, with letters that evaluate as the values found for them."""
    *coefficients, rest = _row(side, unknowns)
    terms = [
        scaled([hold(c)], standing_for(unknown, values))
        for c, unknown in zip(coefficients, unknowns, strict=True)
        if c != 0
    ]
    return add([*terms, rest])


def standing_for(unknown: Symbol, values: Values) -> Form:
    return Label(Letter(unknown.name, unknown), hold(values.get(unknown, unknown)))


def show_values(t: Tracer, unknowns: Sequence[Symbol], values: Values, by: Claim) -> None:
    """The constants, which the claim `by` holds."""
    for unknown in unknowns:
        t.let(hold(unknown), values[unknown], by=by)
