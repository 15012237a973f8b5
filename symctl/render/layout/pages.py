"""The page of one problem: its solution, the verdict on an answer, or why it has neither."""

from __future__ import annotations

from symctl.exact.facts import assuming
from symctl.problem import Problem
from symctl.render.layout.abridging import abridged
from symctl.render.layout.composing import Composer
from symctl.render.layout.page import Page, Section
from symctl.render.layout.verdicts import verdict_sections
from symctl.render.options import Options
from symctl.trace.steps import Derivation
from symctl.verdicts.judging import Judgement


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
