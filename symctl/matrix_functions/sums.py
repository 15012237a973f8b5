"""A function of a matrix as a sum of modes times constant matrices, and how it is written."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from math import lcm

import sympy as sp
from sympy import Expr
from sympy import ImmutableMatrix as Matrix

from symctl.display.room import Order, Room, bulk, is_large_matrix, width
from symctl.exact import linear, submatrices
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.entries import entries_of, matrix_of
from symctl.matrix_functions.scalar import ScalarFunction
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import ONE, Form, Label, Product, add, hold, multiply
from symctl.signals.writing import rescaled
from symctl.trace.tracer import Tracer

_MANY_ROWS = 8  # a limit on cost: above it, a product is quicker term by term


@dataclass(frozen=True)
class ModalSum:
    """The sum of mode × matrix. With `merged` the modes are constants, which add up."""

    terms: tuple[tuple[Form, Matrix], ...]
    shape: tuple[int, int]
    merged: bool = False

    def times(self, B: Matrix) -> ModalSum:
        """The product with B on the right, without the modes that it does not drive."""
        terms = ((mode, linear.product(M, B)) for mode, M in self._present)
        return ModalSum(tuple((mode, M) for mode, M in terms if any(entries_of(M))), B.shape)

    @cached_property
    def _present(self) -> list[tuple[Form, Matrix]]:
        return [(mode, M) for mode, M in self.terms if mode.value != 0 and any(entries_of(M))]

    @cached_property
    def apart(self) -> Form:
        if not self._present:
            return hold(linear.zeros(*self.shape))
        return add(_term(*term) for term in self._present)

    @cached_property
    def together(self) -> Form:
        rows, columns = self.shape
        sums: list[list[Form]] = [[] for _ in range(rows * columns)]
        for mode, M in self._present:
            for terms, c in zip(sums, entries_of(M), strict=True):
                if c is not sp.S.Zero:
                    terms.append(_times(c, mode))
        entries = list(map(add, sums))
        if self.merged:
            return hold(matrix_of(rows, columns, (_shortest(entry.value) for entry in entries)))
        return array(entries[i * columns : (i + 1) * columns] for i in range(rows))

    @cached_property
    def form(self) -> Form:
        """One matrix if its rows are short enough, or else the terms apart."""
        if self.shape[1] < Order.SMALL:
            return self.together
        if self._present and is_large_matrix(self._present[0][1]):
            return self.together if self.merged or self._is_sparse else self.apart
        return self.together if width(self.together.value) <= Room.LINE else self.apart

    @property
    def _is_sparse(self) -> bool:
        """Whether the zeros of its terms would take more room than the modes in every entry."""
        zeros = modes = 0
        for mode, M in self._present:
            count = sum(entry is not sp.S.Zero for entry in entries_of(M))
            zeros, modes = zeros + len(M) - count, modes + count * bulk(mode.value)
        return zeros > modes or len(self._present) == 1


@dataclass(frozen=True)
class PlainProduct(Product):
    """Matrices multiplied as plain sums: tidying signals costs more than testing them for zero."""

    def evaluate(self) -> Matrix:
        *others, value = (factor.value for factor in self.factors)
        for left in reversed(others):
            by_terms = left.rows > _MANY_ROWS and linear.is_rational(left)
            value = (submatrices.product_by_terms if by_terms else linear.raw_product)(left, value)
        return value


def _term(mode: Form, matrix: Matrix) -> Form:
    """mode × matrix, with a common denominator of the entries taken out in front."""
    contents = (e if e.is_Rational else e.as_content_primitive()[0] for e in entries_of(matrix))
    below = lcm(*(content.q for content in contents))
    whole = tidy(submatrices.scaled(matrix, below)) if below > 1 else matrix
    return multiply([_times(sp.Rational(1, below), mode), whole])


def _times(c: Expr, mode: Form) -> Form:
    return hold(c) if mode == ONE else rescaled(c, mode)


def _shortest(value: Expr) -> Expr:
    """A sum of modes reads better than its factored form, unless it is long and that is shorter."""
    tidied = tidy(value)
    if not tidied.has(sp.Function):
        return tidied
    return value if Room.HALF_LINE.holds(value) else min(value, tidied, key=size)


def conclude(t: Tracer, f: ScalarFunction, A: Label, total: ModalSum, *before: Form) -> None:
    """End the current step with the sum, as it is best written."""
    is_once = is_large_matrix(A.value) or total.form == total.apart
    sides = [*before, *([] if is_once else [total.apart])]
    fA = f.found(A, total.form)
    t.show(t.claim([fA, *sides, total.form]) if sides else t.definition(fA))
