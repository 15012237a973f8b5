from __future__ import annotations

from typing import Any

from sympy import ImmutableMatrix

from symctl.design.structure import verdict
from symctl.design.structure.pairs import Pair
from symctl.inputs.kinds.basic import Matrix, Scalar, Truth, Values
from symctl.inputs.kinds.state_space import INPUT_MATRIX, STATE_MATRIX, TIME, require_pair
from symctl.inputs.operation import operation
from symctl.notation.formulas import label
from symctl.trace.tracer import Tracer


def certify(
    t: Tracer, answer: dict[str, Any], A: ImmutableMatrix, B: ImmutableMatrix, time: str
) -> None:
    verdict.certify(t, answer, Pair(label("A", A), label("B", B)), time == "discrete")


@operation(
    "Controllability",
    inputs={"A": STATE_MATRIX, "B": INPUT_MATRIX, "time": TIME},
    results={
        "controllable": Truth("whether the input can steer the state anywhere"),
        "rank": Scalar("the rank of the controllability matrix"),
        "matrix": Matrix("[B, AB, ..., A^(n-1) B]"),
        "hidden_modes": Values("the uncontrollable eigenvalues, with repeats", unordered=True),
        "stabilizable": Truth("whether every hidden mode decays"),
    },
    methods={
        "rank": "the rank of the controllability matrix",
        "pbh": "the rank of [λI − A, B] at each eigenvalue",
        "modal": "the rows of B in the coordinates of the Jordan form",
        "gramian": "the rank of the controllability Gramian",
    },
    certificate=certify,
)
def controllability(
    t: Tracer, A: ImmutableMatrix, B: ImmutableMatrix, time: str, method: str | None
) -> None:
    """Test whether a pair (A, B) is controllable, and name its hidden modes.

    Every method serves any A, but `modal` refuses eigenvectors that are too long to find, and
    `gramian` takes at most 24 states in continuous time.

    The Gramian is that of A − σI for an unstable A in continuous time,
    and the sum over n steps in discrete time. In discrete time controllable means reachable, so a
    hidden mode at 0 counts. With parameters the results are for general values, and the answer
    says where the rank drops and which modes are hidden there. If the parameters decide whether a
    hidden mode decays, `stabilizable` is true under the conditions that make it so.
    """
    require_pair(A, B=B)
    t.ask("Test the controllability of the {time}-time pair", t.given("A"), t.given("B"), time=time)
    verdict.examine(t, Pair(label("A", A), label("B", B)), time == "discrete", method)
