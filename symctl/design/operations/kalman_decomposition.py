from __future__ import annotations

from sympy import ImmutableMatrix

from symctl.design.structure.kalman import find_bases, read_parts, transform
from symctl.design.structure.kalman_checks import certify, constraints
from symctl.inputs.kinds.basic import Matrix
from symctl.inputs.kinds.state_space import INPUT_MATRIX, OUTPUT_MATRIX, STATE_MATRIX, require_pair
from symctl.inputs.operation import operation
from symctl.notation.formulas import label
from symctl.trace.tracer import Tracer


@operation(
    "Kalman decomposition",
    inputs={"A": STATE_MATRIX, "B": INPUT_MATRIX, "C": OUTPUT_MATRIX},
    results={
        "T": Matrix("any x = Tξ that separates the four parts", unique=False),
        "A": Matrix("T⁻¹AT", unique=False),
        "B": Matrix("T⁻¹B", unique=False),
        "C": Matrix("CT", unique=False),
    },
    certificate=certify,
    constraints=constraints,
)
def kalman_decomposition(
    t: Tracer, A: ImmutableMatrix, B: ImmutableMatrix, C: ImmutableMatrix
) -> None:
    """Split a system by what is controllable and what is observable, and find its minimal part.

    The new states come in this order: controllable and observable, controllable only, observable
    only, neither. So the minimal part is the leading block, and the last step shows it. An answer
    may have the four parts in any order, and may leave out T unless its entries are rounded.
    """
    require_pair(A, B, C)
    t.ask("Find the Kalman decomposition and the minimal part of", *map(t.given, "ABC"))
    system = label("A", A), label("B", B), label("C", C)
    bases = find_bases(t, *system)
    found = transform(t, bases, *system)
    read_parts(t, [basis.cols for basis in bases], *(matrix.value for matrix in found[1:]))
    for name, matrix in zip("TABC", found, strict=True):
        t.result(name, matrix.value, matrix.name)
