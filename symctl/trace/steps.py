"""A derivation is an immutable tree of steps, and a step is words and claims."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from symctl.display.letters import Name
from symctl.exact.facts import Condition, Facts
from symctl.notation.forms.basic import Form
from symctl.notation.style import Style
from symctl.trace.figures import Plot
from symctl.trace.relations import Relation
from symctl.trace.sentences import Sentence

Check = Literal["exact", "numerical", "definition", "cited"]


@dataclass(frozen=True)
class Claim:
    """Sides joined by relations. Only `exact` and `numerical` claims have been tested."""

    sides: tuple[Form, ...]
    relations: tuple[Relation, ...]
    check: Check
    qualifier: Form | None = None
    """Written after it, such as k ≥ 0."""
    decimals: bool = False
    """Whether a rounded value follows the last side, if that is hard to read."""


@dataclass(frozen=True)
class Table:
    header: tuple[Sentence, ...]
    rows: tuple[tuple[Sentence | Claim, ...], ...]


@dataclass(frozen=True)
class Step:
    rule: str
    """A stable id for what is done, such as `jordan.chain`; the wording may change."""
    title: Sentence
    body: tuple[Sentence | Claim | Table | Step, ...]
    routine: bool = False
    """Shown only at full detail."""

    @property
    def steps(self) -> tuple[Step, ...]:
        return tuple(item for item in self.body if isinstance(item, Step))

    @property
    def claims(self) -> tuple[Claim, ...]:
        """Its own claims, those in its tables included."""
        found: list[Sentence | Claim | Table | Step] = []
        for item in self.body:
            found += [c for row in item.rows for c in row] if isinstance(item, Table) else [item]
        return tuple(item for item in found if isinstance(item, Claim))

    def walk(self) -> Iterator[Step]:
        yield self
        for step in self.steps:
            yield from step.walk()


@dataclass(frozen=True)
class Result:
    """One named result. `shown` is how the answer writes it; None keeps it out of the answer."""

    value: Any
    shown: Claim | Sentence | None


@dataclass(frozen=True)
class Derivation:
    operation: str
    title: str
    problem: Step
    steps: tuple[Step, ...]
    results: Mapping[str, Result]
    no_solution: Sentence | None
    certificate: tuple[Step, ...]
    names: tuple[Name, ...]
    facts: Facts
    style: Style
    figures: tuple[Plot, ...] = ()
    notes: tuple[Sentence, ...] = ()
    """What a reader of the answer alone must know, such as a unit or a result that is left out."""
    readings: tuple[Sentence, ...] = ()
    """How the problem was read, where another reading was plausible."""
    tested: tuple[Claim, ...] = ()
    """Every claim that was tested, with those that stand behind a sentence or a cell."""

    @property
    def conditions(self) -> tuple[Condition, ...]:
        return self.facts.conditions

    @property
    def values(self) -> dict[str, Any]:
        return {name: result.value for name, result in self.results.items()}

    def forms(self) -> Iterator[Form]:
        """Every formula on the page."""
        shown = [result.shown for result in self.results.values() if result.shown is not None]
        for item in (self.problem, *self.steps, *shown, *self.notes, *self.certificate):
            yield from forms_in(item)

    def walk(self) -> Iterator[Step]:
        for step in (*self.steps, *self.certificate):
            yield from step.walk()


def forms_in(item: Step | Table | Claim | Sentence) -> Iterator[Form]:
    """Every formula that this prints."""
    match item:
        case Step():
            for part in (item.title, *item.body):
                yield from forms_in(part)
        case Table():
            for cell in (*item.header, *(cell for row in item.rows for cell in row)):
                yield from forms_in(cell)
        case Claim():
            yield from item.sides
        case Sentence():
            yield from (part for part in item.parts if isinstance(part, Form))
