"""Composing the page of a derivation at one level of detail."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from copy import copy
from dataclasses import replace
from itertools import groupby, permutations
from typing import Any

from symctl.exact.atoms import Root, ordered, roots_in
from symctl.exact.facts import Condition, assuming
from symctl.exact.number_field import field_holding
from symctl.notation import boxes
from symctl.notation.approximate import Rounded, has_long_polynomial, is_hard_to_read, is_too_long
from symctl.notation.boxes import Box
from symctl.notation.forms import Form, Label, Letter, hold
from symctl.notation.statements import Chain
from symctl.notation.style import Style
from symctl.problem import Problem
from symctl.render.abridging import abridged
from symctl.render.inline import flowed
from symctl.render.options import Options
from symctl.render.page import Display, Page, Paragraph, Prose, Section, Tabular
from symctl.render.verdicts import stated, verdict_sections
from symctl.render.wide import fitted
from symctl.render.wording import worded
from symctl.trace.naming import names_in
from symctl.trace.relations import EQUAL
from symctl.trace.root_steps import near
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.steps import Claim, Derivation, Name, Step, Table
from symctl.trace.tracer import condition_form
from symctl.verdicts.judging import Judgement

_Block = Paragraph | Display | Tabular | Section


def claim_box(claim: Claim, style: Style) -> Box:
    """The claim as one row. A side that reads the same as the one before it is left out."""
    sides = [side.layout(style) for side in claim.sides]
    items = [sides[0]]
    for relation, before, side in zip(claim.relations, sides, sides[1:], strict=False):
        if side != before or relation is not EQUAL or len(sides) == 2:
            items += [relation.symbol, side]
    if claim.decimals and is_hard_to_read(claim.sides[-1].value):
        decimals = Rounded(claim.sides[-1]).layout(style)
        items += [boxes.RELATIONS["~="], decimals] if decimals != sides[-1] else []
    if claim.check == "numerical":
        items += [boxes.QUAD, boxes.word("(checked numerically)")]
    if claim.qualifier is not None:
        items += [boxes.Glyph("mark", ","), boxes.QUAD, claim.qualifier.layout(style)]
    return boxes.row(*items)


def definition_style(name: Name, style: Style) -> Style:
    """The style in which a name's own value is written out."""
    return replace(style, names={v: n for v, n in style.names.items() if n != name.name})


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
            return (claim_box(item, self.style),) if isinstance(item, Claim) else self.prose(item)

        return Tabular(
            tuple(map(cell, table.header)), tuple(tuple(map(cell, r)) for r in table.rows)
        )

    def problem(self, text: str | None) -> list[Section]:
        body: list[Any] = [
            block for part in (worded(text) if text else ()) for block in _flowed(part)
        ]
        body += self.derivation.problem.body
        if assumed := self.derivation.facts.assumed:
            body.append(sentence("Assume {these}.", these=_chained(assumed)))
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
        body += self._where(names_in([result.value for result in shown], derivation.names))
        if derivation.conditions:
            these = _chained(derivation.conditions)
            body.append(sentence("This holds for {these}.", these=these))
        body += derivation.notes
        return [self.section(title, body)] if body else []

    def _where(self, names: Sequence[Name]) -> list[Any]:
        body: list[Any] = []
        roots = [name for name in names if isinstance(name.value, Root)]
        for _, family in groupby(roots, lambda name: name.value.coefficients):
            members = list(family)
            values = [name.value for name in members]
            verb = "is a root" if len(values) == 1 else "are roots"
            verb = "are the roots" if len(values) == values[0].degree else verb
            body.append(
                sentence(
                    "Here {roots} {verb} of {f}.",
                    verb=verb,
                    f=_polynomial_of(values[0], members[0].variable),
                    roots=values if values[0].free_symbols else [near(value) for value in values],
                )
            )
        others = [name for name in names if name not in roots]
        if long := _too_long(others):
            body.append(_in_decimals_only(long))
        definitions = [
            claim_box(_defining(name), definition_style(name, self.style))
            for name in others
            if name not in long
        ]
        if definitions:
            body += [sentence("The other names stand for" if roots else "where")]
            body += [Display(tuple(definitions))]
        return body

    def check(self) -> list[Section]:
        body = [item for step in self.derivation.certificate for item in _unwrapped(step)]
        return [self.section("Check.", body)] if body and self.detail in ("normal", "full") else []


def _flowed(block: Paragraph | Display) -> list[Paragraph | Display]:
    return flowed(block) if isinstance(block, Paragraph) else [block]


def _chained(conditions: Sequence[Condition]) -> list[Form]:
    """Each condition, with two bounds on one quantity joined: 0 < a < 1."""
    rising = [
        Condition(c.right, c.relation.replace(">", "<"), c.left) if ">" in c.relation else c
        for c in conditions
    ]
    forms: dict[int, Form] = {n: condition_form(c) for n, c in enumerate(conditions)}
    free = {n for n, c in enumerate(rising) if "<" in c.relation}
    for n, m in permutations(sorted(free), 2):
        low, high = rising[n], rising[m]
        if {n, m} <= free and low.right == high.left and low.right.free_symbols:
            sides = tuple(map(hold, (low.left, low.right, high.right)))
            forms[min(n, m)] = Chain(sides, (low.relation, high.relation))
            del forms[max(n, m)]
            free -= {n, m}
    return list(forms.values())


def _polynomial_of(root: Root, variable: Any) -> Any:
    if root.free_symbols or not has_long_polynomial(root):
        return root.polynomial(variable)
    return f"a polynomial of degree {root.degree}, which the JSON output gives in full"


def _too_long(names: Sequence[Name]) -> list[Name]:
    """The polynomials in one root, if together they would fill pages."""
    found = [name for name in names if name.value.is_Add and field_holding([name.value])]
    values = [name.value for name in found]
    return found if is_too_long(values) and field_holding(values) else []


def _in_decimals_only(names: Sequence[Name]) -> Sentence:
    return sentence(
        "Each of {names} is an exact polynomial in {root} with rational coefficients, too long to "
        "print here. The JSON output and the Python result hold them in full.",
        names=[Letter(name.name, name.value) for name in names],
        root=ordered(roots_in(names[0].value)),
    )


def _defining(name: Name) -> Claim:
    written = Label(Letter(name.name, name.value), hold(name.value))
    return Claim((written, written.content), (EQUAL,), "definition", decimals=True)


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


def detail_of(problem: Problem, key: str) -> str | None:
    value = problem.get(key)
    return " ".join(str(value).split()) or None if value is not None else None


def compose(
    problem: Problem, derivation: Derivation, options: Options, judgement: Judgement | None = None
) -> Page:
    composer = Composer(derivation if options.detail == "full" else abridged(derivation), options)
    text = problem.get("text")
    with assuming(derivation.facts):
        sections = composer.problem(None if text is None else str(text))
        if judgement is None:
            sections += [*composer.steps(), *composer.answer(), *composer.check()]
        else:
            sections += verdict_sections(composer, judgement, detail_of(problem, "expect"))
    return _page(problem, derivation.title, sections)


def error_page(problem: Problem, message: str) -> Page:
    first_line = message.partition("\n")[0]
    return _page(problem, problem.operation, [Section("", ("Not solved.",), (first_line,), ())])


def _page(problem: Problem, title: str, sections: list[Section]) -> Page:
    points, source = detail_of(problem, "points"), detail_of(problem, "source")
    return Page(problem.id, detail_of(problem, "title") or title, tuple(sections), points, source)
