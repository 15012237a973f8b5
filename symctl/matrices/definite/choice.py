"""The definiteness test as a step of a larger problem."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Symbol

from symctl.matrices.definite.cases import Cases
from symctl.matrices.definite.eigenvalues import by_eigenvalues
from symctl.matrices.definite.minors import by_minors
from symctl.matrices.definite.squares import by_squares
from symctl.notation.forms.basic import Label
from symctl.trace.tracer import Tracer


def find_definiteness(
    t: Tracer, A: Label, method: str | None = None, variables: Sequence[Symbol] = ()
) -> Cases:
    """Steps that test a Hermitian matrix under its own name. They add no condition.

    Returns where each kind holds: `{kind: ALWAYS}` if that does not depend on parameters.
    """
    if method == "squares":
        fresh = (Symbol(t.names.numbered("x")) for _ in range(A.value.rows))
        return by_squares(t, A, variables or list(fresh))
    return by_eigenvalues(t, A) if method == "eigenvalues" else by_minors(t, A)
