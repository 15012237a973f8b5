from __future__ import annotations

from typing import Any

from sympy import Expr, ImmutableMatrix

from symctl.design.placement.checks import certify_gain, gain_constraints
from symctl.design.placement.choice import place_poles
from symctl.design.placement.poles import POLES, POLYNOMIAL, as_asked, wanted_polynomial
from symctl.exact.facts import Condition
from symctl.inputs.kinds.basic import Matrix
from symctl.inputs.kinds.state_space import INPUT_MATRIX, STATE_MATRIX, TIME, require_pair
from symctl.inputs.operation import operation
from symctl.notation.formulas import label
from symctl.trace.briefly import give_matrix
from symctl.trace.figures import PoleShift
from symctl.trace.tracer import Tracer


def certify(
    t: Tracer,
    answer: dict[str, Any],
    A: ImmutableMatrix,
    B: ImmutableMatrix,
    poles: tuple[Expr, ...] | None,
    polynomial: Expr | None,
    time: str,
) -> None:
    certify_gain(t, label("A", A), label("B", B), answer["K"], poles, polynomial, time)


def constraints(
    answer: dict[str, Any],
    A: ImmutableMatrix,
    B: ImmutableMatrix,
    poles: tuple[Expr, ...] | None,
    polynomial: Expr | None,
) -> list[Condition]:
    return gain_constraints(A, B, answer["K"], poles, polynomial)


@operation(
    "Pole placement",
    inputs={
        "A": STATE_MATRIX,
        "B": INPUT_MATRIX,
        "poles": POLES,
        "polynomial": POLYNOMIAL,
        "time": TIME,
    },
    results={"K": Matrix("any gain that gives A − BK the wanted poles", unique=False)},
    methods={
        "ackermann": "Ackermann's formula; the default for one input",
        "coefficients": "match the characteristic polynomial of A − BK with the wanted one",
        "canonical": "set the free rows of the canonical form; the default for several inputs",
    },
    certificate=certify,
    constraints=constraints,
)
def place(
    t: Tracer,
    A: ImmutableMatrix,
    B: ImmutableMatrix,
    poles: tuple[Expr, ...] | None,
    polynomial: Expr | None,
    time: str,
    method: str | None,
) -> None:
    """Find a state feedback u = −Kx that gives the closed loop the wanted poles.

    Give either the poles, which may repeat or hold parameters, or their polynomial. For a real
    system complex poles must come in conjugate pairs. With several inputs there are many gains:
    ackermann and coefficients first reduce the inputs to one. An uncontrollable pair has a
    solution only if the wanted poles include its hidden modes.
    """
    require_pair(A, B)
    wanted = wanted_polynomial(t, A, B, poles, polynomial, time)
    t.ask(
        "Find a feedback $u = -K x$ that gives $A - B K$ {wanted}, for",
        t.given("A"),
        t.given("B"),
        wanted=as_asked(t, wanted),
    )
    give_matrix(t, "K", place_poles(t, label("A", A), label("B", B), wanted, method).value)
    t.figure(PoleShift("A - B K", A, B, t.values["K"], time == "discrete"))
