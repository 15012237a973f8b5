"""The verdict on an answer or a working, with its reason and the slip behind a wrong one."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from sympy import Expr

from symctl.errors import InputError
from symctl.exact.facts import assuming
from symctl.names import folded
from symctl.notation.bulk import check_bulk
from symctl.notation.forms import Form
from symctl.problem import about
from symctl.trace.posing import Posed
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.solving import solve
from symctl.trace.steps import Derivation
from symctl.verdicts.answers import claims_none, read_answer
from symctl.verdicts.findings import Finding
from symctl.verdicts.referee import PROVED, Referee
from symctl.verdicts.remarks import with_remarks
from symctl.verdicts.working import WorkingReport

ACCEPTED = ("exact", "rounded", "close")
TOLERANCE = Fraction(1, 1000)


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
    tolerance: Fraction = TOLERANCE,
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
    posed: Posed, derivation: Derivation, lines: Any, tolerance: Fraction
) -> WorkingReport:
    from symctl.verdicts.working.marking import judge_working  # every command imports this module

    def as_answer(raw: Any) -> Finding:
        judgement = _judge_answer(posed, derivation, raw, tolerance)
        return Finding(judgement.verdict, judgement.reason)

    with about("working", ""):
        return judge_working(posed, derivation, lines, as_answer, tolerance)


def _judge_answer(posed: Posed, derivation: Derivation, raw: Any, tolerance: Fraction) -> Judgement:
    if is_blank(raw):
        raise InputError("there is no answer to judge")
    if posed.method and not claims_none(raw) and _needs_other_results(raw, posed, derivation):
        derivation = solve(replace(posed, method=None))
    slips = []
    with assuming(derivation.facts.copy()):
        claimed = {} if claims_none(raw) else read_answer(raw, posed, derivation)
        if derivation.no_solution is not None:
            why = sentence("There is no solution.") + derivation.no_solution
            finding = Finding("wrong" if claimed else "exact", why)
        elif not claimed:
            empty = next(iter(derivation.values.values()), None) == ()  # it is printed as "none"
            finding = PROVED if empty else Finding("wrong", sentence("There is a solution."))
        else:
            referee = Referee(posed, derivation, tolerance)
            finding = referee.finding(claimed)
            if finding.verdict == "wrong":
                from symctl.verdicts.diagnosis import diagnose  # slow to import, and seldom needed

                slips = diagnose(referee, claimed)
            finding = replace(finding, reason=sum((slip.words for slip in slips), finding.reason))
        finding = with_remarks(finding, claimed, posed, derivation.values)
    names = tuple(dict.fromkeys(slip.name for slip in slips))
    return Judgement(finding.verdict, finding.reason, claimed, slips=names)


def _needs_other_results(raw: Any, posed: Posed, derivation: Derivation) -> bool:
    """Long division gives no formula for x(k), yet a formula is a fair answer to the problem."""
    if isinstance(raw, Mapping):
        have = {folded(name) for name in derivation.results}
        return any(folded(str(key)) not in have for key in raw)
    is_list = (
        not isinstance(raw, (str, Expr)) or str(raw).lstrip().startswith("[") or "," in str(raw)
    )
    return next(iter(posed.operation.results)) not in derivation.results and not is_list
