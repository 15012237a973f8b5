from __future__ import annotations

from typing import Any

from sympy import ImmutableMatrix, S, ShapeError

from symctl.display.room import Room
from symctl.errors import InputError
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Root
from symctl.exact.facts import Condition
from symctl.exact.fields.rewrite import is_real
from symctl.inputs.kinds.basic import Choice, Matrix
from symctl.inputs.operation import operation
from symctl.matrices.decomposition import jordan_form_of
from symctl.matrices.formulas import checked_product
from symctl.matrices.jordan_blocks import arranged_like, assemble, blocks_of, nearest_jordan_matrix
from symctl.matrices.spectral.eigen_checks import spectrum
from symctl.notation.forms.basic import Form
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.trace.tracer import Tracer


def certify(t: Tracer, answer: dict[str, Any], A: ImmutableMatrix) -> None:
    matrix, T = label("A", A), label("T", answer["T"])
    t.claim([T.value.shape, A.shape], fails="$T$ must have the size of $A$.")
    t.say("$T$ is invertible and $A T = T J$.")
    singular = "$T$ is singular."
    determinant = None if T.value.has(Root) else linear.determinant(T.value)
    if determinant is None or not (Room.PHRASE.holds(determinant) or determinant.free_symbols):
        t.equal(call("rank", T), A.rows, fails=singular)
    else:
        t.compare(call("det", T), "=", determinant, "!=", 0, fails=singular)
    if "J" in answer:
        J = label("J", answer["J"])
        t.claim([J, assemble(blocks_of(J.value))], fails="$J$ is not a Jordan matrix.")
    else:
        J = label("J", assemble(blocks_of(tidy((T**-1 * matrix * T).value))))
    left, right = checked_product(matrix, T), T * J
    claim = t.claim([left, right], fails="$A T$ is not $T J$ for this Jordan matrix $J$.")
    product = None if T.value.has(Root) else linear.raw_product(A, T.value)
    if product is not None and Room.LINES.holds(product):
        claim = t.claim([left, tidy(product), right])
    t.show(claim)


def _implied_by(T: ImmutableMatrix, A: ImmutableMatrix) -> ImmutableMatrix:
    """The Jordan matrix that goes with a rounded T."""
    if T.shape != A.shape or linear.rank(T) < A.rows:
        raise ShapeError("T is not invertible")
    if A.free_symbols or T.free_symbols:
        raise InputError("with parameters, a rounded T can only be judged together with its J")
    return nearest_jordan_matrix(linear.product(linear.inverse(T), A, T), spectrum(A))


def constraints(
    answer: dict[str, Any], typed: dict[str, Any], A: ImmutableMatrix
) -> list[Condition]:
    T, J = answer["T"], answer["J"] if "J" in answer else _implied_by(typed["T"], A)
    return [
        Condition(linear.raw_product(A, T), "=", linear.raw_product(T, J)),
        Condition(linear.determinant(T), "!=", S.Zero),
    ]


def wrong_form(t: Tracer, written: Form, form: str | None) -> str | None:
    if form == "complex" and any(block.real for block in blocks_of(written.value)):
        return "it is in real form, and the complex form was asked for"
    if form == "real" and not all(map(is_real, written.value)):
        return "it is in complex form, and the real form was asked for"
    return None


@operation(
    "Jordan form",
    inputs={
        "A": Matrix("a square matrix", square=True),
        "form": Choice(
            "complex (the default), or real with a 2 × 2 block for each complex pair",
            options=("complex", "real"),
            optional=True,
        ),
    },
    results={
        "J": Matrix(
            "the Jordan matrix, its blocks in any order",
            reference=lambda theirs, results: arranged_like(theirs, results["J"]),
            written=wrong_form,
        ),
        "T": Matrix("any invertible matrix with AT = TJ", unique=False),
    },
    certificate=certify,
    constraints=constraints,
)
def jordan(t: Tracer, A: ImmutableMatrix, form: str | None) -> None:
    """Find the Jordan form A = T J T⁻¹.

    Block sizes come from the ranks of the powers of A − λI, and each chain is built from its top
    vector down. A diagonalisable matrix gives a diagonal J. Above 12 × 12 the working is shown for
    the first eigenvalue only.
    """
    real = form == "real"
    if real and not all(map(is_real, A)):
        raise InputError("the real Jordan form needs a real matrix A")
    t.ask(
        "Find the {kind}Jordan form $J$, and $T$ with $A = T J T^-1$, for",
        t.given("A"),
        kind="real " * real,
    )
    found = jordan_form_of(t, label("A", A), real)
    t.result("J", found.J)
    t.result("T", found.T)
