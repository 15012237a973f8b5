"""The Gramian of a pair, and the test of controllability that is made with it."""

from __future__ import annotations

from sympy import ImmutableMatrix as Matrix

from symctl.design.structure.krylov import Reach, find_hidden_modes, find_rank, split_pair
from symctl.design.structure.lyapunov import Lyapunov, admit_states, solve_lyapunov
from symctl.design.structure.pairs import Pair
from symctl.design.structure.stable_matrix import is_stable
from symctl.display.room import is_bulky
from symctl.errors import UnsupportedError
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.enclosures.sample_points import generic_point
from symctl.exact.polynomials.roots import Factor
from symctl.matrices.formulas import adjoint, multiplied, work_briefly
from symctl.matrices.spaces.steps import require_conjugates
from symctl.notation.forms.basic import Form, Label, multiply
from symctl.notation.formulas import eye, label
from symctl.trace.briefly import let_briefly
from symctl.trace.tracer import Tracer


def weight(pair: Pair) -> Form:
    """BBᵀ or CᵀC."""
    return adjoint(pair.B) * pair.B if pair.dual else pair.B * adjoint(pair.B)


def gramian_equation(pair: Pair, discrete: bool, name: str = "W") -> Lyapunov:
    return Lyapunov(pair.A, weight(pair), discrete, not pair.dual, name)


def solve_for_gramian(t: Tracer, pair: Pair, discrete: bool, name: str = "W") -> Label:
    """Steps to the Gramian over all time of a pair that is stable."""
    equation = gramian_equation(pair, discrete, name)
    t.step(
        "gramian.equation",
        "Set up the Lyapunov equation.",
        f"As {{A}} is stable, its {pair.noun} Gramian is the one solution of",
        A=pair.A,
    )
    t.cite(equation.statement)
    require_conjugates(t, pair.B.value)
    if not is_bulky(weight(pair).value):
        multiplied(t, None, weight(pair))
    found = solve_lyapunov(t, equation).P
    assert found is not None
    return found


def by_gramian(t: Tracer, pair: Pair, discrete: bool) -> list[Factor]:
    if discrete:
        W = _over_n_steps(t, pair)
    else:
        admit_states(pair.n)
        W = solve_for_gramian(t, _made_stable(t, pair), discrete)
    t.step(
        "structure.gramian-rank",
        "Find the rank of the Gramian.",
        f"Its {pair.line}s span the same space as those of the {pair.noun} matrix, so the pair is "
        f"{pair.adjective} exactly when $W$ is not singular.",
    )
    reach = Reach(W, find_rank(t, W, pair.dual))
    return find_hidden_modes(t, pair, split_pair(t, pair, reach))


def _over_n_steps(t: Tracer, pair: Pair) -> Label:
    left, right = gramian_equation(pair, True).factors
    t.step(
        "structure.gramian-sum",
        "Sum the Gramian over {steps}.",
        "A finite sum exists whether or not {A} is stable, and later steps add no direction. "
        "Each partial sum follows from the one before.",
        steps="one step" if pair.n == 1 else f"{pair.n} steps",
        A=pair.A,
    )
    require_conjugates(t, pair.A.value)
    require_conjugates(t, pair.B.value)
    W = first = work_briefly(t, "W_1" if pair.n > 1 else "W", weight(pair))
    for k in range(2, pair.n + 1):
        total = left * W * right + first
        if k > 2 and is_bulky(total.value):
            return _rest_of_sum(t, pair, W, first, k)
        W = work_briefly(t, f"W_{k}" if k < pair.n else "W", total)
    return W


def _rest_of_sum(t: Tracer, pair: Pair, last: Label, first: Label, start: int) -> Label:
    left, right = (factor.value for factor in gramian_equation(pair, True).factors)
    total = last.value
    for _ in range(start, pair.n + 1):
        total = tidy(linear.product(left, total, right) + first.value)
    t.say(f"Go on up to $W = W_{pair.n}$. The sums are too long to print.")
    return label("W", total)


def _made_stable(t: Tracer, pair: Pair) -> Pair:
    """The pair with its eigenvalues moved left, which changes no subspace."""
    A = pair.A.value
    if is_stable(A, False):
        return pair
    shift = _stabilising_shift(A)
    t.step("structure.shift", "Make the state matrix stable.")
    moved = pair
    if shift:
        t.say(
            "The Gramian over all time needs a stable matrix. Subtracting a multiple of $I$ moves "
            f"every eigenvalue left, and does not change which states are {pair.adjective}."
        )
        form = pair.A - multiply([shift, eye(pair.n)])
        moved = Pair(let_briefly(t, "A_s", form, tidy(form.value)), pair.B, pair.dual)
    if not is_stable(moved.A.value, False):
        t.say(
            "{A} is stable on an open set of parameter values, so work there. A rank that holds "
            "throughout such a set holds for general values.",
            A=moved.A,
        )
    return moved


def _stabilising_shift(A: Matrix) -> int:
    """A small whole number that leaves A − σI stable, at one value of any parameters."""
    point = generic_point(A.free_symbols) if A.free_symbols else {}
    if point is None:
        raise UnsupportedError("no parameter values were found that satisfy the assumptions")
    there = A.xreplace(point) if A.free_symbols else A
    shift = 0
    while not is_stable(tidy(there - shift * linear.identity(A.rows)), False):
        shift = shift + 1 if shift < 10 else 10 * shift
    return shift
