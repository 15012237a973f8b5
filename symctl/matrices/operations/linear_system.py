from __future__ import annotations

from typing import Any

from sympy import ImmutableMatrix

from symctl.display.room import Order
from symctl.errors import InputError
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.conditions import vanishing_factors
from symctl.exact.decisions.zero import is_zero
from symctl.exact.facts import Condition
from symctl.inputs.kinds.basic import Matrix
from symctl.inputs.operation import operation
from symctl.matrices.formulas import adjoint, multiplied
from symctl.matrices.spaces import bases
from symctl.matrices.spaces.steps import count_pivots, null_basis, reduce_rows, require_conjugates
from symctl.notation.forms.arithmetic import size_of
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Label, Words, hold
from symctl.notation.formulas import label
from symctl.steps.elimination.reduction import Reduction
from symctl.trace.relations import equal
from symctl.trace.tracer import Tracer

# By whether the equations are consistent, and whether the columns are independent.
_KINDS = {
    (True, True): "the unique solution",
    (True, False): "the solution of least norm",
    (False, True): "the least-squares solution",
    (False, False): "the least-squares solution of least norm",
}


def _right_side(A: ImmutableMatrix, b: ImmutableMatrix) -> ImmutableMatrix:
    if b.rows == A.rows:
        return b
    if b.shape == (1, A.rows):
        return b.T
    raise InputError(f"b must have as many rows as A, but A is {size_of(A)} and b is {size_of(b)}")


def certify(t: Tracer, answer: dict[str, Any], A: ImmutableMatrix, b: ImmutableMatrix) -> None:
    matrix, right = label("A", A), label("b", _right_side(A, b))
    bases.certify_null_basis(t, matrix, answer["nullspace"], "null space", "N")
    if "x" not in answer:
        return
    x = label("x", answer["x"] if answer["x"].rows == A.cols else answer["x"].T)
    if equal((matrix * x).value, right.value):
        t.say("$x$ satisfies the equations.")
        t.equal(
            matrix * x,
            *([(matrix * x).filled()] if max(A.shape) <= Order.ONE_BY_ONE else []),
            right,
        )
    else:
        t.say("The residual is orthogonal to the columns of $A$, so no $x$ makes it shorter.")
        t.equal(adjoint(matrix) * (right - matrix * x), 0)
    N = label("N", bases.as_columns(answer["nullspace"], A.cols))
    if N.value.cols:
        t.say("$x$ is orthogonal to the null space, so adding a null vector makes it longer.")
        t.equal(adjoint(N) * x, 0)


def constraints(answer: dict[str, Any], A: ImmutableMatrix) -> list[Condition]:
    return bases.null_constraints(A, answer["nullspace"])


@operation(
    "Linear system",
    inputs={
        "A": Matrix("the matrix of Ax = b, of any shape"),
        "b": Matrix("the right-hand side: a vector, or several as columns"),
    },
    results={
        "x": Matrix(
            "the x of least norm among those that minimise |Ax − b|",
            reference=bases.row_or_column("x"),
        ),
        "nullspace": Matrix("any basis of the null space of A, as columns", unique=False),
    },
    certificate=certify,
    constraints=constraints,
)
def linear_system(t: Tracer, A: ImmutableMatrix, b: ImmutableMatrix) -> None:
    """Solve Ax = b: uniquely, with least norm, or by least squares.

    The answer says which. In every case x is A⁺b, and adding a vector of the null space gives
    every other solution, or every other least-squares solution. Only A⁺b is accepted as x.
    """
    t.ask("Solve $A x = b$ for", t.given("A"), t.given("b"))
    matrix, right, n = label("A", A), label("b", _right_side(A, b)), A.cols
    t.step("linear-system.reduce", "Reduce the augmented matrix.")
    reduction = reduce_rows(t, array([[matrix, right]]), n)
    t.step("linear-system.classify", "Count the solutions.")
    count_pivots(t, matrix, reduction.pivots)
    consistent, independent = _is_consistent(t, reduction, n), len(reduction.pivots) == n
    if not (consistent and independent):
        require_conjugates(t, A)
    solved = reduction if consistent else _normal_equations(t, matrix, right)
    if independent:
        t.step("linear-system.read", "Read off the solution.", "It stands to the right of the bar.")
        x, N = _read_off(t, "x", solved, n).value, linear.zeros(n, 0)
    else:
        t.step("linear-system.null", "Find the null space.", "Solve $A x = 0$.")
        N = null_basis(t, reduction.reduced[:, :n], reduction.pivots, "N", "x")
        x = _least_norm(t, solved, n, consistent and len(reduction.pivots) == A.rows)
    if not consistent:
        t.step("linear-system.residual", "Find the residual.", "No other $x$ leaves a shorter one.")
        multiplied(t, "r", right - matrix * label("x", x))
    t.result("x", x, qualifier=Words(_KINDS[consistent, independent]))
    if independent:
        t.keep("nullspace", N)
    else:
        bases.give_basis(t, "nullspace", N, "null space", "N")


def _read_off(t: Tracer, name: str, solved: Reduction, n: int) -> Label:
    """The one solution of reduced equations in n unknowns."""
    x, start = solved.reduced[:n, n:], solved.start
    return t.let(name, x, by=t.claim([hold(start[:, :n]) * x, start[:, n:]]))


def _is_consistent(t: Tracer, reduction: Reduction, n: int) -> bool:
    rank = len(reduction.pivots)
    left_over = [entry for entry in reduction.reduced[rank:, n:] if not is_zero(entry)]
    if not left_over:
        count = "one solution" if rank == n else "infinitely many solutions"
        free = "no unknown is" if rank == n else f"{n - rank} of the {n} unknowns can be left"
        t.say(f"No row is a contradiction, and {free} free: the system has {count}.")
        return True
    witness = min(left_over, key=lambda entry: len(vanishing_factors(entry)))
    t.say("One row says that 0 equals {value}.", value=witness)
    if vanishing_factors(witness):
        t.say(
            "In general that is false, so minimise the length of $b - A x$. Wherever the "
            "equations are consistent, the same $x$ solves them exactly."
        )
    else:
        t.say("So no $x$ solves the equations. Minimise the length of $b - A x$ instead.")
    return False


def _normal_equations(t: Tracer, A: Label, b: Label) -> Reduction:
    t.step(
        "linear-system.normal",
        "Solve the normal equations.",
        "The residual is shortest when it is orthogonal to the columns of $A$, which is when "
        "${H} A x = {H} b$.",
        H=adjoint(A),
    )
    sides = [multiplied(t, None, adjoint(A) * side) for side in (A, b)]
    t.say("Reduce their augmented matrix.")
    return reduce_rows(t, array([sides]), A.value.cols)


def _least_norm(t: Tracer, solved: Reduction, n: int, as_given: bool) -> ImmutableMatrix:
    """The shortest solution of consistent equations. `as_given`: their rows are independent."""
    t.step("linear-system.least-norm", "Choose the shortest solution.")
    rank = len(solved.pivots)
    if rank == 0:
        t.say("Every $x$ does equally well, and the shortest is 0.")
        return t.let("x", linear.zeros(n, solved.start.cols - n)).value
    F: Form
    if as_given:
        F, d = label("A", solved.start[:, :n]), label("b", solved.start[:, n:])
    else:
        t.say("The nonzero rows of the reduced form give independent equations $F x = d$.")
        F, d = t.let("F", solved.reduced[:rank, :n]), t.let("d", solved.reduced[:rank, n:])
    t.say(
        "The shortest solution has no part in the null space, so $x = {H} y$ for some $y$. Then "
        "${F} {H} y = {d}$.",
        F=F,
        H=adjoint(F),
        d=d,
    )
    gram = multiplied(t, None, F * adjoint(F))
    if rank == 1:
        y = t.let("y", d / gram, tidy((d / gram).value))
    else:
        t.say("Solve for $y$.")
        y = _read_off(t, "y", reduce_rows(t, array([[gram, d]]), rank), rank)
    return multiplied(t, "x", adjoint(F) * y).value
