"""Putting the outcomes of a run together as one document."""

from __future__ import annotations

from collections.abc import Sequence

from symctl.files.jobs import Job, Outcome
from symctl.render.layout.page import Document
from symctl.render.output import render, to_json
from symctl.render.summary import counts, summary_page, to_csv


def document(
    outcomes: Sequence[Outcome], heading: dict[str, str], job: Job, from_file: bool
) -> str | bytes:
    """The verdicts on a problem file open with a summary."""
    rows = [outcome.row for outcome in outcomes if outcome.row]
    if job.options.format == "csv":
        return to_csv(rows)
    if job.options.format == "json":
        summary = {"summary": counts(rows)} if job.verify and from_file else {}
        return to_json([o.record for o in outcomes if o.record], {**heading, **summary})
    paged = job.options.format in ("latex", "pdf")
    pages = [summary_page(rows, paged)] if job.verify and from_file else []
    pages += [outcome.page for outcome in outcomes if outcome.page]
    rendered = render(Document(tuple(pages), heading, from_file), job.options)
    if texts := [outcome.text for outcome in outcomes if outcome.text]:
        return "\n".join([str(rendered), *texts] if pages or heading else texts)
    return rendered
