from __future__ import annotations

from typing import Any

from sympy import ImmutableMatrix

from symctl.design.structure.gramians import gramian_equation, solve_for_gramian
from symctl.design.structure.krylov import find_reach, require_same_rank, split_pair
from symctl.design.structure.pairs import Pair
from symctl.design.structure.stable_matrix import is_stable, unstable_eigenvalue
from symctl.errors import InputError
from symctl.exact import linear
from symctl.exact.facts import Role
from symctl.inputs.kinds.basic import Matrix
from symctl.inputs.kinds.state_space import STATE_MATRIX, TIME, require_pair
from symctl.inputs.operation import SystemUse, operation
from symctl.matrices.formulas import adjoint, multiplied
from symctl.notation.forms.basic import Label
from symctl.notation.forms.functions import call
from symctl.notation.formulas import formula, label
from symctl.signals.domain import domain
from symctl.steps.stability.check import check_verdict
from symctl.trace.briefly import give_matrix
from symctl.trace.tracer import Tracer


def _pair(A: ImmutableMatrix, B: ImmutableMatrix | None, C: ImmutableMatrix | None) -> Pair:
    if (B is None) == (C is None):
        raise InputError(
            "give either B, for the controllability Gramian, or C, for the observability Gramian"
        )
    require_pair(A, B, C)
    return Pair(label("A", A), label("C", C) if B is None else label("B", B), dual=B is None)


def certify(
    t: Tracer,
    answer: dict[str, Any],
    A: ImmutableMatrix,
    B: ImmutableMatrix | None,
    C: ImmutableMatrix | None,
    time: str,
) -> None:
    pair, discrete, W = _pair(A, B, C), time == "discrete", label("W", answer["W"])
    equation = gramian_equation(pair, discrete)
    t.say("$W$ solves the Lyapunov equation.")
    t.equal(equation.left_side(W.value), -equation.Q)
    x = t.symbol(Role.VARIABLE, "lambda", "mu")
    modes = linear.characteristic_polynomial(A, x)
    if _has_doubtful_hidden_part(pair, discrete):
        M = label(f"M_{pair.letter}", pair.krylov())
        t.say(f"It lies within the {pair.adjective} part, where that solution is the only one.")
        t.equal(call("rank", pair.stacked([M, W])), call("rank", M))
        modes //= pair.hidden_polynomial(x)
    if modes.degree:
        check_verdict(t, modes, domain(discrete), True)


def _has_doubtful_hidden_part(pair: Pair, discrete: bool) -> bool:
    return not is_stable(pair.A.value, discrete) and not pair.is_complete()


@operation(
    "Gramian",
    inputs={
        "A": STATE_MATRIX,
        "B": Matrix("the input matrix, for the controllability Gramian", optional=True),
        "C": Matrix("the output matrix, for the observability Gramian", optional=True),
        "time": TIME,
    },
    results={"W": Matrix("the Gramian over all time")},
    certificate=certify,
    system=SystemUse(either=("B", "C")),
)
def gramian(
    t: Tracer, A: ImmutableMatrix, B: ImmutableMatrix | None, C: ImmutableMatrix | None, time: str
) -> None:
    """Find the controllability Gramian of (A, B), or the observability Gramian of (A, C).

    W is the integral of e^(At) B Bᵀ e^(Aᵀt) over t ≥ 0, or the sum of Aᵏ B Bᵀ (Aᵀ)ᵏ over k ≥ 0;
    for C, put Aᵀ and Cᵀ in place of A and B. It exists when every mode that is not hidden decays.
    Otherwise there is no solution, even if the Lyapunov equation has one. Transposes of complex
    matrices are conjugated.
    """
    pair, discrete = _pair(A, B, C), time == "discrete"
    t.ask(
        f"Find the {time}-time {pair.noun} Gramian $W$ of",
        t.given("A"),
        t.given("C" if pair.dual else "B"),
    )
    if _has_doubtful_hidden_part(pair, discrete):
        W = _of_visible_part(t, pair, discrete)
    else:
        _require_convergence(t, pair, discrete)
        W = solve_for_gramian(t, pair, discrete)
    give_matrix(t, "W", W.value)


def _require_convergence(t: Tracer, pair: Pair, discrete: bool) -> None:
    if why := unstable_eigenvalue(t, pair.A, discrete):
        M = label(f"M_{pair.letter}", pair.krylov())
        t.say(f"Only a hidden mode could be left out, but the {pair.noun} matrix has full rank.")
        t.equal(call("rank", M), call("rank", M.value), pair.n)
        require_same_rank(t, M.value)
        t.no_solution(
            "The {what} that defines $W$ diverges: {why}, and that mode is {seen}.",
            what="sum" if discrete else "integral",
            why=why,
            seen=pair.adjective,
        )


def _of_visible_part(t: Tracer, pair: Pair, discrete: bool) -> Label:
    """Hidden modes add nothing to the integral, so they need not decay."""
    split = split_pair(t, pair, find_reach(t, pair))
    r = split.rank
    t.step("gramian.part", f"Keep the {pair.adjective} part.")
    if not r:
        t.say("There is none, as {B} is zero.", B=pair.B)
        return t.let("W", linear.zeros(pair.n, pair.n))
    t.say("The hidden modes add nothing to the Gramian, so they need not decay.")
    ports = pair.turned(pair.turned(split.B)[:r, :])
    part = Pair(
        t.let("A_1", split.A[:r, :r]), t.let("C_1" if pair.dual else "B_1", ports), pair.dual
    )
    _require_convergence(t, part, discrete)
    V = solve_for_gramian(t, part, discrete, "V")
    t.step("gramian.back", "Return to the original coordinates.")
    count = "row" if pair.dual else "column"
    t.say(
        "Let $S$ be the first {lines} of {T}.",
        lines=count if r == 1 else f"{r} {count}s",
        T=formula("T^-1" if pair.dual else "T"),
    )
    S = t.let("S", split.inverse[:r, :] if pair.dual else split.T[:, :r])
    return multiplied(t, "W", adjoint(S) * V * S if pair.dual else S * V * adjoint(S))
