"""The parts of a page that report a verdict: the claim, the working, and the right answer."""

from __future__ import annotations

from typing import Any

from symctl.notation.forms.basic import Form
from symctl.render.layout.composing import Composer, stated
from symctl.render.layout.page import Display, Paragraph, Section
from symctl.trace.sentences import sentence
from symctl.trace.steps import Step
from symctl.verdicts.judging import Judgement
from symctl.verdicts.working import LineReport

_MARKS = {"follows": "error carried forward", "unjudged": "not judged"}


def verdict_sections(
    composer: Composer, judgement: Judgement, expected: str | None
) -> list[Section]:
    results, sections = composer.derivation.results, []
    if judgement.working is not None:
        lines = [_line(composer, line) for line in judgement.working.lines]
        sections.append(composer.section("Working given.", lines))
    if judgement.answered:
        claimed = [stated(n, form, results.get(n)) for n, form in judgement.claimed.items()]
        body = claimed or [sentence("There is no solution.")]
        sections.append(composer.section("Answer given.", body))
    verdict = sentence("{verdict}.", verdict=judgement.verdict.capitalize()) + judgement.reason
    if expected and expected.lower() != judgement.verdict:
        verdict += sentence("The file expects the verdict {expected}.", expected=expected)
    sections.append(composer.section("Verdict.", [verdict]))
    if judgement.verdict != "exact":
        sections += composer.answer("Exact answer.", judgement.claimed)
    return sections


def _line(composer: Composer, line: LineReport) -> Step:
    def shown(form: Form) -> Display:
        return Display((form.layout(composer.style),))

    body: list[Any] = [Paragraph((line.text,)) if line.form is None else shown(line.form)]
    if line.status != "right" and line.reason:
        body.append(line.reason)
    if line.corrected is not None:
        body += [sentence("It should read"), shown(line.corrected)]
    mark = _MARKS.get(line.status, line.status)
    return Step("line", sentence("Line {n}: {mark}.", n=line.number, mark=mark), tuple(body))
