"""Scratch work in the field of the stable factor: P from F [I; P] = 0, and the gain."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import add
from typing import Any

from sympy import ImmutableMatrix as Matrix

from symctl.design.riccati.problem import Problem
from symctl.design.riccati.spectral.pencil import Pencil
from symctl.exact import entries, linear
from symctl.exact.linear import AnyField, Rows
from symctl.exact.submatrices import from_rows


def rows_of(field: AnyField, matrix: Matrix) -> Rows:
    return [field.elements(row) for row in entries.rows_of(matrix)]


def matrix_of(field: AnyField, rows: Rows) -> Matrix:
    return from_rows([field.values(row) for row in rows])


def times(left: Rows, right: Rows) -> Rows:
    return [
        [
            reduce(add, (a * b for a, b in zip(row, c, strict=True)))
            for c in zip(*right, strict=True)
        ]
        for row in left
    ]


def plus(left: Rows, right: Rows) -> Rows:
    return [list(map(add, a, b)) for a, b in zip(left, right, strict=True)]


def combination(coefficients: Sequence[Any], matrices: Sequence[Rows]) -> Rows:
    scaled = zip(coefficients, matrices, strict=True)
    return reduce(plus, ([[c * entry for entry in row] for row in rows] for c, rows in scaled))


def powers(field: AnyField, pencil: Pencil, n: int) -> list[Rows]:
    """What 1, a1, ..., an multiply in F: M^(n - k), or for a pencil (I - W)^(n - k) W^k."""
    unit, M = rows_of(field, linear.identity(2 * n)), rows_of(field, pencil.M.value)
    W = unit
    if pencil.N is not None:
        N = rows_of(field, pencil.N.value)
        found = solve(field, [a + b for a, b in zip(plus(M, N), N, strict=True)], len(N))
        assert found is not None  # -1 is on the boundary, so it is no eigenvalue
        W = [row[: 2 * n] for row in found[1][: 2 * n]]
        M = plus(unit, [[-entry for entry in row] for row in W])
    rising = [unit]
    for _ in range(n):
        last = [] if pencil.N is None else [times(W, power) for power in rising]
        rising = [times(M, rising[0]), *(last or rising)]
    return rising


def solve(field: AnyField, rows: Rows, unknowns: int) -> tuple[list[int], Rows] | None:
    """The first independent rows of [U V] and the X with U X = V in them; None if U lacks rank."""
    used: list[int] = []
    reduced: dict[int, list[Any]] = {}
    for number, row in enumerate(rows):
        for column, pivot_row in reduced.items():
            row = _cleared(row, pivot_row, column)
        column = next((j for j in range(unknowns) if not field.is_zero(row[j])), -1)
        if column >= 0:
            scale = row[column] ** -1
            row = [entry * scale for entry in row]
            reduced = {j: _cleared(other, row, column) for j, other in reduced.items()}
            reduced[column] = row
            used.append(number)
        if len(used) == unknowns:
            return used, [reduced[j][unknowns:] for j in range(unknowns)]
    return None


def _cleared(row: list[Any], pivot_row: list[Any], column: int) -> list[Any]:
    return [a - row[column] * b for a, b in zip(row, pivot_row, strict=True)]


def gain(field: AnyField, problem: Problem, P: Rows) -> Rows | None:
    """K from R K = B'P + S', or from (R + B'PB) K = B'PA + S'."""
    A, B, Bt, R, St = (
        rows_of(field, m) for m in (problem.A, problem.B, problem.B.T, problem.R, problem.S.T)
    )
    right = times(Bt, P)
    if problem.discrete:
        R, right = plus(R, times(right, B)), times(right, A)
    found = solve(field, [a + b for a, b in zip(R, plus(right, St), strict=True)], len(R))
    return found and found[1]
