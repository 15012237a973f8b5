"""Routh's table, with its special cases.

A row holds every other coefficient of an even or an odd polynomial, and each new row is the
remainder of the two above it. The count rests on the signs of those polynomials along the
imaginary axis, so a row may be multiplied by anything that is positive there.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from typing import Literal

from sympy import Expr, S, Symbol

from symctl.errors import LimitError
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.conditions import parameters
from symctl.exact.decisions.signs import sign
from symctl.exact.decisions.zero import is_zero
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.notation.forms.basic import Form, hold

EPSILON_ROWS = 8  # with more rows to go, the fractions in epsilon grow too long
_FEW_ROWS, _MANY_ROWS = 6, 9
_PAGE, _LONGEST = 600, 3000  # in the units of `size`
Entries = tuple[Expr, ...]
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


def is_large(rows: Sequence[Entries]) -> bool:
    """Whether a table, Routh's or Jury's, would run over pages."""
    if len(rows) <= _FEW_ROWS:
        return False
    total = sum(size(entry) for row in rows for entry in row)
    return total > _PAGE * (1 if len(rows) > _MANY_ROWS else 4)


def admit_row(entries: Entries, degree: int) -> None:
    """Refuse a stable range whose conditions would take minutes to solve and fill pages."""
    if degree <= _MANY_ROWS or not any(map(parameters, entries)):
        return
    if size(entries[0]) > _LONGEST or sum(map(size, entries)) > 4 * _LONGEST:
        raise LimitError(
            f"at degree {degree} the entries of the table grow too long in the parameters; give "
            "them values with let"
        )


def row_polynomial(entries: Entries, power: int, x: Symbol) -> Polynomial:
    spaced = [c for entry in entries for c in (entry, S.Zero)]
    return Polynomial.from_coefficients(spaced[: power + 1], x)


def _entries(p: Polynomial, power: int) -> Entries:
    return tuple(p.coefficient(n) for n in range(power, -1, -2))


def entry_formulas(upper: Entries, lower: Entries) -> list[Form]:
    """The cross-multiplications that give the row under these two."""
    pairs = zip(upper[1:], (*lower[1:], S.Zero), strict=False)
    return [(hold(lower[0]) * a - hold(upper[0]) * b) / lower[0] for a, b in pairs]


def settled(value: Expr) -> Expr:
    """The simplest form, with a hidden zero made plain."""
    value = tidy(value)
    return S.Zero if is_zero(value) else value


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
