"""The outcomes of many problems at a glance: as a table before the report, and as CSV."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import astuple, dataclass, fields, replace
from itertools import groupby

from symctl.display.letters import names_in
from symctl.exact.facts import assuming
from symctl.notation.forms.statements import condition_form
from symctl.notation.print.plain import to_plain
from symctl.notation.style import Style
from symctl.problem import Problem
from symctl.render.layout.page import Page, Section, Tabular
from symctl.render.layout.pages import detail_of
from symctl.render.records import claimed_texts, name_record
from symctl.trace.steps import Derivation
from symctl.verdicts.findings import VERDICTS
from symctl.verdicts.judging import Judgement

_PAGE_ROWS = 24  # TeX cannot break a table across pages, so a longer one is cut
_TABLE_CHARACTERS = 72
_LONGEST_ID = 24
_LONGEST_DEFINITION = 400
_FORMULA_START = "=+-@"


@dataclass(frozen=True)
class Row:
    """One problem in plain text. The fields are the columns of the CSV format."""

    file: str
    id: str
    title: str
    source: str
    operation: str
    status: str
    verdict: str = ""
    expect: str = ""
    passed: str = ""
    answer: str = ""
    result: str = ""
    first_error: str = ""
    slip: str = ""
    reason: str = ""


def error_row(problem: Problem, message: str) -> Row:
    row = _row(problem, problem.operation, problem.operation, "error")
    return replace(row, passed="no", reason=message)


def _row(problem: Problem, title: str, operation: str, status: str) -> Row:
    title, source = detail_of(problem, "title") or title, detail_of(problem, "source") or ""
    return Row(problem.file or "", problem.id, title, source, operation, status)


def row_of(
    problem: Problem, derivation: Derivation, digits: int, judgement: Judgement | None, passed: bool
) -> Row:
    style, why = replace(derivation.style, digits=digits), derivation.no_solution
    status = "solved" if why is None else "no-solution"
    row = _row(problem, derivation.title, derivation.operation, status)
    with assuming(derivation.facts):
        row = replace(row, result=_result(derivation, judgement, style))
        if judgement is None:
            return replace(row, reason=why.text(style) if why else "")
        claimed = [f"{name} = {text}" for name, text in claimed_texts(judgement, style).items()]
        return replace(
            row,
            verdict=judgement.verdict,
            expect=(detail_of(problem, "expect") or "").lower(),
            passed="yes" if passed else "no",
            answer="; ".join(claimed) or ("none" if judgement.answered else ""),
            first_error=str(judgement.first_error or ""),
            slip=", ".join(judgement.slips),
            reason=judgement.reason.text(style),
        )


def _result(derivation: Derivation, judgement: Judgement | None, style: Style) -> str:
    """The results that were claimed, or else all of them, with their names and conditions."""
    if derivation.no_solution is not None:
        return "none"
    asked = judgement.claimed if judgement else {}
    values = {n: value for n, value in derivation.values.items() if n in asked} or derivation.values
    parts = [f"{name} = {to_plain(value, style)}" for name, value in values.items()]
    for name in names_in(list(values.values()), derivation.names):
        found = name_record(name, style)
        too_long = len(found["text"]) > _LONGEST_DEFINITION and "approx" in found
        definition = f"≈ {found['approx']}" if too_long else f"= {found['text']}"
        parts.append(f"where {name.name} {definition}")
    parts += [f"for {to_plain(condition_form(c), style)}" for c in derivation.conditions]
    return "; ".join(parts)


def to_csv(rows: Sequence[Row]) -> str:
    stream = io.StringIO()
    writer = csv.writer(stream, quoting=csv.QUOTE_ALL, lineterminator="\n")
    writer.writerow(field.name for field in fields(Row))
    writer.writerows(map(inert, astuple(row)) for row in rows)
    return stream.getvalue()


def inert(text: str) -> str:
    """The text on one line, in a form that no spreadsheet will evaluate."""
    flat = " ".join("".join(c if c.isprintable() else " " for c in text).split())
    # Where the comma is the decimal mark, a spreadsheet splits cells at semicolons instead.
    first, *rest = re.split(r"(?<=;)", flat)
    return ("'" if _starts_formula(first) else "") + first + "".join(map(_after_semicolon, rest))


def _starts_formula(text: str) -> bool:
    start = unicodedata.normalize("NFKC", text).lstrip(' "')
    return start.startswith(tuple(_FORMULA_START))


def _after_semicolon(text: str) -> str:
    """A space keeps [1, 2; -3, 4] as it is. Anything but a plain negative is also quoted."""
    if not _starts_formula(text):
        return text
    return text if re.match(r" -[\w(]", text) else " '" + text.lstrip()


def counts(rows: Sequence[Row]) -> dict[str, int]:
    found = Counter(row.verdict or "error" for row in rows)
    return {name: found[name] for name in (*VERDICTS, "error")}


def summary_page(rows: Sequence[Row], paged: bool) -> Page:
    tally = [f"{count} {name}" for name, count in counts(rows).items() if count and name != "error"]
    if errors := counts(rows)["error"]:
        tally.append(f"{errors} not judged")
    lead = f"{', '.join(tally)}. {sum(row.passed == 'yes' for row in rows)} of {len(rows)} passed."
    most = _PAGE_ROWS if paged else len(rows)
    files = [(name, list(group)) for name, group in groupby(rows, lambda row: row.file)]
    if len(files) == 1:
        return Page("", "Summary", (Section("", ("Verdicts.",), (lead,), _tables(rows, most)),))
    sections = (Section("", (name,), (), _tables(group, most)) for name, group in files)
    return Page("", "Summary", (Section("", ("Verdicts.",), (lead,), ()), *sections))


def _tables(rows: Sequence[Row], most: int) -> tuple[Tabular, ...]:
    header = ("Problem", "Title", "Verdict", "Passed", "Slip")
    cells = [
        [_cut(row.id, _LONGEST_ID), row.title, row.verdict or "error", _passed(row), _slip(row)]
        for row in rows
    ]
    count = 5 if any(line[4] for line in cells) else 4
    others = sum(max(len(line[n]) for line in (header, *cells)) for n in range(count) if n != 1)
    for line in cells:
        line[1] = _cut(line[1], max(_TABLE_CHARACTERS - others, 12))
    body = tuple(tuple((cell,) for cell in line[:count]) for line in cells)
    top = tuple((cell,) for cell in header[:count])
    return tuple(Tabular(top, body[n : n + most], left=True) for n in range(0, len(body), most))


def _passed(row: Row) -> str:
    return "as expected" if row.expect and row.passed == "yes" else row.passed


def _slip(row: Row) -> str:
    return f"line {row.first_error}" if row.first_error else _cut(row.slip, 14)


def _cut(text: str, room: int) -> str:
    return text if len(text) <= room else text[: room - 1].rstrip() + "…"
