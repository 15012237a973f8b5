"""Routh's table, with its special cases.

A row holds every other coefficient of an even or an odd polynomial, and each new row is the
remainder of the two above it. The count rests on the signs of those polynomials along the
imaginary axis, so a row may be multiplied by anything that is positive there.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import count
from typing import Literal

from sympy import Expr, S, Symbol

from symctl.exact.conditions import parameters
from symctl.exact.decisions.signs import sign
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.notation.forms.basic import Form, hold
from symctl.systems.stability.tables import Entries, admit_row, settled

EPSILON_ROWS = 8  # a limit on cost: with more rows to go, the fractions in epsilon swell
Repair = Literal["derivative", "epsilon", "shift"]


@dataclass(frozen=True)
class Row:
    power: int
    found: Entries
    """As the rule gives it."""
    entries: Entries
    """As the table goes on with it."""
    repair: Repair | None = None
    multiplier: Expr = S.One


def row_polynomial(entries: Entries, power: int, x: Symbol) -> Polynomial:
    spaced = [c for entry in entries for c in (entry, S.Zero)]
    return Polynomial.from_coefficients(spaced[: power + 1], x)


def _entries(p: Polynomial, power: int) -> Entries:
    return tuple(p.coefficient(n) for n in range(power, -1, -2))


def entry_formulas(upper: Entries, lower: Entries) -> list[Form]:
    """The cross-multiplications that give the row under these two."""
    pairs = zip(upper[1:], (*lower[1:], S.Zero), strict=False)
    return [(hold(lower[0]) * a - hold(upper[0]) * b) / lower[0] for a, b in pairs]


def routh_rows(p: Polynomial, epsilon: Symbol | None) -> list[Row]:
    """The table. Without `epsilon` nothing is repaired: it ends at a row that starts with zero."""
    rows = [Row(p.degree, top := _entries(p, p.degree), top)]
    for power in range(p.degree - 1, -1, -1):
        if len(rows) == 1:
            found = _entries(p, power)
        else:
            formulas = entry_formulas(rows[-2].entries, rows[-1].entries)
            found = tuple(settled(formula.value) for formula in formulas)
            admit_row(found, p.degree)
        if found[0] != 0:
            rows.append(Row(power, found, found))
        elif epsilon is None:
            return [*rows, Row(power, found, found)]
        else:
            rows.append(_repaired(rows[-1], found, p.x, epsilon))
    return rows


def _repaired(above: Row, found: Entries, x: Symbol, epsilon: Symbol) -> Row:
    power = above.power - 1
    upper, lower = row_polynomial(above.entries, above.power, x), row_polynomial(found, power, x)
    if lower.degree < 0:
        return Row(power, found, _entries(upper.derivative(), power), "derivative")
    # A small change keeps the counts only if no root is on the axis, and only once.
    both = upper.expr + lower.expr
    fixed = not parameters(both) and not both.has(epsilon)
    if fixed and power <= EPSILON_ROWS and upper.gcd(lower).degree == 0:
        return Row(power, found, (epsilon, *found[1:]), "epsilon")
    zeros = (power - lower.degree) // 2
    choices = (Polynomial.of(1 + c * (-(x**2)) ** zeros, x) for c in count(1))
    multiplier = next(m for m in choices if m.gcd(upper).degree == 0)  # no false zero row
    return Row(power, found, _entries(lower * multiplier, power), "shift", multiplier.expr)


def lowest_term(value: Expr, epsilon: Symbol) -> tuple[int, Expr]:
    """The power and the coefficient of the term that rules as epsilon tends to zero."""
    power, (coefficient,) = RationalFunction.of(value, epsilon, False).series_at(S.Zero, 1)
    return power, coefficient


def column_signs(rows: list[Row], epsilon: Symbol) -> list[int | None]:
    firsts = (row.entries[0] for row in rows)
    return [sign(lowest_term(c, epsilon)[1] if c.has(epsilon) else c) for c in firsts]
