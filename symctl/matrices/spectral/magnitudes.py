"""Sizes of numbers and lengths of vectors, and the choice of the largest."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy import Expr
from sympy import ImmutableMatrix as Matrix

from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Root
from symctl.exact.decisions.signs import signs
from symctl.exact.fields.rewrite import conjugate, is_real
from symctl.exact.polynomials.polar import polar
from symctl.exact.polynomials.roots import square_root
from symctl.notation import boxes
from symctl.notation.boxes import Box
from symctl.notation.forms.arithmetic import as_matrix
from symctl.notation.forms.basic import Form, add, hold
from symctl.notation.forms.functions import Applied, Call, call
from symctl.notation.style import Style
from symctl.trace.tracer import Tracer


@dataclass(frozen=True)
class Length(Form):
    """The Euclidean length of all the entries."""

    body: Form

    def evaluate(self) -> Any:
        return sp.sqrt(squared_length(as_matrix(self.body.value)))

    def layout(self, style: Style) -> Box:
        return boxes.Fence("‖", self.body.layout(style), "‖")


def squared_length(vector: Matrix) -> Expr:
    return sp.Add(*(entry * conjugate(entry) for entry in vector))


def squares(vector: Matrix) -> Form:
    """The sum of the squared sizes of the entries, written out."""
    return add((hold(e) if is_real(e) else call("abs", e)) ** 2 for e in vector if e != 0)


def root_of(square: Expr) -> Expr:
    """The square root of a value that is not negative.

    Named roots stay under the sign. So do square roots of parameters, since the zero test could
    not tell which of the two signs a denested form has.
    """
    nested = any(p.free_symbols and not p.exp.is_Integer for p in square.atoms(sp.Pow))
    return sp.sqrt(square) if nested or square.has(Root) else square_root(square)


def magnitude(value: Expr) -> Expr:
    """|value|, without the bars where they can be worked out."""
    if is_real(value):
        found = signs(value)
        if found <= {0, 1} or found <= {0, -1}:
            return value if found <= {0, 1} else -value
        return sp.Abs(-value if value.could_extract_minus_sign() else value, evaluate=False)
    if isinstance(value, Root) and not value.free_symbols:
        return polar(value)[0]
    square = value * conjugate(value)
    if square.has(Root, sp.conjugate) or _has_complex_radical(square):
        return sp.Abs(value, evaluate=False)
    return square_root(square)


@dataclass(frozen=True)
class _Bars(Call):
    def evaluate(self) -> Any:
        return sp.Abs(self.arguments[0].value, evaluate=False)


def in_bars(value: Expr) -> Form:
    """|value| for a check. SymPy would expand that of a complex radical beyond any sign test."""
    return (_Bars if _has_complex_radical(value) else Call)("abs", (hold(value),))


def _has_complex_radical(value: Expr) -> bool:
    """A real value that holds the root of a complex number has no sign that can be tested."""
    return any(not p.exp.is_Integer and p.base.has(sp.I) for p in value.atoms(sp.Pow))


def contenders(values: Sequence[Expr]) -> list[Expr]:
    """The real values that no other is known to match or exceed: one, unless parameters decide."""
    kept: list[Expr] = []
    for value in values:
        if not any(signs(other - value) <= {0, 1} for other in kept):
            kept = [other for other in kept if not signs(value - other) <= {0, 1}] + [value]
    return kept


def largest(values: Sequence[Expr]) -> Expr:
    kept = contenders(values)
    return kept[0] if len(kept) == 1 else sp.Max(*kept, evaluate=False)


def show_largest(t: Tracer, name: Form, values: Sequence[Expr]) -> Expr:
    """`name = max(...) = value`."""
    distinct = list(dict.fromkeys(values))
    best = largest(distinct)
    if len(distinct) == 1 or len(contenders(distinct)) == len(distinct):
        t.let(name, best)
    else:
        # SymPy's own Max is slow on named roots, and refuses real values that are written with j.
        written = Applied(boxes.function("max"), tuple(map(hold, distinct)), lambda *v: largest(v))
        t.let(name, written, best)
    return best


def certify_largest(t: Tracer, claimed: Form, candidates: Sequence[Form]) -> None:
    """The claimed value is one of the candidates, and at least each of the others."""
    if isinstance(claimed.value, sp.Max):
        t.equal(claimed, call("max", *candidates))
        return
    reached = [signs(claimed.value - c.value) == {0} for c in candidates]
    first = reached.index(True) if any(reached) else 0
    t.equal(claimed, candidates[first])
    for candidate, same in zip(candidates, reached, strict=True):
        if not same:
            t.compare(claimed, ">=", candidate)


def scaled_down(vector: Matrix, divisor: Expr) -> Matrix:
    """The vector over a number, which is left below the line unless that simplifies."""
    simple = (divisor**2).is_Rational and not vector.has(Root)
    return tidy(vector / divisor) if simple else vector.applyfunc(lambda entry: entry / divisor)


def refute_if_negative(t: Tracer, value: Expr) -> None:
    """A size that is checked through its square must also have the right sign."""
    if signs(value) <= {-1, 0}:
        t.claim([value, 0], fails="A size cannot be negative.")
