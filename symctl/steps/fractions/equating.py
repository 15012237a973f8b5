"""Partial-fraction coefficients by clearing the denominators and equating powers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from sympy import Expr
from sympy import ImmutableMatrix as Matrix

from symctl.display.abridging import abridged, with_dots
from symctl.display.room import Run, is_large
from symctl.exact import linear
from symctl.exact.entries import matrix_of, rows_of
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Label, add, multiply
from symctl.notation.formulas import formula
from symctl.steps.elimination.reduction import Reduction, row_reduce, show_reduction_as_routine
from symctl.steps.elimination.row_operations import ROW_EQUIVALENT
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer


@dataclass(frozen=True)
class System:
    """The numerator is the sum of each unknown times its multiplier."""

    numerator: Polynomial
    multipliers: Sequence[Polynomial]

    @cached_property
    def rows(self) -> list[list[Expr]]:
        """The augmented matrix, with the highest power first."""
        columns, powers = (*self.multipliers, self.numerator), range(len(self.multipliers))
        return [[p.coefficient(n) for p in columns] for n in reversed(powers)]

    @cached_property
    def matrix(self) -> Matrix:
        return matrix_of(len(self.rows), len(self.rows) + 1, chain(*self.rows))

    @cached_property
    def reduction(self) -> Reduction:
        return row_reduce(self.matrix)

    @property
    def solution(self) -> list[Expr]:
        long = is_large(len(self.rows))  # its row operations are not shown, so none is recorded
        reduced = linear.rref(self.matrix)[0] if long else self.reduction.reduced
        return [row[-1] for row in rows_of(reduced)]


def show_equating(
    t: Tracer, system: System, cleared: Form, unknowns: Sequence[Label], by: Claim
) -> None:
    """`by` is the expansion with the values that the unknowns have."""
    x, count = system.numerator.x, len(unknowns)
    t.step("expand.clear", "Clear the denominators.", "Multiply both sides by the denominator.")
    t.equal(system.numerator, with_dots(cleared, first=1) if is_large(count) else cleared)
    t.step(
        "expand.equate", "Equate the coefficients.", "Each power of {x} gives one equation.", x=x
    )
    rows = []
    for power, (*weights, right) in zip(reversed(range(count)), system.rows, strict=True):
        left = add(multiply([w, u]) for w, u in zip(weights, unknowns, strict=True) if w != 0)
        rows.append([formula(f"{{x}}^{power}", x=x), t.claim([abridged(left), right])])
    if is_large(count):
        t.say("Of the {n} equations, the first {few} are", n=count, few=Run.FEW)
        rows = rows[: Run.FEW]
    t.table(["Power", "Equation"], rows)
    t.step("expand.solve", "Solve the equations.", "Reduce their augmented matrix.")
    if is_large(count):
        t.say("It is too large to print; the last column of its reduced form holds")
    elif system.reduction.operations:
        reduced = system.reduction.reduced
        t.compare(array(system.matrix, [count]), ROW_EQUIVALENT, array(reduced, [count]))
    for unknown in unknowns:
        t.show(t.definition(unknown, by=by))
    if not is_large(count):
        show_reduction_as_routine(t, system.reduction, [count])
