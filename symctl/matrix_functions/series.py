"""e^(At) by its power series, where that ends."""

from __future__ import annotations

import sympy as sp

from symctl.display.room import Run, is_large_matrix
from symctl.errors import UnsupportedError
from symctl.exact import linear, submatrices
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.zero import proves_zero
from symctl.matrices.chains import shifted
from symctl.matrix_functions.scalar import Transition
from symctl.matrix_functions.sums import ModalSum, conclude
from symctl.notation.forms.basic import Label, add, multiply
from symctl.notation.forms.functions import call
from symctl.notation.formulas import eye, label
from symctl.trace.briefly import in_turn
from symctl.trace.tracer import Tracer


def is_nilpotent(matrix: sp.ImmutableMatrix) -> bool:
    return proves_zero(_trace(matrix)) and submatrices.is_null(linear.power(matrix, matrix.rows))


def has_one_eigenvalue(matrix: sp.ImmutableMatrix) -> bool:
    return is_nilpotent(tidy(submatrices.plus_identity(matrix, -_trace(matrix) / matrix.rows)))


def _trace(matrix: sp.ImmutableMatrix) -> sp.Expr:
    return sp.Add(*submatrices.diagonal(matrix))


def by_series(t: Tracer, A: Label, f: Transition) -> ModalSum:
    n = A.value.rows
    centre = tidy(_trace(A.value) / n)
    rest = tidy(shifted(A, centre).value)
    if not is_nilpotent(rest):
        raise UnsupportedError(
            "the series ends only if A is nilpotent or has a single eigenvalue; "
            "use laplace, jordan or cayley-hamilton"
        )
    N = A
    if centre != 0:
        t.claim([call("tr", A) / n, centre])
        t.step(
            "series.shift",
            "Take out a multiple of $I$.",
            "The mean of the diagonal is {c}. Since $I$ commutes with every matrix, "
            "${fA} = {scale} e^(N {t})$ for",
            c=centre,
            fA=f.of(A),
            scale=f.mode(centre, 0),
            t=f.time,
        )
        N = t.let("N", shifted(A, centre), rest)
    t.step("series.powers", "Take powers until one is zero.")
    powers, following = [eye(n)], label(N, rest)
    tracers = in_turn(t, n, shown=2)
    while not submatrices.is_null(following.value):
        powers.append(following)
        product = linear.product(following.value, rest)
        following = next(tracers).let(N ** len(powers), following * N, product)
    if is_large_matrix(rest) and len(powers) > Run.FEW:
        t.say("The first power that is zero is")
        t.equal(following, 0)
    if len(powers) == 1:
        t.equal(N, 0)
    t.step("series.sum", "Add up the series.", "All later terms are zero.")
    series = add(multiply([f.mode(sp.S.Zero, i), P]) for i, P in enumerate(powers))
    total = ModalSum(tuple((f.mode(centre, i), P.value) for i, P in enumerate(powers)), (n, n))
    conclude(t, f, A, total, multiply([f.mode(centre, 0), series]))
    return total
