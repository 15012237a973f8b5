"""The sizes at which the working of a matrix is written more briefly."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import repeat

from sympy import ImmutableMatrix as Matrix

from symctl.exact import linear
from symctl.exact.entries import entries_of
from symctl.exact.tidy import size
from symctl.matrices import pieces
from symctl.notation.arrays import array
from symctl.notation.forms import Form, Label
from symctl.notation.reading import label
from symctl.trace.tracer import Tracer

LARGEST_WRITTEN_OUT = 8  # the most rows, vectors or equations that are worked one by one
_LARGEST_ORDINARY = 12
_LONGEST_REPEATED = 600  # the bulk of a matrix whose columns have just been printed
LEFT_OUT = "That working is checked, but left out at this size."
_THE_OTHERS = "The others follow in the same way, and are left out at this size."


def is_large(matrix: Matrix) -> bool:
    """Whether only the first of several like steps is shown, and matrices by their corners."""
    return bool(matrix.rows * matrix.cols > _LARGEST_ORDINARY**2)


def bulk(matrix: Matrix) -> int:
    """Roughly how many marks it takes to write all the entries."""
    return sum(map(size, entries_of(matrix)))


def _aside(t: Tracer) -> Tracer:
    """A tracer for working that is left out. It still checks claims and records conditions."""
    scratch = Tracer(t.facts, {}, t.names, t.style)
    scratch.step("aside", "")
    return scratch


def in_turn(t: Tracer, order: int, shown: int = 1, then: str = _THE_OTHERS) -> Iterator[Tracer]:
    """A tracer for each of a run of like steps.

    At a large order only the first are shown, and the words `then` stand for the others.
    """
    yield from repeat(t) if order <= _LARGEST_ORDINARY else repeat(t, shown)
    t.say(then)
    yield from repeat(_aside(t))


def joined(t: Tracer, name: str, vectors: Sequence[Form], as_rows: bool = False) -> Label:
    """Name the matrix of these vectors, and write it out unless that would repeat a long list."""
    matrix = linear.from_columns(vector.value for vector in vectors)
    written = array([[vector.T] for vector in vectors] if as_rows else [vectors])
    matrix = linear.transpose(matrix) if as_rows else matrix
    if is_large(matrix) or bulk(matrix) <= _LONGEST_REPEATED:
        return t.let(name, written, matrix)
    t.equal(named := label(name, matrix), written)
    return named


def checked_product(A: Label, V: Label) -> Form:
    """A V for a check, with a quicker way to its value where V has many long entries."""
    if A.value.rows <= LARGEST_WRITTEN_OUT or V.value.rows != A.value.cols:
        return A * V
    if linear.is_rational(V.value) or not linear.is_rational(A.value):
        return A * V
    return label(A * V, pieces.product_by_terms(A.value, V.value))
