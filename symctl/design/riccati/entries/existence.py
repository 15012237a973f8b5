"""Whether a stabilising solution can exist: modes out of reach, and roots on the boundary."""

from __future__ import annotations

from symctl.design.riccati import formulas
from symctl.design.riccati.certificate import boundary_of, stable_region
from symctl.design.riccati.problem import Problem
from symctl.design.structure import krylov
from symctl.design.structure.pairs import Pair
from symctl.exact import linear
from symctl.exact.facts import assuming, current
from symctl.exact.location import sides
from symctl.exact.roots import factorise
from symctl.notation.functions import call
from symctl.trace.root_steps import find_roots, introduce_names
from symctl.trace.tracer import Tracer


def show_existence(t: Tracer, problem: Problem) -> None:
    """The opening step. It ends the solution if a mode that is out of reach is not stable."""
    pair = Pair(problem.label("A", problem.dual), problem.label("B", problem.dual), problem.dual)
    definite = formulas.is_definite(formulas.weights(problem))
    reached = linear.rank(matrix := pair.krylov()) == pair.n
    title = "A solution exists." if definite and reached else "See whether a solution can exist."
    t.step("riccati.exists", title)
    if reached:
        if matrix.is_square:
            t.require(linear.determinant(matrix), "!=")
        blocks = pair.stacked([pair.power(k) for k in range(pair.n)])
        t.equal(call("rank", blocks), call("rank", matrix), pair.n)
        t.say(f"The pair is {pair.adjective}.")
    else:
        _test_hidden_modes(t, problem, pair)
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


def _test_hidden_modes(t: Tracer, problem: Problem, pair: Pair) -> None:
    t.say(f"Each un{pair.adjective} mode stays a pole of the closed loop, whatever the gain.")
    with t.substeps():
        split = krylov.split_pair(t, pair, krylov.find_reach(t, pair))
        modes = krylov.find_hidden_modes(t, pair, split)
    known = True
    for factor in modes:
        for mode, place in zip(factor.roots, sides(factor, boundary_of(problem)), strict=True):
            known = known and place is not None
            if place in (0, 1):
                t.no_solution(
                    f"The mode at {{mode}} is un{pair.adjective} and does not lie "
                    f"{stable_region(problem)}, so no gain makes the loop stable.",
                    mode=mode,
                )
    verb = "lie" if known else "must lie"
    t.say(f"The hidden modes {verb} {stable_region(problem)}, where they do no harm.")


def has_boundary_root(t: Tracer, problem: Problem) -> bool:
    with assuming(current().copy()):
        whole = formulas.hamiltonian_polynomial(problem, formulas.frequency(t, problem))
        factors = factorise(whole) if whole.degree > 0 else []
        return whole.degree < 0 or any(0 in sides(f, boundary_of(problem)) for f in factors)


def show_boundary_root(t: Tracer, problem: Problem) -> None:
    """End the solution with the eigenvalue that every closed loop would have to keep."""
    owner = "symplectic pencil" if problem.discrete else "Hamiltonian matrix"
    t.step(
        "riccati.boundary",
        "Find what prevents it.",
        "The closed-loop poles of any solution, with their mirror images, are the eigenvalues of "
        f"the {owner}. Up to a constant its characteristic polynomial is",
    )
    x = formulas.frequency(t, problem)
    whole = formulas.hamiltonian_polynomial(problem, x)
    t.let("Delta({x})", whole.monic() if whole.degree >= 0 else 0, x=x)
    if whole.degree < 0:
        t.no_solution("The symplectic pencil is singular, so no solution has a unique gain.")
    factors = find_roots(t, whole, "lambda")
    introduce_names(t, factors)
    edge = "unit circle" if problem.discrete else "imaginary axis"
    for factor in factors:
        for root, place in zip(factor.roots, sides(factor, boundary_of(problem)), strict=True):
            if place == 0:
                t.no_solution(
                    f"The {owner} has the eigenvalue {{root}} on the {edge}, so no solution is "
                    "stabilising.",
                    root=root,
                )
