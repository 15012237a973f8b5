"""The inverse by reducing [A | I] to [I | A^-1]."""

from __future__ import annotations

from sympy import ImmutableMatrix as Matrix

from symctl.display.room import Order
from symctl.exact import linear
from symctl.matrices.formulas import conclude
from symctl.matrices.inverses.display import compact
from symctl.matrices.inverses.singular import stop_as_singular
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Label
from symctl.notation.forms.functions import call
from symctl.notation.formulas import eye
from symctl.steps.elimination.reduction import row_reduce, show_reduction, show_reduction_as_routine
from symctl.steps.elimination.row_operations import ROW_EQUIVALENT
from symctl.trace.tracer import Tracer


def by_gauss_jordan(t: Tracer, A: Label) -> Label:
    n = A.value.rows
    start = Matrix.hstack(A.value, linear.identity(n))
    t.step(
        "inverse.reduce",
        "Reduce {A} beside the identity.",
        "The row operations that turn {A} into $I$ turn $I$ into {inverse}.",
        A=A,
        inverse=A**-1,
    )
    if n > Order.ONE_BY_ONE:
        t.say("At this size they are too many to print.")
        reduced, pivots = linear.rref(start)
        t.equal(call("rank", A), rank := sum(column < n for column in pivots))
        if rank == n:
            t.claim([A * reduced[:, n:], eye(n)])
    else:
        reduction = row_reduce(start, n)
        reduced, rank = reduction.reduced, len(reduction.pivots)
        if n > Order.BY_HAND or not reduction.stages:
            t.compare(array(start, [n]), ROW_EQUIVALENT, array(reduced, [n]))
            show_reduction_as_routine(t, reduction, [n])
        else:
            show_reduction(t, reduction, [n])
    if rank < n:
        t.say("The left half ends with a row of zeros, so it cannot become $I$.")
        stop_as_singular(t, A)
    t.step("inverse.read", "Read off the right half.")
    return conclude(t, A**-1, [], compact(reduced[:, n:]))
