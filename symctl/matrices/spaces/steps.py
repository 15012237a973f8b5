"""Steps on a matrix of any shape: reducing it, and reading its null space off the result."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy import ImmutableMatrix as Matrix

from symctl.display.room import Order, Run
from symctl.exact import linear, submatrices
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import ordered
from symctl.exact.conditions import require_defined, require_nonzero
from symctl.exact.entries import entries_of
from symctl.exact.fields.rewrite import conjugate, is_real
from symctl.matrices.determinants.continuity import lift
from symctl.matrices.scaling import nicely_scaled
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Label, Letter, add, hold, multiply
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.steps.elimination.reduction import Reduction, row_reduce, show_reduction
from symctl.steps.elimination.row_operations import ROW_EQUIVALENT
from symctl.trace.sentences import Sentence, counted, sentence
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer


def numbered(noun: str, positions: Sequence[int]) -> Sentence:
    """ "column 2", "columns 1 and 3", "columns 1 to 40"."""
    numbers = [position + 1 for position in positions]
    if len(numbers) > Run.FEW and numbers[-1] - numbers[0] == len(numbers) - 1:
        return sentence(f"{noun}s {numbers[0]} to {numbers[-1]}")
    return sentence(noun + "s" * (len(numbers) > 1) + " {numbers}", numbers=numbers)


def require_conjugates(t: Tracer, matrix: Matrix) -> None:
    """As `require_defined`, and take √a or ln a to be real: inner products must know which."""
    require_defined(matrix)
    for part in ordered(matrix.atoms(sp.Pow, sp.log)):
        inside = part.args[0]
        if inside.free_symbols and is_real(inside) and conjugate(part).has(sp.conjugate):
            t.require(inside, ">")


def reduce_rows(t: Tracer, matrix: Form, columns: int | None = None) -> Reduction:
    """Add a row reduction to the current step. `columns` is where a right-hand side begins.

    The outcome is an identity in the parameters, so it holds wherever it is defined and the
    product of the pivots is not zero. Only those conditions are kept.
    """
    dividers = [] if columns is None else [columns]
    start = tidy(matrix.value)
    require_defined(start)
    with t.facts.provisional() as needed:
        reduction = row_reduce(start, columns)
        if not reduction.operations:
            t.say("It is in reduced form already.")
            t.let("R", array(start, dividers), by=t.claim([matrix, start]))
        show_reduction(t, reduction, dividers, matrix)
    require_nonzero(tidy(sp.Mul(*reduction.divisors)))
    require_defined(reduction.reduced)
    if kept := [c for c in needed if c in t.facts.conditions]:
        t.say("These operations need {these}.", these=kept)
    lift(t, needed, "that divisor cancels")
    return reduction


def count_pivots(t: Tracer, A: Label, pivots: list[int]) -> None:
    if pivots:
        verb = "There is" if len(pivots) == 1 else "There are"
        found = counted(len(pivots), "pivot")
        t.say(f"{verb} {found}, in {{where}}, so", where=numbered("column", pivots))
    else:
        t.say("There is no pivot, so")
    t.equal(call("rank", A), len(pivots))


def null_basis(t: Tracer, reduced: Matrix, pivots: list[int], name: str, stem: str) -> Matrix:
    """Add to the current step the null space of a reduced matrix, in unknowns named by `stem`."""
    free = [column for column in range(reduced.cols) if column not in pivots]
    if not free:
        t.say("No unknown is free, so only the zero vector solves it: the basis is empty.")
        return linear.zeros(reduced.cols, 0)
    basis = linear.from_columns(linear.null_vectors(reduced, pivots))
    solves = t.claim([hold(reduced) * basis, 0])
    # An unknown stands for its values in all the vectors of the basis.
    x = [label(Letter(f"{stem}{j + 1}"), basis[j, :]) for j in range(reduced.cols)]
    if pivots and reduced.cols <= Order.ONE_BY_ONE:
        t.say("Each row of the reduced form gives one unknown in terms of the free ones.")
        for row, column in enumerate(pivots):
            t.equal(
                x[column], add(multiply([-c, x[j]]) for j in free if (c := reduced[row, j]) != 0)
            )
    if len(free) == 1:
        t.say("Set the free unknown {x} to 1.", x=x[free[0]])
    else:
        unknowns = [x[j] for j in free]
        t.say("Set each of the free unknowns {x} to 1 in turn, and the others to 0.", x=unknowns)
    return scaled_basis(t, name, basis, solves)


def _has_fractions(matrix: Matrix) -> bool:
    return any((e.q if e.is_Rational else e.as_numer_denom()[1]) != 1 for e in entries_of(matrix))


def scaled_basis(t: Tracer, name: str, basis: Matrix, by: Claim) -> Matrix:
    """Name a basis that is right `by` a claim, after clearing its columns of fractions."""
    if _has_fractions(basis):
        if basis.rows <= Order.ONE_BY_ONE:
            t.show(t.cell(basis, by=by))
        t.say("Any nonzero multiple of a column will do, so clear the fractions.")
        columns = submatrices.columns(basis)
        whole = linear.from_columns(nicely_scaled(c) if _has_fractions(c) else c for c in columns)
        basis, by = whole, t.claim([hold(whole).T, hold(basis).T], [ROW_EQUIVALENT])
    return t.let(name, basis, by=by).value
