"""Jury's table, with its singular cases.

A row holds the coefficients of a polynomial f in ascending powers; reversed, it has the
reciprocal roots. By Rouché's theorem, the next row f(0) f - (last entry) (f reversed) has as many
roots inside the circle as whichever of the two has the larger weight. So each row places one root.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import count
from typing import Literal

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.display.room import Room
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.signs import sign
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, add, multiply, raised
from symctl.systems.stability.tables import Entries, admit_row, settled

_SWOLLEN = 9999  # a limit on cost, since each row squares the entries of the one above


@dataclass(frozen=True)
class Row:
    entries: Entries
    origin: Literal["given", "rule", "derivative", "map"]
    constant: Expr = S.One
    """What the rule's determinants were divided by, or the q of the map."""

    @property
    def excess(self) -> Expr:
        """Positive when the first entry is the larger in size of the two ends."""
        return settled(self.entries[0] ** 2 - self.entries[-1] ** 2)

    def polynomial(self, x: Symbol) -> Polynomial:
        return Polynomial.from_coefficients(self.entries[::-1], x)


def determinants(entries: Entries) -> list[Form]:
    first, last = entries[0], entries[-1]
    return [
        array([[first, entries[-1 - k]], [last, entries[k]]], bars=True)
        for k in range(len(entries) - 1)
    ]


def _next_entries(entries: Entries) -> Entries:
    pairs = zip(entries[:-1], entries[::-1], strict=False)
    return tuple(settled(entries[0] * a - entries[-1] * b) for a, b in pairs)


def _divided(entries: Entries, divisor: Expr) -> Row:
    return Row(tuple(tidy(entry / divisor) for entry in entries), "rule", divisor)


def with_ratio(entries: Entries, top: Expr, bottom: Expr) -> Form:
    """The polynomial with top/bottom for its variable, cleared of fractions."""
    n = len(entries) - 1
    terms = [(k, c) for k, c in enumerate(entries) if c != 0]
    return add(multiply([c, raised(top, k), raised(bottom, n - k)]) for k, c in terms[::-1])


def _mapped(row: Row, x: Symbol) -> Row:
    """Move the roots, each on its own side of the circle, until the ends differ in size."""
    for q in map(sp.Integer, count(2)):
        moved = Polynomial.of(with_ratio(row.entries, q * x + 1, x + q).value, x)
        found = Row(tuple(map(moved.coefficient, range(len(row.entries)))), "map", q)
        if found.excess != 0:
            return found
    raise AssertionError


def jury_rows(p: Polynomial) -> list[Row] | None:
    """Every row down to one of two entries; None if which end is larger is not always known."""
    rows = [Row(p.coefficients[::-1], "given")]
    while len((row := rows[-1]).entries) > 1:
        if sign(row.excess) is None:
            return None
        below = _next_entries(row.entries)
        if row.excess != 0:
            long = any(map(_is_long, below)) and len(below) > 1
            rows.append(_divided(below, _scale(below) if long else S.One))
        elif any(entry != 0 for entry in below):
            rows.append(_mapped(row, p.x))
        else:
            slopes = (tidy(k * c) for k, c in enumerate(row.entries) if k)
            rows.append(Row(tuple(slopes), "derivative"))
    return rows


def _is_long(entry: Expr) -> bool:
    return bool(abs(entry) > _SWOLLEN) if entry.is_Integer else not Room.ENTRY.holds(entry)


def _scale(entries: Entries) -> Expr:
    """Entries double in length with each row, unless what they share is taken out."""
    return sp.gcd(list(entries)) if all(entry.is_Rational for entry in entries) else entries[0]


def regular_rows(p: Polynomial) -> list[Row]:
    """The rows down to one of three entries, or to one whose ends are equal in size.

    Where p is stable, the second starts with a negative entry and the later ones with a positive.
    """
    rows = [Row(p.coefficients[::-1], "given")]
    while len(rows[-1].entries) > 3 and rows[-1].excess != 0:
        # From the fourth on, a row has the first entry of the row two above as a factor.
        divisor = S.One if len(rows) < 3 else rows[-2].entries[0] * (-1 if len(rows) == 3 else 1)
        rows.append(_divided(_next_entries(rows[-1].entries), divisor))
        admit_row(rows[-1].entries, p.degree)
    return rows
