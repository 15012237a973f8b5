"""Bases as results: how they are stated, and what makes any basis a right one."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sympy import ImmutableMatrix as Matrix
from sympy import S, ShapeError

from symctl.exact import linear
from symctl.exact.facts import Condition
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Words
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.trace.sentences import counted, sentence
from symctl.trace.tracer import Tracer


def as_columns(basis: Matrix, height: int) -> Matrix:
    """One vector may be typed as a row, and the zero subspace as [] or as the zero vector."""
    if basis.shape == (1, height):
        basis = basis.T
    zero = basis.shape in ((1, 1), (height, 1)) and basis.is_zero_matrix
    return linear.zeros(height, 0) if zero or 0 in basis.shape else basis


def give_basis(t: Tracer, result: str, basis: Matrix, noun: str, name: str) -> None:
    if basis.cols:
        t.result(result, basis, name, qualifier=Words(f"a basis of the {noun}"))
    else:
        t.result(result, basis, sentence(f"The {noun} holds only 0, so its basis is empty."))


def _sized(t: Tracer, basis: Matrix, height: int, dimension: int, noun: str) -> None:
    fails = f"The vectors of the {noun} have {counted(height, 'entry', 'entries')}."
    t.claim([basis.rows, height], fails=fails)
    fails = f"A basis of the {noun} has {counted(dimension, 'vector')}, not {basis.cols}."
    t.claim([basis.cols, dimension], fails=fails)


def certify_null_basis(t: Tracer, M: Form, basis: Matrix, noun: str, name: str) -> None:
    """The columns solve M x = 0, are independent, and are as many as the nullity."""
    n = M.value.cols
    N = label(name, as_columns(basis, n))
    _sized(t, N.value, n, n - linear.rank(M.value), noun)
    if not N.value.cols:
        t.say(f"The columns of {{M}} are independent, so the {noun} holds only 0.", M=M)
        t.equal(call("rank", M), n)
        return
    t.say(f"The columns of {{N}} lie in the {noun}, and enough of them are independent.", N=N)
    t.equal(M * N, 0, fails=f"A vector is not in the {noun}.")
    dependent = f"The vectors given for the {noun} are dependent."
    t.equal(call("rank", N), n - call("rank", M), N.value.cols, fails=dependent)


def certify_span(t: Tracer, M: Form, basis: Matrix, noun: str, name: str) -> None:
    """The columns are independent, and span what those of M span."""
    B = label(name, as_columns(basis, M.value.rows))
    _sized(t, B.value, M.value.rows, linear.rank(M.value), noun)
    if not B.value.cols:
        t.say(f"The {noun} of a zero matrix holds only 0.")
        t.equal(M, 0)
        return
    t.say("The columns of {B} are independent, and span the same space as those of {M}.", B=B, M=M)
    t.equal(call("rank", B), B.value.cols, fails=f"The vectors given for the {noun} are dependent.")
    together = call("rank", array([[M, B]]))
    t.equal(together, call("rank", M), B.value.cols, fails=f"A vector is not in the {noun}.")


def null_constraints(M: Matrix, basis: Matrix) -> list[Condition]:
    """A basis of the null space of M, as equations for rounded entries."""
    basis = as_columns(basis, M.cols)
    free = sorted(set(range(M.cols)) - set(linear.rref(M)[1]))
    if basis.shape != (M.cols, len(free)):
        raise ShapeError("the basis has the wrong size")
    if not free:
        return []
    # A null vector is fixed by its free entries, so those decide independence.
    minor = linear.determinant(basis[free, :])
    return [Condition(linear.raw_product(M, basis), "=", S.Zero), Condition(minor, "!=", S.Zero)]


def span_constraints(M: Matrix, basis: Matrix) -> list[Condition]:
    """The range of M is the null space of the rows that annihilate it."""
    rows = linear.nullspace(M.T) or [linear.zeros(M.rows, 1)]
    return null_constraints(linear.from_columns(rows).T, basis)


def row_or_column(name: str) -> Callable[..., Matrix]:
    """The reference for a column, which may be answered as a row."""

    def reference(theirs: Matrix, results: dict[str, Any]) -> Matrix:
        ours = results[name]
        return ours.T if ours.cols == 1 and theirs.shape == (1, ours.rows) else ours

    return reference
