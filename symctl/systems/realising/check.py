"""The transfer function of given matrices, by a linear solve: for checks, not for steps."""

from __future__ import annotations

from collections.abc import Mapping

from sympy import ImmutableMatrix as Matrix
from sympy import Symbol

from symctl.exact import linear
from symctl.exact.atoms import Root
from symctl.exact.tidy import size, tidy
from symctl.matrices.pieces import side_by_side
from symctl.notation.forms import Form
from symctl.notation.reading import formula, label
from symctl.trace.tracer import Tracer

_LARGEST_SHOWN = 6
_LONGEST_SHOWN = 400


def krylov_blocks(A: Matrix, B: Matrix, count: int) -> list[Matrix]:
    """B, AB, …"""
    blocks = [B]
    while len(blocks) < count:
        blocks.append(linear.product(A, blocks[-1]))
    return blocks


def krylov(A: Matrix, B: Matrix, count: int) -> Matrix:
    """B, AB, … side by side."""
    return side_by_side(krylov_blocks(A, B, count))


def state_response(A: Matrix, B: Matrix, x: Symbol) -> Matrix:
    """(xI - A)^-1 B. A triangular A is solved by substitution, so its roots need no field."""
    if not A.is_upper and not A.is_lower:
        found = linear.solve(x * linear.identity(A.rows) - A, B)
        assert found is not None
        return found
    rows: dict[int, Matrix] = {}
    for i in range(A.rows) if A.is_lower else reversed(range(A.rows)):
        rows[i] = sum((A[i, j] * row for j, row in rows.items()), B[i, :]) / (x - A[i, i])
    return Matrix.vstack(*(rows[i] for i in range(A.rows)))


def transfer_matrix(matrices: Mapping[str, Matrix], x: Symbol) -> Matrix:
    A, B, C, D = (matrices[name] for name in "ABCD")
    return linear.raw_product(C, state_response(A, B, x)) + D if A.rows else D


def certify_transfer(t: Tracer, matrices: Mapping[str, Matrix], G: Form, x: Symbol) -> None:
    """Claims that the matrices have the transfer function G."""
    A, B, C, D = (label(name, matrices[name]) for name in "ABCD")
    response = state_response(A.value, B.value, x)
    X = label("X({x})", response if A.value.has(Root) else tidy(response), x=x)
    pencil = label(formula("{x} I - A", x=x), x * linear.identity(A.value.rows) - A.value)
    if max(response.shape) > _LARGEST_SHOWN or sum(map(size, X.value)) > _LONGEST_SHOWN:
        t.say("Solve the state equation for the response {X} of the states to the input.", X=X)
    else:
        t.say("The response of the states to the input is")
        t.let(X.name, X.value)
        t.say("It solves the state equation, and it gives the output that $G$ does.")
    t.equal(pencil * X, B)
    t.equal(C * X + D, G)
