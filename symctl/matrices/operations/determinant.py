from __future__ import annotations

from typing import Any

from sympy import Expr, ImmutableMatrix, Mul

from symctl.display.room import Order, bulk
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.entries import rows_of
from symctl.exact.fields.normal_form import factors
from symctl.inputs.kinds.basic import Matrix, Scalar
from symctl.inputs.operation import operation
from symctl.matrices.determinants.choice import find_determinant
from symctl.matrices.determinants.cofactors import by_cofactors, product_of
from symctl.matrices.determinants.elimination import by_elimination
from symctl.matrices.determinants.minors import by_minors
from symctl.matrices.formulas import lambda_of, pencil_determinant
from symctl.matrices.schur import determinant_by_blocks
from symctl.notation.forms.basic import Form, add, multiply
from symctl.notation.forms.calculus import applied
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.trace.tracer import Tracer

_METHODS = {
    "cofactors": by_cofactors,
    "elimination": by_elimination,
    "blocks": determinant_by_blocks,
    "minors": by_minors,
}


def _sarrus(A: ImmutableMatrix) -> Form:
    rows = rows_of(A)

    def diagonals(slope: int) -> list[Form]:
        lines = ([rows[i][(j + slope * i) % 3] for i in range(3)] for j in range(3))
        return [product_of(line) for line in lines if 0 not in line]

    return add([*diagonals(1), *(-term for term in diagonals(-1))])


def _factored(t: Tracer, value: Expr) -> Expr:
    """Factors show where a determinant vanishes, so they win a near tie on length."""
    if not value.is_Add or not value.free_symbols:
        return value
    constant, pieces = factors(value)
    product = Mul(constant, *(piece**count for piece, count in pieces))
    if sum(count for _, count in pieces) < 2 or bulk(product) > bulk(value) + 1:
        return value
    t.step("determinant.factor", "Factor it.")
    return t.equal(value, product)


def certify(t: Tracer, answer: dict[str, Any], A: ImmutableMatrix) -> None:
    matrix, n = label("A", A), A.rows
    if n == 2:
        t.say("The determinant of a 2 × 2 matrix also follows from two traces.")
        traces = [call("tr", M) for M in (matrix, matrix**2)]
        numbers = [label(trace, tidy(trace.value)) for trace in traces]
        form = (numbers[0] ** 2 - numbers[1]) / 2
        t.equal(form, form.filled(), answer["det"])
    elif n == 3:
        t.say("Sarrus's rule adds the three falling diagonals and subtracts the three rising ones.")
        t.equal(_sarrus(A), answer["det"])
    else:
        x = lambda_of(t)
        a = linear.characteristic_polynomial(A, x)
        t.say(
            "The characteristic polynomial $p({x}) = det({x} I - A)$, computed apart from the "
            "steps above, gives the same value at 0.",
            x=x,
        )
        p = label("p({x})", a, x=x)
        if n <= Order.PRINTED and not A.free_symbols:
            t.show(t.definition(p, by=t.claim([pencil_determinant(matrix, x), p])))
        t.equal(multiply([(-1) ** n, applied(p, x, 0)]), answer["det"])


@operation(
    "Determinant",
    inputs={"A": Matrix("a square matrix", square=True)},
    results={"det": Scalar("the determinant")},
    methods={
        "cofactors": "expand along the row or column with the most zeros",
        "elimination": "row operations down to a triangular matrix",
        "blocks": "a diagonal block and its Schur complement",
        "minors": "Laplace's expansion by the 2 × 2 minors of two rows",
    },
    certificate=certify,
)
def determinant(t: Tracer, A: ImmutableMatrix, method: str | None) -> None:
    """Find the determinant of a square matrix.

    The default is cofactors for a small, sparse or symbolic matrix, blocks for a block triangular
    one, and otherwise elimination. Above 8 × 8, elimination is fraction-free and lists only its
    pivots, or the first three if they grow long. Cofactors go up to 12 × 12 and 150 distinct
    minors, and minors up to 8 × 8. The result holds for every value of the parameters, even
    where a pivot vanishes.
    """
    t.ask("Find $det A$ for", t.given("A"))
    found = find_determinant(t, label("A", A), _METHODS.get(method or ""))
    t.result("det", _factored(t, found.value), found.name)
