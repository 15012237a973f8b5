"""symctl's own notation: the formulas and the names that a solution writes."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from symctl.exact import linear
from symctl.notation.forms.basic import Form, Label, Listed, Supplied, hold
from symctl.notation.parse.grammar import Parser, Slot
from symctl.notation.parse.reading import read_with
from symctl.notation.text.context import Context


@lru_cache(maxsize=2048)
def _notation(text: str) -> Form:
    def listed(parser: Parser) -> Form:
        items = [parser.chain()]
        while parser.accept(","):
            items.append(parser.chain())
        return items[0] if len(items) == 1 else Listed(tuple(items))

    return read_with(text, Context(notation=True, matrices=True), listed)


def formula(text: str, **slots: Any) -> Form:
    """Notation to be shown, such as `formula("(A - {p} I)^2", p=root)`.

    Its letters have no values; if it is made of slots and numbers alone, it can be evaluated.
    """
    return _notation(text).map(lambda f: hold(slots[f.name]) if isinstance(f, Slot) else None)


def label(name: str | Form, value: Any, **slots: Any) -> Label:
    """A name that stands for a value: `label("X({z})", X, z=z)`.

    It may be a formula in forms that have values, as in `label(A * B, product)`. Any line that
    holds it then also claims that the formula has this value.
    """
    return Label(formula(name, **slots) if isinstance(name, str) else name, hold(value))


def supplied(form: Form, value: Any) -> Label:
    """A formula that would be slow to evaluate as it is printed, with its value."""
    return Supplied(form, hold(value))


def eye(size: int) -> Label:
    """The identity matrix, written I."""
    return label("I", linear.identity(size))


def zero(rows: int, columns: int) -> Label:
    """A block of zeros, written 0."""
    return label(hold(0), linear.zeros(rows, columns))
