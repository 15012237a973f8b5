"""A solution of the Riccati equation that is not the stabilising one, or the gain from it."""

from __future__ import annotations

import sympy as sp
from sympy import Expr, ImmutableMatrix

from symctl.design.riccati import formulas
from symctl.design.riccati.problem import Problem, filter_problem, regulator_problem
from symctl.exact import linear
from symctl.exact.decisions.zero import proves_zero
from symctl.notation.forms.arithmetic import as_matrix
from symctl.notation.forms.basic import hold
from symctl.trace.sentences import Sentence
from symctl.verdicts.diagnosis.case import Case, Slip
from symctl.verdicts.findings import decimals_in
from symctl.verdicts.fitting import Unknown
from symctl.verdicts.rounding import NO_TOLERANCE, Decimals

_MOST_STATES = 4


def other_root(case: Case) -> Slip | None:
    problem = _problem(case)
    if problem is None or problem.states > _MOST_STATES or case.name not in ("P", "K", "L"):
        return None
    decimals = Decimals(NO_TOLERANCE)
    typed, loose = (as_matrix(form.value) for form in (case.form, decimals.loosened(case.form)))
    if typed.shape != case.ours.shape:
        return None
    if case.name == "P":
        exact, vague = (list(formulas.residual(problem, hold(P)).value) for P in (typed, loose))
        found = all(map(proves_zero, exact)) or _rounds_a_solution(decimals, vague, [])
        text = "solves the Riccati equation, but is not its stabilising solution."
    else:
        K, vague_K = (typed.T, loose.T) if problem.dual else (typed, loose)
        found = _is_a_gain(problem, K, vague_K if decimals_in(case.form) else None, decimals)
        text = "comes from a solution of the Riccati equation, but not from the stabilising one."
    return case.slip("riccati-root", "the wrong root. As given, {it} " + text) if found else None


def _problem(case: Case) -> Problem | None:
    given = case.inputs
    time = given.get("time") or "continuous"
    if case.operation == "kalman-filter":
        return filter_problem(given["A"], given["C"], given["Q"], given["R"], time)
    if case.operation in ("riccati", "lqr") and not given.get("horizon"):
        return regulator_problem(given["A"], given["B"], given["Q"], given["R"], given["S"], time)
    return None


def _is_a_gain(
    problem: Problem, K: ImmutableMatrix, loose: ImmutableMatrix | None, decimals: Decimals
) -> bool:
    """With K known, the Riccati equation and the formula for the gain are linear in P."""
    n = problem.states
    letters = {(i, j): sp.Dummy() for i in range(n) for j in range(i, n)}
    P = hold(ImmutableMatrix(n, n, lambda i, j: letters[min(i, j), max(i, j)]))
    unknowns = list(letters.values())

    def equations(gain: ImmutableMatrix) -> tuple[list[Expr], list[Expr]]:
        gap = formulas.coupling(problem, P).value - formulas.input_weight(problem, P).value * gain
        cost = formulas.linear_part(problem, P).value + problem.Q
        cost -= formulas.transposed_coupling(problem, P).value * gain + gain.T * gap
        return [cost[place] for place in letters], list(gap)

    def solved(rows: list[Expr]) -> ImmutableMatrix | None:
        column = ImmutableMatrix(rows)
        constant = column.xreplace(dict.fromkeys(unknowns, sp.S.Zero))
        return linear.solve(column.jacobian(unknowns), -constant)

    cost, gap = equations(K)
    if solved(cost + gap) is not None:
        return True
    guess = solved(cost) if loose is not None else None
    if loose is None or guess is None or not linear.is_rational(guess):
        return False
    free = [Unknown(x, p, abs(p) + 1) for x, p in zip(unknowns, guess, strict=True)]
    cost, gap = equations(loose)
    return _rounds_a_solution(decimals, cost + gap, free)


def _rounds_a_solution(decimals: Decimals, residuals: list[Expr], free: list[Unknown]) -> bool:
    typed = {u.symbol for u in decimals.unknowns}
    decimals.unknowns += free
    if not typed or any(map(decimals.cannot_explain, residuals)):
        return False
    right = decimals.solve_constraints([r for r in residuals if r != 0]) or {}
    digits = {x: value for x, value in right.items() if x in typed}
    return bool(digits) and decimals.grade(digits, Sentence()).verdict == "rounded"
