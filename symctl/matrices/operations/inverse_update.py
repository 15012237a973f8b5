from __future__ import annotations

from typing import Any

from sympy import ImmutableMatrix

from symctl.errors import InputError
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.conditions import require_defined
from symctl.exact.decisions.zero import is_zero
from symctl.inputs.kinds.basic import Matrix
from symctl.inputs.operation import operation
from symctl.matrices.determinants.continuity import lift
from symctl.matrices.formulas import known, worked_out
from symctl.matrices.inverses.choice import WHY_LIFTED, find_inverse
from symctl.matrices.inverses.display import compact
from symctl.matrices.inverses.singular import check_inverse
from symctl.matrices.schur import invert_part
from symctl.notation.forms.arithmetic import size_of
from symctl.notation.forms.basic import Label, Letter
from symctl.notation.forms.functions import call
from symctl.notation.formulas import eye, label
from symctl.trace.tracer import Tracer


def _updated(A: Label, B: Label, C: Label, D: Label) -> Label:
    return label(A + B * C * D, tidy((A + B * C * D).value))


def certify(t: Tracer, answer: dict[str, Any], **inputs: Any) -> None:
    whole = _updated(*(label(name, inputs[name]) for name in "ABCD"))
    t.say("Form the sum directly.")
    t.let(whole.name, whole.value)
    check_inverse(t, whole, t.written("inverse", answer))


def _check_sizes(A: Label, B: Label, C: Label, D: Label) -> None:
    named = {"A": A.value, "B": B.value, "C": C.value, "D": D.value}
    for fits, first, second, need in (
        (B.value.rows == A.value.rows, "B", "A", "as many rows as A"),
        (C.value.rows == B.value.cols, "C", "B", "a row for each column of B"),
        (D.value.rows == C.value.cols, "D", "C", "a row for each column of C"),
        (D.value.cols == A.value.cols, "D", "A", "as many columns as A"),
    ):
        if not fits:
            raise InputError(
                f"{first} is {size_of(named[first])} and {second} is {size_of(named[second])}, "
                f"but {first} must have {need}"
            )


def _is_invertible(matrix: ImmutableMatrix) -> bool:
    return bool(matrix.is_square and not is_zero(linear.determinant(matrix)))


def _by_lemma(t: Tracer, whole: Label, A: Label, B: Label, C: Label, D: Label) -> Label:
    usual = _is_invertible(C.value)
    t.step("update.lemma", "State the inversion lemma.")
    if usual:
        t.cite("(A + B C D)^-1 = A^-1 - A^-1 B (C^-1 + D A^-1 B)^-1 D A^-1")
    else:
        t.say("$C$ has no inverse, so use the form that does not need one.")
        t.cite("(A + B C D)^-1 = A^-1 - A^-1 B (I + C D A^-1 B)^-1 C D A^-1")
    t.say("The matrix in the middle is {size}.", size=f"{C.value.rows} × {C.value.rows}")
    inverse = invert_part(t, "update.invert", A, whole)
    first = invert_part(t, "update.invert", C, whole) if usual else eye(C.value.rows)
    t.step("update.middle", "Form the matrix in the middle.")
    U, V, W = (Letter(t.names.first_free(name)) for name in "UVW")
    left = worked_out(t, U, inverse * B)
    row = D if usual else C * D
    right = worked_out(t, V, row * inverse)
    middle = invert_part(t, "update.invert-middle", worked_out(t, W, first + row * left), whole)
    t.step("update.correct", "Subtract the correction from $A^-1$.")
    product = left * middle * right
    correction = label(product, compact(t.work(product, product.filled())))
    return worked_out(t, whole**-1, inverse - correction, compact)


def _directly(t: Tracer, whole: Label, A: Label) -> Label:
    t.step(
        "update.direct",
        "Form the sum.",
        "The lemma needs $A^-1$, but $A$ is singular. So form the sum and invert that.",
    )
    t.equal(call("det", A), 0)
    return find_inverse(t, worked_out(t, Letter(t.names.first_free("M", "F")), whole.name))


@operation(
    "Matrix inversion lemma",
    inputs={
        "A": Matrix("the n × n matrix before the update", square=True),
        "B": Matrix("an n × p matrix"),
        "C": Matrix("a p × q matrix, usually square", size=lambda given: given["B"].cols),
        "D": Matrix("a q × n matrix"),
    },
    results={"inverse": Matrix("(A + BCD)⁻¹")},
    certificate=certify,
)
def inverse_update(
    t: Tracer, A: ImmutableMatrix, B: ImmutableMatrix, C: ImmutableMatrix, D: ImmutableMatrix
) -> None:
    """Find (A + BCD)⁻¹ by the matrix inversion lemma.

    C may be singular or rectangular. The lemma does not apply to a singular A, so the sum is then
    inverted directly. There is no solution if the sum is singular.
    """
    parts = list(map(label, "ABCD", (A, B, C, D)))
    _check_sizes(*parts)
    t.ask("Find $(A + B C D)^-1$ for", *map(t.given, "ABCD"))
    whole = _updated(*parts)
    for part in parts:
        require_defined(part.value)
    with t.facts.provisional() as withdrawn:
        found = _by_lemma(t, whole, *parts) if _is_invertible(A) else _directly(t, whole, parts[0])
    require_defined(found.value)
    lift(t, withdrawn, WHY_LIFTED)
    t.result("inverse", found.content, known(whole**-1, found.content))
