"""Trying a claim on small integer matrices. That can refute it, but never prove it."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import sympy as sp
from sympy import Expr, Symbol
from sympy import ImmutableMatrix as Matrix

from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.zero import is_zero
from symctl.exact.enclosures.sample_points import sample_points
from symctl.identities.reading import Shapes
from symctl.identities.sizing import Sized, strips
from symctl.notation.forms import arithmetic
from symctl.notation.forms.basic import Form, Value, hold
from symctl.notation.forms.functions import call
from symctl.notation.style import Style
from symctl.trace.relations import equal

_ENTRIES = (
    (0, 1),
    (0, 1),
    (0, 1, 2),
    (-1, 0, 1, 2),
    (-3, -2, -1, 1, 2, 3),
    (-4, -2, -1, 1, 2, 3, 5),
)
_MOST_SIZES, _MOST_SYMBOLS = 30, 12  # limits on cost


@dataclass(frozen=True)
class Trial:
    sizes: dict[Symbol, Expr]
    scalars: dict[Symbol, Expr]
    matrices: dict[str, Matrix]

    @property
    def values(self) -> dict[Any, Any]:
        return {**self.sizes, **self.scalars} | {Symbol(n): M for n, M in self.matrices.items()}

    def value(self, term: Sized) -> Matrix:
        """Raises ZeroDivisionError where the term has no value, or none in closed form."""
        parts = [self.value(part) for part in term.parts]
        point = self.scalars | self.sizes
        rows, cols = (int(sp.Add(*strips(d)).xreplace(point)) for d in (term.rows, term.cols))
        match term.op:
            case "letter":
                return self.matrices[term.data]
            case "scalar" | "power":
                number = term.data.xreplace(point)
                number = parts[0][0] ** number if parts else number
                if number.has(sp.zoo, sp.nan):
                    raise ZeroDivisionError
                return Matrix([number])
            case "eye":
                return linear.identity(rows)
            case "zero":
                return linear.zeros(rows, cols)
            case "add":
                return arithmetic.total(parts)
            case "times" | "scale":
                return arithmetic.times(*parts)
            case "block":
                width = term.data
                return arithmetic.assembled(
                    [parts[n : n + width] for n in range(0, len(parts), width)]
                )
            case "exp":
                return _exponential(tidy(parts[0]))
            case "inv" if is_zero(linear.determinant(parts[0])) is not False:
                raise ZeroDivisionError
        return arithmetic.as_matrix(call(term.op, parts[0]).value)


@dataclass(frozen=True)
class InTrial(Form):
    """A side as it is written, with the matrices of a trial for its letters."""

    written: Form
    sized: Sized
    trial: Trial

    def evaluate(self) -> Any:
        value = tidy(self.trial.value(self.sized))
        return value[0] if value.shape == (1, 1) else value

    def shape(self, style: Style) -> Form:
        return self.written.shape(style)

    def children(self) -> Iterator[Form]:
        """Only the numbers that go into it: the tracer would take a matrix for a scalar divisor."""
        yield from (part for part in self.written.walk() if isinstance(part, Value))
        yield from map(hold, self.trial.values.values())


def in_trial(written: Sequence[Form], sides: Sequence[Sized], trial: Trial) -> list[Form]:
    return [InTrial(form, side, trial) for form, side in zip(written, sides, strict=True)]


def _exponential(M: Matrix) -> Matrix:
    """e^M = e^μ e^N, with μ the mean eigenvalue, where the series of e^N can be summed."""
    if M.is_diagonal():
        return Matrix(sp.diag(*map(sp.exp, M.diagonal())))
    mean, unit = M.trace() / M.rows, linear.identity(M.rows)
    N = M - mean * unit
    if linear.power(N, M.rows).is_zero_matrix:
        terms = [linear.power(N, k) / sp.factorial(k) for k in range(M.rows)]
        return sp.exp(mean) * arithmetic.total(terms)
    if M.rows > 2 or not (root := sp.sqrt(-linear.determinant(N))).is_Rational:
        raise ZeroDivisionError
    return (sp.exp(mean + root) * (unit + N / root) + sp.exp(mean - root) * (unit - N / root)) / 2


def _trials(sides: tuple[Sized, Sized], shapes: Shapes) -> Iterator[Trial]:
    """The smallest sizes and the simplest entries come first, since a witness is shown."""
    terms = [term for side in sides for term in side.walk()]
    used = [name for name in shapes if any(t.op == "letter" and t.data == name for t in terms)]
    names = sorted({d for shape in shapes.values() for d in shape if d.is_Symbol}, key=str)
    symbols = {x for t in terms if t.op in ("scalar", "power") for x in t.data.free_symbols}
    symbols -= set(names)
    points, generator = sample_points(symbols) or [{}], random.Random(0)
    choices = sorted(
        product((1, 2, 3), repeat=min(len(names), 6)), key=lambda c: (max(c, default=0), sum(c))
    )
    for choice in choices[: _MOST_SIZES - 1] + choices[_MOST_SIZES - 1 :][-1:]:
        sizes = {name: sp.Integer(choice[n % 6]) for n, name in enumerate(names)}
        for turn, entries in enumerate(_ENTRIES * (3 if len(names) < 2 else 1)):
            matrices = {}
            for name in used:
                rows, cols = (int(d.xreplace(sizes)) for d in shapes[name])
                matrices[name] = Matrix(rows, cols, generator.choices(entries, k=rows * cols))
            point = points[(turn + 1) % len(points)]
            if symbols <= point.keys():
                yield Trial(sizes, {x: point[x] for x in sorted(symbols, key=str)}, matrices)


def general_trial(sides: tuple[Sized, Sized], shapes: Shapes) -> Trial | None:
    """Matrices with a symbol for each entry, if all sizes are small numbers. This does prove."""
    if not all(d.is_Integer for shape in shapes.values() for d in shape):
        return None
    terms = [term for side in sides for term in side.walk()]
    if sum(r * c for r, c in shapes.values()) > _MOST_SYMBOLS:
        return None
    if any(term.op in ("rank", "exp") for term in terms):  # special entries change these
        return None
    matrices = {
        name: Matrix([[Symbol(f"{name}_{i + 1}{j + 1}") for j in range(c)] for i in range(r)])
        for name, (r, c) in shapes.items()
    }
    taken = {x for term in terms if term.op in ("scalar", "power") for x in term.data.free_symbols}
    entries = [entry for matrix in matrices.values() for entry in matrix.flat()]
    return Trial({}, {}, matrices) if len(set(entries) - taken) == len(entries) else None


@dataclass(frozen=True)
class Search:
    witness: Trial | None
    agreed: tuple[Trial, ...]


def search(sides: tuple[Sized, Sized], shapes: Shapes) -> Search:
    agreed: list[Trial] = []
    for trial in _trials(sides, shapes):
        try:
            outcome: Any = equal(*map(trial.value, sides))
        except ZeroDivisionError:
            continue
        if outcome is False:
            return Search(trial, tuple(agreed))
        agreed += [trial] * bool(outcome)
    return Search(None, tuple(agreed))
