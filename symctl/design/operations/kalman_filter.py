from __future__ import annotations

from typing import Any

from sympy import ImmutableMatrix

from symctl.design.riccati import solving
from symctl.design.riccati.certificate import certify_solution
from symctl.design.riccati.problem import filter_problem
from symctl.inputs.kinds.basic import Matrix
from symctl.inputs.kinds.state_space import OUTPUT_MATRIX, STATE_MATRIX, TIME
from symctl.inputs.operation import operation
from symctl.trace.tracer import Tracer

_CONTINUOUS = (
    r"For $\dot x = A x + w$ and $y = C x + v$, with independent white noises of intensities $Q$ "
    "and $R$, find the steady-state Kalman gain $L$ and the error covariance $P$, where"
)
_DISCRETE = (
    "For $x(k + 1) = A x(k) + w(k)$ and $y(k) = C x(k) + v(k)$, with independent white noises of "
    "covariances $Q$ and $R$, find the gain $L$ of the steady-state Kalman predictor and the "
    "covariance $P$ of its error, where"
)


def certify(t: Tracer, answer: dict[str, Any], time: str, **inputs: Any) -> None:
    A, C, Q, R = (inputs[name] for name in "ACQR")
    certify_solution(t, filter_problem(A, C, Q, R, time), answer["P"], answer["L"].T)


@operation(
    "Kalman filter",
    inputs={
        "A": STATE_MATRIX,
        "C": OUTPUT_MATRIX,
        "Q": Matrix("the covariance of the noise on the state", square=True),
        "R": Matrix(
            "the covariance of the noise on the measurement",
            square=True,
            size=lambda given: given["C"].rows,
        ),
        "time": TIME,
    },
    results={
        "L": Matrix("the steady-state gain; in discrete time that of the predictor"),
        "P": Matrix("the covariance of the error; in discrete time before the measurement"),
    },
    methods=solving.METHODS,
    certificate=certify,
)
def kalman_filter(
    t: Tracer,
    A: ImmutableMatrix,
    C: ImmutableMatrix,
    Q: ImmutableMatrix,
    R: ImmutableMatrix,
    time: str,
    method: str | None,
) -> None:
    """Find the steady-state Kalman gain and the covariance of the error.

    The estimate is corrected by L(y − Cx̂), so its error obeys A − LC. In continuous time
    L = PCᵀR⁻¹; in discrete time L = APCᵀ(R + CPCᵀ)⁻¹ is the gain of the one-step predictor. If the
    noise enters through G, give GQGᵀ for Q. Both covariances must be positive semidefinite, and in
    continuous time R must be definite. The methods and their limits are those of `riccati`.
    """
    problem = filter_problem(A, C, Q, R, time)
    solving.require_positive("Q", Q, False, "because it is a covariance")
    solving.require_positive("R", R, not problem.discrete, "because it is a covariance")
    t.ask(_DISCRETE if problem.discrete else _CONTINUOUS, *map(t.given, "ACQR"))
    solution = solving.solve_riccati(t, problem, method)
    t.result("L", solving.form_gain(t, problem, solution).T)
    t.result("P", solution.P)
