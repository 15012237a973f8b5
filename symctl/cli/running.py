"""Working a list of problems and writing the document."""

from __future__ import annotations

import os
import shutil
import sys
from argparse import Namespace
from collections.abc import Sequence

from symctl.errors import InputError
from symctl.problem import Problem
from symctl.render.options import BINARY_FORMATS, DATA_FORMATS, Options, format_of
from symctl.render.output import is_file, require_ready, save, save_figures
from symctl.render.page import Document
from symctl.sheets.documents import document
from symctl.sheets.jobs import Job, Outcome
from symctl.sheets.workers import run_all
from symctl.verdicts.judging import TOLERANCE

_WIDEST = 100


def run(
    problems: Sequence[Problem], heading: dict[str, str], flags: Namespace, verify: bool
) -> int:
    if verify and flags.problems_only:
        raise InputError("--problems-only would leave out the verdicts; use it without answers")
    options = _options(flags)
    job = Job(
        options, verify, getattr(flags, "tolerance", TOLERANCE), getattr(flags, "strict", False)
    )
    outcomes: list[Outcome] = []
    for outcome in run_all(problems, job, flags.timeout, flags.jobs or os.cpu_count() or 1):
        outcomes.append(outcome)
        if outcome.error:
            print(f"symctl: {outcome.error}", file=sys.stderr)
    from_file = problems[0].file is not None
    # With nothing solved there is no document, except that JSON and CSV report the errors.
    reports_errors = options.format in DATA_FORMATS and not (
        flags.out and os.path.exists(flags.out)
    )
    if reports_errors or not all(outcome.error for outcome in outcomes):
        content = document(outcomes, heading, job, from_file)
        if flags.out:
            pages = tuple(outcome.page for outcome in outcomes if outcome.page)
            save_figures(Document(pages), options, flags.out)
        _write(content, flags.out, options)
    return max(outcome.status for outcome in outcomes)


def write_table(flags: Namespace) -> None:
    from symctl.render.reference import printed_table

    options = _options(flags)
    _write(printed_table(flags.name, options), flags.out, options)


def _options(flags: Namespace) -> Options:
    if flags.out == "-":
        flags.out = None
    chosen = flags.format or (format_of(flags.out) if flags.out else "text")
    if flags.out and not os.path.isdir(os.path.dirname(os.path.abspath(flags.out))):
        raise InputError(f"cannot write '{flags.out}': its folder does not exist")
    on_screen = not flags.out and sys.stdout.isatty()
    if on_screen and chosen in BINARY_FORMATS:
        raise InputError(f"{chosen} output cannot be shown in a terminal; name a file with -o")
    width = max(40, min(shutil.get_terminal_size().columns - 1, _WIDEST)) if on_screen else _WIDEST
    options = Options(
        chosen,
        flags.detail,
        flags.digits,
        flags.fragment,
        width,
        problems_only=flags.problems_only,
        plot=flags.plot,
        templates=flags.templates,
        figures_beside=is_file(flags.out),
    )
    require_ready(options)
    return options


def _write(content: str | bytes, path: str | None, options: Options) -> None:
    if path:
        save(content, path)
    elif isinstance(content, str) and (
        options.format == "text" or not hasattr(sys.stdout, "buffer")
    ):
        sys.stdout.write(content)
    else:  # a document is UTF-8 whatever the console is
        sys.stdout.buffer.write(
            content.encode(errors="replace") if isinstance(content, str) else content
        )
