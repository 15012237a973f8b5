"""One problem, from as it was posed to something printable. This is what a worker runs."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from symctl import names
from symctl.errors import InputError, SymctlError, WorkerError, suggestion, unexpected
from symctl.inputs.posing import pose
from symctl.problem import Problem, about
from symctl.render.assembling import page_of
from symctl.render.layout.page import Page
from symctl.render.layout.pages import error_page
from symctl.render.options import DATA_FORMATS, Options
from symctl.render.records import error_record, record
from symctl.render.summary import Row, error_row, row_of
from symctl.solving.solve import solve
from symctl.verdicts.findings import ACCEPTED, VERDICTS
from symctl.verdicts.judging import Judgement, has_lines, judge
from symctl.verdicts.rounding import USUAL_TOLERANCE, Tolerance


@dataclass(frozen=True)
class Job:
    """What to do with each problem."""

    options: Options
    verify: bool = False
    tolerance: Tolerance = USUAL_TOLERANCE
    strict: bool = False


@dataclass(frozen=True)
class Outcome:
    """A page or a JSON record, whichever the format needs, and the exit status that it earns."""

    page: Page | None
    record: dict[str, Any] | None
    status: int
    error: str | None = None
    row: Row | None = None
    """For a summary or for CSV."""
    text: str | None = None
    """In place of the page, once that is set as terminal text."""


def work(problem: Problem, job: Job) -> Outcome:
    try:
        return _worked(problem, job)
    except SymctlError as error:
        return failed(problem, error)
    except MemoryError:
        raise  # the worker has to be replaced
    except Exception as error:  # a bug costs this problem, not the rest of the file
        return failed(problem, unexpected(error))


def failed(problem: Problem, error: SymctlError) -> Outcome:
    internal = error.code == "internal"
    is_bug = internal and not isinstance(error, WorkerError)
    cause = f"internal error, please report it: {error}" if is_bug else str(error)
    message = problem.place(error.key) + cause
    page, found = error_page(problem, cause), error_record(problem, error, message)
    return Outcome(page, found, 3 if internal else 2, message, error_row(problem, message))


def _worked(problem: Problem, job: Job) -> Outcome:
    posed = pose(problem)
    expected = _expected(problem)
    answer, working = problem.get("answer"), problem.get("working")
    if job.verify and answer is None and not has_lines(working):
        raise InputError("there is no answer to judge")
    derivation = solve(posed)
    judgement = judge(posed, derivation, answer, job.tolerance, working) if job.verify else None
    status = 0 if judgement is None or _passes(judgement, expected, job.strict) else 1
    chosen, digits = job.options.format, job.options.digits
    wants_row = job.verify or chosen == "csv"
    row = row_of(problem, derivation, digits, judgement, status == 0) if wants_row else None
    found = record(problem, derivation, digits, judgement) if chosen == "json" else None
    page = (
        None
        if chosen in DATA_FORMATS
        else page_of(problem, derivation, job.options, judgement, posed)
    )
    return Outcome(page, found, status, row=row)


def _expected(problem: Problem) -> str | None:
    raw = problem.get("expect")
    if raw is None:
        return None
    expected = names.match(str(raw), VERDICTS)
    if expected is None:
        with about("expect"):
            raise InputError(f"'{raw}' is not a verdict; {suggestion(str(raw), VERDICTS)}")
    return expected


def _passes(judgement: Judgement, expected: str | None, strict: bool) -> bool:
    if expected is not None:
        return judgement.verdict == expected
    if not strict:
        return judgement.verdict in ACCEPTED
    lines = judgement.working.lines if judgement.working else ()
    return judgement.verdict == "exact" and all(line.status != "unjudged" for line in lines)
