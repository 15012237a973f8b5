"""One problem, from as it was posed to something printable. This is what a worker runs."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from symctl.errors import CheckError, InputError, SymctlError, suggestion
from symctl.problem import Problem, about
from symctl.render.composing import compose, error_page
from symctl.render.options import Options
from symctl.render.page import Page
from symctl.render.records import error_record, record
from symctl.trace.posing import pose
from symctl.trace.solving import solve
from symctl.verdicts.findings import VERDICTS
from symctl.verdicts.judging import TOLERANCE, Judgement, has_lines, judge


@dataclass(frozen=True)
class Job:
    """What to do with each problem."""

    options: Options
    verify: bool = False
    tolerance: Fraction = TOLERANCE
    strict: bool = False


@dataclass(frozen=True)
class Outcome:
    """A page or a JSON record, whichever the format needs, and the exit status that it earns."""

    page: Page | None
    record: dict[str, Any] | None
    status: int
    error: str | None = None


def work(problem: Problem, job: Job) -> Outcome:
    try:
        return _worked(problem, job)
    except SymctlError as error:
        return failed(problem, error)
    except Exception as error:  # a bug costs this problem, not the rest of the file
        return failed(problem, CheckError(f"{type(error).__name__}: {error}"))


def failed(problem: Problem, error: SymctlError) -> Outcome:
    internal = error.code == "internal"
    cause = f"internal error, please report it: {error}" if internal else str(error)
    message = problem.place(error.key) + cause
    page, found = error_page(problem, cause), error_record(problem, error, message)
    return Outcome(page, found, 3 if internal else 2, message)


def _worked(problem: Problem, job: Job) -> Outcome:
    posed = pose(problem)
    expected = _expected(problem)
    answer, working = problem.get("answer"), problem.get("working")
    if job.verify and answer is None and not has_lines(working):
        raise InputError("there is no answer to judge")
    derivation = solve(posed)
    judgement = judge(posed, derivation, answer, job.tolerance, working) if job.verify else None
    status = 0 if judgement is None or _passes(judgement, expected, job.strict) else 1
    if job.options.format == "json":
        return Outcome(None, record(problem, derivation, job.options.digits, judgement), status)
    return Outcome(compose(problem, derivation, job.options, judgement), None, status)


def _expected(problem: Problem) -> str | None:
    raw = problem.get("expect")
    expected = None if raw is None else str(raw).strip().lower()
    if expected is not None and expected not in VERDICTS:
        with about("expect"):
            raise InputError(f"'{raw}' is not a verdict; {suggestion(expected, VERDICTS)}")
    return expected


def _passes(judgement: Judgement, expected: str | None, strict: bool) -> bool:
    if expected is not None:
        return judgement.verdict == expected
    return judgement.verdict in (("exact",) if strict else ("exact", "rounded", "close"))
