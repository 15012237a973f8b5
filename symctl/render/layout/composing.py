"""Composing the page of a derivation at one level of detail."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from copy import copy
from dataclasses import replace
from itertools import groupby
from typing import Any

from symctl.display.letters import Name
from symctl.exact.ranges.regions import Region
from symctl.notation import boxes
from symctl.notation.forms.basic import Form, Letter, Words, hold
from symctl.render.layout.inline import flowed
from symctl.render.layout.page import Display, Paragraph, Prose, Section, Tabular
from symctl.render.layout.wide import fitted
from symctl.render.layout.wording import worded
from symctl.render.options import Options
from symctl.trace.answer import chained, claim_box, definition_box, explanations
from symctl.trace.relations import EQUAL
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.steps import Claim, Derivation, Result, Step, Table

_Block = Paragraph | Display | Tabular | Section


class Composer:
    def __init__(self, derivation: Derivation, options: Options) -> None:
        self.derivation, self.detail = derivation, options.detail
        self.style = replace(derivation.style, digits=options.digits)

    def prose(self, words: Sentence) -> Prose:
        return tuple(
            p if isinstance(p, str) else boxes.in_text(p.layout(self.style)) for p in words.parts
        )

    def section(self, title: Sentence | str, body: Iterable[Any], number: str = "") -> Section:
        blocks = self._blocks(body, number)
        lead = blocks.pop(0) if blocks and isinstance(blocks[0], Paragraph) else None
        words = lead.prose if isinstance(lead, Paragraph) else ()
        return Section(number, self.prose(sentence(title)), words, tuple(blocks), number.count("."))

    def _blocks(self, body: Iterable[Any], number: str) -> list[_Block]:
        blocks: list[_Block] = []
        count = 0
        shown = [
            i for i in body if not isinstance(i, Step) or not i.routine or self.detail == "full"
        ]
        for kind, run in groupby(shown, type):
            items = list(run)
            if kind is Sentence:
                blocks += flowed(Paragraph(self.prose(sum(items, Sentence()))))
            elif kind is Claim:
                blocks.append(Display(tuple(claim_box(claim, self.style) for claim in items)))
            elif kind is Table:
                blocks += [block for table in items for block in fitted(self._table(table))]
            elif kind is Step:
                for step in items:
                    count += 1
                    inner = self.section(
                        step.title, step.body, f"{number}.{count}" if number else ""
                    )
                    blocks.append(inner if number else replace(inner, depth=1))
            else:
                blocks += items
        return blocks

    def _table(self, table: Table) -> Tabular:
        def cell(item: Sentence | Claim) -> Prose:
            if isinstance(item, Sentence):
                return self.prose(item)
            box = claim_box(item, self.style)
            return (box if item.relations else boxes.in_text(box),)

        return Tabular(
            tuple(map(cell, table.header)), tuple(tuple(map(cell, r)) for r in table.rows)
        )

    def problem(self, text: str | None) -> list[Section]:
        body: list[Any] = [
            block for part in (worded(text) if text else ()) for block in _flowed(part)
        ]
        body += self.derivation.problem.body
        if assumed := self.derivation.facts.assumed:
            body.append(sentence("Assume {these}.", these=chained(assumed)))
        body += self.derivation.readings
        unnamed = copy(self)  # the names of roots come from the solution, which a handout lacks
        unnamed.style = replace(self.style, names={})
        return [unnamed.section("Problem.", body)] if body else []

    def steps(self) -> list[Section]:
        if self.detail == "answer":
            return []
        steps = [s for s in self.derivation.steps if not s.routine or self.detail == "full"]
        return [
            self.section(
                step.title, _outcome(step) if self.detail == "brief" else step.body, str(n)
            )
            for n, step in enumerate(steps, 1)
        ]

    def answer(self, title: str = "Answer.", asked: Collection[str] = ()) -> list[Section]:
        """`asked` names results to show even if a solution would leave them out."""
        derivation = self.derivation
        body: list[Any] = []
        if derivation.no_solution is not None:
            body.append(sentence("There is no solution.") + derivation.no_solution)
        shown = [result for result in derivation.results.values() if result.shown is not None]
        shown += [
            replace(result, shown=stated(name, hold(result.value), result))
            for name, result in derivation.results.items()
            if name in asked and result.shown is None
        ]
        body += [result.shown for result in shown if isinstance(result.shown, Sentence)]
        claims = [result.shown for result in shown if isinstance(result.shown, Claim)]
        if claims:
            body.append(Display(tuple(claim_box(c, self.style) for c in claims), boxed=True))
        for kind, run in groupby(explanations(derivation, [r.value for r in shown]), type):
            items: list[Any] = list(run)
            is_named = kind is Name
            body += (
                [Display(tuple(definition_box(n, self.style) for n in items))]
                if is_named
                else items
            )
        return [self.section(title, body)] if body else []

    def check(self) -> list[Section]:
        body = [item for step in self.derivation.certificate for item in _unwrapped(step)]
        return [self.section("Check.", body)] if body and self.detail in ("normal", "full") else []


def _flowed(block: Paragraph | Display) -> list[Paragraph | Display]:
    return flowed(block) if isinstance(block, Paragraph) else [block]


def _unwrapped(step: Step) -> Sequence[Any]:
    return (step,) if step.title else step.body


def _outcome(step: Step) -> list[Any]:
    """What a step arrives at: its last run of claims, without their middle sides."""
    last: list[Any] = []
    for kind, run in groupby(step.body, type):
        items = list(run)
        if kind is Claim:
            last = [
                _ends(claim)
                for claim in items
                if isinstance(claim, Claim) and claim.check != "cited"
            ] or last
        elif kind is Table:
            last = items
        elif kind is Step:
            last = [
                i for s in items if isinstance(s, Step) and not s.routine for i in _outcome(s)
            ] or last
    return last or [item for item in step.body if isinstance(item, Sentence)]


def _ends(claim: Claim) -> Claim:
    if any(relation is not EQUAL for relation in claim.relations) or len(claim.sides) < 3:
        return claim
    return replace(claim, sides=(claim.sides[0], claim.sides[-1]), relations=(EQUAL,))


def stated(name: str, form: Form, result: Result | None) -> Claim | Sentence:
    """A value of a result, under the letter that the solution uses for it."""
    words = name.replace("_", " ")
    if isinstance(form.value, Region):
        return sentence("The {name} is {form}.", name=words, form=form)
    if result is not None and isinstance(result.shown, Claim):
        written = result.shown.sides[0]
    else:
        written = Letter(name) if len(name) < 3 else Words(words)
    return Claim((written, form), (EQUAL,), "definition")
