from __future__ import annotations

from dataclasses import replace
from typing import Any

from sympy import ImmutableMatrix

from symctl.exact.conditions import require_defined
from symctl.inputs.kinds.basic import Matrix
from symctl.inputs.kinds.state_space import (
    INPUT_MATRIX,
    OUTPUT_MATRIX,
    STATE_MATRIX,
    require_pair,
    require_size,
)
from symctl.inputs.operation import operation
from symctl.matrices.inverses.choice import find_inverse
from symctl.notation.forms.arithmetic import size_of
from symctl.notation.forms.basic import Label
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.systems.realising.coordinates import change_coordinates, hatted
from symctl.trace.tracer import Tracer


def _labels(**matrices: ImmutableMatrix | None) -> dict[str, Label]:
    return {name: label(name, matrix) for name, matrix in matrices.items() if matrix is not None}


def certify(
    t: Tracer,
    answer: dict[str, Any],
    A: ImmutableMatrix,
    B: ImmutableMatrix | None,
    C: ImmutableMatrix | None,
    T: ImmutableMatrix,
) -> None:
    old, new = _labels(A=A, B=B, C=C, T=T), {n: label(hatted(n), m) for n, m in answer.items()}
    t.say("{T} is invertible, and it carries the new matrices into the given ones.", T=old["T"])
    t.equal(call("rank", old["T"]), T.rows)
    t.work(old["T"] * new["A"], old["A"] * old["T"])
    if B is not None:
        t.equal(old["T"] * new["B"], old["B"])
    if C is not None:
        t.equal(new["C"] * old["T"] ** -1, old["C"])


@operation(
    "Change of coordinates",
    inputs={
        "A": STATE_MATRIX,
        "B": replace(INPUT_MATRIX, optional=True),
        "C": replace(OUTPUT_MATRIX, optional=True),
        "T": Matrix("the change of coordinates x = Tξ", square=True),
    },
    results={"A": Matrix("T⁻¹AT"), "B": Matrix("T⁻¹B"), "C": Matrix("CT")},
    certificate=certify,
)
def similarity(
    t: Tracer,
    A: ImmutableMatrix,
    B: ImmutableMatrix | None,
    C: ImmutableMatrix | None,
    T: ImmutableMatrix,
) -> None:
    """Write a system in the coordinates ξ, where x = Tξ.

    The columns of T are the new basis. If a book defines the new states as Px, give inv(P) as T.
    D, the eigenvalues and the transfer function do not change. A singular T has no solution.
    """
    require_pair(A, B, C)
    require_size("T", T, A.rows, A.rows, f"A is {size_of(A)}")
    old = _labels(A=A, B=B, C=C)
    shown = [t.given(name) for name in (*old, "T")]
    t.ask("Write the system in the coordinates $xi$, where $x = T xi$, for", *shown)
    for matrix in old.values():
        require_defined(matrix.value)
    t.step(
        "similarity.substitute",
        "Substitute.",
        "Put $x = T xi$ into the state equation, and multiply it by $T^-1$ on the left.",
    )
    t.cite(
        r"\hat A = T^-1 A T"
        + r", \hat B = T^-1 B" * ("B" in old)
        + r", \hat C = C T" * ("C" in old)
    )
    t.step("similarity.invert", "Invert $T$.")
    with t.substeps():
        inverse = find_inverse(t, label("T", T))
    t.step("similarity.multiply", "Multiply out.")
    for name, matrix in change_coordinates(t, old, label("T", T), inverse).items():
        t.result(name, matrix, hatted(name))
