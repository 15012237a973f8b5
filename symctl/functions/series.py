"""e^(At) by its power series, where that ends."""

from __future__ import annotations

import sympy as sp

from symctl.errors import UnsupportedError
from symctl.exact import linear
from symctl.exact.tidy import tidy
from symctl.exact.zero import proves_zero
from symctl.functions.scalar import Exponential
from symctl.functions.sums import ModalSum, conclude
from symctl.matrices import pieces
from symctl.matrices.chains import shifted
from symctl.matrices.sizes import in_turn, is_large
from symctl.notation.forms import Label, add, multiply
from symctl.notation.reading import label
from symctl.trace.tracer import Tracer


def is_nilpotent(matrix: sp.ImmutableMatrix) -> bool:
    return proves_zero(_trace(matrix)) and pieces.is_null(linear.power(matrix, matrix.rows))


def has_one_eigenvalue(matrix: sp.ImmutableMatrix) -> bool:
    return is_nilpotent(tidy(pieces.plus_identity(matrix, -_trace(matrix) / matrix.rows)))


def _trace(matrix: sp.ImmutableMatrix) -> sp.Expr:
    return sp.Add(*pieces.diagonal(matrix))


def by_series(t: Tracer, A: Label, f: Exponential) -> ModalSum:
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
    powers, following = [label("I", linear.identity(n))], label(N, rest)
    tracers = in_turn(t, n, shown=2)
    while not pieces.is_null(following.value):
        powers.append(following)
        product = linear.product(following.value, rest)
        following = next(tracers).let(N ** len(powers), following * N, product)
    if is_large(rest) and len(powers) > 3:
        t.say("The first power that is zero is")
        t.equal(following, 0)
    if len(powers) == 1:
        t.equal(N, 0)
    t.step("series.sum", "Add up the series.", "All later terms are zero.")
    series = add(multiply([f.mode(sp.S.Zero, i), P]) for i, P in enumerate(powers))
    total = ModalSum(tuple((f.mode(centre, i), P.value) for i, P in enumerate(powers)), (n, n))
    conclude(t, f, A, total, multiply([f.mode(centre, 0), series]))
    return total
