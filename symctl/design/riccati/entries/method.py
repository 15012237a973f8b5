"""The `entries` method: plan the handwork on scratch paper, then write it out."""

from __future__ import annotations

from dataclasses import dataclass, replace

from sympy import ImmutableMatrix as Matrix
from sympy import S, Symbol

from symctl.design.riccati import formulas
from symctl.design.riccati.entries import existence
from symctl.design.riccati.entries.search import Case, Search
from symctl.design.riccati.entries.write_up import WriteUp
from symctl.design.riccati.problem import Problem, Solution
from symctl.design.structure.inverting import show_inverse
from symctl.design.structure.krylov import completed
from symctl.errors import UnsupportedError
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.conditions import require_nonzero
from symctl.exact.enclosures.balls import real_sign
from symctl.exact.enclosures.sample_points import sample_points
from symctl.exact.facts import Role, assuming, current
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation.forms.basic import Form, hold
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import label
from symctl.systems.realising.krylov import krylov_blocks
from symctl.trace.briefly import name_values, with_names
from symctl.trace.tracer import Tracer

MOST_STATES = 4  # beyond which the search over cases takes too long
_BY_SIGN = ("negative", "constant", "complex", "unstable")


@dataclass(frozen=True)
class Plan:
    """The finished search, in the coordinates x = Tξ if there is a T."""

    search: Search
    cases: list[Case]
    kept: Case | None
    T: Matrix | None

    @property
    def is_exhaustive(self) -> bool:
        """Every other case fails by a sign, which holds for all values of the parameters."""
        others = [case for case in self.cases if case is not self.kept]
        by_roots = all(move.options for case in self.cases for move in case.moves)
        return by_roots and all(case.outcome in _BY_SIGN for case in others)


def plan_entries(t: Tracer, problem: Problem, plain: bool) -> Plan | None:
    """A way to the stabilising solution or to the proof that there is none; None if stuck."""
    if problem.states > MOST_STATES:
        return None
    first = _plan(t, problem, None, plain=True) if _is_sparse(problem) else None
    if first is not None or (plain and (problem.discrete or problem.states > 2)):
        return first
    T = _simpler_coordinates(problem)
    return _plan(t, problem, T, plain) if T is not None or not plain else None


def _is_sparse(problem: Problem) -> bool:
    """Whether the equations have a chance of coming apart as they stand."""
    A, B, n = problem.A, problem.B, problem.states
    return n <= 2 or (len(A.values()) < 2 * n and len(B.values()) <= max(B.cols, 2))


def _unknowns(t: Tracer, n: int, stems: str) -> Matrix:
    """A symmetric matrix of letters that are still free."""
    places = [f"{min(i, j) + 1}{max(i, j) + 1}" * (n > 1) for i in range(n) for j in range(n)]
    stem = t.names.stem(stems, places)
    return Matrix(n, n, [Symbol(stem + place) for place in places])


def _plan(t: Tracer, problem: Problem, T: Matrix | None, plain: bool) -> Plan | None:
    P = _unknowns(t, problem.states, "pwy" if T is None else "vwy")
    posed = problem if T is None else _transformed(problem, T)
    with assuming(current().copy()) as facts:
        for letter in P:
            facts.declare(letter, Role.VARIABLE)
        require_nonzero(existence.reach_determinant(problem) or S.One)
        search = Search(posed, P, formulas.is_semidefinite(formulas.weights(problem)), plain)
        if search.divisor == 0:
            return None
        cases = search.cases()
        kept = _stabilising(cases)
    if kept is None and any(case.outcome in ("stuck", "undecided") for case in cases):
        return None
    return Plan(search, cases, kept, T)


def _stabilising(cases: list[Case]) -> Case | None:
    """The case that is proved stable, or else one that is for some values of the parameters."""
    for case in cases:
        if case.outcome == "stable":
            return case
    undecided = [case for case in cases if case.outcome == "undecided"]
    symbols = set().union(*(test.free_symbols for case in undecided for test in case.evidence))
    points = sorted(sample_points(symbols), key=lambda p: sum(bool(v < 0) for v in p.values()))
    for point in points:
        for case in undecided:
            if all(real_sign(test, point) == 1 for test in case.evidence):
                return case
    return None


def _simpler_coordinates(problem: Problem) -> Matrix | None:
    """For one input: companion form for the states that it reaches, after those that it misses."""
    A, B, n = problem.A, problem.B, problem.states
    if B.cols != 1 or B.is_zero_matrix:
        return None
    powers = krylov_blocks(A, B, n + 1)
    reach = linear.rank(linear.from_columns(powers))
    combination = linear.solve(linear.from_columns(powers[:reach]), powers[reach])
    assert combination is not None
    columns = [B]
    for k in range(reach - 1, 0, -1):
        columns.insert(0, tidy(A * columns[0] - combination[k] * B))
    full = completed(linear.from_columns(columns))
    T = Matrix.hstack(full[:, reach:], full[:, :reach])
    return None if linear.identity(n) == T else T


def _transformed(problem: Problem, T: Matrix) -> Problem:
    inverse = linear.inverse(T)
    return replace(
        problem,
        A=linear.product(inverse, problem.A, T),
        B=linear.product(inverse, problem.B),
        Q=linear.product(T.T, problem.Q, T),
        S=linear.product(T.T, problem.S),
        barred=True,
    )


def solve_by_entries(t: Tracer, problem: Problem, plan: Plan | None) -> Solution:
    existence.show_existence(t, problem)
    if plan is None or plan.kept is None:
        _explain_failure(t, problem, plan)
    assert plan is not None and plan.kept is not None
    write_up = _write_equations(t, problem, plan)
    t.step("riccati.entries", "Solve one entry at a time." if problem.states > 1 else "Solve it.")
    write_up.follow(plan.kept, plan.cases, formulas.is_definite(formulas.weights(problem)))
    P = plan.search.P.xreplace(write_up.values)
    if plan.T is None:
        return Solution(P)
    t.step("riccati.back", "Change back.", "The quadratic form is the same in both coordinates.")
    inverse = show_inverse(t, label(t.names.usual("T"), plan.T))
    product = inverse.T * label("V", P) * inverse
    value = formulas.carried_whole(lambda M: inverse.value.T * M * inverse.value, P)
    named = with_names(t, "p", value, symmetric=True)
    t.let("P", product, named)
    name_values(t, [name for name in dict.fromkeys(named) if name not in value])
    return Solution(named)


def _explain_failure(t: Tracer, problem: Problem, plan: Plan | None) -> None:
    if plan is not None:
        write_up = _write_equations(t, problem, plan)
        t.step("riccati.entries", "Try every case.")
        write_up.reject(plan.cases, 0, definite=False)
    if existence.has_boundary_root(t, problem):
        existence.show_boundary_root(t, problem)
    numeric = not problem.symbols
    if plan is not None and (numeric or plan.is_exhaustive):
        for move in (move for case in plan.cases for move in case.moves if move.options):
            require_nonzero(Polynomial.of(move.equation, move.unknown).leading)
        t.no_solution("No real symmetric solution makes the loop stable.")
    raise UnsupportedError(
        "the equations for the entries of P cannot be solved one at a time here, which takes a "
        f"small or a companion problem of at most {MOST_STATES} states and, with parameters, a "
        "solution in radicals; try the method spectral"
    )


def _change_coordinates(t: Tracer, problem: Problem, posed: Problem, basis: Matrix) -> None:
    T = label(t.names.usual("T"), basis)
    t.step(
        "riccati.coordinates",
        "Change to companion form.",
        "As they stand, the equations for the entries do not come apart. They do for "
        "$V = {T}^T P {T}$, where {T} ends in the column {B} and puts the {kind} part of {A} in "
        "companion form.",
        T=T,
        A=problem.label("A"),
        B=problem.label("B"),
        kind="observable" if problem.dual else "controllable",
    )
    t.require(linear.determinant(basis), "!=")
    t.show(t.definition(T))
    A, B, Q, cross = map(problem.label, "ABQS")
    changed = {"A": T**-1 * A * T, "B": T**-1 * B, "Q": T.T * Q * T, "S": T.T * cross}
    for name in "ABQS" if problem.crossed else "ABQ":
        t.equal(posed.label(name), changed[name], getattr(posed, name))


def _write_equations(t: Tracer, problem: Problem, plan: Plan) -> WriteUp:
    posed, unknown = plan.search.problem, plan.search.P
    for letter in dict.fromkeys(unknown):
        t.symbol(Role.VARIABLE, letter.name)
    if plan.T is not None:
        _change_coordinates(t, problem, posed, plan.T)
    P = label("P" if plan.T is None else "V", unknown)
    t.step(
        "riccati.equation",
        "Write out the Riccati equation.",
        "Put {kind}{P} into {equation}.",
        kind="a symmetric " * (problem.states > 1),
        P=Chain((P, hold(unknown if problem.states > 1 else unknown[0])), ("=",)),
        equation=Chain((formulas.residual(posed, P), hold(0)), ("=",)),
    )
    write_up = WriteUp(t, plan.search, plan.kept)
    if plan.kept is not None:
        write_up.assume(plan.kept, plan.is_exhaustive and existence.is_certain(problem))
    first, second = (
        tidy(part(posed, P).value) for part in (formulas.linear_part, formulas.quadratic_part)
    )
    divisor = plan.search.divisor
    cleared = problem.discrete and not divisor.is_Atom and not second.is_zero_matrix
    if problem.states == 1:
        left = hold(first[0]) - second[0] + posed.Q[0]
    else:
        middle = (1 / hold(divisor)) * tidy(second * divisor) if cleared else hold(second)
        left = hold(first) - middle + posed.Q
    if plan.kept is None:  # there is no solution at which to check these lines
        _claim_equations(t, plan.search, left)
    write_up.state(left)
    if problem.states > 1:
        t.say("Each entry on or above the diagonal gives one equation.")
    if cleared:
        t.say("Clear the denominator.")
    for number, equation in plan.search.equations.items():
        if problem.states > 1 or cleared:
            write_up.state(equation, number if problem.states > 1 else None)
    return write_up


def _claim_equations(t: Tracer, search: Search, left: Form) -> None:
    t.claim([formulas.residual(search.problem, search.P_label), left])
    for entry, equation in zip(search.entries, search.equations.values(), strict=True):
        t.claim([hold(entry) * search.denominator(entry), equation])
