"""What riccati, lqr and kalman-filter share: the choice of a method, the gain and the poles."""

from __future__ import annotations

from sympy import Expr, S
from sympy import ImmutableMatrix as Matrix

from symctl.design.riccati import formulas
from symctl.design.riccati.certificate import boundary_of, loop_coefficients
from symctl.design.riccati.entries.method import plan_entries, solve_by_entries
from symctl.design.riccati.problem import Problem, Solution
from symctl.design.structure.krylov import listed_roots
from symctl.exact.atoms import Root
from symctl.errors import InputError
from symctl.exact.conditions import require
from symctl.exact.facts import assuming, current
from symctl.exact.location import sides
from symctl.exact.polynomials import Polynomial
from symctl.exact.roots import factorise
from symctl.exact.signs import signs
from symctl.exact.tidy import size, tidy
from symctl.notation.forms import hold
from symctl.trace.kinds import Matrix as MatrixKind
from symctl.trace.root_steps import describe_roots, find_roots, introduce_names
from symctl.trace.tracer import Tracer

METHODS = {
    "entries": "solve the equations for the entries of P one at a time; weights may be symbolic",
    "spectral": "factor the polynomial of the Hamiltonian or the symplectic pencil; rational data",
}
STATE_WEIGHT = MatrixKind("the symmetric weight on the state", square=True)
INPUT_WEIGHT = MatrixKind("the symmetric weight on the input", square=True)
CROSS_WEIGHT = MatrixKind("the weight in the cross term 2xᵀSu, of the size of B", optional=True)
_SHORT = 80


def solve_riccati(t: Tracer, problem: Problem, method: str | None) -> Solution:
    """Without a method: by hand where that takes only quadratics, or the data need it."""
    if method != "spectral":
        may_switch = method is None and problem.is_rational
        plan = plan_entries(t, problem, plain=may_switch)
        if not may_switch or (plan is not None and plan.kept is not None):
            return solve_by_entries(t, problem, plan)
    from symctl.design.riccati.spectral import solve_spectral

    return solve_spectral(t, problem)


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
    formula = formulas.evaluated(formulas.shown_gain, problem, P)
    numbers = formula.name.filled()
    if not problem.discrete and problem.R == Matrix([1]) and not problem.crossed:
        numbers = hold(P) * problem.B if problem.dual else hold(problem.B.T) * P
    short = not formulas.is_heavy(P) and sum(map(size, P)) < _SHORT and problem.states <= 3
    line = [formula, numbers, shown] if short else [formula, shown]
    t.let("L" if problem.dual else "K", *line, decimals=formulas.is_heavy(K))
    return K


def find_poles(t: Tracer, problem: Problem, solution: Solution, K: Matrix) -> tuple[Expr, ...]:
    if solution.poles is not None:
        return solution.poles
    x = formulas.frequency(t, problem)
    t.step("riccati.poles", "Find the closed-loop poles.")
    if formulas.is_heavy(K) and not K.free_symbols:
        return _stable_roots(t, problem)
    t.work(formulas.closed_loop(problem, K))
    polynomial = Polynomial((S.One, *loop_coefficients(problem, K)), x)
    if problem.states == 1:
        return (tidy(-polynomial.coefficient(0)),)
    with assuming(current().copy()):  # the quadratic formula holds where the poles meet, too
        factors = factorise(polynomial)
    if any(factor.is_named for factor in factors):
        factors = find_roots(t, polynomial, "lambda")
    t.say("Its characteristic polynomial is {p}.", p=polynomial)
    introduce_names(t, factors)
    t.say("So the loop has {poles}.", poles=describe_roots(factors, "pole"))
    return listed_roots(factors)


def _stable_roots(t: Tracer, problem: Problem) -> tuple[Expr, ...]:
    x = formulas.frequency(t, problem)
    whole = formulas.hamiltonian_polynomial(problem, x).monic()
    owner = "symplectic pencil" if problem.discrete else "Hamiltonian matrix"
    t.say(f"They are the stable roots of the characteristic polynomial of the {owner},")
    t.let("Delta({x})", whole, x=x)
    poles = [
        root
        for factor in factorise(whole)
        for root, place in zip(factor.roots, sides(factor, boundary_of(problem)), strict=True)
        for _ in range(factor.multiplicity * (place == -1))
    ]
    for pole in poles:
        if isinstance(pole, Root):
            t.names.root(pole, "lambda", x)
    return tuple(poles)
