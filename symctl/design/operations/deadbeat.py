from __future__ import annotations

from typing import Any

from sympy import ImmutableMatrix, S

from symctl.design.placement.canonical import Canonical, find_canonical
from symctl.design.placement.checks import closed_loop, gain_constraints, require_gain, show_loop
from symctl.design.placement.choice import named_modes
from symctl.design.placement.free_rows import gain_from
from symctl.design.structure.pairs import Pair
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import size
from symctl.exact.conditions import require_defined, vanishing_factors
from symctl.exact.facts import Condition, Role
from symctl.inputs.kinds.basic import Count, Matrix
from symctl.inputs.kinds.state_space import INPUT_MATRIX, STATE_MATRIX, require_pair
from symctl.inputs.operation import SystemUse, operation
from symctl.matrices.characteristic import find_eigenvalues
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Group, Label, raised
from symctl.notation.forms.functions import call
from symctl.notation.formulas import formula, label
from symctl.trace.briefly import give_matrix, let_briefly
from symctl.trace.figures import PoleShift
from symctl.trace.sentences import counted, sentence
from symctl.trace.tracer import Tracer


def _fewest_steps(A: ImmutableMatrix, B: ImmutableMatrix) -> int:
    """The least k for which k inputs can cancel A^k x, whatever x is."""
    whole = Pair(label("A", A), label("B", B)).krylov()
    for k in range(1, A.rows):
        reached = whole[:, : k * B.cols]
        if linear.rank(reached.row_join(linear.power(A, k))) == linear.rank(reached):
            return k
    return int(A.rows)


def certify(t: Tracer, answer: dict[str, Any], A: ImmutableMatrix, B: ImmutableMatrix) -> None:
    pair = Pair(label("A", A), label("B", B))
    steps = answer["steps"] if "steps" in answer else _fewest_steps(A, B)
    t.claim([steps, 0], [">"])
    loop = pair.A - pair.B * require_gain(t, "K", answer["K"], B.T.shape, pair.A, pair.B)
    count = counted(int(steps), "step")
    t.say("The closed loop takes every state to zero in {count}.", count=count)
    if steps > 1:
        show_loop(t, loop)
    t.equal(
        Group(loop) ** steps if steps > 1 else loop,
        0,
        fails=f"This gain does not take every state to zero in {count}, as the fastest does.",
    )
    if steps > 1:
        blocks, free = [pair.power(k) for k in range(steps - 1)], raised(pair.A, steps - 1)
        t.say(
            "No input does it in {fewer}, as it cannot cancel ${free} x$ for every $x$.",
            fewer=counted(int(steps) - 1, "step"),
            free=free,
        )
        reached = call("rank", array([blocks]) if steps > 2 else pair.B)
        needed = call("rank", array([[*blocks, free]]))
        t.compare(reached, "=", reached.value, "<", needed.value, "=", needed)


def constraints(answer: dict[str, Any], A: ImmutableMatrix, B: ImmutableMatrix) -> list[Condition]:
    K, steps = answer["K"], _fewest_steps(A, B)
    poles_at_zero = gain_constraints(A, B, K, [S.Zero] * A.rows, None)
    if steps == A.rows:
        return poles_at_zero
    return [*poles_at_zero, Condition(linear.power(closed_loop(A, B, K), steps), "=", S.Zero)]


def _steps_unaided(t: Tracer, form: Canonical) -> int:
    """How long the states that no input reaches take to vanish by themselves."""
    reached = sum(form.indices)
    if reached == form.A.value.rows:
        return 0
    t.step("deadbeat.hidden", "Look at the states that no input reaches.")
    t.say("No gain changes their block of {A}, so a power of it must be zero as it is.", A=form.A)
    block = t.let("A_22", form.A.value[reached:, reached:])
    powers = [block.value]
    while linear.rank(powers[-1]) and len(powers) <= block.value.rows:
        powers.append(linear.product(powers[-1], block.value))
    if linear.rank(powers[-1]):
        _refuse(t, block)
    if len(powers) > 1:
        t.equal(block ** len(powers), 0)
        t.say("No lower power is zero.")
        _require_not_zero(t, powers[-2])
        t.claim([block ** (len(powers) - 1), 0], ["!="])
    return len(powers)


def _refuse(t: Tracer, block: Label) -> None:
    x = t.symbol(Role.VARIABLE, "lambda", "mu")
    with t.substeps():
        moving = [f for f in find_eigenvalues(t, block, x) if f.roots != (0,)]
    _require_not_zero(t, linear.characteristic_polynomial(block.value, x).coefficients[1:])
    why = "The pair is not controllable: no gain moves {modes} to zero."
    t.no_solution(why, modes=named_modes(moving))


def _require_not_zero(t: Tracer, entries: Any) -> None:
    candidates = [entry for entry in entries if entry != 0]
    t.require(min(candidates, key=lambda e: (len(vanishing_factors(e)), size(e))), "!=")


@operation(
    "Deadbeat control",
    inputs={"A": STATE_MATRIX, "B": INPUT_MATRIX},
    results={
        "K": Matrix("any gain that takes every state to zero in the fewest steps", unique=False),
        "steps": Count("that number of steps"),
    },
    certificate=certify,
    system=SystemUse(discrete=True),
    constraints=constraints,
)
def deadbeat(t: Tracer, A: ImmutableMatrix, B: ImmutableMatrix) -> None:
    """Find a feedback u = −Kx that takes every state to zero in the fewest steps.

    The system is discrete. The gain clears the free rows of the canonical form, so a controllable
    pair takes as many steps as its largest index. An uncontrollable pair has a solution only if
    all its hidden modes are zero.
    """
    require_pair(A, B)
    t.ask(
        "Find a feedback $u = -K x$ that takes every state of $x(k + 1) = A x(k) + B u(k)$ to "
        "zero in the fewest steps, for",
        t.given("A"),
        t.given("B"),
    )
    require_defined(A)
    require_defined(B)
    form = find_canonical(t, label("A", A), label("B", B))
    unaided = _steps_unaided(t, form)
    if form.active:
        t.step("deadbeat.clear", "Clear the free rows.")
        t.say("Let the feedback take away all that the free rows of {A} hold.", A=form.A)
        change = let_briefly(t, "Delta", form.A.value.extract(form.free_rows, list(range(A.cols))))
        K = gain_from(t, form, change, formula("K")).value
        _count_steps(t, form, unaided)
    else:
        K = linear.zeros(B.cols, A.rows)
    steps = max(*form.indices, unaided)
    give_matrix(t, "K", K)
    t.figure(PoleShift("A - B K", A, B, K, discrete=True))
    t.result("steps", steps, sentence("Every state is zero after {n}.", n=counted(steps, "step")))


def _count_steps(t: Tracer, form: Canonical, unaided: int) -> None:
    t.step("deadbeat.steps", "Count the steps.")
    t.say(
        "Each block now shifts its states up and fills in zeros, so it is empty after as many "
        "steps as it has rows. {which} has {rows}.",
        which="The largest" if len(form.active) > 1 else "Here the block",
        rows=counted(max(form.indices), "row"),
    )
    if unaided:
        t.say("The states that no input reaches take {n}.", n=counted(unaided, "step"))
