"""Writing a matrix with a common denominator in front."""

from __future__ import annotations

from dataclasses import dataclass
from math import lcm
from typing import Any

import sympy as sp
from sympy import Expr
from sympy import ImmutableMatrix as Matrix

from symctl.display.room import Room, bulk
from symctl.exact import submatrices
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import symbols_in
from symctl.exact.entries import entries_of, rows_of
from symctl.exact.fields.normal_form import factors
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Product, hold


@dataclass(frozen=True)
class Scaled(Product):
    """A scalar times a matrix, whose value has its entries in lowest terms."""

    def evaluate(self) -> Any:
        return tidy(super().evaluate())


def divided(matrix: Any, denominator: Any) -> Form:
    """(1/denominator) matrix."""
    return Scaled((1 / hold(denominator), hold(matrix)))


def common_denominator(matrix: Matrix) -> Expr:
    number, powers = 1, dict[Expr, int]()
    for entry in entries_of(matrix):
        constant, parts = (entry, []) if entry.is_Rational else factors(entry)
        number = lcm(number, constant.q)
        for piece, count in parts:
            if count < 0:
                powers[piece] = max(powers.get(piece, 0), -count)
    return tidy(sp.Mul(number, *(piece**count for piece, count in powers.items())))


def compact(matrix: Matrix) -> Form:
    """The matrix with a common denominator taken out, where that is shorter."""
    if len(matrix) == 1 or (denominator := common_denominator(matrix)) == 1:
        return hold(matrix)
    above = tidy(submatrices.scaled(matrix, denominator))
    if denominator.is_Integer and not any(map(symbols_in, entries_of(matrix))):
        below = [entry.q if entry.is_Rational else sp.denom(entry) for entry in entries_of(matrix)]
        shorter = denominator in below and 2 * below.count(1) <= len(below)
    else:
        shorter = bulk(matrix) - bulk([denominator, above]) >= Room.NAME
    return divided(above, denominator) if shorter else hold(matrix)


def entrywise(matrix: Matrix, written: Any) -> Form:
    return array([[written(entry) for entry in row] for row in rows_of(matrix)])
