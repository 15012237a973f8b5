"""What riccati, lqr and kalman-filter share: the choice of a method, and the gain."""

from __future__ import annotations

from contextlib import suppress

from sympy import ImmutableMatrix as Matrix

from symctl.design.riccati import formulas
from symctl.design.riccati.certificate import certify_solution
from symctl.design.riccati.entries.method import plan_entries, solve_by_entries
from symctl.design.riccati.problem import Problem, Solution
from symctl.design.riccati.spectral import solve_spectral
from symctl.display.room import Order, Room
from symctl.errors import InputError, UnsupportedError
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.conditions import require
from symctl.exact.decisions.signs import signs
from symctl.exact.facts import assuming
from symctl.inputs.kinds.basic import Matrix as MatrixKind
from symctl.notation.forms.basic import hold
from symctl.trace.tracer import NoSolution, Tracer

METHODS = {
    "entries": "solve the equations for the entries of P one at a time; weights may be symbolic",
    "spectral": "factor the polynomial of the Hamiltonian or the symplectic pencil",
}
STATE_WEIGHT = MatrixKind("the symmetric weight on the state", square=True)
INPUT_WEIGHT = MatrixKind(
    "the symmetric weight on the input", square=True, size=lambda given: given["B"].cols
)
CROSS_WEIGHT = MatrixKind("the weight in the cross term 2xᵀSu, of the size of B", optional=True)


def solve_riccati(t: Tracer, problem: Problem, method: str | None) -> Solution:
    """Without a method: by hand where that takes only quadratics, or `spectral` cannot do it."""
    if method == "spectral":
        return solve_spectral(t, problem)
    if method is None:
        plan = plan_entries(t, problem, plain=True)
        if plan is not None and plan.kept is not None:
            return solve_by_entries(t, problem, plan)
        if _suits_spectral(t, problem):
            return solve_spectral(t, problem)
    plan = plan_entries(t, problem, plain=False)
    if plan is None and method is None:
        return solve_spectral(t, problem)
    return solve_by_entries(t, problem, plan)


def _suits_spectral(t: Tracer, problem: Problem) -> bool:
    """Algebraic numbers always do. With parameters, it is tried and proved on scratch paper."""
    if not problem.symbols:
        return all(entry.is_algebraic for matrix in problem.matrices for entry in matrix)
    scratch = t.scratch(t.facts.copy())
    with assuming(scratch.facts), suppress(UnsupportedError, NoSolution):
        solution = solve_spectral(scratch, problem)
        needed = scratch.facts.conditions
        certify_solution(scratch, problem, solution.P, solution.K)
        return scratch.facts.conditions == needed
    return False


def require_positive(name: str, M: Matrix, strict: bool, because: str) -> None:
    """Refuse a matrix that is not positive (semi)definite; with parameters, make it a condition."""
    if M.is_diagonal():
        tests = list(M.diagonal())
    else:
        tests = formulas.leading_minors(M) if strict else formulas.minor_sums(M)
    for value in tests:
        if not signs(value) & ({1} if strict else {0, 1}):
            kind = "definite" if strict else "semidefinite"
            raise InputError(f"{name} must be positive {kind}, {because}")
        require(value, ">" if strict else ">=")


def form_gain(t: Tracer, problem: Problem, solution: Solution) -> Matrix:
    """A step to K. For a filter it shows L, which is the transpose of what is returned."""
    t.step("riccati.gain", "Form the gain.")
    P, K = solution.P, solution.K
    if K is None:
        K = tidy(formulas.evaluated(formulas.gain, problem, P).value)
    shown = K.T if problem.dual else K
    written = formulas.evaluated(formulas.shown_gain, problem, P)
    numbers = written.name.filled()
    if (
        not problem.discrete
        and linear.identity(problem.R.rows) == problem.R
        and not problem.crossed
    ):
        numbers = hold(P) * problem.B if problem.dual else hold(problem.B.T) * P
    short = not formulas.is_heavy(P) and Room.LINE.holds(P) and problem.states <= Order.SMALL
    line = [written, numbers, shown] if short else [written, shown]
    t.let("L" if problem.dual else "K", *line, decimals=formulas.is_heavy(K))
    return K
