"""Going through the lines in order."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from symctl.errors import InputError
from symctl.exact.facts import assuming
from symctl.notation.forms import Chain, Form, Joined, Listed
from symctl.trace.posing import Posed
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.steps import Derivation
from symctl.verdicts.findings import Finding
from symctl.verdicts.working.beliefs import Beliefs
from symctl.verdicts.working.checking import Checker, head_of
from symctl.verdicts.working.comparing import Outcome, best, unjudged, worst
from symctl.verdicts.working.ending import Ending
from symctl.verdicts.working.report import LineReport, WorkingReport
from symctl.verdicts.working.scope import attempt, opening_scope
from symctl.verdicts.working.statements import Statement, statements


def judge_working(
    posed: Posed, derivation: Derivation, lines: Any, tolerance: Fraction
) -> WorkingReport:
    """Judge a list of lines, or the lines of one text."""
    from symctl.verdicts.judging import judge  # which in turn judges working

    def as_answer(raw: Mapping[str, Any]) -> Finding:
        judgement = judge(posed, derivation, raw, tolerance)
        return Finding(judgement.verdict, judgement.reason)

    texts = _texts(lines)
    with assuming(derivation.facts.copy()):
        scope = opening_scope(posed, derivation)
        marker = _Marker(Checker(scope, derivation.values, as_answer, tolerance))
        for number, text in enumerate(texts, 1):
            marker.mark(text, last=number == len(texts))
    return WorkingReport(tuple(marker.lines), _summary(marker.lines), marker.answer or None)


def _texts(lines: Any) -> list[str]:
    if isinstance(lines, str):
        lines = [line for line in lines.splitlines() if line.strip()]
    if not isinstance(lines, (list, tuple)) or not lines:
        raise InputError("working: it must be a list of one or more lines")
    return [
        ", ".join(f"{k} = {v}" for k, v in line.items()) if isinstance(line, Mapping) else str(line)
        for line in lines
    ]


class _Marker:
    def __init__(self, checker: Checker) -> None:
        self.checker = checker
        self.beliefs = Beliefs(checker.scope, checker.scope, checker.tolerance)
        self.lines: list[LineReport] = []
        self.answer: dict[str, Any] = {}
        self.head: str | None = None
        self.ending = Ending(checker, self.beliefs)

    def mark(self, text: str, last: bool) -> None:
        parts = statements(text, self.head)
        if last:
            parts = [
                [self.ending.as_result(one, len(parts) == 1) for one in part] for part in parts
            ]
        if last and (region := self.ending.region_given(parts)):
            self.answer = {region: text}
            claim = attempt(lambda: Outcome.of(self.checker.judge(self.answer)), unjudged)
            self.lines.append(LineReport(len(self.lines) + 1, text, claim.status, claim.reason))
            return
        ranges = [part for part in parts[1:] if self._is_restricted(part[0])]
        parts = [part for part in parts if part not in ranges]
        found = [self._part(part) for part in parts] or [(unjudged("it is empty"), None)]
        if ranges:
            doubt = unjudged("it is claimed only for some values of its variable")
            found = [(doubt if o.status in ("wrong", "follows") else o, f) for o, f in found]
        outcome = worst(outcome for outcome, _ in found)
        reasons = dict.fromkeys(o.reason for o, _ in found if o.status == outcome.status)
        forms = [form for _, form in found]
        mended = [form if o.holds else o.corrected for o, form in found]
        self.lines.append(
            LineReport(
                len(self.lines) + 1,
                text,
                outcome.status,
                sum(reasons, Sentence()),
                _together(forms),
                _together([form for form in mended if form]) if outcome.corrected else None,
            )
        )
        if parts and parts[-1][0].relations:
            self.head = parts[-1][0].sides[0]
        for statement in (part[0] for part in parts if part[0].is_equation):
            names = (head_of(side)[0] for side in statement.sides[:-1])
            self.ending.stated |= {name: statement.sides[-1] for name in names if name}
        if last:
            for statement in (part[0] for part in parts if len(part) == 1):
                self.answer |= attempt(partial(self.ending.answer, statement), lambda _: {})

    def _is_restricted(self, statement: Statement) -> bool:
        return not statement.is_equation and bool({"k", "n", "t"} & set(statement.sides))

    def _part(self, options: list[Statement]) -> tuple[Outcome, Form | None]:
        """A statement, or several of which one must hold."""
        outcomes, forms = [], []
        for statement in options:
            outcomes.append(attempt(partial(self.checker.check, statement), unjudged))
            sides = tuple(self.checker.sides)
            is_read = statement.relations and len(sides) == len(statement.sides)
            forms.append(Chain(sides, statement.relations) if is_read else None)
        outcome = best(outcomes)
        if outcome.status == "wrong":
            if attempt(lambda: all(map(self.beliefs.explain, options)), lambda _: False):
                outcome = self._carried(outcome)
        if len(options) > 1:
            read = tuple(form for form in forms if form)
            return outcome, Joined("or", read) if len(read) == len(forms) else None
        if outcome.status != "unjudged":
            attempt(lambda: self.beliefs.adopt(options[0], not outcome.holds), lambda _: None)
        return outcome, forms[0]

    def _carried(self, outcome: Outcome) -> Outcome:
        """A false statement that is true of the lines before it."""
        statuses = {line.status for line in self.lines}
        if "wrong" in statuses:
            why = sentence("It follows from the lines before it, and carries their error.")
            return replace(outcome, status="follows", reason=why)
        if statuses & {"rounded", "close"}:
            why = sentence("It follows from the rounded values before it.") + outcome.reason
            return replace(outcome, status="close", reason=why)
        return outcome


def _together(forms: list[Form | None]) -> Form | None:
    read = tuple(form for form in forms if form)
    if len(read) < len(forms) or not read:
        return None
    return read[0] if len(read) == 1 else Listed(read)


def _summary(lines: list[LineReport]) -> Sentence:
    def said(status: str, one: str, many: str, skip: int = 0) -> Sentence:
        numbers = [line.number for line in lines if line.status == status][skip:]
        text = f"Lines {{n}} {many}." if len(numbers) > 1 else f"Line {{n}} {one}."
        return sentence(text, n=numbers) if numbers else Sentence()

    doubts = said("unjudged", "could not be judged", "could not be judged")
    first = next((line for line in lines if line.status == "wrong"), None)
    if first is None:
        return doubts or sentence("Every line holds.")
    lead = sentence("The first wrong line is line {n}.", n=first.number)
    carried = said("follows", "follows from what is before it", "follow from what is before them")
    untraced = "wrong too, and not seen to follow from it"
    return lead + carried + said("wrong", f"is {untraced}", f"are {untraced}", skip=1) + doubts
