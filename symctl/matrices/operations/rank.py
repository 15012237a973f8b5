from __future__ import annotations

from typing import Any

from sympy import ImmutableMatrix

from symctl.display.room import Order, Room, bulk, is_large_matrix
from symctl.errors import LimitError
from symctl.exact import linear
from symctl.exact.atoms import ordered
from symctl.exact.conditions import parameters, require_defined
from symctl.exact.entries import rows_of
from symctl.inputs.kinds.basic import Matrix, Scalar
from symctl.inputs.operation import operation
from symctl.matrices.spaces.rank_by_parameter import describe_drops, find_drops
from symctl.matrices.spaces.steps import (
    count_pivots,
    numbered,
    reduce_rows,
)
from symctl.notation.forms.basic import Label
from symctl.notation.forms.functions import call
from symctl.notation.forms.statements import condition_form
from symctl.notation.formulas import label
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.tracer import Tracer


def certify(t: Tracer, answer: dict[str, Any], A: ImmutableMatrix) -> None:
    R, r = answer["rref"], int(answer["rank"])
    if r == 0:
        t.say("Only a zero matrix has rank 0.")
        t.equal(label("A", A), label("R", R), 0)
        return
    leading = [
        next(j for j, entry in enumerate(row) if entry != 0)
        for row in rows_of(R)
        if set(row) != {0}
    ]
    t.claim([(len(leading), *R.shape), (answer["rank"], *A.shape)])
    t.claim([leading, sorted(leading)])
    t.claim([R[:, leading], linear.identity(A.rows)[:, :r]])
    t.claim([R[r:, :], 0])
    C, F = label("C", A[:, leading]), label("F", R[:r, :])
    t.say(
        "Let $C$ be {columns} of $A$, and $F$ the nonzero rows of $R$. The columns of $C$ are "
        "independent, and $F$ builds every column of $A$ from them.",
        columns=numbered("column", leading),
    )
    t.equal(call("rank", C), r)
    t.equal(
        C * F, *([C.content * F.content] if max(A.shape) <= Order.BY_HAND else []), label("A", A)
    )


@operation(
    "Rank",
    inputs={"A": Matrix("a matrix of any shape")},
    results={
        "rank": Scalar("the rank, for general values of any parameters"),
        "rref": Matrix("the reduced row echelon form"),
    },
    certificate=certify,
)
def rank(t: Tracer, A: ImmutableMatrix) -> None:
    """Find the rank and the reduced row echelon form.

    Each row operation is shown beside its matrix, unless there are too many to read. With
    parameters, which are real, the answer also says where the rank drops and what it is there;
    where several of those cases hold, the rank is the least of theirs. An equation with no short
    solution, such as sin(a) = 0, is left as it is. The conditions are those of the reduced form,
    which can change where the rank does not. Above 12 × 12, a reduced form that is far longer than
    the matrix is left to the JSON output and the Python result.
    """
    t.ask("Find the rank and the reduced row echelon form $R$ of", t.given("A"))
    matrix = label("A", A)
    require_defined(A)
    t.step("rank.reduce", "Reduce the rows.", "Row operations do not change the rank.")
    with t.facts.provisional() as conditions:
        reduction = reduce_rows(t, matrix)
    r = len(reduction.pivots)
    t.step("rank.count", "Count the pivots.")
    count_pivots(t, matrix, reduction.pivots)
    if parameters(A):
        words = _special_values(t, matrix, r)
        if conditions:
            words += sentence("The conditions below are for $R$.")
        t.result("rank", r, words)
    else:
        t.result("rank", r, call("rank", matrix))
    for condition in conditions:
        t.facts.record(condition)
    if A.is_square and r == A.rows > Order.ONE_BY_ONE:
        t.result("rref", reduction.reduced, sentence("$R$ is the identity matrix."))
    elif is_large_matrix(A) and bulk(reduction.reduced) - bulk(A) > Room.HALF_PAGE:
        t.result("rref", reduction.reduced, _too_long(reduction.pivots))
    else:
        t.result("rref", reduction.reduced, "R")


def _too_long(pivots: list[int]) -> Sentence:
    return sentence(
        "$R$ has its pivots in {these}. Its other columns are too long to print here; the JSON "
        "output and the Python result hold $R$ in full.",
        these=numbered("column", pivots),
    )


def _special_values(t: Tracer, A: Label, r: int) -> Sentence:
    t.step("rank.drops", "Find where the rank drops.")
    try:
        drops = find_drops(t, A)
    except LimitError as error:
        t.say("That is left open, because {why}.", why=str(error))
        return sentence("The rank is {r} wherever $R$ holds; elsewhere it may be less.", r=r)
    if drops:
        return sentence("The rank is {r} in general.", r=r) + describe_drops(drops)
    if t.facts.known:
        these = list(map(condition_form, t.facts.known))
        return sentence("The rank is {r} whenever {these}.", r=r, these=these)
    if not all(entry.is_polynomial(*entry.free_symbols) for entry in A.value.flat()):
        return sentence("The rank is {r} wherever $A$ is defined.", r=r)
    return sentence("The rank is {r} for all real {x}.", r=r, x=ordered(parameters(A.value)))
