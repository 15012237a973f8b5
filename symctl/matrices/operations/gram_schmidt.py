from __future__ import annotations

from typing import Any

from sympy import ImmutableMatrix, S, ShapeError

from symctl.display.room import Order
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.facts import Condition
from symctl.inputs.kinds.basic import Matrix
from symctl.inputs.operation import operation
from symctl.matrices.formulas import adjoint
from symctl.matrices.spaces.bases import as_columns
from symctl.matrices.spaces.orthogonal import orthonormalise
from symctl.matrices.spaces.steps import require_conjugates
from symctl.notation.forms.arithmetic import transposed
from symctl.notation.formulas import eye, label
from symctl.trace.sentences import sentence
from symctl.trace.tracer import Tracer


def _below_steps(R: ImmutableMatrix, pivots: list[int]) -> ImmutableMatrix:
    """The entries that are zero if each vector is orthogonal to the columns before its own."""
    return ImmutableMatrix([R[i, j] for i, pivot in enumerate(pivots) for j in range(pivot)])


def certify(t: Tracer, answer: dict[str, Any], A: ImmutableMatrix) -> None:
    matrix, Q = label("A", A), label("Q", as_columns(answer["Q"], A.rows))
    pivots = linear.rref(A)[1]
    t.claim([Q.value.shape, (A.rows, len(pivots))], fails=f"$Q$ must be {A.rows} × {len(pivots)}.")
    if not pivots:
        t.say("A zero matrix spans only 0.")
        t.equal(matrix, 0)
        return
    t.say("The columns of $Q$ are orthonormal.")
    unit = eye(len(pivots))
    t.equal(adjoint(Q) * Q, unit, fails="The columns of $Q$ are not orthonormal.")
    t.say("$A = Q R$ with $R$ in echelon form, so they span the columns of $A$ in their order.")
    product = adjoint(Q, A) * matrix
    R = label("R", tidy(product.value))
    t.equal(R, product, *([R.value] if A.cols <= Order.ONE_BY_ONE else []))
    t.equal(Q * R, matrix, fails="The columns of $Q$ do not span those of $A$.")
    t.claim(
        [_below_steps(R.value, pivots), 0],
        fails="The first columns of $Q$ must span the first columns of $A$, in their order.",
    )


def constraints(answer: dict[str, Any], A: ImmutableMatrix) -> list[Condition]:
    Q, pivots = as_columns(answer["Q"], A.rows), linear.rref(A)[1]
    if Q.shape != (A.rows, len(pivots)):
        raise ShapeError("Q has the wrong size")
    H = transposed(Q, conjugated=True)
    found = [
        Condition(linear.raw_product(H, Q), "=", linear.identity(Q.cols)),
        Condition(_below_steps(linear.raw_product(H, A), pivots), "=", S.Zero),
    ]
    return found + [
        Condition(linear.raw_product(y.T, Q), "=", S.Zero) for y in linear.nullspace(A.T)
    ]


@operation(
    "Gram–Schmidt",
    inputs={"A": Matrix("the vectors, as columns")},
    results={
        "Q": Matrix("orthonormal columns that span those of A in their order", unique=False),
    },
    certificate=certify,
    constraints=constraints,
)
def gram_schmidt(t: Tracer, A: ImmutableMatrix) -> None:
    """Make the columns of a matrix orthonormal by the Gram–Schmidt process.

    The inner product is uᴴv. A column that depends on those before it is dropped, so Q has as
    many columns as the rank of A. An answer may multiply each column by −1, or by any complex
    number of size 1. A factor whose sign depends on the parameters is cancelled, which may
    reverse a column. The check gives the R of A = QR.
    """
    t.ask("Make orthonormal the columns of", t.given("A"))
    require_conjugates(t, A)
    stems = (t.names.stem("avc", [str(j + 1) for j in range(A.cols)]), "u", "q")
    if A.cols > Order.ONE_BY_ONE:
        t.step(
            "gram-schmidt.all",
            "Take the columns in turn.",
            "Subtract from each its projections on the vectors so far, and divide by its length.",
        )
        with t.substeps(routine=True):
            Q = orthonormalise(t, A, stems)
    else:
        Q = orthonormalise(t, A, stems)
    t.result("Q", Q, None if Q.cols else sentence("Every column is zero, so $Q$ has no columns."))
