"""Partial-fraction coefficients by clearing the denominators and equating powers."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Expr
from sympy import ImmutableMatrix as Matrix

from symctl.exact.polynomials import Polynomial
from symctl.matrices.reduction import row_reduce, show_reduction_as_routine
from symctl.matrices.row_operations import ROW_EQUIVALENT
from symctl.notation.forms import Form, Label, add, array, hold, multiply
from symctl.trace.sentences import sentence
from symctl.trace.tracer import Tracer


def solve_for_coefficients(numerator: Polynomial, multipliers: Sequence[Polynomial]) -> list[Expr]:
    """The unknowns with numerator = the sum of each unknown times its multiplier."""
    return list(row_reduce(_augmented(numerator, multipliers)).reduced[:, -1])


def _augmented(numerator: Polynomial, multipliers: Sequence[Polynomial]) -> Matrix:
    powers = reversed(range(len(multipliers)))
    return Matrix([[p.coefficient(n) for p in (*multipliers, numerator)] for n in powers])


def show_equating(
    t: Tracer,
    numerator: Polynomial,
    cleared: Form,
    unknowns: Sequence[Label],
    multipliers: Sequence[Polynomial],
) -> None:
    x, count = numerator.x, len(unknowns)
    t.step("expand.clear", "Clear the denominators.", "Multiply both sides by the denominator.")
    t.equal(numerator, cleared)
    t.step(
        "expand.equate", "Equate the coefficients.", "Each power of {x} gives one equation.", x=x
    )
    system = _augmented(numerator, multipliers)
    rows = []
    for power, (*weights, right) in zip(reversed(range(count)), system.tolist(), strict=True):
        left = add(multiply([w, u]) for w, u in zip(weights, unknowns, strict=True) if w != 0)
        rows.append([sentence("{p}", p=hold(x) ** power), t.claim([left, right])])
    t.table(["Power", "Equation"], rows)
    t.step("expand.solve", "Solve the equations.", "Reduce their augmented matrix.")
    reduction = row_reduce(system)
    if reduction.stages:
        t.compare(array(system, [count]), ROW_EQUIVALENT, array(reduction.reduced, [count]))
    for unknown, value in zip(unknowns, reduction.reduced[:, -1], strict=True):
        t.equal(unknown, value)
    show_reduction_as_routine(t, reduction, [count])
