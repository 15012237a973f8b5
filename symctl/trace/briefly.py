"""Recording long working briefly. What is left off the page is still computed and checked."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import repeat
from typing import Any

from sympy import Expr, Symbol
from sympy import ImmutableMatrix as Matrix

from symctl.display.decimals import Significant, near
from symctl.display.room import (
    Room,
    Run,
    fits_across,
    is_bulky,
    is_large,
    is_long_in_a_root,
    is_shorter_in_decimals,
    is_too_long,
)
from symctl.exact.atoms import Named
from symctl.notation.forms.basic import (
    Form,
    Label,
    hold,
)
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import label
from symctl.notation.print.terminal import to_line
from symctl.trace.sentences import sentence
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer

LEFT_OUT = "That working is checked, but left out at this size."
_THE_OTHERS = "The others follow in the same way, and are left out at this size."


def briefly_named(t: Tracer, F: Label, x: Symbol) -> Label:
    """F under a name that is short enough to stand in every line."""
    if len(to_line(F.layout(t.style))) <= Room.PHRASE:
        return F
    t.say("Write")
    return t.let(t.names.numbered("F") + "({x})", F.value, x=x)


def show_first(t: Tracer, claims: Sequence[Claim]) -> None:
    """Claims that are alike, and have been checked. Of very many, only the first are shown."""
    shown = claims[: Run.FEW] if is_large(len(claims)) else claims
    for claim in shown:
        t.show(claim)
    if left := len(claims) - len(shown):
        t.say("and likewise for the other {n}, which are checked but not shown.", n=left)


def show_named(t: Tracer, name: str, value: Expr) -> Expr:
    """Show a long value once, and go on with this name for it."""
    named = t.names.constant(name, value)
    t.let(hold(named), value, decimals=True)
    return named


def in_turn(t: Tracer, order: int, shown: int = 1, then: str = _THE_OTHERS) -> Iterator[Tracer]:
    """A tracer for each of a run of like steps.

    At a large order only the first are shown, and the words `then` stand for the others.
    """
    yield from repeat(t, shown) if is_large(order) else repeat(t)
    t.say(then)
    yield from repeat(t.aside())


def let_briefly(t: Tracer, name: str | Form, *sides: Any, by: Claim | None = None) -> Label:
    """As `t.let` for a matrix, but a bulky one is shown only by its first side, its formula."""
    return define_briefly(t, label(name, sides[-1]), *sides[:-1], by=by)


def define_briefly(t: Tracer, named: Label, *working: Any, by: Claim | None = None) -> Label:
    """The same for a matrix that has its label already."""
    is_shown = not is_bulky(named.value)
    if working:
        t.equal(named, *([*working, named.content] if is_shown else working[:1]))
    else:
        definition = t.definition(named, by=by)  # which records its conditions
        if is_shown:
            t.show(definition)
    if not is_shown:
        t.say("The entries of {M} are too long to print in this step.", M=named)
    return named


def give_matrix(t: Tracer, name: str, matrix: Matrix, shown_as: str | Form | None = None) -> None:
    """As `t.result`, but numbers that would fill many pages are shown in decimals."""
    if not is_shorter_in_decimals(matrix):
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


def with_names(t: Tracer, stem: str, matrix: Matrix, symmetric: bool = False) -> Matrix:
    """The matrix, with names such as p12 for its irrational entries unless it fits."""
    if fits_across(matrix) and not any(map(is_long_in_a_root, matrix)):
        return matrix
    entries: dict[tuple[int, int], Expr] = {}
    for i in range(matrix.rows):
        for j in range(matrix.cols):
            if symmetric and j < i:
                entries[i, j] = entries[j, i]
            elif matrix[i, j].is_Rational or Room.ENTRY.holds(matrix[i, j]):
                entries[i, j] = matrix[i, j]
            else:
                place = f"{i + j + 1}" if 1 in matrix.shape else f"{i + 1}{j + 1}"
                entries[i, j] = t.names.constant(t.names.first_free(stem + place), matrix[i, j])
    return Matrix(matrix.rows, matrix.cols, list(entries.values()))


def name_values(t: Tracer, names: Sequence[Named]) -> None:
    """Define the names, or give their decimals if the definitions would fill pages."""
    if is_too_long([name.value for name in names]):
        t.say("They are too long to print: {values}.", values=[near(name) for name in names])
        return
    for name in names:
        t.show(t.definition(label(hold(name), name.value), decimals=True))
