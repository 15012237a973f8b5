"""What workers are given to do: solving one problem, and making the document of them all."""

from __future__ import annotations

import os
import pickle
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from importlib import import_module

from symctl import catalogue
from symctl.files import child
from symctl.files.documents import document
from symctl.files.jobs import Job, Outcome, work
from symctl.problem import Problem
from symctl.render.layout.page import Document
from symctl.render.options import Options
from symctl.render.output import figures_to_save, render


@dataclass(frozen=True)
class Report:
    """What the parent needs of an outcome. The rest stays packed, which takes less memory."""

    status: int
    error: str | None
    packed: bytes


def report(problem: Problem, outcome: Outcome, options: Options) -> Report:
    """Terminal text is set page by page, so that this too is shared among the cores."""
    if options.format == "text" and outcome.page:
        text = render(Document((outcome.page,), numbered=problem.file is not None), options)
        outcome = replace(outcome, page=None, text=str(text))
    return Report(outcome.status, outcome.error, pickle.dumps(outcome))


@dataclass(frozen=True)
class Solving:
    problem: Problem
    job: Job
    seconds: float

    def prepare(self) -> None:
        if self.job.options.plot:
            import_module("symctl.render.figures")
        catalogue.load(self.problem.operation)

    def run(self) -> Report:
        with child.confined(self.seconds):
            return report(self.problem, work(self.problem, self.job), self.job.options)


@dataclass(frozen=True)
class Printed:
    content: str | bytes
    figures: dict[str, bytes]
    """The images that belong beside it, by the name of their file."""


@dataclass(frozen=True)
class Printing:
    """Templates and TeX can take any time, so they too run where they can be stopped."""

    job: Job
    scratch: str | None
    """If other programs run: how the path of their temporary folder begins."""

    def prepare(self) -> None:
        if self.scratch:
            child.lead_group()
            folder, prefix = os.path.split(self.scratch)
            tempfile.tempdir = os.environ["TMPDIR"] = tempfile.mkdtemp(prefix=prefix, dir=folder)

    def run(self) -> Printed:
        raise NotImplementedError


@dataclass(frozen=True)
class PrintingSolutions(Printing):
    reports: Sequence[Report]
    heading: dict[str, str]
    from_file: bool

    def run(self) -> Printed:
        outcomes: list[Outcome] = [pickle.loads(report.packed) for report in self.reports]
        pages = Document(tuple(outcome.page for outcome in outcomes if outcome.page))
        content = document(outcomes, self.heading, self.job, self.from_file)
        return Printed(content, figures_to_save(pages, self.job.options))


@dataclass(frozen=True)
class PrintingTable(Printing):
    name: str

    def run(self) -> Printed:
        from symctl.render.reference import printed_table

        return Printed(printed_table(self.name, self.job.options), {})
