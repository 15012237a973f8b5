from __future__ import annotations

from sympy import ImmutableMatrix

from symctl.inputs.kinds.basic import Matrix, Values
from symctl.inputs.operation import operation
from symctl.matrices.formulas import adjoint, joined
from symctl.matrices.spectral.singular import (
    descending,
    diagonal_matrix,
    gram_eigenvalues,
    show_singular_values,
    singular_vectors,
)
from symctl.matrices.spectral.singular_checks import certify, constraints, sized_like
from symctl.notation.formulas import label
from symctl.trace.tracer import Tracer


@operation(
    "Singular value decomposition",
    inputs={"A": Matrix("a matrix of any shape")},
    results={
        "singular_values": Values(
            "as many as the shorter side of A, zeros included", unordered=True
        ),
        "U": Matrix("the left singular vectors, as orthonormal columns", unique=False),
        "S": Matrix(
            "the shape of A, with the singular values down its diagonal, the largest first",
            reference=sized_like,
        ),
        "V": Matrix("the right singular vectors, as orthonormal columns", unique=False),
    },
    certificate=certify,
    constraints=constraints,
)
def svd(t: Tracer, A: ImmutableMatrix) -> None:
    """Find the singular value decomposition A = U S Vᴴ, which is U S Vᵀ for a real matrix.

    U and V are square; an answer may give the economy size instead. With parameters, the
    conditions say which order of the singular values was taken, and the singular values must be
    roots of factors of degree at most 2.
    """
    matrix = label("A", A)
    star = adjoint(label("V", A))
    t.ask("Find the singular value decomposition $A = U S {star}$ of", t.given("A"), star=star)
    M, factors = gram_eigenvalues(t, matrix)
    squares = descending(factors)
    values = [sigma.value for sigma in show_singular_values(t, squares)]
    if A.rows < A.cols:
        left, right = singular_vectors(t, adjoint(matrix), M, factors, squares, "uv")
    else:
        right, left = singular_vectors(t, matrix, M, factors, squares, "vu")
    t.step(
        "svd.assemble",
        "Assemble the factors.",
        "The vectors are the columns of $U$ and $V$, and $S$ has the shape of $A$.",
    )
    U, V = joined(t, "U", left), joined(t, "V", right)
    middle = t.let("S", diagonal_matrix(values, *A.shape))
    t.result("singular_values", values, "sigma")
    t.result("U", U.value)
    t.result("S", middle.value)
    t.result("V", V.value)
