"""Whether a stabilising solution can exist: modes out of reach, and roots on the boundary."""

from __future__ import annotations

from sympy import Expr, S

from symctl.design.riccati import formulas
from symctl.design.riccati.problem import Problem
from symctl.design.riccati.spectral.obstacles import (
    require_stabilisable,
)
from symctl.design.structure.pairs import Pair
from symctl.exact import linear
from symctl.exact.decisions.signs import signs
from symctl.exact.facts import assuming, current
from symctl.exact.polynomials.location import sides
from symctl.exact.polynomials.roots import factorise
from symctl.notation.forms.functions import call
from symctl.steps.roots import describe_roots, find_roots, introduce_names, listed_roots
from symctl.steps.stability.poles import unstable_pole
from symctl.trace.tracer import Tracer


def reach_determinant(problem: Problem) -> Expr:
    """Of the controllability matrix, or zero if that is not square."""
    reach = problem.pair.krylov()
    return linear.determinant(reach) if reach.is_square else S.Zero


def is_certain(problem: Problem) -> bool:
    """Whether a solution exists for all the values of the parameters that are left."""
    controllable = 0 not in signs(reach_determinant(problem))
    return controllable and formulas.is_definite(formulas.weights(problem))


def show_existence(t: Tracer, problem: Problem) -> None:
    """The opening step. It ends the solution if a mode that is out of reach is not stable."""
    pair = problem.pair
    definite = formulas.is_definite(formulas.weights(problem))
    require_stabilisable(t, problem)
    matrix = pair.krylov()
    rank = linear.rank(matrix)
    title = "A solution exists." if definite else "See whether a solution can exist."
    t.step("riccati.exists", title)
    if pair.n == 1:
        t.say("{B} is zero." if not rank else "{B} is not zero.", B=pair.B)
    else:
        blocks = pair.stacked([pair.power(k) for k in range(pair.n)])
        t.equal(call("rank", blocks), call("rank", matrix), rank)
    if rank == pair.n:
        if matrix.is_square:
            t.require(linear.determinant(matrix), "!=")
        t.say(f"So the pair is {pair.adjective}.")
    else:
        _show_hidden_modes(t, problem, pair)
    cost = "The weights are" if problem.crossed else "$Q$ and $R$ are"
    if definite:
        t.say(
            f"{cost} positive definite, so the Riccati equation has one stabilising solution, and "
            "it is positive definite."
        )
    elif formulas.is_semidefinite(formulas.weights(problem)):
        t.say(
            f"{cost} positive semidefinite, so a stabilising solution is too. There is at most one."
        )
    else:
        t.say("The Riccati equation has at most one stabilising solution.")


def _show_hidden_modes(t: Tracer, problem: Problem, pair: Pair) -> None:
    hidden = pair.hidden_polynomial(formulas.frequency(t, problem))
    factors = find_roots(t, hidden, "lambda")
    t.say(
        f"So the pair is not {pair.adjective}: every closed loop keeps {{modes}}.",
        modes=describe_roots(factors, "pole"),
    )
    introduce_names(t, factors)
    if all(set(sides(factor, problem.boundary)) == {-1} for factor in factors):
        formulas.claim_roots(t, problem, hidden, listed_roots(factors), -1)
        t.say(f"That does no harm {problem.domain.place()}.")
    else:
        t.say("That part has to be stable by itself.")
        if unstable_pole(t, S.One, hidden.factor(), problem.domain):
            t.no_solution(f"The un{pair.adjective} modes are not all stable.")


def has_boundary_root(t: Tracer, problem: Problem) -> bool:
    with assuming(current().copy()):
        whole = formulas.hamiltonian_polynomial(problem, formulas.frequency(t, problem))
        factors = factorise(whole) if whole.degree > 0 else []
        return whole.degree < 0 or any(0 in sides(f, problem.boundary) for f in factors)


def show_boundary_root(t: Tracer, problem: Problem) -> None:
    """End the solution with the eigenvalue that every closed loop would have to keep."""
    t.step(
        "riccati.boundary",
        "Find what prevents it.",
        "The closed-loop poles of any solution, with their mirror images, are the eigenvalues of "
        f"the {problem.owner}. Up to a constant its characteristic polynomial is",
    )
    whole = formulas.state_hamiltonian(t, problem)
    if whole.degree < 0:
        t.no_solution("The symplectic pencil is singular, so no solution has a unique gain.")
    factors = find_roots(t, whole, "lambda")
    introduce_names(t, factors)
    for factor in factors:
        for root, place in zip(factor.roots, sides(factor, problem.boundary), strict=True):
            if place == 0:
                formulas.claim_roots(t, problem, whole, [root], 0)
                t.no_solution(
                    f"The {problem.owner} has the eigenvalue {{root}} {problem.domain.place(0)}, "
                    "so no solution is stabilising.",
                    root=root,
                )
