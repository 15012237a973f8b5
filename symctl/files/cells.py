"""A matrix from the text of a CSV file, as spreadsheets save it. Nothing is guessed in silence."""

from __future__ import annotations

import csv
import io
import re
from dataclasses import dataclass

from symctl import limits
from symctl.errors import InputError
from symctl.files.layout import FENCE
from symctl.files.values import mathematics
from symctl.files.yaml_text import LocatedError
from symctl.names import shortened
from symctl.problem import Table

_DECLARED = re.compile(r'\s*+"?sep=([,;\t|])"?[,;\t ]*+(?:\n|$)', re.IGNORECASE)
_NUMBER = re.compile(r"[+-]?(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d+)?(?:/\d+)?")
_LABEL = re.compile(r"(?!(?:pi|e|j[\d.]*|i)$)[^\W\d][\w ]*+(?:(?<= )\(.*\)|:)?")
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}[{mark}]\d{{3}}") for mark in ".,"}
_NOT_ONE_ENTRY = (
    (r"[\[\];&\n]|\\\\|\\begin", "holds brackets or rows, but a cell is one entry"),
    (
        r"^\d{1,4}([-/.])\d\d?\1\d{1,4}$|^\d\d?[-. ]+(?:MONTH)\w?$|^(?:MONTH)[-. ]+\d\d$",
        "looks like a date; format the cells as text, and type the entry again",
    ),
    (
        r"\d[.,'][\d.,']{0,3}\d[.,']\d|\d'\d",
        "has separators of thousands, or holds several entries; write it without them",
    ),
    (r"[\d.] +[\d.]", "has two readings: one number, or several; write it without a space"),
    (r"[\w)] +[+-][\w(.]", "has two readings: a sum, or two entries; part entries by commas"),
    (r"^\([\d.,]+\)$", "has two readings, since accounts put a negative number in parentheses"),
    (r"^(?:#.*|NaN|nan|NA|N/A|n/a|NULL|null|None|TRUE|FALSE|True|False|-+)$", "is not a value"),
)
_MONTHS = "Jan|Feb|Mar|Mrz|Apr|May|Mai|Jun|Jul|Aug|Sep|Oct|Okt|Nov|Dec|Dez"


@dataclass(frozen=True)
class Doubt:
    """Two readings, of which the problem that uses the file may rule one out."""

    message: str
    labels: frozenset[str] = frozenset()
    """What may be headings or symbols. With none, two columns may be one of decimals."""


def read_cells(text: str, table: Table) -> list[Doubt]:
    """Fill the table with the entries of the text, each with a decimal point if it has any."""
    text = FENCE.sub("", text)
    declared = _DECLARED.match(text)
    separator = declared[1] if declared else _separator(text)
    try:
        _split(text, declared.end() if declared else 0, separator, table)
        _trim(table, separator)
        for line, row in zip(table.lines, table, strict=True):
            for cell in row:
                _require_one_entry(cell, line, alone=len(row) == 1)
        doubts = [] if declared else _comma_doubts(table, separator, text)
        _use_decimal_points(table, separator)
    except LocatedError as error:
        raise InputError(table.place(error.line) + str(error)) from None
    return doubts + _heading_doubts(table)


def _separator(text: str) -> str:
    bare = re.sub(r'"[^"]*"', "x", text)
    if ";" in bare:
        return ";"
    # A tab beside a comma or at the end of a line is only padding.
    return "\t" if re.search(r"[^\s,] *+\t[\t ]*+[^\s,]", bare) else ","


def _split(text: str, start: int, separator: str, table: Table) -> None:
    """The rows that hold anything, without their trailing separators."""
    reader = csv.reader(io.StringIO(text[start:]), delimiter=separator, skipinitialspace=True)
    skipped, read, cells, characters = text.count("\n", 0, start), 0, 0, 0
    try:
        for fields in reader:
            line, read = skipped + read + 1, reader.line_num
            if not any(fields):
                continue
            row = [mathematics(field, line).strip().replace("\t", " ") for field in fields]
            while row and not row[-1]:
                row.pop()
            cells, characters = cells + sum(map(bool, row)), characters + sum(map(len, row))
            limits.enforce(f"the number of cells in '{table.name}'", cells, limits.SAMPLES)
            limits.enforce(f"the text in '{table.name}'", characters, limits.INPUT_CHARACTERS)
            if row:
                table.append(row)
                table.lines.append(line)
    except csv.Error:
        raise LocatedError(
            "a cell is too long; is a quote left open?", skipped + read + 1
        ) from None
    if text.count('"') % 2:
        raise LocatedError("a quote is never closed", text.count("\n", 0, text.rfind('"')) + 1)
    if not table:
        raise InputError(f"'{table.name}' holds no entries")


def _trim(table: Table, separator: str) -> None:
    """Drop the empty columns on the left, and require a full rectangle."""
    left = min(next(n for n, cell in enumerate(row) if cell) for row in table)
    width = max(map(len, table))
    for line, row in zip(table.lines, table, strict=True):
        if len(row) < width or "" in row[left:]:
            column = [*row, ""].index("", left) + 1
            fix = "write 0 for a zero, and remove any title or headings"
            if separator == "," and width == 2:
                fix += "; if the commas are decimal, put sep=; on a first line"
            shown = _shown(separator.join(row))
            raise LocatedError(f"the row {shown} has no entry in column {column}; {fix}", line)
        del row[:left]


def _shown(text: str) -> str:
    return repr(shortened(text))


def _require_one_entry(cell: str, line: int, alone: bool) -> None:
    if _NUMBER.fullmatch(cell):
        return
    for pattern, cause in _NOT_ONE_ENTRY:
        if re.search(pattern.replace("MONTH", _MONTHS), cell):
            raise LocatedError(f"the cell {_shown(cell)} {cause}", line)
    if alone and re.search(r"[\w)] +[\w(]", cell):
        cause = "has two readings: a product, or several entries; write * or commas between them"
        raise LocatedError(f"the cell {_shown(cell)} {cause}, or remove it if it is a title", line)


def _comma_doubts(table: Table, separator: str, text: str) -> list[Doubt]:
    """A file of one column has no separator to show that its commas are decimal."""
    if len(table[0]) != (2 if separator == "," else 1) or '"' in text or ", " in text:
        return []
    rows = [(line, ",".join(row)) for line, row in zip(table.lines, table, strict=True)]
    pairs = [(line, row) for line, row in rows if re.fullmatch(r"[+-]?\d+,\d+([eE].?\d+)?", row)]
    if separator == "," and len(pairs) < len(rows):
        return []
    for line, row in pairs:  # nobody writes 05 or -0 as an entry
        if separator != "," or re.search(r",0\d|^-0,", row):
            raise LocatedError(_two_readings(row), line)
    if len(pairs) < 2 or any(row.endswith(",0") for _, row in pairs):
        return []
    return [Doubt(table.place(pairs[0][0]) + _two_readings(pairs[0][1]))]


def _two_readings(row: str) -> str:
    return (
        f"{_shown(row)} has two readings: two entries, or one with a decimal comma; "
        "put sep=, (two entries) or sep=; (one) on a first line"
    )


def _use_decimal_points(table: Table, separator: str) -> None:
    """1.234 and 1,234 are decimals only where nothing says that the other mark is the decimal."""
    cells = [cell for row in table for cell in row]
    proved = {
        mark
        for mark, grouped in _GROUPED.items()
        if any(re.search(rf"\d[{mark}]\d", c) and not grouped.fullmatch(c) for c in cells)
    }
    decimal = proved or {"," if separator == ";" else "."}
    for line, row in zip(table.lines, table, strict=True):
        for column, cell in enumerate(row):
            for mark, other in (".,", ",."):
                if _GROUPED[mark].fullmatch(cell) and decimal != {mark}:
                    if mark == "," or separator != "," or other in proved:
                        readings = f"{cell.replace(mark, '')}, or the decimal {cell}0"
                        cause = (
                            f"the cell '{cell}' has two readings: {readings}; write one of these"
                        )
                        raise LocatedError(cause, line)
            if not re.search(r"(?:atan2|binomial|root|max|min|delta)\(", cell):
                row[column] = _DECIMAL_COMMA.sub(".", cell)


def _heading_doubts(table: Table) -> list[Doubt]:
    """Names along the top or down the left, beside numbers, may be headings or symbols."""
    doubts = []
    columns = [list(column) for column in zip(*table, strict=True)]
    for what, (first, *rest) in (("row", table), ("column", columns)):
        if not all(map(_LABEL.fullmatch, first)) or (what == "column" and len(first) == 1):
            continue
        numbers = [[bool(_NUMBER.fullmatch(cell)) for cell in cells] for cells in rest]
        like_headings = all(len(label) > 1 for label in first)
        if any(map(any if like_headings else all, numbers)):
            message = (
                f"the first {what}, {_shown(', '.join(first))}, has two readings: headings, or "
                f"symbols; remove the {what}, or list the names under symbols"
            )
            doubts.append(Doubt(table.place(table.lines[0]) + message, frozenset(first)))
    return doubts
