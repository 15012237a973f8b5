"""The transfer function of given matrices, by a linear solve: for checks, not for steps."""

from __future__ import annotations

from collections.abc import Mapping
from operator import mul

from sympy import Add, Symbol
from sympy import ImmutableMatrix as Matrix

from symctl.display.room import Order, Room, is_large_matrix
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Root
from symctl.exact.entries import entries_of, matrix_of
from symctl.matrices.formulas import pencil_of
from symctl.notation.forms.basic import Form
from symctl.notation.formulas import label, supplied
from symctl.systems.realising.krylov import adjugate_blocks
from symctl.trace.tracer import Tracer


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


def _in_powers(blocks: list[Matrix], x: Symbol) -> Matrix:
    """The matrix of polynomials with these coefficients, the highest first."""
    powers = [x**k for k in reversed(range(len(blocks)))]
    places = zip(*map(entries_of, blocks), strict=True)
    sums = (Add(*map(mul, entry, powers)) for entry in places)
    return matrix_of(blocks[0].rows, blocks[0].cols, sums)


def _certify_over_determinant(
    t: Tracer, matrices: Mapping[str, Matrix], G: Form, x: Symbol
) -> None:
    """The same claims, with the one denominator of the states' response multiplied out."""
    A, B, C, D = (label(name, matrices[name]) for name in "ABCD")
    polynomial = linear.characteristic_polynomial(A.value, x)
    blocks = adjugate_blocks(A.value, B.value, polynomial)
    V, p = label("V({x})", _in_powers(blocks, x), x=x), label("p", polynomial)
    zero = linear.zeros(*B.value.shape)
    pushed = [zero, *(linear.product(A.value, block) for block in blocks)]
    differences = [a - b for a, b in zip([*blocks, zero], pushed, strict=True)]
    state = supplied(pencil_of(A, x) * V, _in_powers(differences, x))
    output = supplied(C * V, _in_powers([linear.product(C.value, block) for block in blocks], x))
    t.say(
        "Solve the state equation for the response {X} of the states to the input, where {p} is "
        "the characteristic polynomial.",
        X=V / p,
        p=p,
    )
    t.equal(state, p * B)
    t.equal(output / p + D, G)


def certify_transfer(t: Tracer, matrices: Mapping[str, Matrix], G: Form, x: Symbol) -> None:
    """Claims that the matrices have the transfer function G."""
    A, B, C, D = (label(name, matrices[name]) for name in "ABCD")
    if is_large_matrix(A.value) and linear.is_rational(A.value):
        _certify_over_determinant(t, matrices, G, x)
        return
    response = state_response(A.value, B.value, x)
    X = label("X({x})", response if A.value.has(Root) else tidy(response), x=x)
    solves = t.claim([pencil_of(A, x) * X, B])
    if max(response.shape) > Order.PRINTED or not Room.HALF_PAGE.holds(X.value):
        t.say("Solve the state equation for the response {X} of the states to the input.", X=X)
    else:
        t.say("The response of the states to the input is")
        t.show(t.definition(X, by=solves))
        t.say("It solves the state equation, and it gives the output that $G$ does.")
    t.show(solves)
    t.equal(C * X + D, G)
