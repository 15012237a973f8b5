"""Going through the lines in order."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from sympy.core.relational import Relational

from symctl import limits
from symctl.errors import InputError, LimitError, TimeLimitError
from symctl.exact.facts import assuming
from symctl.inputs.posing import Posed
from symctl.notation.forms.basic import Form, Listed
from symctl.notation.forms.statements import Chain, Joined
from symctl.notation.parse import any_input
from symctl.notation.text.dialects import normalised
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.steps import Derivation
from symctl.verdicts.answers import Named, claims_none
from symctl.verdicts.attempts import attempt
from symctl.verdicts.findings import Finding
from symctl.verdicts.rounding import Tolerance
from symctl.verdicts.working.carried_errors import CarriedErrors
from symctl.verdicts.working.checking import Checker
from symctl.verdicts.working.comparing import Outcome, best, unjudged, worst
from symctl.verdicts.working.ending import Ending
from symctl.verdicts.working.ranges import as_necessary, shown_range, with_spans
from symctl.verdicts.working.reading import OversizedError
from symctl.verdicts.working.report import LineReport, WorkingReport
from symctl.verdicts.working.scope import opening_scope
from symctl.verdicts.working.statements import Statement, statements

_Value = TypeVar("_Value")


def judge_working(
    posed: Posed,
    derivation: Derivation,
    lines: Any,
    as_answer: Callable[[Any], Finding],
    tolerance: Tolerance,
) -> WorkingReport:
    """Judge a list of lines, or the lines of one text. `as_answer` judges results by name."""
    texts = _texts(lines)
    with assuming(derivation.facts.copy()):
        scope = opening_scope(posed, derivation)
        marker = _Marker(Checker(scope, derivation.values, as_answer, tolerance))
        for number, text in enumerate(texts, 1):
            try:
                marker.mark(text, last=number == len(texts))
            except OversizedError as error:
                raise LimitError(f"working, line {number}: {error}") from None
    return WorkingReport(tuple(marker.lines), _summary(marker.lines), marker.answer or None)


def _texts(lines: Any) -> list[str]:
    if isinstance(lines, str):
        lines = [line for line in lines.splitlines() if line.strip()]
    if not isinstance(lines, (list, tuple)) or not lines:
        raise InputError("working: it must be a list of one or more lines")
    limits.enforce("working: the number of lines", len(lines), limits.NAMES)
    texts = list(map(_text, lines))
    limits.enforce("working: the length of a line", max(map(len, texts)), limits.INPUT_CHARACTERS)
    return texts


def _text(line: Any) -> str:
    if isinstance(line, Mapping):  # what YAML makes of "eigenvalues: 2, 3"
        return ", ".join(f"{name} = {value}" for name, value in line.items())
    return any_input.statement_text(line) if isinstance(line, Relational) else str(line)


class _Marker:
    def __init__(self, checker: Checker) -> None:
        self.checker = checker
        self.carried = CarriedErrors(checker.scope, checker.scope, checker.tolerance)
        self.lines: list[LineReport] = []
        self.answer: Any = {}
        self.head: str | None = None
        self.ending = Ending(checker, self.carried)
        self.faults: list[str] = []

    def mark(self, text: str, last: bool) -> None:
        self.faults = []
        clean = normalised(text)
        parts = statements(clean, self.head)
        if any(part[0].condition for part in parts):
            parts = self._attempt(partial(with_spans, parts, self.checker.scope), lambda _: parts)
        if last:
            parts = [[self._as_result(one, len(parts) == 1) for one in part] for part in parts]
        if last and (whole := self._whole_answer(clean, parts)):
            self.answer = whole
            line = self._as_answer(text, whole)
        elif necessary := self._necessary(clean, parts):
            line = self._as_answer(text, necessary)
        else:
            ranges = [part for part in parts[1:] if self._is_restricted(part[0])]
            parts = [part for part in parts if part not in ranges]
            line = self._line(text, parts, restricted=bool(ranges))
            self._remember(parts, last and not ranges)
            if line.status == "unjudged":  # as PM = 25.4°, or a word
                named = self._as_answer(text, Named(clean))
                line = line if named.status == "unjudged" else named
                self.answer = Named(clean) if last and line is named else self.answer
        if self.faults:
            note = "There was an internal error in judging this line, please report it: {what}."
            line = replace(line, reason=line.reason + sentence(note, what=self.faults[0]))
        self.lines.append(line)

    def _attempt(self, work: Callable[[], _Value], otherwise: Callable[[str], _Value]) -> _Value:
        """A fault in symctl is reported with its line, and does not stop the other lines."""
        try:
            return attempt(work, otherwise)
        except (OversizedError, TimeLimitError, MemoryError):
            raise
        except Exception as error:
            self.faults.append(f"{type(error).__name__}: {error}".partition("\n")[0])
            return otherwise("its sides could not be worked out")

    def _as_answer(self, text: str, raw: Any) -> LineReport:
        claim = self._attempt(lambda: Outcome.of(self.checker.judge(raw)), unjudged)
        return LineReport(len(self.lines) + 1, text, claim.status, claim.reason)

    def _necessary(self, text: str, parts: list[list[Statement]]) -> dict[str, str] | None:
        """Inequalities on the way to a stable range, as an answer that is right if they hold."""
        if self.ending.region_given(parts) != "range":
            return None
        region = as_necessary(text, parts, self.checker.results["range"])
        return {"range": region} if region else None

    def _as_result(self, statement: Statement, alone: bool) -> Statement:
        return self._attempt(lambda: self.ending.as_result(statement, alone), lambda _: statement)

    def _whole_answer(self, text: str, parts: list[list[Statement]]) -> Any:
        """The answer, if the line as a whole is one: a region, or that there is no solution."""
        if claims_none(text.strip().removesuffix(".")):
            return "none"
        region = self.ending.region_given(parts)
        return region and {region: text}

    def _line(self, text: str, parts: list[list[Statement]], restricted: bool) -> LineReport:
        found = [self._part(part) for part in parts] or [(unjudged("it is empty"), None)]
        if restricted:
            doubt = unjudged("it is claimed only for some values of its variable")
            found = [(doubt if o.status in ("wrong", "follows") else o, f) for o, f in found]
        outcome = worst(outcome for outcome, _ in found)
        reasons = dict.fromkeys(o.reason for o, _ in found if o.status == outcome.status)
        mended = [form if o.holds else o.corrected for o, form in found]
        return LineReport(
            len(self.lines) + 1,
            text,
            outcome.status,
            sum(reasons, Sentence()),
            _together([form for _, form in found]),
            _together([form for form in mended if form]) if outcome.corrected else None,
        )

    def _remember(self, parts: list[list[Statement]], last: bool) -> None:
        """Keep what a later line may continue, and what the answer may be made of."""
        if parts and parts[-1][0].relations:
            self.head = parts[-1][0].sides[0]
        for statement in (part[0] for part in parts if part[0].is_equation):
            self.ending.remember(statement)
        for statement in (part[0] for part in parts if last and len(part) == 1):
            self.answer |= self._attempt(partial(self.ending.answer, statement), lambda _: {})

    def _is_restricted(self, statement: Statement) -> bool:
        letters = {"k", "n", "t"} & set(statement.sides)
        return bool(letters) and (not statement.is_equation or "," in statement.sides[-1])

    def _part(self, options: list[Statement]) -> tuple[Outcome, Form | None]:
        """A statement, or several of which one must hold."""
        outcomes, forms = [], []
        for statement in options:
            outcomes.append(self._attempt(partial(self.checker.check, statement), unjudged))
            sides = tuple(self.checker.sides)
            is_read = statement.relations and len(sides) == len(statement.sides)
            chain = Chain(sides, statement.relations)
            forms.append(_together([chain, *shown_range(statement)]) if is_read else None)
        outcome = best(outcomes)
        if outcome.status == "wrong":
            if self._attempt(lambda: all(map(self.carried.explain, options)), lambda _: False):
                outcome = self._carried(outcome)
        if len(options) > 1:
            read = tuple(form for form in forms if form)
            return outcome, Joined("or", read) if len(read) == len(forms) else None
        if outcome.status != "unjudged":
            self._attempt(lambda: self.carried.adopt(options[0], not outcome.holds), lambda _: None)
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
