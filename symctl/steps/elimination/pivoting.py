"""Choosing a pivot as a person would: no needless condition, and no needless fraction."""

from __future__ import annotations

from itertools import permutations

from sympy import Expr, S

from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.conditions import parameters, vanishing_factors
from symctl.exact.decisions.zero import is_zero
from symctl.exact.fields.generators import NotRationalError
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation.print.plain import to_plain
from symctl.steps.elimination.row_operations import AddMultiple, Rows

_SMALL_MULTIPLE = 5  # of a row, that is worth subtracting to make a pivot of 1


def nonzero_rows(rows: Rows, top: int, column: int) -> list[int]:
    """The rows from `top` down that can give a pivot. Zeros in disguise become plain zeros."""
    for row in (row for row in rows[top:] if not row[column].is_Rational):
        zero = is_zero(row[column])
        if zero is None:
            raise UnsupportedError(f"cannot decide whether {to_plain(row[column])} is zero")
        if zero:
            row[column] = S.Zero
    return [index for index in range(top, len(rows)) if rows[index][column] is not S.Zero]


def divides(pivot: Expr, entries: list[Expr]) -> bool:
    return bool(pivot.is_Rational) and all(
        entry.is_Rational and entry.p * pivot.q % (entry.q * pivot.p) == 0 for entry in entries
    )


def best_row(rows: Rows, candidates: list[int], column: int) -> int:
    """A pivot that needs no condition; then a 1; then one that divides; then the simplest."""
    if len(candidates) == 1:
        return candidates[0]
    entries = [rows[index][column] for index in candidates]

    def cost(index: int) -> tuple[int, bool, bool, int]:
        pivot = rows[index][column]
        whole = divides(pivot, rows[index]) or divides(pivot, entries)
        return len(vanishing_factors(pivot)), pivot not in (1, -1), not whole, size(pivot)

    return min(candidates, key=cost)


def improvement(rows: Rows, candidates: list[int], column: int) -> AddMultiple | None:
    """A row operation that makes a better pivot than any that the column offers."""
    if len(candidates) == 1:
        return None
    entries = {index: rows[index][column] for index in candidates}
    best = best_row(rows, candidates, column)
    if vanishing_factors(entries[best]):
        return _lower_degree(entries)
    if divides(entries[best], rows[best]) or divides(entries[best], list(entries.values())):
        return None
    return _make_one(entries) if all(e.is_Integer for e in entries.values()) else None


def _make_one(entries: dict[int, Expr]) -> AddMultiple | None:
    """From a 3 and a 2, a subtraction gives a 1."""
    found = [
        AddMultiple(row, S((one - int(a)) // int(b)), source)
        for one in (1, -1)
        for (row, a), (source, b) in permutations(entries.items(), 2)
        if (one - int(a)) % int(b) == 0 and abs(a) <= _SMALL_MULTIPLE * abs(b)
    ]
    return min(found, key=lambda operation: abs(operation.factor), default=None)


def _lower_degree(entries: dict[int, Expr]) -> AddMultiple | None:
    """A step of Euclid's algorithm, so that the pivot vanishes only where its column does."""
    symbols = set().union(*map(parameters, entries.values()))
    if len(symbols) != 1 or len(entries) < 2:
        return None
    (x,) = symbols
    try:
        polynomials = {index: Polynomial.of(entry, x) for index, entry in entries.items()}
    except NotRationalError:
        return None
    source, *others = sorted(polynomials, key=lambda index: polynomials[index].degree)
    for row in others:
        quotient, remainder = divmod(polynomials[row], polynomials[source])
        if remainder.degree >= 0:
            return AddMultiple(row, tidy(-quotient.expr), source)
    return None
