from __future__ import annotations

from typing import Any

from sympy import ImmutableMatrix, ShapeError

from symctl.design.operations.lqr import lqr
from symctl.design.placement import checks
from symctl.design.placement.choice import place_poles
from symctl.design.placement.poles import as_asked, wanted_polynomial
from symctl.design.riccati import certificate
from symctl.design.riccati.problem import regulator_problem
from symctl.design.structure.integrators import augment, augmented, certify_pair, examine_zeros
from symctl.display.letters import Names
from symctl.errors import InputError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import unfold
from symctl.exact.facts import Condition, assuming, current
from symctl.inputs.kinds.basic import Matrix, Values
from symctl.inputs.kinds.state_space import (
    INPUT_MATRIX,
    OUTPUT_MATRIX,
    STATE_MATRIX,
    TIME,
    require_pair,
    require_size,
)
from symctl.inputs.operation import SystemUse, operation
from symctl.notation.formulas import label
from symctl.trace.sentences import counted, sentence
from symctl.trace.tracer import Tracer


def _pair(inputs: dict[str, Any]) -> tuple[ImmutableMatrix, ImmutableMatrix]:
    """The augmented pair, once the inputs are known to fit together."""
    A, B, C, poles, Q, R = (inputs[name] for name in ("A", "B", "C", "poles", "Q", "R"))
    require_pair(A, B, C)
    if not (Q is None) == (R is None) == (poles is not None):
        raise InputError("give either poles, or both Q and R")
    n = A.rows + C.rows
    because = f"the plant has {counted(A.rows, 'state')} and {counted(C.rows, 'integrator')}"
    if poles is None:
        require_size("Q", Q, n, n, because)
    elif len(poles) != n:
        raise InputError(f"{because}, so {n} poles are needed, not {len(poles)}")
    forms = augmented(label("A", A), label("B", B), label("C", C), inputs["time"] == "discrete")
    return tidy(forms[0].value), tidy(forms[1].value)


def certify(t: Tracer, answer: dict[str, Any], **inputs: Any) -> None:
    (A, B), time = _pair(inputs), inputs["time"]
    found = answer.get("A", A), answer.get("B", B)
    certify_pair(t, *found, inputs["A"], inputs["B"], inputs["C"], time == "discrete")
    if inputs["poles"] is not None:
        pair = label("A_a", A), label("B_a", B)
        checks.certify_gain(t, *pair, answer["K"], inputs["poles"], None, time)
    elif "K" not in t.values:  # a user's gain: comparing is far cheaper than finding its cost
        optimal = _optimal_gain(A, B, inputs)
        t.claim([label("K", answer["K"]), optimal], fails="$K$ is not the optimal gain.")
    else:
        t.say("Below, $A$ and $B$ are the augmented pair.")
        problem = regulator_problem(A, B, inputs["Q"], inputs["R"], None, time)
        certificate.certify_gain(t, problem, answer["K"])


def constraints(answer: dict[str, Any], **inputs: Any) -> list[Condition]:
    A, B = _pair(inputs)
    if inputs["poles"] is not None:
        return checks.gain_constraints(A, B, answer["K"], inputs["poles"], None)
    if answer["K"].shape != B.T.shape:
        raise ShapeError("K has the wrong size")
    # Equations alone would admit the unstable solutions too.
    return [Condition(answer["K"], "=", _optimal_gain(A, B, inputs))]


def _optimal_gain(A: ImmutableMatrix, B: ImmutableMatrix, inputs: dict[str, Any]) -> Any:
    """The one right gain for these weights, worked apart from the solution that is shown."""
    Q, R = inputs["Q"], inputs["R"]
    with assuming(current().copy()) as facts:
        scratch = Tracer(facts, {}, Names(x.name for M in (A, B, Q, R) for x in M.free_symbols))
        return unfold(lqr(scratch, A=A, B=B, Q=Q, R=R, time=inputs["time"])["K"])


@operation(
    "Servo with integral action",
    inputs={
        "A": STATE_MATRIX,
        "B": INPUT_MATRIX,
        "C": OUTPUT_MATRIX,
        "time": TIME,
        "poles": Values("one for each state and each output", optional=True, unordered=True),
        "Q": Matrix(
            "the weight on the augmented state, in place of poles",
            optional=True,
            size=lambda given: given["A"].rows + given["C"].rows,
        ),
        "R": Matrix(
            "the weight on the input, with Q", optional=True, size=lambda given: given["B"].cols
        ),
    },
    results={
        "K": Matrix("the gain in u = −K[x; v]; with poles, any that places them", unique=False),
        "A": Matrix("the augmented state matrix"),
        "B": Matrix("the augmented input matrix"),
    },
    certificate=certify,
    system=SystemUse(strictly_proper=True),
    constraints=constraints,
)
def servo(t: Tracer, **inputs: Any) -> None:
    """Add an integrator for each output, and find the gain by pole placement or by LQR.

    In continuous time v′ = r − y, and the augmented pair is [A 0; −C 0], [B; 0]. In discrete time
    v(k) = v(k−1) + r(k) − y(k), and it is [A 0; −CA I], [B; −CB]. The feedback is u = −K[x; v], so
    a book that writes u = −Kx + K_I v has K_I as minus the last columns of K.
    """
    (A, B), poles, time = _pair(inputs), inputs["poles"], inputs["time"]
    goal = sentence("is optimal for the weights $Q$ and $R$")
    if poles is not None:
        wanted = wanted_polynomial(t, A, B, poles, None, time)
        goal = sentence("gives the loop {wanted}", wanted=as_asked(t, wanted))
    t.ask(
        "Add integral action to this {time}-time plant, and find the feedback that {goal}, for",
        *(t.given(name) for name in "ABCQR" if inputs[name] is not None),
        time=time,
        goal=goal,
    )
    plant = label("A", inputs["A"]), label("B", inputs["B"]), label("C", inputs["C"])
    pair = augment(t, *plant, discrete=time == "discrete")
    examine_zeros(t, *plant, discrete=time == "discrete")
    t.step("servo.gain", "Find the gain for the augmented pair.")
    if poles is None:
        t.say("In this step, $A$ and $B$ stand for $A_a$ and $B_a$.")
    with t.substeps():
        if poles is None:
            K = lqr(t, A=A, B=B, Q=inputs["Q"], R=inputs["R"], time=time)["K"]
        else:
            K = place_poles(t, *pair, wanted, None).value
    _state_law(t, K, inputs["A"].rows)
    t.result("K", K)
    t.result("A", A, "A_a")
    t.result("B", B, "B_a")


def _state_law(t: Tracer, K: ImmutableMatrix, n: int) -> None:
    t.step(
        "servo.law",
        "Write the control law.",
        "Split $K$ after column {n}. Then $u = -K_x x - K_v v$, with",
        n=n,
    )
    t.let("K_x", K[:, :n], decimals=True)
    t.let("K_v", K[:, n:], decimals=True)
    t.say("If the loop is stable, $v$ settles for a constant $r$, and that forces $y = r$.")
