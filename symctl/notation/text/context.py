"""What the grammar needs to know about a problem in order to read its text."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Context:
    variables: tuple[str, ...] = ()
    """The problem's variables. A run of letters that holds one is a product."""
    whole: frozenset[str] = frozenset()
    """Names that are never split, and never taken for a function or a constant."""
    parts: frozenset[str] = frozenset()
    """Names that stand alone somewhere in the problem. A run made up of them is their product."""
    constants: frozenset[str] = frozenset()
    """Those of E and I that are Euler's number and the imaginary unit."""
    values: Mapping[str, Any] = field(default_factory=dict)
    """Names that stand for a value or a form."""
    signal: bool = False
    """Whether the text is a signal, so that u(k) and 1(t) are steps."""
    functions: frozenset[str] = frozenset()
    """The unknown signals of an equation: y(k + 1) and y'' are then not products."""
    matrices: bool = False
    """Whether square brackets make a matrix or a list, and det, inv and tr are functions."""
    identity: bool = False
    """Whether I is the identity matrix, of whichever size fits."""
    spaces_multiply: bool = False
    """Whether a space in a row of a matrix is a product, and only commas part the entries."""
    answer: bool = False
    """Whether the text is an answer, in which a bare angle may turn out to be in degrees."""
    shape: tuple[int, int] | None = None
    """The size that an answer should have, which settles what the spaces in its rows mean."""
    surveying: bool = False
    """Whether only the names are wanted, so that what cannot be scanned is passed over."""
    notation: bool = False
    """Whether the text is only to be shown, as in a sentence: nothing is evaluated."""
    trusted: bool = False
    """Whether the text is symctl's own, so that it need not be evaluated as it is read."""
    spellings: dict[str, str] = field(default_factory=dict, compare=False)
    """The first spelling of each name, so that x1, x_1 and x₁ are one symbol."""
    remarks: list[str] = field(default_factory=list, compare=False)
    """Collects a sentence for each reading that was chosen over a plausible other."""
