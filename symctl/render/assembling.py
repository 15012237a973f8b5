"""The page of a problem as the options ask for it: whole, with figures, or the problem alone."""

from __future__ import annotations

from dataclasses import replace

from symctl.inputs.posing import Posed
from symctl.problem import Problem
from symctl.render.layout.page import Page
from symctl.render.layout.pages import compose
from symctl.render.options import Options
from symctl.trace.steps import Derivation
from symctl.verdicts.judging import Judgement


def page_of(
    problem: Problem,
    derivation: Derivation,
    options: Options,
    judgement: Judgement | None = None,
    posed: Posed | None = None,
) -> Page:
    if options.problems_only:
        page = compose(problem, derivation, replace(options, detail="answer"))
        return replace(page, sections=tuple(s for s in page.sections if s.title == ("Problem.",)))
    page = compose(problem, derivation, options, judgement)
    if options.plot and posed is not None:
        from symctl.render.figures import with_figures

        return with_figures(page, posed, derivation, options)
    return page
