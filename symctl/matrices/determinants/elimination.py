"""A determinant by row operations that lead to a triangular matrix."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

import sympy as sp
from sympy import Expr, S
from sympy import ImmutableMatrix as Matrix

from symctl.display.room import Order, Room, Run, bulk, is_large_matrix
from symctl.exact import submatrices
from symctl.exact.arithmetic.field import Field
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.conditions import require_nonzero
from symctl.exact.decisions.zero import is_zero
from symctl.exact.fields.normal_form import factors
from symctl.matrices.determinants.cofactors import bars, is_triangular, product_of
from symctl.matrices.formulas import conclude
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Label, multiply
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.steps.elimination.reduction import eliminate
from symctl.steps.elimination.row_operations import (
    AddMultiple,
    RowOperation,
    Scale,
    Swap,
    arrow,
    carried_out,
)
from symctl.trace.sentences import counted
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer


def by_elimination(t: Tracer, A: Label) -> Label:
    matrix = A.value
    if matrix.rows > Order.ONE_BY_ONE:
        return _fraction_free(t, A)
    swaps, taken, told = 0, [], False
    for k in range(matrix.rows - 1):
        if is_triangular(matrix) or all(is_zero(entry) for entry in matrix[k:, k]):
            break
        stages = list(_stages(matrix, k))
        if not stages:
            continue
        t.step("determinant.eliminate", "Clear column {k} below the diagonal.", k=k + 1)
        if not told:
            t.say("Adding a multiple of one row to another leaves a determinant as it is.")
            told = True
        operations = [operation for batch in stages for operation in batch]
        if any(isinstance(operation, Swap) for operation in operations):
            swaps += 1
            t.say("Swap rows for a better pivot, which changes the sign.")
        if common := [tidy(1 / o.factor) for o in operations if isinstance(o, Scale)]:
            taken += common
            t.say("A factor common to a row comes out in front: here {these}.", these=common)
        matrices = [matrix]
        for batch in stages:
            matrices.append(carried_out(batch, matrices[-1]))
        t.show(t.claim(list(map(array, matrices)), [arrow(t, batch) for batch in stages]))
        matrix = matrices[-1]
    return _read_off(t, A, matrix, swaps, taken)


def _read_off(t: Tracer, A: Label, matrix: Matrix, swaps: int, taken: list[Expr]) -> Label:
    if not is_triangular(matrix):
        t.step(
            "determinant.dependent",
            "Find {name}.",
            "A column has no pivot on or below the diagonal, so the triangular form will have a "
            "zero on its diagonal.",
            name=call("det", A),
        )
        return conclude(
            t, call("det", A), [call("det", A) if matrix == A.value else bars(matrix)], 0
        )
    t.step("determinant.diagonal", "Multiply along the diagonal.", "The matrix is triangular.")
    if swaps:
        outcome = "the sign changes" if swaps % 2 else "the sign is as it was"
        t.say("After {swaps} {outcome}.", swaps=counted(swaps, "swap"), outcome=outcome)
    if taken:
        t.say("The factors taken out stand in front.")
    front = [(-1) ** swaps, *taken]
    product = multiply([*front, product_of(matrix.diagonal().flat())])
    # A product of short factors reads better as it stands than with its signs turned.
    value = tidy(product.value)
    if taken and product.value.is_Mul and bulk(product.value) <= bulk(value):
        value = product.value
    before = [multiply([*front, bars(matrix)])] if matrix.rows > 1 else []
    return conclude(t, call("det", A), [*before, product], value)


def _stages(matrix: Matrix, k: int) -> Iterator[Sequence[RowOperation]]:
    """The operations that clear column k, in batches that fit on an arrow."""
    if all(entry == 0 for entry in matrix[k + 1 :, k]):
        return
    below = range(k, matrix.rows)
    common = {i: _common_factor(matrix[i, k:].flat()) for i in below}
    scales = [Scale(i, tidy(1 / factor)) for i, factor in common.items() if factor != 1]
    for scale in scales:
        require_nonzero(common[scale.row])
    yield from _batches(scales)
    matrix = carried_out(scales, matrix)
    yield from _batches([_moved(o, k) for o in eliminate(matrix[k:, k], 1).operations])


def _moved(operation: RowOperation, k: int) -> RowOperation:
    """An operation on the rows from k down, numbered as rows of the whole matrix."""
    if isinstance(operation, Swap):
        return Swap(operation.first + k, operation.second + k)
    assert isinstance(operation, AddMultiple)
    return AddMultiple(operation.row + k, operation.factor, operation.source + k)


def _batches(operations: Sequence[RowOperation]) -> Iterator[Sequence[RowOperation]]:
    """Operations share an arrow only if their order does not matter."""
    for _, run in groupby(operations, lambda o: (type(o), getattr(o, "source", None))):
        alike = list(run)
        for start in range(0, len(alike), Run.FEW):
            yield alike[start : start + Run.FEW]


def _common_factor(row: list[Expr]) -> Expr:
    """The product of the factors with parameters that divide all of a row."""
    entries = [entry for entry in row if entry != 0]
    if len(entries) < 2 or not all(entry.free_symbols for entry in entries):
        return S.One
    first, *others = (dict(factors(entry)[1]) for entry in entries)
    shared = {p: min(n, *(other.get(p, 0) for other in others)) for p, n in first.items()}
    common = tidy(sp.Mul(*(p**n for p, n in shared.items() if n > 0 and p.free_symbols)))
    return entries[0] if tidy(entries[0] / common) == -1 else common


def _fraction_free(t: Tracer, A: Label) -> Label:
    """Bareiss's elimination. Only the pivots are shown, and each is checked as a minor."""
    matrix, n = A.value, A.value.rows
    t.step(
        "determinant.fraction-free",
        "Eliminate without fractions.",
        "At stage $k$ the pivot $p_k$ is the diagonal entry of row $k$, and each later row changes "
        "as below, with $p_0 = 1$. The division is exact, and $p_k$ is the determinant of the "
        "first $k$ rows and columns. The matrices are too large to print, so only the pivots are "
        "listed.",
    )
    t.cite("R_i -> (p_k R_i - a_(i k) R_k)/p_(k - 1)")
    field = Field(matrix.flat())
    rows = [field.elements(row) for row in matrix.tolist()]
    order, swaps, previous = list(range(n)), 0, field.element(S.One)
    listed: list[tuple[str, Claim]] = []
    for k in range(n):
        chosen = next((i for i in range(k, n) if not field.is_zero(rows[i][k])), k)
        swaps += chosen != k
        rows[k], rows[chosen] = rows[chosen], rows[k]
        order[k], order[chosen] = order[chosen], order[k]
        pivot = rows[k][k]
        last = S.Zero if field.is_zero(pivot) else field.value(pivot)
        minor = label(
            f"p{k + 1}", call("det", submatrices.submatrix(matrix, order[: k + 1], range(k + 1)))
        )
        listed.append((f"{k + 1} and {chosen + 1}" if chosen != k else "", t.claim([minor, last])))
        if last == 0:
            break
        for i in range(k + 1, n):
            pairs = zip(rows[i], rows[k], strict=True)
            rows[i] = [(pivot * a - rows[i][k] * b) / previous for a, b in pairs]
        previous = pivot
    _list_pivots(t, listed, is_large_matrix(matrix))
    t.step("determinant.last-pivot", "Find {name}.", name=call("det", A))
    if last == 0:
        t.say("Column {k} has no pivot, so the columns are dependent.", k=len(listed))
        return conclude(t, call("det", A), [], 0)
    t.say(
        "It is the last pivot, with a change of sign for each swap ({n} here).", n=swaps or "none"
    )
    signed = multiply([(-1) ** swaps, label(f"p{n}", last)])
    return conclude(t, call("det", A), [signed], tidy(signed.value))


def _list_pivots(t: Tracer, listed: list[tuple[str, Claim]], may_shorten: bool) -> None:
    swapped = [rows for rows, _ in listed if rows]
    fit = Room.PHRASE.holds_each(claim.sides[-1].value for _, claim in listed)
    if fit or not may_shorten or len(listed) <= Run.SAMPLES:
        skip = not swapped
        t.table(["Rows swapped", "Pivot"][skip:], [row[skip:] for row in listed])
        return
    for _, claim in listed[: Run.FEW]:
        t.show(claim)
    t.say("The others grow too long to list. Each is checked as that determinant.")
    if swapped:
        t.say("On the way these rows are swapped: {these}.", these="; ".join(swapped))
