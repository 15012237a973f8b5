"""Whether a matrix is stable, by its eigenvalues."""

from __future__ import annotations

from sympy import Dummy
from sympy import ImmutableMatrix as Matrix

from symctl.exact import linear
from symctl.exact.facts import Role
from symctl.exact.polynomials.location import (
    all_inside,
)
from symctl.matrices.characteristic import find_eigenvalues
from symctl.notation.forms.basic import Label
from symctl.signals.domain import domain
from symctl.steps.roots import find_roots
from symctl.steps.stability.poles import unstable_root
from symctl.trace.sentences import Sentence
from symctl.trace.tracer import Tracer


def is_stable(A: Matrix, discrete: bool) -> bool | None:
    """Scratch work: None if it depends on the parameters."""
    return all_inside(linear.characteristic_polynomial(A, Dummy()), domain(discrete).boundary)


def unstable_eigenvalue(t: Tracer, A: Label, discrete: bool) -> Sentence | None:
    """Two steps: the eigenvalues of A, and where they lie. See `unstable_root`."""
    x = t.symbol(Role.VARIABLE, "lambda", "mu")
    with t.facts.provisional():  # eigenvalues that meet are no obstacle
        if A.value.rows == 1:
            factors = find_roots(t, linear.characteristic_polynomial(A.value, x))
        else:
            factors = find_eigenvalues(t, A, x)
    t.step(
        "structure.stability",
        "Test the stability of {A}.",
        f"Every eigenvalue must lie {domain(discrete).place()}.",
        A=A,
    )
    return unstable_root(t, factors, domain(discrete))
