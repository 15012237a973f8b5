from __future__ import annotations

from typing import Any

from sympy import ImmutableMatrix

from symctl.design.structure import verdict
from symctl.design.structure.pairs import Pair
from symctl.inputs.kinds.basic import Matrix, Scalar, Truth, Values
from symctl.inputs.kinds.state_space import OUTPUT_MATRIX, STATE_MATRIX, TIME, require_pair
from symctl.inputs.operation import operation
from symctl.notation.formulas import label
from symctl.trace.tracer import Tracer


def certify(
    t: Tracer, answer: dict[str, Any], A: ImmutableMatrix, C: ImmutableMatrix, time: str
) -> None:
    verdict.certify(t, answer, Pair(label("A", A), label("C", C), dual=True), time == "discrete")


@operation(
    "Observability",
    inputs={"A": STATE_MATRIX, "C": OUTPUT_MATRIX, "time": TIME},
    results={
        "observable": Truth("whether the output determines the initial state"),
        "rank": Scalar("the rank of the observability matrix"),
        "matrix": Matrix("[C; CA; ...; C A^(n-1)]"),
        "hidden_modes": Values("the unobservable eigenvalues, with repeats", unordered=True),
        "detectable": Truth("whether every hidden mode decays"),
    },
    methods={
        "rank": "the rank of the observability matrix",
        "pbh": "the rank of [λI − A; C] at each eigenvalue",
        "modal": "the columns of C in the coordinates of the Jordan form",
        "gramian": "the rank of the observability Gramian",
    },
    certificate=certify,
)
def observability(
    t: Tracer, A: ImmutableMatrix, C: ImmutableMatrix, time: str, method: str | None
) -> None:
    """Test whether a pair (A, C) is observable, and name its hidden modes.

    The methods, and the treatment of unstable matrices and of parameters, are the duals of those
    of `controllability`. In discrete time a hidden mode at 0 counts like any other.
    """
    require_pair(A, C=C)
    t.ask("Test the observability of the {time}-time pair", t.given("A"), t.given("C"), time=time)
    verdict.examine(t, Pair(label("A", A), label("C", C), dual=True), time == "discrete", method)
