from __future__ import annotations

from typing import Any

import sympy as sp
from sympy import Expr, ImmutableMatrix

from symctl.design.riccati import formulas, solving
from symctl.design.riccati.certificate import (
    certify_poles,
    certify_solution,
    require_positive_value,
)
from symctl.design.riccati.horizon import MOST_STEPS, certify_horizon, recurse
from symctl.design.riccati.poles import find_poles
from symctl.design.riccati.problem import (
    Problem,
    regulator_problem,
    require_real,
    require_symmetric,
)
from symctl.display.room import Room
from symctl.errors import InputError, UnsupportedError
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.signs import signs
from symctl.inputs.kinds.basic import Choice, Count, Matrix, Scalar, Values
from symctl.inputs.kinds.state_space import INPUT_MATRIX, STATE_MATRIX, TIME, require_size
from symctl.inputs.operation import operation
from symctl.notation.big_operators import integral, summed
from symctl.notation.forms.arithmetic import size_of
from symctl.notation.forms.basic import Form, Label
from symctl.notation.formulas import formula, label
from symctl.trace.figures import PoleShift
from symctl.trace.tracer import Tracer


def _problem(inputs: dict[str, Any]) -> Problem:
    """The problem, once the inputs are known to fit together."""
    A, x0, horizon, final = (inputs[name] for name in ("A", "x0", "horizon", "final"))
    time = inputs["time"] or ("discrete" if horizon else "continuous")
    if horizon and time == "continuous":
        raise UnsupportedError("a horizon is a number of steps, so it needs discrete time")
    if final is not None and not horizon:
        raise InputError("final weighs the state at the end of a horizon, so give horizon too")
    B, Q, R, S = (inputs[name] for name in "BQRS")
    problem = regulator_problem(A, B, Q, R, S, time)
    if final is not None:
        require_size("final", final, A.rows, A.rows, f"A is {size_of(A)}")
        require_real("final", final)
        require_symmetric("final", final)
    if x0 is not None:
        require_size("x0", ImmutableMatrix(x0), A.rows, 1, f"A is {size_of(A)}")
        require_real("x0", ImmutableMatrix(x0))
    return problem


def _final(inputs: dict[str, Any]) -> ImmutableMatrix:
    return linear.zeros(*inputs["A"].shape) if inputs["final"] is None else inputs["final"]


def certify(t: Tracer, answer: dict[str, Any], **inputs: Any) -> None:
    problem, P, K = _problem(inputs), answer["P"], answer["K"]
    if inputs["horizon"]:
        certify_horizon(t, problem, inputs["horizon"], _final(inputs), P, K)
    else:
        certify_solution(t, problem, P, K)
        certify_poles(t, problem, K, answer["poles"])
    if "cost" in answer:
        x0 = ImmutableMatrix(inputs["x0"])
        t.claim([answer["cost"], linear.raw_product(x0.T, linear.raw_product(P, x0))])


def _ask(t: Tracer, problem: Problem, inputs: dict[str, Any]) -> None:
    stage = formula("x^T Q x + 2 x^T S u + u^T R u" if problem.crossed else "x^T Q x + u^T R u")
    cost: Form = summed(stage, "k = 0") if problem.discrete else integral(stage, "t", 0, sp.oo)
    shown = [t.given(name) for name in "ABQRS" if inputs[name] is not None]
    if horizon := inputs["horizon"]:
        cost = summed(stage, "k = 0", horizon - 1)
    if inputs["final"] is not None:
        cost = formula(f"x({horizon})^T P_{horizon} x({horizon})") + cost
        shown.append(t.given("final", f"P_{horizon}"))
    if inputs["x0"] is not None:
        shown.append(label("x_0", ImmutableMatrix(inputs["x0"])))
    plant = "x(k + 1) = A x(k) + B u(k)" if problem.discrete else r"\dot x = A x + B u"
    law = "u(k) = -K_k x(k)" if horizon else "u = -K x"
    t.ask(f"For ${plant}$, find the feedback ${law}$ that minimises {{J}}, where", *shown, J=cost)


def _require_minimum(t: Tracer, problem: Problem, P: ImmutableMatrix) -> None:
    """With indefinite weights the stationary input may be no minimum."""
    if not problem.discrete or formulas.is_semidefinite(formulas.weights(problem)):
        return
    weight = formulas.evaluated(formulas.input_weight, problem, P)
    t.step(
        "lqr.minimum",
        "Test for a minimum.",
        "The weights are not known to be semidefinite. The cost has a minimum if the leading "
        "minors of {W} are positive.",
        W=weight,
    )
    t.equal(weight.name, weight.content, decimals=True)
    for minor in formulas.leading_minors(weight.value):
        if 1 not in signs(minor):
            t.claim([minor, 0], ["<="])
            t.no_solution("{W} is not positive definite, so the cost has no minimum.", W=weight)
        require_positive_value(t, minor)
        t.compare(minor, ">", 0)


def _least_cost(t: Tracer, P: Label, x0: tuple[Expr, ...]) -> Expr:
    t.step("lqr.cost", "Find the least cost from $x(0) = x_0$.")
    start = label("x_0", ImmutableMatrix(x0))
    product = start.T * P * start
    if not formulas.is_heavy(P.value):
        numbers = [product.filled()] if Room.HALF_LINE.holds(P.value) else []
        return t.let("J", product, *numbers, tidy(product.value[0])).value
    value = formulas.carried_whole(lambda M: (start.value.T * M * start.value)[0], P.value)
    return t.let("J", product, value, decimals=True).value


@operation(
    "Linear-quadratic regulator",
    inputs={
        "A": STATE_MATRIX,
        "B": INPUT_MATRIX,
        "Q": solving.STATE_WEIGHT,
        "R": solving.INPUT_WEIGHT,
        "S": solving.CROSS_WEIGHT,
        "time": Choice(
            "continuous (the default) or discrete (the default with a horizon)",
            options=TIME.options,
            optional=True,
        ),
        "x0": Values("the initial state, for the least cost", optional=True),
        "horizon": Count("the number of steps, if finite", optional=True, most=MOST_STEPS),
        "final": Matrix("the weight on the last state; zero if left out", optional=True),
    },
    results={
        "K": Matrix("the gain in u = −Kx; with a horizon, that of step 0"),
        "P": Matrix("the matrix of the least cost; with a horizon, that of step 0"),
        "poles": Values("the eigenvalues of A − BK; none with a horizon", unordered=True),
        "cost": Scalar("x0ᵀPx0, if x0 is given"),
    },
    methods=solving.METHODS,
    certificate=certify,
)
def lqr(t: Tracer, method: str | None, **inputs: Any) -> None:
    """Find the state feedback that minimises a quadratic cost.

    The cost is the integral or the sum of xᵀQx + 2xᵀSu + uᵀRu, with no factor ½, and the minimum
    is over the feedbacks that make the loop stable. In continuous time R must be positive
    definite. The methods and their limits are those of `riccati`.

    With a horizon of N steps the sum runs from 0 to N − 1, x(N) is weighted by `final`, and the
    Riccati recursion runs backwards; no method applies.
    """
    problem, horizon = _problem(inputs), inputs["horizon"]
    if horizon and method:
        raise InputError("a horizon is worked by the recursion, so leave the method out")
    if not problem.discrete:
        solving.require_positive("R", problem.R, True, "or the cost has no minimum")
    _ask(t, problem, inputs)
    if horizon:
        K, P = recurse(t, problem, horizon, _final(inputs))
    else:
        solution = solving.solve_riccati(t, problem, method)
        _require_minimum(t, problem, solution.P)
        K, P = solving.form_gain(t, problem, solution), solution.P
    suffix = "_0" if horizon else ""
    t.result("K", K, "K" + suffix)
    t.result("P", P, "P" + suffix)
    if not horizon:
        t.keep("poles", find_poles(t, problem, solution, K))
        t.figure(PoleShift("A - B K", inputs["A"], inputs["B"], t.values["K"], problem.discrete))
    if inputs["x0"] is not None:
        t.result("cost", _least_cost(t, label("P" + suffix, P), inputs["x0"]), "J")
