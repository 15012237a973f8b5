"""The steps to the four parts of Kalman's decomposition."""

from __future__ import annotations

from itertools import accumulate

from sympy import ImmutableMatrix as Matrix

from symctl.design.structure.inverting import invert
from symctl.design.structure.krylov import build_matrix, completed, find_rank
from symctl.design.structure.pairs import Pair
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.matrices.formulas import multiplied
from symctl.matrices.scaling import nicely_scaled
from symctl.matrices.spaces.steps import null_basis, numbered, reduce_rows
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Label, hold
from symctl.notation.forms.functions import Accented
from symctl.notation.formulas import label
from symctl.trace.tracer import Tracer

PARTS = (
    "controllable and observable",
    "controllable but not observable",
    "observable but not controllable",
    "neither controllable nor observable",
)


def _scaled(columns: Matrix) -> Matrix:
    scaled = [nicely_scaled(columns[:, j]) for j in range(columns.cols)]
    return linear.from_columns(scaled, columns.rows)


def _added(basis: Matrix, candidates: Matrix) -> Matrix:
    """The candidates that are independent of the basis and of those before them."""
    pivots = linear.rref(Matrix.hstack(basis, candidates))[1]
    columns = [candidates[:, j - basis.cols] for j in pivots if j >= basis.cols]
    return linear.from_columns(columns, basis.rows)


def _controllable_space(t: Tracer, pair: Pair) -> Matrix:
    M = build_matrix(t, pair)
    t.step(
        "kalman.controllable", "Find the controllable subspace.", "The columns of {M} span it.", M=M
    )
    pivots = find_rank(t, M)
    if len(pivots) in (0, pair.n):
        t.say("So every state is controllable." if pivots else "So no state is controllable.")
        return linear.identity(pair.n) if pivots else linear.zeros(pair.n, 0)
    t.say("A basis, rescaled where that helps, is {where}:", where=numbered("column", pivots))
    return t.let("R", _scaled(M.value[:, pivots])).value


def _unobservable_space(t: Tracer, M: Label) -> Matrix:
    t.step("kalman.unobservable", "Find the unobservable subspace.", "Solve ${M} x = 0$.", M=M)
    reduction = reduce_rows(t, M)
    return null_basis(t, reduction.reduced, reduction.pivots, "N", "x")


def _intersection(t: Tracer, R: Matrix, N: Matrix, M: Label) -> Matrix:
    if 0 in (R.cols, N.cols):
        return linear.zeros(R.rows, 0)
    if R.rows in (R.cols, N.cols):
        return N if R.is_square else R
    t.step(
        "kalman.intersection",
        "Intersect the two subspaces.",
        "A controllable state $R y$ is unobservable when ${M} R y = 0$.",
        M=M,
    )
    reduction = reduce_rows(t, multiplied(t, None, M * label("R", R)))
    Y = null_basis(t, reduction.reduced, reduction.pivots, "Y", "y")
    if not Y.cols:
        return linear.zeros(R.rows, 0)
    return _scaled(multiplied(t, None, label("R", R) * label("Y", Y)).value)


def find_bases(t: Tracer, A: Label, B: Label, C: Label) -> list[Matrix]:
    """Steps to the columns of T for each of the PARTS."""
    R = _controllable_space(t, Pair(A, B))
    M = build_matrix(t, Pair(A, C, dual=True))
    N = _unobservable_space(t, M)
    both = _intersection(t, R, N, M)
    first, last = _added(both, R), _added(both, N)
    known = Matrix.hstack(first, both, last)
    rest = (completed(known) if known.cols else linear.identity(R.rows))[:, known.cols :]
    t.step("kalman.bases", "Choose a basis for each part.")
    for name, basis, how in (
        ("T_2", both, "The controllable but unobservable states have the basis"),
        ("T_1", first, "A basis of the controllable subspace is completed by"),
        ("T_4", last, "A basis of the unobservable subspace is completed by"),
        ("T_3", rest, "A basis of the whole space is completed by the unit vectors"),
    ):
        if basis.cols:
            if not both.cols and name != "T_3":
                how = how.replace("completed by", "given by")
            t.say(how)
            t.let(name, basis)
    return [first, both, rest, last]


def transform(t: Tracer, bases: list[Matrix], A: Label, B: Label, C: Label) -> list[Label]:
    """A step that returns T and the three matrices in the new coordinates."""
    t.step("kalman.transform", "Change to the coordinates $x = T xi$.")
    blocks = [label(f"T_{k}", basis) for k, basis in enumerate(bases, 1) if basis.cols]
    T = t.let("T", array([blocks]) if blocks[1:] else blocks[0], Matrix.hstack(*bases))
    inverse = invert(t, T)
    products = {A: inverse * A * T, B: inverse * B, C: C * T}
    return [T, *(multiplied(t, Accented("bar", X.name), form) for X, form in products.items())]


def read_parts(t: Tracer, sizes: list[int], A: Matrix, B: Matrix, C: Matrix) -> None:
    """Steps that name the states of each part, and cut out the minimal one."""
    t.step("kalman.parts", "Read off the parts.", "Each has a block on the diagonal.")
    rows = []
    for part, size, end in zip(PARTS, sizes, accumulate(sizes), strict=True):
        if size:
            states = list(range(end - size, end))
            picked = hold(linear.identity(A.rows)[:, states])
            block = t.cell(tidy(A[states, states]), picked.T * A * picked)
            rows.append([part, numbered("state", states), block])
    t.table(["Part", "New states", "Block"], rows)
    t.step("kalman.minimal", "Take the minimal part.")
    r = sizes[0]
    if r in (0, A.rows):
        t.say(
            "Every state is controllable and observable, so the system is minimal already."
            if r
            else "No state is both controllable and observable. The minimal part is empty, and "
            "the transfer function is zero."
        )
        return
    t.say(
        "Only the controllable and observable part links the input to the output. It has the same "
        "transfer function as the whole system, with the fewest states."
    )
    for name, block in (("A_m", A[:r, :r]), ("B_m", B[:r, :]), ("C_m", C[:, :r])):
        t.let(name, block)
