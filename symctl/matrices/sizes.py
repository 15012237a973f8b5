"""The sizes at which the working of a matrix is written more briefly."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, repeat

from sympy import ImmutableMatrix as Matrix

from symctl.exact.entries import entries_of
from symctl.exact.tidy import size
from symctl.trace.tracer import Tracer

LARGEST_WRITTEN_OUT = 8  # the most rows, vectors or equations that are worked one by one
_LARGEST_ORDINARY = 12
LEFT_OUT = "That working is checked, but left out at this size."


def is_large(matrix: Matrix) -> bool:
    """Whether only the first of several like steps is shown, and matrices by their corners."""
    return bool(matrix.rows * matrix.cols > _LARGEST_ORDINARY**2)


def bulk(matrix: Matrix) -> int:
    """Roughly how many marks it takes to write all the entries."""
    return sum(map(size, entries_of(matrix)))


def aside(t: Tracer) -> Tracer:
    """A tracer for working that is left out. It still checks claims and records conditions."""
    scratch = Tracer(t.facts, {}, t.names, t.style)
    scratch.step("aside", "")
    return scratch


def in_turn(t: Tracer, matrix: Matrix, shown: int = 1) -> Iterator[Tracer]:
    """A tracer for each of a run of like steps. For a large matrix only the first are shown."""
    if not is_large(matrix):
        return repeat(t)
    return chain(repeat(t, shown), repeat(aside(t)))
