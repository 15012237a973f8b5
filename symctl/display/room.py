"""How much there is room for on a page. Every threshold of what is printed stands here.

An operation says how much room a value has, and asks whether it fits. It holds no number for that.
"""

from __future__ import annotations

from collections.abc import Iterable
from enum import IntEnum
from typing import Any

import sympy as sp
from sympy import Expr
from sympy import ImmutableMatrix as Matrix

from symctl.exact.arithmetic.tidy import size
from symctl.exact.atoms import Root
from symctl.exact.entries import entries_of
from symctl.exact.polynomials.roots import Factor


class Room(IntEnum):
    """Lengths, in the marks that `bulk` counts. A mark is a letter, a sign, or about two digits."""

    NAME = 3  # a name would be no shorter
    ENTRY = 8  # of a matrix or a table
    WORD = 12
    PHRASE = 24  # a coefficient, or a value in a sentence
    HALF_LINE = 40
    LINE = 80
    LINES = 150
    HALF_PAGE = 500
    PAGE = 1000
    PAGES = 1500

    def holds(self, *values: Any) -> bool:
        """Whether these values, matrices or lists of them fit together."""
        return bulk(values) <= self

    def holds_each(self, values: Iterable[Any]) -> bool:
        return all(map(self.holds, values))


class Order(IntEnum):
    """The largest order of a matrix, or degree of a polynomial, that is worked in each way."""

    SMALL = 3  # every minor, and every inner step
    BY_HAND = 4  # formulas have their numbers put in
    PRINTED = 6  # matrices are printed, however long their entries
    ONE_BY_ONE = 8  # each row, vector or equation has its own line
    ORDINARY = 12  # nothing is left out


class Run(IntEnum):
    """How many of a run of like lines, terms or samples are shown."""

    FEW = 3
    SAMPLES = 4
    SEVERAL = 6
    MANY = 12


def bulk(value: Any) -> int:
    """Roughly how many marks it takes to write a value, a matrix or a list of them."""
    if isinstance(value, sp.MatrixBase):
        return sum(map(size, entries_of(value)))
    return size(value) if isinstance(value, sp.Basic) else sum(map(bulk, value))


def width(matrix: Matrix) -> int:
    """The bulk of a row of its widest entries."""
    entries = list(entries_of(matrix))
    return sum(max(map(size, entries[j :: matrix.cols])) for j in range(matrix.cols))


def fits_across(matrix: Matrix) -> bool:
    """Whether it fits on a line, beside its name."""
    return width(matrix) <= Room.HALF_LINE + Room.WORD


def has_short_rows(matrix: Matrix) -> bool:
    """Whether its rows, on average, fit on half a line."""
    return bool(bulk(matrix) <= Room.HALF_LINE * matrix.rows)


def is_large(order: int) -> bool:
    """Whether only the first of this many like steps or terms are shown."""
    return order > Order.ORDINARY


def is_large_matrix(matrix: Matrix) -> bool:
    """The same for a matrix, which is then shown by its corners."""
    return bool(matrix.rows * matrix.cols > Order.ORDINARY**2)


def has_many_roots(factors: Iterable[Factor]) -> bool:
    return is_large(sum(f.polynomial.degree * f.multiplicity for f in factors))


def is_wide(value: Expr) -> bool:
    """A number with too many digits to take in."""
    return not Room.WORD.holds(value) and not value.free_symbols


def is_bulky(matrix: Matrix) -> bool:
    """Whether a matrix of a large problem would take up much of a page."""
    if max(matrix.shape) <= Order.PRINTED:
        return False
    wide = 0 if matrix.free_symbols else sum(map(is_wide, entries_of(matrix)))
    return not Room.HALF_PAGE.holds(matrix) or wide > Run.SEVERAL


def is_shorter_in_decimals(matrix: Matrix) -> bool:
    """Whether an answer of numbers would fill pages, and far fewer if they were rounded."""
    if max(matrix.shape) <= Order.PRINTED or matrix.free_symbols:
        return False
    return bulk(matrix) > max(Room.PAGES, 10 * len(matrix))


def is_too_long(values: Iterable[Expr]) -> bool:
    """Whether numbers would fill pages, so that a document gives only their decimals."""
    numbers = [value for value in values if not value.free_symbols]
    return not Room.PAGE.holds(numbers) and not Room.LINES.holds_each(numbers)


def has_long_polynomial(root: Root) -> bool:
    """Whether the polynomial of a root has numbers wider than a line, or would fill a page."""
    numbers = [c for c in root.coefficients if c.is_Rational]
    return not Room.HALF_PAGE.holds(numbers) or not Room.HALF_LINE.holds_each(numbers)


def is_long_in_a_root(value: Expr) -> bool:
    """A polynomial in a named root with too many terms to be written in place."""
    return len(value.args) > Run.FEW and bool(value.has(Root))
