"""Working a list of problems and writing the document."""

from __future__ import annotations

import glob
import os
import shutil
import sys
import tempfile
from argparse import Namespace
from collections.abc import Sequence
from itertools import chain

from symctl.cli import console
from symctl.cli.arguments import TOLERANCE_NOT_GIVEN
from symctl.cli.progress import Progress
from symctl.errors import InputError, SymctlError, TimeLimitError, WorkerError
from symctl.files import tasks
from symctl.files.jobs import Job, failed
from symctl.files.tasks import Printed, Report
from symctl.files.workers import Pool, usable_cores
from symctl.problem import Problem
from symctl.render.options import BINARY_FORMATS, DATA_FORMATS, Options, format_of
from symctl.render.output import DRAFTS, is_file, require_ready, save
from symctl.verdicts.rounding import USUAL_TOLERANCE, Tolerance

_NARROWEST, _WIDEST = 40, 100
_PRINTING_SECONDS = 10
_TYPESETTING_SECONDS = 120  # the first run of a TeX engine builds its font caches


def run(
    problems: Sequence[Problem], heading: dict[str, str], flags: Namespace, verify: bool
) -> int:
    if verify and flags.problems_only:
        raise InputError("--problems-only would leave out the verdicts; use it without answers")
    options = _options(flags)
    job = Job(options, True, _tolerance(flags), flags.strict) if verify else Job(options)
    printed = None
    with _pool(flags.jobs or usable_cores(), flags.out, options) as pool:
        with Progress(len(problems)) as progress:
            reports = _solved(problems, job, flags.timeout, pool, progress)
            if _has_document(reports, flags.out, options):
                from_file = problems[0].file is not None
                task = tasks.PrintingSolutions(job, _scratch(options), reports, heading, from_file)
                printed = _printed(task, flags.timeout, pool, progress)
        _save(printed, flags.out)
    _pass_on(printed, flags.out, options)
    return max(report.status for report in reports)


def _tolerance(flags: Namespace) -> Tolerance:
    return USUAL_TOLERANCE if flags.tolerance is TOLERANCE_NOT_GIVEN else Tolerance(flags.tolerance)


def write_table(flags: Namespace) -> None:
    options = _options(flags)
    task = tasks.PrintingTable(Job(options), _scratch(options), flags.name)
    with _pool(1, flags.out, options) as pool:
        printed = _printed(task, flags.timeout, pool, Progress(1))
        _save(printed, flags.out)
    _pass_on(printed, flags.out, options)


def _options(flags: Namespace) -> Options:
    chosen = flags.format or (format_of(flags.out) if flags.out else "text")
    if flags.out and not os.path.isdir(os.path.dirname(os.path.abspath(flags.out))):
        raise InputError(f"cannot write '{flags.out}': its folder does not exist")
    if flags.out and os.path.isdir(flags.out):
        raise InputError(f"cannot write '{flags.out}': it is a folder")
    on_screen = not flags.out and sys.stdout.isatty()
    if on_screen and chosen in BINARY_FORMATS:
        raise InputError(f"{chosen} output cannot be shown in a terminal; name a file with -o")
    room = shutil.get_terminal_size().columns - 1 if on_screen else _WIDEST
    options = Options(
        chosen,
        flags.detail,
        flags.digits,
        flags.fragment,
        width=max(_NARROWEST, min(room, _WIDEST)),
        problems_only=flags.problems_only,
        plot=flags.plot,
        templates=flags.templates,
        figures_beside=is_file(flags.out),
        encoding="utf-8" if flags.out else console.encoding_of(sys.stdout),
    )
    require_ready(options)
    return options


def _scratch(options: Options) -> str | None:
    needed = options.format in BINARY_FORMATS
    return os.path.join(tempfile.gettempdir(), DRAFTS) if needed else None


def _pool(size: int, out: str | None, options: Options) -> Pool:
    """One that knows where this run keeps temporary files."""
    starts = [_scratch(options)]
    if out:  # a link's figures go beside the link, and its text beside what it points to
        starts += [os.path.join(os.path.dirname(p), DRAFTS) for p in (out, os.path.realpath(out))]
    return Pool(size, [glob.escape(start) + "*" for start in starts if start])


def _solved(
    problems: Sequence[Problem], job: Job, seconds: float, pool: Pool, progress: Progress
) -> list[Report]:
    """Errors are printed in the order of the problems, as soon as that allows."""
    faults = [(n, problem.fault) for n, problem in enumerate(problems) if problem.fault]
    numbers = [n for n, problem in enumerate(problems) if not problem.fault]
    solving = [tasks.Solving(problems[n], job, seconds) for n in numbers]
    pool.share(list({task.problem.operation: task for task in solving}.values()))
    solved = ((numbers[n], result) for n, result in pool.run(solving, seconds, progress.show))
    reports: list[Report] = []
    early: dict[int, Report] = {}
    for number, result in chain(faults, solved):
        if isinstance(result, SymctlError):
            problem = problems[number]
            result = tasks.report(problem, failed(problem, result), job.options)
        early[number] = result
        progress.done += 1
        while len(reports) in early:
            reports.append(early.pop(len(reports)))
            if error := reports[-1].error:
                progress.say(error)
    return reports


def _has_document(reports: Sequence[Report], out: str | None, options: Options) -> bool:
    """With nothing solved there is none, except that JSON and CSV report the errors."""
    if options.format in DATA_FORMATS and not (out and os.path.isfile(out)):
        return True
    return not all(report.error for report in reports)


def _printed(task: tasks.Printing, timeout: float, pool: Pool, progress: Progress) -> Printed:
    seconds = max(timeout, _PRINTING_SECONDS) + progress.total
    if task.job.options.format in BINARY_FORMATS:
        seconds += _TYPESETTING_SECONDS
    ((_, result),) = pool.run([task], seconds, progress.show)
    if isinstance(result, WorkerError):  # one stray kill must not cost all that was solved
        ((_, result),) = pool.run([task], seconds, progress.show)
    if isinstance(result, (TimeLimitError, WorkerError)):
        raise type(result)(f"writing the document: {result}")
    if isinstance(result, SymctlError):
        raise result
    return result


def _save(printed: Printed | None, out: str | None) -> None:
    """Write to a file. The pool is still open, to remove the draft if the run is stopped."""
    if printed and out and is_file(out):
        for name, image in printed.figures.items():
            save(image, os.path.join(os.path.dirname(out), name))
        save(printed.content, out)


def _pass_on(printed: Printed | None, out: str | None, options: Options) -> None:
    """Write to a stream. The pool is closed, since a reader such as less may take its time."""
    if printed is None or is_file(out):
        return
    if out:
        save(printed.content, out)
    elif options.format == "text":
        console.show(str(printed.content))
    else:
        console.send(printed.content)
