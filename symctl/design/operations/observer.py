from __future__ import annotations

from typing import Any

from sympy import Expr, ImmutableMatrix

from symctl.design.placement.checks import certify_loop, gain_constraints, require_gain
from symctl.design.placement.choice import place_poles
from symctl.design.placement.poles import POLES, POLYNOMIAL, as_asked, wanted_polynomial
from symctl.exact.facts import Condition
from symctl.inputs.kinds.basic import Matrix
from symctl.inputs.kinds.state_space import OUTPUT_MATRIX, STATE_MATRIX, TIME, require_pair
from symctl.inputs.operation import operation
from symctl.notation.formulas import label
from symctl.trace.briefly import give_matrix
from symctl.trace.figures import PoleShift
from symctl.trace.tracer import Tracer


def certify(
    t: Tracer,
    answer: dict[str, Any],
    A: ImmutableMatrix,
    C: ImmutableMatrix,
    poles: tuple[Expr, ...] | None,
    polynomial: Expr | None,
    time: str,
) -> None:
    state, output = label("A", A), label("C", C)
    L = require_gain(t, "L", answer["L"], C.T.shape, state, output)
    wanted = wanted_polynomial(t, A, C, poles, polynomial, time)
    certify_loop(t, state - L * output, wanted.polynomial, poles, "the error dynamics")


def constraints(
    answer: dict[str, Any],
    A: ImmutableMatrix,
    C: ImmutableMatrix,
    poles: tuple[Expr, ...] | None,
    polynomial: Expr | None,
) -> list[Condition]:
    return gain_constraints(A.T, C.T, answer["L"].T, poles, polynomial)


@operation(
    "Observer",
    inputs={
        "A": STATE_MATRIX,
        "C": OUTPUT_MATRIX,
        "poles": POLES,
        "polynomial": POLYNOMIAL,
        "time": TIME,
    },
    results={"L": Matrix("any gain that gives A − LC the wanted poles", unique=False)},
    methods={
        "ackermann": "Ackermann's formula; the default for one output",
        "coefficients": "match the characteristic polynomial of A − LC with the wanted one",
        "canonical": "the canonical form of the dual pair; the default for several outputs",
    },
    certificate=certify,
    constraints=constraints,
)
def observer(
    t: Tracer,
    A: ImmutableMatrix,
    C: ImmutableMatrix,
    poles: tuple[Expr, ...] | None,
    polynomial: Expr | None,
    time: str,
    method: str | None,
) -> None:
    """Find an observer gain L that gives the estimation error the wanted poles.

    The estimate is corrected by L(y − ŷ), so the error has the state matrix A − LC. In discrete
    time this is the prediction observer. Poles are given as for place, of which this is the dual.
    An unobservable pair has a solution only if the wanted poles include its hidden modes.
    """
    require_pair(A, C=C)
    wanted = wanted_polynomial(t, A, C, poles, polynomial, time)
    t.ask(
        "Find an observer gain $L$ that gives the error dynamics $A - L C$ {wanted}, for",
        t.given("A"),
        t.given("C"),
        wanted=as_asked(t, wanted),
    )
    give_matrix(
        t, "L", place_poles(t, label("A", A), label("C", C), wanted, method, dual=True).value
    )
    t.figure(PoleShift("A - L C", A, t.values["L"], C, time == "discrete"))
