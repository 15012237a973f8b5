"""A solved problem, as Python users see it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy as sp

from symctl.api.rendered import Rendered
from symctl.errors import InputError, suggestion
from symctl.exact.facts import assuming
from symctl.exact.ranges.regions import Region
from symctl.inputs.posing import Posed
from symctl.notation.print.exporting import exported
from symctl.notation.print.plain import to_plain
from symctl.problem import Problem
from symctl.render.records import step_record
from symctl.trace.steps import Derivation


@dataclass(frozen=True)
class Claim:
    latex: str
    check: str
    """exact, numerical, definition or cited."""


@dataclass(frozen=True)
class Step:
    rule: str
    text: str
    claims: tuple[Claim, ...]
    steps: tuple[Step, ...]


def _step(found: dict[str, Any]) -> Step:
    claims = tuple(Claim(claim["latex"], claim["check"]) for claim in found["claims"])
    return Step(found["rule"], found["text"], claims, tuple(map(_step, found["steps"])))


class UnknownResultError(InputError, KeyError):
    __str__ = InputError.__str__


class Solution(Rendered):
    """A checked derivation. `solution["x"]` is a result, as a SymPy value."""

    def __init__(
        self, problem: Problem, derivation: Derivation, posed: Posed | None = None
    ) -> None:
        super().__init__(problem, derivation, posed=posed)

    def _exported(self, value: Any) -> Any:
        with assuming(self._derivation.facts):
            found = exported(value, self._posed.originals if self._posed else {})
        return found.as_boolean() if isinstance(found, Region) else found

    def __getitem__(self, name: str) -> Any:
        results = self._derivation.results
        if name not in results:
            hint = suggestion(str(name), results) if results else "the problem has no solution"
            raise UnknownResultError(f"'{name}' is not a result; {hint}")
        return self._exported(results[name].value)

    def __contains__(self, name: object) -> bool:
        return name in self._derivation.results

    __iter__ = None

    @property
    def operation(self) -> str:
        return self._derivation.operation

    @property
    def status(self) -> str:
        """`solved` or `no-solution`."""
        return "solved" if self._derivation.no_solution is None else "no-solution"

    @property
    def result(self) -> dict[str, Any]:
        """Every result, by name."""
        return {name: self[name] for name in self._derivation.results}

    @property
    def conditions(self) -> list[Any]:
        """What the solution had to assume beyond the problem, as SymPy relations."""
        return [
            sp.Rel(
                self._exported(c.left),
                self._exported(c.right),
                "==" if c.relation == "=" else c.relation,
                evaluate=False,
            )
            for c in self._derivation.conditions
        ]

    @property
    def notes(self) -> list[str]:
        """Sentences that qualify the answer: how an input was read, a unit, a result left out."""
        found = self._derivation
        with assuming(found.facts):
            return [note.text(found.style) for note in (*found.readings, *found.notes)]

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """The steps, the closing check last."""
        derivation = self._derivation
        with assuming(derivation.facts):
            every = (*derivation.steps, *derivation.certificate)
            return tuple(_step(step_record(step, derivation.style)) for step in every)

    def __repr__(self) -> str:
        derivation = self._derivation
        shown = {n: r.value for n, r in derivation.results.items() if r.shown is not None}
        results = ", ".join(
            f"{n} = {to_plain(value, derivation.style)}" for n, value in shown.items()
        )
        return f"<{self.operation}: {results or self.status}>"
