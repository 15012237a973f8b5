"""Finding the coefficients that make a trial form true."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions import signals
from symctl.exact.decisions.zero import is_zero
from symctl.exact.facts import Role, current
from symctl.exact.fields.generators import NotRationalError
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.verdicts.attempts import CannotJudgeError
from symctl.verdicts.working.scope import variables_in


def equations(residual: Expr, count: int) -> list[Expr]:
    """Values free of the variables that vanish if the residual does. `count` samples at least."""
    if not (moving := variables_in(residual)):
        return [residual]
    x = moving[0]
    if current().is_index(x):
        parts = [signals.sample(residual, x, n) for n in range(count + 3)]
    else:
        try:
            parts = [c for _, c in RationalFunction.of(residual, x).numerator.terms()]
        except NotRationalError:
            start = 1 if current().roles[x] is Role.TIME else 11
            parts = [residual.xreplace({x: sp.Integer(start + n)}) for n in range(count + 1)]
    return [e for part in parts if not part.has(sp.nan, sp.zoo) for e in equations(part, count)]


def solve_for(residuals: Sequence[Expr], unknowns: Sequence[Symbol]) -> dict[Symbol, Expr] | None:
    """Values at which the residuals vanish, or None if there are none. Some may stay free."""
    rows, zeros = [], dict.fromkeys(unknowns, sp.S.Zero)
    for equation in (e for residual in residuals for e in equations(residual, len(unknowns))):
        slopes = [tidy(equation.diff(x)) for x in unknowns]
        if any(slope.has(*unknowns) for slope in slopes):
            names = ", ".join(x.name for x in unknowns)
            raise CannotJudgeError(f"nothing before it gives {names}, and it is not linear in them")
        rows.append([*slopes, -tidy(equation).xreplace(zeros)])
    reduced, pivots = linear.rref(sp.ImmutableMatrix(rows or [[0] * (len(unknowns) + 1)]))
    if len(unknowns) in pivots:
        return None
    found: dict[Symbol, Expr] = {x: x for x in unknowns}
    for row, pivot in enumerate(pivots):
        others = (reduced[row, n] * x for n, x in enumerate(unknowns) if n != pivot)
        found[unknowns[pivot]] = reduced[row, -1] - sp.Add(*others)
    if not all(is_zero(residual.xreplace(found)) for residual in residuals):
        raise CannotJudgeError("no values were found that make it true, nor ruled out")
    return found
