from __future__ import annotations

from typing import Any

from sympy import ImmutableMatrix

from symctl.errors import InputError
from symctl.exact import linear
from symctl.inputs.kinds.basic import Matrix
from symctl.inputs.operation import operation
from symctl.matrices.determinants.continuity import lift
from symctl.matrices.formulas import adjoint, multiplied
from symctl.matrices.inverses.choice import find_inverse, quietly_inverted
from symctl.matrices.spaces.steps import count_pivots, numbered, reduce_rows, require_conjugates
from symctl.notation import boxes
from symctl.notation.forms.basic import Form, Label, Letter, Mark, Power
from symctl.notation.formulas import label
from symctl.steps.elimination.reduction import Reduction
from symctl.trace.tracer import Tracer


def _plus(name: Form) -> Form:
    return Power(name, Mark(boxes.Glyph("mark", "+")))


def certify(t: Tracer, answer: dict[str, Any], A: ImmutableMatrix) -> None:
    matrix, X = label("A", A), label(_plus(Letter("A")), answer["pinv"])
    t.say("Only the pseudoinverse meets the four Penrose conditions.")
    t.equal(matrix * X * matrix, matrix)
    t.equal(X * matrix * X, X)
    for product in (matrix * X, X * matrix):
        t.equal(adjoint(product, A), product)


@operation(
    "Pseudoinverse",
    inputs={"A": Matrix("a matrix of any shape")},
    results={"pinv": Matrix("the Moore–Penrose inverse A⁺")},
    methods={
        "left": "(AᴴA)⁻¹Aᴴ, for independent columns",
        "right": "Aᴴ(AAᴴ)⁻¹, for independent rows",
        "rank-factorisation": "F⁺C⁺ from A = CF, for any matrix",
    },
    certificate=certify,
)
def pseudoinverse(t: Tracer, A: ImmutableMatrix, method: str | None) -> None:
    """Find the Moore–Penrose pseudoinverse.

    The rank decides the method unless one is asked for, and an invertible matrix is simply
    inverted. With parameters, the answer holds wherever it is defined.
    """
    name, matrix = _plus(Letter("A")), label("A", A)
    t.ask("Find the pseudoinverse {X} of", t.given("A"), X=name)
    require_conjugates(t, A)
    # The Penrose conditions are identities, so they need nothing but a defined answer.
    with t.facts.provisional() as withdrawn:
        t.step("pseudoinverse.rank", "Find the rank.", "It decides which formula applies.")
        reduction = reduce_rows(t, matrix)
        count_pivots(t, matrix, reduction.pivots)
        found = _by_method(t, matrix, reduction, method)
    t.result("pinv", found.value, name)
    lift(t, withdrawn, "the check holds wherever the result is defined")


def _by_method(t: Tracer, A: Label, reduction: Reduction, method: str | None) -> Form:
    rank, (rows, columns) = len(reduction.pivots), A.value.shape
    for side, count, lines in (("left", columns, "columns"), ("right", rows, "rows")):
        if method == side and rank < count:
            raise InputError(
                f"the {side} inverse needs independent {lines}, but A has {count} {lines} and "
                f"rank {rank}; the method rank-factorisation works for any matrix"
            )
    if rank == 0:
        t.step("pseudoinverse.zero", "Transpose.", "A zero matrix has a zero pseudoinverse.")
        return t.let(_plus(A.name), linear.zeros(columns, rows))
    if method is None and rank == rows == columns:
        t.step("pseudoinverse.square", "Invert.", "The pseudoinverse is then the inverse.")
        with t.substeps():
            return find_inverse(t, A)
    if method == "left" or (method is None and rank == columns):
        return _one_sided(t, A, left=True)
    if method == "right" or (method is None and rank == rows):
        return _one_sided(t, A, left=False)
    return _by_factors(t, A, reduction)


def _one_sided(t: Tracer, A: Label, left: bool) -> Form:
    side, lines = ("left", "columns") if left else ("right", "rows")
    H = adjoint(A)
    gram = H * A if left else A * H
    t.step(
        f"pseudoinverse.{side}",
        f"Take the {side} inverse of {{A}}.",
        f"Its {lines} are independent, so {{gram}} is invertible.",
        A=A,
        gram=gram,
    )
    inverse = quietly_inverted(t, multiplied(t, None, gram))
    return multiplied(t, _plus(A.name), inverse * H if left else H * inverse)


def _by_factors(t: Tracer, A: Label, reduction: Reduction) -> Form:
    t.step(
        "pseudoinverse.factor",
        "Factor $A = C F$.",
        "$C$ is {columns} of $A$, and $F$ holds the nonzero rows of the reduced form.",
        columns=numbered("column", reduction.pivots),
    )
    C = label("C", A.value[:, reduction.pivots])
    F = label("F", reduction.reduced[: len(reduction.pivots), :])
    product = t.claim([C * F, A])
    for line in (t.definition(C, by=product), t.definition(F, by=product), product):
        t.show(line)
    left, right = _one_sided(t, C, left=True), _one_sided(t, F, left=False)
    t.step("pseudoinverse.multiply", "Multiply.", "As with inverses, the order is reversed.")
    return multiplied(t, _plus(A.name), right * left)
