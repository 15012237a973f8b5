"""Forms for the sums, integrals and limits in theorems, and for writing a value into a form."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy import Symbol

from symctl.notation import boxes
from symctl.notation.boxes import Box
from symctl.notation.forms.basic import Form, Letter, Precedence, Value, fenced, hold
from symctl.notation.formulas import formula
from symctl.notation.style import Style


def _big(text: str, latex: str, below: Box, above: Box | None, limits: bool = True) -> Box:
    return boxes.Script(boxes.Glyph("mark", text, latex), below, above, limits)


@dataclass(frozen=True)
class Operator(Form):
    """A sum, an integral or a limit, as notation. A form with a value takes one as its shape."""

    head: Box
    body: Form
    tail: tuple[Box, ...] = ()
    precedence = Precedence.PRODUCT

    def layout(self, style: Style) -> Box:
        body = fenced(self.body, style, Precedence.PRODUCT)
        return boxes.row(self.head, boxes.THIN, body, *self.tail)


def _box(part: Any) -> Box:
    return (formula(part) if isinstance(part, str) else hold(part)).layout(Style())


def summed(body: Form, start: Any, end: Any = sp.oo) -> Form:
    """A sum, with `start` such as "k = 0"."""
    return Operator(_big("Σ", r"\sum", _box(start), _box(end)), body)


def integral(body: Form, x: str, start: Any, end: Any) -> Form:
    head = _big("∫", r"\int", _box(start), _box(end), limits=False)
    return Operator(head, body, (boxes.THIN, boxes.name("d"), boxes.name(x)))


def around(body: Form, x: str) -> Form:
    """1/(2 pi j) times the integral around a closed contour."""
    head = boxes.row(_box("1/(2 pi j)"), boxes.Glyph("mark", "∮", r"\oint"))
    return Operator(head, body, (boxes.THIN, boxes.name("d"), boxes.name(x)))


def limit_sign(x: str, point: Box) -> Box:
    place = boxes.row(boxes.name(x), boxes.RELATIONS["->"], point)
    return boxes.Script(boxes.function("lim"), place, limits=True)


def limit(body: Form, x: str, point: Any) -> Form:
    return Operator(limit_sign(x, _box(point)), body)


def substituted(form: Form, x: Symbol, value: Form) -> Form:
    """The form with a value written wherever it has x."""

    def change(part: Form) -> Form | None:
        if isinstance(part, Value) and part.held.has(x):
            return part.shape(Style(variables=frozenset({x}))).map(change)
        return value if part == Letter(x.name, x) else None

    return form.map(change)
