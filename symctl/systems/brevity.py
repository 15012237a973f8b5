"""Keeping a large problem readable. What is not printed is still computed and checked."""

from __future__ import annotations

from typing import Any

from sympy import Expr
from sympy import ImmutableMatrix as Matrix

from symctl.exact.entries import entries_of
from symctl.exact.tidy import size, tidy
from symctl.matrices.spaces.steps import multiplied
from symctl.notation import boxes
from symctl.notation.approximate import Significant
from symctl.notation.forms import Form, Label, hold
from symctl.notation.reading import label
from symctl.notation.statements import Chain
from symctl.trace.relations import Relation, equal
from symctl.trace.sentences import sentence
from symctl.trace.tracer import Tracer

ROUNDS_TO = Relation(boxes.RELATIONS["~="], equal)
"""Between exact values, of which one or both are shown in decimals."""

ORDINARY = 6  # states; up to here a matrix is printed however long its entries are
_PAGE, _PAGES = 500, 1500  # in the units of `size`
_WIDE, _ROUNDED = 12, 5  # about 24 digits, and the size of a number in decimals


def is_wide(value: Expr) -> bool:
    """A number with too many digits to take in."""
    return size(value) > _WIDE and not value.free_symbols


def rounded_if_wide(value: Expr) -> Form:
    return Significant(hold(value)) if is_wide(value) else hold(value)


def is_bulky(matrix: Matrix) -> bool:
    """Whether a matrix of a large problem would take up much of a page."""
    if max(matrix.shape) <= ORDINARY:
        return False
    sizes = [size(entry) for entry in entries_of(matrix)]
    return sum(sizes) > _PAGE or (
        sum(n > _WIDE for n in sizes) > ORDINARY and not matrix.free_symbols
    )


def let_briefly(t: Tracer, name: str | Form, *sides: Any) -> Label:
    """As `t.let` for a matrix, but a bulky one is shown only by its first side, its formula."""
    named = label(name, sides[-1])
    if not is_bulky(named.value):
        return t.let(name, *sides)
    if sides[1:]:
        t.equal(named, sides[0])
    else:
        t.definition(named)  # for its conditions
    t.say("The entries of {M} are too long to print in this step.", M=named)
    return named


def work_briefly(t: Tracer, name: str | Form, formula: Form) -> Label:
    """Work out a matrix formula, with as many of its numbers as there is room for."""
    if is_bulky(formula.value):
        return let_briefly(t, name, formula, tidy(formula.value))
    return multiplied(t, name, formula)


def give_matrix(t: Tracer, name: str, matrix: Matrix, shown_as: str | Form | None = None) -> None:
    """As `t.result`, but numbers that would fill many pages are shown in decimals."""
    sizes = [size(entry) for entry in entries_of(matrix)]
    long = max(matrix.shape) > ORDINARY and sum(sizes) > max(_PAGES, 2 * _ROUNDED * len(sizes))
    if not long or matrix.free_symbols:
        t.result(name, matrix, shown_as)
        return
    M = label(name if shown_as is None else shown_as, matrix)
    words = sentence(
        "The exact entries of {M} would fill pages, so only the JSON output and the Python result "
        "hold them. In decimals, {rounded}.",
        M=M,
        rounded=Chain((M, Significant(hold(matrix))), ("~=",)),
    )
    t.result(name, matrix, words)
