from __future__ import annotations

from typing import Any

from sympy import ImmutableMatrix

from symctl.inputs.kinds.basic import Matrix
from symctl.inputs.operation import operation
from symctl.matrices.inverses.adjugate import by_adjugate
from symctl.matrices.inverses.choice import find_inverse
from symctl.matrices.inverses.gauss_jordan import by_gauss_jordan
from symctl.matrices.inverses.polynomial import by_cayley_hamilton
from symctl.matrices.inverses.singular import check_inverse
from symctl.matrices.schur import inverse_by_blocks
from symctl.notation.formulas import label
from symctl.trace.tracer import Tracer

_METHODS = {
    "adjugate": by_adjugate,
    "gauss-jordan": by_gauss_jordan,
    "blocks": inverse_by_blocks,
    "cayley-hamilton": by_cayley_hamilton,
}


def certify(t: Tracer, answer: dict[str, Any], A: ImmutableMatrix) -> None:
    check_inverse(t, label("A", A), t.written("inverse", answer))


@operation(
    "Inverse of a matrix",
    inputs={"A": Matrix("a square matrix", square=True)},
    results={"inverse": Matrix("the inverse of A")},
    methods={
        "adjugate": "the transposed cofactors over the determinant",
        "gauss-jordan": "reduce [A | I] to [I | A⁻¹]",
        "blocks": "invert a diagonal block and its Schur complement",
        "cayley-hamilton": "a polynomial in A, from the characteristic equation",
    },
    certificate=certify,
)
def inverse(t: Tracer, A: ImmutableMatrix, method: str | None) -> None:
    """Find the inverse of a square matrix.

    The default is the adjugate up to 3 × 3 (4 × 4 with parameters), and otherwise Gauss-Jordan.
    Above 8 × 8 the adjugate is refused and the row operations are not printed. A singular matrix
    has no solution, and the steps end with a vector that it sends to zero. With parameters, every
    method gives the one condition that the determinant is not zero.
    """
    t.ask("Find $A^-1$ for", t.given("A"))
    found = find_inverse(t, label("A", A), _METHODS.get(method or ""))
    t.result("inverse", found.content, found.name)
