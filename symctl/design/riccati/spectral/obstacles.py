"""What rules out a stabilising solution: a mode out of reach, or an eigenvalue on the boundary."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy import Expr, Symbol

from symctl.design.riccati.formulas import claim_roots
from symctl.design.riccati.problem import Problem
from symctl.design.riccati.spectral.pencil import Pencil
from symctl.display.decimals import near
from symctl.exact import linear
from symctl.exact.atoms import Root
from symctl.exact.polynomials.location import sides
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import factorise
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, hold
from symctl.notation.forms.functions import call
from symctl.notation.formulas import eye
from symctl.trace.tracer import Tracer


def _shown(t: Tracer, root: Expr, x: Symbol) -> Form:
    if not isinstance(root, Root):
        return hold(root)
    t.names.root(root, "lambda", x)
    return near(root)


def require_stabilisable(t: Tracer, problem: Problem) -> None:
    """Ends the solution at an unstable mode that no feedback moves. Otherwise it says nothing."""
    if problem.pair.is_complete():
        return
    for factor in factorise(problem.pair.hidden_polynomial(sp.Dummy())):
        for root, place in zip(factor.roots, sides(factor, problem.boundary), strict=True):
            if place in (0, 1):
                claim_roots(t, problem, factor.polynomial, [root], place)
                _refuse_mode(t, problem, root, _shown(t, root, Symbol("x")))


def _refuse_mode(t: Tracer, problem: Problem, root: Expr, mode: Form) -> None:
    A, B = (problem.label(name, transposed=problem.dual) for name in "AB")
    quality, test = (
        ("detectable", "observable") if problem.dual else ("stabilisable", "controllable")
    )
    t.step(
        "riccati.hidden-mode",
        f"Test whether the pair is {quality}.",
        f"The eigenvalue {{mode}} of $A$ is not stable, so it has to be {test}.",
        mode=mode,
    )
    shifted = A if root == 0 else A - hold(root) * eye(problem.states)
    blocks = array([[shifted], [B]] if problem.dual else [[shifted, B]])
    rank = linear.rank(blocks.value)
    written = call("rank", hold(blocks.value))
    t.compare(call("rank", blocks), "=", written, "=", rank, "<", problem.states)
    t.say("So this eigenvalue stays in the closed loop, whatever the gain.")
    t.no_solution(f"The mode at {{mode}} is neither stable nor {test}.", mode=mode)


def refuse_boundary(
    t: Tracer, problem: Problem, pencil: Pencil, factor: Polynomial, roots: Sequence[Expr]
) -> None:
    """Ends the solution at these roots of a factor, which lie on the boundary."""
    where = problem.domain.edge
    claim_roots(t, problem, factor, roots, 0)
    shown = [_shown(t, root, pencil.x) for root in roots]
    noun = "eigenvalue" if len(roots) == 1 else "eigenvalues"
    t.say(f"The factor {{f}} gives the {noun} {{roots}}, on {where}.", f=factor, roots=shown)
    root = hold(roots[0])
    if problem.discrete and roots[0].is_Add:
        t.equal(call("abs", root), 1)
    t.say(
        "For any solution, the eigenvalues are the closed-loop poles and their mirror images. "
        f"The mirror image of a point on {where} is on it too, so some pole is not stable."
    )
    t.no_solution(
        f"{{M}} has the {noun} {{roots}} on {where}, so no $P$ is stabilising.",
        M=pencil.noun,
        roots=shown,
    )
