"""The verdict on an answer or a working, with its reason and the slip behind a wrong one."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from sympy import Expr

from symctl.errors import InputError
from symctl.exact.facts import assuming
from symctl.inputs.kinds.basic import Scalar
from symctl.inputs.posing import Posed
from symctl.names import folded
from symctl.notation.forms.basic import Form
from symctl.notation.parse.bulk import check_bulk
from symctl.notation.parse.cases import cases_in
from symctl.notation.text import brackets
from symctl.problem import Several, about
from symctl.solving.solve import solve
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.steps import Derivation
from symctl.verdicts.answers import Answer, claims_none, read_answer
from symctl.verdicts.answers.context import known_names
from symctl.verdicts.constants import refuse_strangers
from symctl.verdicts.findings import ACCEPTED, Finding, symbols_of
from symctl.verdicts.referee import PROVED, Referee
from symctl.verdicts.remarks import with_remarks
from symctl.verdicts.rounding import USUAL_TOLERANCE, Tolerance
from symctl.verdicts.units import in_its_unit
from symctl.verdicts.working import WorkingReport


@dataclass(frozen=True)
class Judgement:
    verdict: str
    reason: Sentence
    claimed: Mapping[str, Form]
    """The answer as it was read; empty for the answer `none`."""
    working: WorkingReport | None = None
    answered: bool = True
    """False for a working that stops short of an answer."""
    slips: tuple[str, ...] = ()
    """The ids of the slips that `reason` names."""

    @property
    def first_error(self) -> int | None:
        return self.working.first_error if self.working else None


def is_blank(raw: Any) -> bool:
    return raw is None or (isinstance(raw, str) and not raw.strip())


def has_lines(working: Any) -> bool:
    return not is_blank(working) and not (isinstance(working, (list, tuple)) and not working)


def judge(
    posed: Posed,
    derivation: Derivation,
    raw: Any,
    tolerance: Tolerance = USUAL_TOLERANCE,
    working: Any = None,
) -> Judgement:
    """Judge an answer, a working, or both. A wrong line makes the whole wrong."""
    check_bulk([raw, working])
    if not has_lines(working):
        return _judge_answer(posed, derivation, raw, tolerance)
    report = _judge_lines(posed, derivation, working, tolerance)
    raw = report.answer if is_blank(raw) else raw
    if raw is None:
        found = Judgement("undecided", sentence("The last line gives no answer."), {}, None, False)
    else:
        found = _judge_answer(posed, derivation, raw, tolerance)
    if report.first_error is None:
        return replace(found, reason=found.reason + report.summary, working=report)
    even_so = sentence("The answer itself is {verdict}.", verdict=found.verdict)
    about_answer = found.reason if found.verdict in ("wrong", "undecided") else even_so
    return replace(found, verdict="wrong", reason=report.summary + about_answer, working=report)


def _judge_lines(
    posed: Posed, derivation: Derivation, lines: Any, tolerance: Tolerance
) -> WorkingReport:
    from symctl.verdicts.working.marking import judge_working  # every command imports this module

    def as_answer(raw: Any) -> Finding:
        judgement = _judge_answer(posed, derivation, raw, tolerance)
        return Finding(judgement.verdict, judgement.reason)

    with about("working", ""):
        return judge_working(posed, derivation, lines, as_answer, tolerance)


def _judge_answer(
    posed: Posed, derivation: Derivation, raw: Any, tolerance: Tolerance
) -> Judgement:
    if is_blank(raw):
        raise InputError("there is no answer to judge")
    if posed.method and not claims_none(raw) and _needs_other_results(raw, posed, derivation):
        derivation = solve(replace(posed, method=None))
    slips = []
    with assuming(derivation.facts.copy()):
        answer = Answer() if claims_none(raw) else read_answer(raw, posed, derivation)
        claimed = answer.claimed
        if derivation.no_solution is not None:
            why = sentence("There is no solution.") + derivation.no_solution
            finding = Finding("wrong" if claimed else "exact", why)
        elif not claimed:
            empty = next(iter(derivation.values.values()), None) == ()  # it is printed as "none"
            finding = PROVED if empty else Finding("wrong", sentence("There is a solution."))
        else:
            referee = Referee(posed, derivation, tolerance)
            finding, about_units = _finding(referee, answer)
            if finding.verdict == "wrong":
                from symctl.verdicts.diagnosis import diagnose  # slow to import, and seldom needed

                slips = diagnose(referee, claimed)
            readings = (Sentence((remark,)) for remark in dict.fromkeys(answer.remarks))
            more = (about_units, *(slip.words for slip in slips), *readings)
            finding = replace(finding, reason=sum(more, finding.reason))
        finding = with_remarks(finding, claimed, posed, derivation.values)
    names = tuple(dict.fromkeys(slip.name for slip in slips))
    return Judgement(finding.verdict, finding.reason, claimed, slips=names)


def _finding(referee: Referee, answer: Answer) -> tuple[Finding, Sentence]:
    """On all that the answer says, with words for the units that bare numbers were taken in."""
    claimed, about_units = answer.claimed, Sentence()
    for name, form in claimed.items():
        with about("answer", f"answer {name}: "):
            claimed[name], words = in_its_unit(referee, name, form)
        about_units += words
    finding = _unless_in_other_letters(referee, claimed)
    failures = (f for f in _on_the_rest(referee, answer) if f.verdict not in ACCEPTED)
    return next(failures, finding) if finding.verdict in ACCEPTED else finding, about_units


def _on_the_rest(referee: Referee, answer: Answer) -> Iterator[Finding]:
    beside = Referee(referee.posed, referee.derivation, referee.tolerance, alone=False)
    restated: dict[str, Form] = {}
    for n, (name, form) in enumerate(answer.restated, 1):
        with about("answer", f"answer {name}: "):
            restated[name] = in_its_unit(beside, name, form)[0]
        # Results that are not unique may fit only together, so they are judged in rounds.
        if n == len(answer.restated) or answer.restated[n][0] in restated:
            yield _unless_in_other_letters(beside, answer.claimed | restated)
            restated = {}
    for subject, form, right in answer.asides:
        yield beside.by_entries(Scalar(), sentence("{it}", it=subject), form, right)


def _unless_in_other_letters(referee: Referee, claimed: Mapping[str, Form]) -> Finding:
    finding = referee.finding(claimed)
    known = known_names(referee.posed, referee.derivation)
    for name, form in claimed.items() if finding.verdict not in ACCEPTED else ():
        kind = referee.operation.results[name]
        # A polynomial in s may stand for one in lambda, and a line has coordinates of its own.
        letters = symbols_of(referee.right_value(name, claimed)) if kind.unique else set()
        with about("answer", f"answer {name}: "):
            refuse_strangers(form.value, known | {*kind.variables, *(x.name for x in letters)})
    return finding


def _needs_other_results(raw: Any, posed: Posed, derivation: Derivation) -> bool:
    """Long division gives no formula for x(k), yet a formula is a fair answer to the problem."""
    have = {folded(name) for name in derivation.results}
    if isinstance(raw, Mapping):
        return any(folded(str(key)) not in have for key in raw)
    first, kind = next(iter(posed.operation.results.items()))
    if first in derivation.results or not kind.is_signal:
        return False
    text = str(raw) if isinstance(raw, (str, Expr, Several)) else "[]"
    return not brackets.is_list(text) or bool(cases_in(text.partition("=")[2] or text))
