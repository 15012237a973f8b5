from __future__ import annotations

from typing import Any

from sympy import ImmutableMatrix, ShapeError

from symctl.design.structure.lyapunov import Lyapunov, solve_lyapunov
from symctl.design.structure.stable_matrix import unstable_eigenvalue
from symctl.display.decimals import Significant
from symctl.display.room import Order, is_wide
from symctl.exact import linear
from symctl.exact.decisions.signs import sign, signs
from symctl.exact.facts import Condition, Role
from symctl.exact.fields.rewrite import conjugate, is_real
from symctl.inputs.kinds.basic import Matrix, Truth
from symctl.inputs.kinds.state_space import STATE_MATRIX, TIME, require_size
from symctl.inputs.operation import operation
from symctl.matrices.definite.criteria import principal_minor, show_sign
from symctl.matrices.spectral.eigen_checks import insist
from symctl.notation.forms.arithmetic import size_of
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Label, hold
from symctl.notation.formulas import eye, label
from symctl.signals.domain import domain
from symctl.steps.stability.check import check_verdict
from symctl.trace.briefly import give_matrix
from symctl.trace.relations import ROUNDS_TO, equal
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.tracer import Tracer


def _equation(A: ImmutableMatrix, Q: ImmutableMatrix | None, time: str) -> Lyapunov:
    weight = eye(A.rows) if Q is None else label("Q", Q)
    return Lyapunov(label("A", A), weight, time == "discrete")


def certify(
    t: Tracer, answer: dict[str, Any], A: ImmutableMatrix, Q: ImmutableMatrix | None, time: str
) -> None:
    equation = _equation(A, Q, time)
    insist(t, answer["P"].shape == A.shape, "$P$ must have the size of $A$.")
    t.say("Put $P$ into the equation.")
    t.equal(equation.left_side(answer["P"]), -equation.Q, fails="$P$ does not solve the equation.")
    if "stable" in answer:
        x = t.symbol(Role.VARIABLE, "lambda", "mu")
        check_verdict(
            t, linear.characteristic_polynomial(A, x), domain(equation.discrete), answer["stable"]
        )


def constraints(
    answer: dict[str, Any], A: ImmutableMatrix, Q: ImmutableMatrix | None, time: str
) -> list[Condition]:
    if answer["P"].shape != A.shape:
        raise ShapeError("P must have the size of A")
    equation = _equation(A, Q, time)
    return [Condition(equation.left_side(answer["P"]).value, "=", -equation.Q.value)]


@operation(
    "Lyapunov equation",
    inputs={
        "A": STATE_MATRIX,
        "Q": Matrix("the right side, without its minus sign; I if left out", optional=True),
        "time": TIME,
    },
    results={
        "P": Matrix("a solution", unique=False),
        "stable": Truth("whether A is asymptotically stable"),
    },
    certificate=certify,
    constraints=constraints,
)
def lyapunov(t: Tracer, A: ImmutableMatrix, Q: ImmutableMatrix | None, time: str) -> None:
    """Solve AᵀP + PA = −Q, or AᵀPA − P = −Q in discrete time, and decide whether A is stable.

    For a positive definite Q the minors of P decide stability; for any other Q the eigenvalues of
    A do. If the parameters decide it, `stable` is true under the conditions that make it so. Where
    there are many solutions, the free entries are set to 0 and any solution is accepted. For a
    complex A the transpose is conjugated. A may have up to 24 rows, or 17 if P is not symmetric.
    """
    if Q is not None:
        require_size("Q", Q, A.rows, A.rows, f"A is {size_of(A)}")
    equation = _equation(A, Q, time)
    t.ask(
        "Solve {equation}, and decide whether $A$ is asymptotically stable, for",
        *(t.given(name) for name in ("A" if Q is None else "AQ")),
        equation=equation.statement,
    )
    solved = solve_lyapunov(t, equation)
    how = "have a product of 1" if equation.discrete else "add up to 0"
    which = "two eigenvalues of $A$, or one taken twice,"
    if not all(map(is_real, A)):
        which = "an eigenvalue of $A$ and the conjugate of one"
    cause = f"{which} {how}, so $A$ is not asymptotically stable."
    if solved.P is None:
        t.no_solution(
            "The equations for the entries contradict each other. That means that " + cause
        )
    if solved.unique:
        stable, words = _stability(t, equation, solved.P)
    else:
        t.step("lyapunov.singular", "Decide stability.", "Many solutions mean that " + cause)
        stable = False
        words = sentence("This is one of many solutions, and $A$ is not asymptotically stable.")
    give_matrix(t, "P", solved.P.value)
    t.result("stable", stable, words)


def _is_positive_definite(Q: ImmutableMatrix) -> bool:
    if linear.identity(Q.rows) == Q:
        return True
    minors = (linear.determinant(Q[:k, :k]) for k in range(1, Q.rows + 1))
    return bool(equal(Q, Q.T.applyfunc(conjugate))) and all(sign(m) == 1 for m in minors)


def _stability(t: Tracer, equation: Lyapunov, P: Label) -> tuple[bool, Sentence]:
    before = t.facts.conditions
    if _is_positive_definite(equation.Q.value):
        stable = _by_sylvester(t, equation, P)
    else:
        stable = None
        t.step(
            "lyapunov.inconclusive",
            "Turn to the eigenvalues.",
            "$Q$ is not known to be positive definite, so $P$ does not settle stability.",
        )
    if stable is None:
        with t.substeps():
            stable = unstable_eigenvalue(t, equation.A, equation.discrete) is None
    if stable and (needed := t.facts.since(before)):
        text = "$A$ is asymptotically stable only when {these}. $P$ holds wherever it is defined."
        return True, sentence(text, these=needed)
    return stable, sentence("$A$ is {no}asymptotically stable.", no="not " * (not stable))


def _by_sylvester(t: Tracer, equation: Lyapunov, P: Label) -> bool | None:
    t.step(
        "lyapunov.definite",
        "Test whether $P$ is positive definite.",
        "As {Q} is positive definite, $A$ is asymptotically stable exactly when $P$ is positive "
        "definite. By "
        "Sylvester's criterion, every leading principal minor must be positive.",
        Q=equation.Q,
    )
    decided = True
    for k in range(1, P.value.rows + 1):
        minor = principal_minor(P.value, range(k))
        if P.value.rows > Order.PRINTED and is_wide(minor.value):
            relation = "<=>"[(sign(minor.value) or 0) + 1]
            t.compare(minor.name, ROUNDS_TO, Significant(hold(minor.value)), relation, 0)
        else:
            work = [array(P.value[:k, :k], bars=True)] if 1 < k <= Order.BY_HAND else []
            show_sign(t, minor.name, *work)
        if 1 not in signs(minor.value):
            t.say("That is not positive, so $A$ is not asymptotically stable.")
            return False
        decided = decided and sign(minor.value) == 1
    t.say(
        "All are positive, so $A$ is asymptotically stable."
        if decided
        else "The signs depend on the parameters. The eigenvalues give the conditions more simply."
    )
    return True if decided else None
