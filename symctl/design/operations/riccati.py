from __future__ import annotations

from typing import Any

from sympy import ImmutableMatrix

from symctl.design.riccati import formulas, solving
from symctl.design.riccati.certificate import certify_solution
from symctl.design.riccati.problem import regulator_problem
from symctl.inputs.kinds.basic import Matrix
from symctl.inputs.kinds.state_space import INPUT_MATRIX, STATE_MATRIX, TIME
from symctl.inputs.operation import operation
from symctl.notation.forms.basic import Letter, hold
from symctl.notation.forms.statements import Chain
from symctl.trace.tracer import Tracer


def certify(t: Tracer, answer: dict[str, Any], time: str, **inputs: Any) -> None:
    A, B, Q, R, S = (inputs[name] for name in "ABQRS")
    certify_solution(t, regulator_problem(A, B, Q, R, S, time), answer["P"])


@operation(
    "Algebraic Riccati equation",
    inputs={
        "A": STATE_MATRIX,
        "B": INPUT_MATRIX,
        "Q": solving.STATE_WEIGHT,
        "R": solving.INPUT_WEIGHT,
        "S": solving.CROSS_WEIGHT,
        "time": TIME,
    },
    results={"P": Matrix("the stabilising solution")},
    methods=solving.METHODS,
    certificate=certify,
)
def riccati(
    t: Tracer,
    A: ImmutableMatrix,
    B: ImmutableMatrix,
    Q: ImmutableMatrix,
    R: ImmutableMatrix,
    S: ImmutableMatrix | None,
    time: str,
    method: str | None,
) -> None:
    """Find the stabilising solution of an algebraic Riccati equation.

    In continuous time it is AᵀP + PA − (PB + S)R⁻¹(BᵀP + Sᵀ) + Q = 0, and R must be invertible.
    In discrete time it is AᵀPA − P − (AᵀPB + S)(R + BᵀPB)⁻¹(BᵀPA + Sᵀ) + Q = 0, and A and R may
    be singular. Q and R must be real and symmetric, but need not be definite. If no solution is
    stabilising, the steps name the mode or the eigenvalue that prevents it.

    `entries` takes small and companion problems of up to four states; `spectral` takes any rational
    data and surds. Without a method, `entries` is used where it needs nothing harder than
    quadratics, or where `spectral` cannot do the problem. With parameters the solution must be one
    in radicals. State the signs of symbolic weights with `assume`; whatever else the solution
    needs becomes a condition.
    """
    problem = regulator_problem(A, B, Q, R, S, time)
    t.ask(
        "Find the stabilising solution of {equation}, where",
        *map(t.given, "ABQR" if S is None else "ABQRS"),
        equation=Chain((formulas.residual(problem, Letter("P")), hold(0)), ("=",)),
    )
    t.result("P", solving.solve_riccati(t, problem, method).P)
