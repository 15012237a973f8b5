"""What an operation can ask to have drawn. These are exact descriptions, which compute nothing.

Names such as "G" are in the plain grammar. Any symbol but the variable `x` is a free parameter,
which leaves the figure undrawn.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from sympy import Expr, ImmutableMatrix, S, Symbol

from symctl.trace.sentences import Sentence


@dataclass(frozen=True)
class PoleZero:
    """The poles and zeros of a function in lowest terms. In z the unit circle is drawn."""

    name: str | Sentence
    """A letter, to which the variable is added, or words."""
    value: Expr
    x: Symbol
    region: tuple[Expr | None, Expr] | None = None
    """Bounds on |z| or on Re s. None for the lower one means the outermost pole."""


CAUSAL = (None, S.Infinity)


@dataclass(frozen=True)
class Roots:
    """The roots of a polynomial, against the boundary of stability."""

    value: Expr
    x: Symbol


@dataclass(frozen=True)
class PoleShift:
    """The eigenvalues of A, and those of A - left right, which is called `name`."""

    name: str
    A: ImmutableMatrix
    left: ImmutableMatrix
    right: ImmutableMatrix
    discrete: bool


@dataclass(frozen=True)
class Contour:
    """A circle, and points with the lowest power of the series there (None if there is none)."""

    x: Symbol
    points: tuple[tuple[Expr, int | None], ...]
    center: Expr
    radius: Expr
    image: Expr | None = None
    """A function whose values along the circle are drawn beside it."""


@dataclass(frozen=True)
class Waveform:
    """A formula in time or in an index, a column of them, or a tuple of samples."""

    name: str
    value: Any
    x: Symbol
    direction: int = 1
    """-1 if a tuple of samples runs backwards from 0."""


@dataclass(frozen=True)
class StepResponse:
    value: Expr
    x: Symbol
    peak_time: Any


@dataclass(frozen=True)
class Sampled:
    """The output of a hold and a plant, driven by the samples that have the transform `drive`."""

    name: str
    plant: Expr
    s: Symbol
    T: Expr
    hold: str
    z: Symbol
    drive: Expr = S.One
    m: Expr | None = None
    """The fraction of each period at which the output is marked as well, if it is a number."""
    count: int = 0
    """The least number of periods to draw."""


@dataclass(frozen=True)
class Bode:
    """The frequency response of value e^(-delay s)."""

    value: Expr
    x: Symbol
    delay: Expr
    marks: Mapping[str, Any] = field(default_factory=dict)
    """Results of margins or of frequency-specs by name, or `omega`."""
    T: Expr | None = None


Plot = PoleZero | Roots | PoleShift | Contour | Waveform | StepResponse | Sampled | Bode
