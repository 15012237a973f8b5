"""What the transform tables share: entries that take values, theorems, and printed sections."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from sympy import Symbol

from symctl.notation import boxes
from symctl.notation.forms.basic import Form, Group, Label, Letter, Product, Quotient, hold
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import formula
from symctl.notation.parse.reading import read_trusted
from symctl.notation.text.context import Context
from symctl.trace.relations import Relation, equal
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.tracer import Tracer


@cache
def entry(text: str) -> Form:
    """A table entry as it is written. Its letters are symbols, so it has a value."""
    return read_trusted(text, Context(variables=("s", "z", "t", "k"), signal=True)).map(
        _unbracketed
    )


def _unbracketed(form: Form) -> Form | None:
    """A fraction among factors needs its brackets only while it is typed on one line."""
    if not isinstance(form, Product):
        return None
    bare = (
        f.body if isinstance(f, Group) and isinstance(f.body, Quotient) else f for f in form.factors
    )
    return Product(tuple(factor.map(_unbracketed) for factor in bare))


def put(form: Form, values: Mapping[str, Any]) -> Form:
    """The form with values for its letters, all at once, so that a = b, b = a is safe."""
    return form.map(
        lambda part: (
            hold(values[part.name]) if isinstance(part, Letter) and part.name in values else None
        )
    )


def with_values(values: Mapping[str, Any]) -> list[Form]:
    """`a = 2`, `b = 3` for a sentence. A letter that stands for itself is left out."""
    return [
        Chain((Letter(name), hold(value)), ("=",))
        for name, value in values.items()
        if str(hold(value).value) != name
    ]


@dataclass(frozen=True)
class Theorem:
    """A signal and its transform, as notation or as forms; `holds` says when, in a sentence."""

    name: str
    signal: str | Form
    transform: str | Form
    holds: str = ""
    relation: str = "<->"

    def statement(self, **letters: Any) -> Form:
        """For `t.cite`. `statement(k=n)` writes it in another index."""
        sides = (formula(s) if isinstance(s, str) else s for s in (self.signal, self.transform))
        return put(Chain(tuple(sides), (self.relation,)), letters)

    def cells(self) -> tuple[Sentence | Form, ...]:
        return sentence(self.name), self.statement(), sentence(self.holds)


@dataclass(frozen=True)
class Section:
    """One printed table of `symctl table`. Text cells may hold `$notation$`."""

    title: str
    text: str
    header: tuple[str, ...]
    rows: tuple[tuple[str | Sentence | Form, ...], ...]


def lettered(values: Mapping[str, Any], letters: Mapping[str, Letter]) -> list[Form]:
    """`p = 2a`, `b = 3` for a sentence."""
    return with_values({letters[n].name if n in letters else n: c for n, c in values.items()})


def show_parts(t: Tracer, whole: Form, total: Form, parts: Iterable[Label]) -> None:
    """A transform in terms of named parts that are simpler to invert, and what those are."""
    t.show(claim := t.claim([whole, total]))
    t.say("where")
    for part in parts:
        t.show(t.definition(part, by=claim))


def has_inverse(
    transform_of: Callable[[Form, Symbol, Symbol], Form], x: Symbol, v: Symbol
) -> Relation:
    """The ↔ with a transform on its left and a signal on its right."""
    return Relation(
        boxes.RELATIONS["<->"], lambda F, f: equal(F, transform_of(hold(f), x, v).value)
    )
