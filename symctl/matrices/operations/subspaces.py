from __future__ import annotations

from typing import Any

from sympy import ImmutableMatrix

from symctl.exact import linear
from symctl.exact.facts import Condition
from symctl.inputs.kinds.basic import Matrix
from symctl.inputs.operation import operation
from symctl.matrices.spaces import bases
from symctl.matrices.spaces.steps import (
    count_pivots,
    null_basis,
    numbered,
    reduce_rows,
    scaled_basis,
)
from symctl.notation.forms.basic import Label, hold
from symctl.notation.formulas import label
from symctl.steps.elimination.reduction import Reduction
from symctl.trace.tracer import Tracer

# For each result: what it is called, the letter of its basis, and whether it belongs to Aᵀ.
_SPACES = {
    "nullspace": ("null space", "N", False),
    "range": ("range", "C", False),
    "row_space": ("row space", "W", True),
    "left_nullspace": ("left null space", "L", True),
}


def certify(t: Tracer, answer: dict[str, Any], A: ImmutableMatrix) -> None:
    matrix = label("A", A)
    for result, basis in answer.items():
        noun, name, transposed = _SPACES[result]
        test = bases.certify_null_basis if "null" in result else bases.certify_span
        test(t, matrix.T if transposed else matrix, basis, noun, name)


def constraints(answer: dict[str, Any], A: ImmutableMatrix) -> list[Condition]:
    found = []
    for result, basis in answer.items():
        equations = bases.null_constraints if "null" in result else bases.span_constraints
        found += equations(A.T if _SPACES[result][2] else A, basis)
    return found


@operation(
    "The four subspaces",
    inputs={"A": Matrix("a matrix of any shape")},
    results={
        "nullspace": Matrix("any basis of the x with Ax = 0, as columns", unique=False),
        "range": Matrix("any basis of the span of the columns, as columns", unique=False),
        "row_space": Matrix("any basis of the span of the rows, as columns", unique=False),
        "left_nullspace": Matrix("any basis of the y with yᵀA = 0, as columns", unique=False),
    },
    certificate=certify,
    constraints=constraints,
)
def subspaces(t: Tracer, A: ImmutableMatrix) -> None:
    """Find bases of the null space, range, row space and left null space.

    A subspace that holds only 0 has the empty basis, written []. Nothing is conjugated: for a
    complex A, the conjugates of the last two bases span the range and the null space of Aᴴ.
    """
    t.ask("Find a basis of each of the four subspaces of", t.given("A"))
    matrix = label("A", A)
    t.step("subspaces.reduce", "Reduce the rows.", "The reduced form gives three of the bases.")
    reduction = reduce_rows(t, matrix)
    count_pivots(t, matrix, reduction.pivots)
    t.step("subspaces.null", "The null space.", "Row operations keep the solutions of $A x = 0$.")
    found = [
        null_basis(t, reduction.reduced, reduction.pivots, "N", "x"),
        _range(t, reduction),
        _row_space(t, reduction),
        _left_nullspace(t, matrix, len(reduction.pivots)),
    ]
    for (result, (noun, name, _)), basis in zip(_SPACES.items(), found, strict=True):
        bases.give_basis(t, result, basis, noun, name)


def _range(t: Tracer, reduction: Reduction) -> ImmutableMatrix:
    t.step("subspaces.range", "The range.")
    if not reduction.pivots:
        t.say("Every column is zero, so the basis is empty.")
        return linear.zeros(reduction.start.rows, 0)
    t.say(
        "Row operations keep the relations among the columns, but not their span. So take the "
        "pivot {columns} from $A$ itself.",
        columns=numbered("column", reduction.pivots),
    )
    return t.let("C", reduction.start[:, reduction.pivots]).value


def _row_space(t: Tracer, reduction: Reduction) -> ImmutableMatrix:
    t.step("subspaces.rows", "The row space.")
    if not reduction.pivots:
        t.say("Every row is zero, so the basis is empty.")
        return linear.zeros(reduction.start.cols, 0)
    t.say(
        "Row operations keep the span of the rows. Write the nonzero rows of the reduced form "
        "as columns."
    )
    rows = reduction.reduced[: len(reduction.pivots), :]
    spans = t.claim([hold(reduction.start[:, reduction.pivots]) * rows, reduction.start])
    return scaled_basis(t, "W", rows.T, spans)


def _left_nullspace(t: Tracer, A: Label, rank: int) -> ImmutableMatrix:
    t.step("subspaces.left", "The left null space.")
    if rank == A.value.rows:
        t.say("The rank equals the number of rows, so they are independent: the basis is empty.")
        return linear.zeros(rank, 0)
    t.say("$y^T A = 0$ is the same as $A^T y = 0$, so reduce $A^T$.")
    reduction = reduce_rows(t, A.T)
    return null_basis(t, reduction.reduced, reduction.pivots, "L", "y")
