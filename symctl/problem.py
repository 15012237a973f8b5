"""A problem as it was posed, in a file, on the command line or in a call: nothing is read yet."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from symctl.errors import InputError, SymctlError, suggestion
from symctl.names import folded, match, shortened

# What any problem may have beside the inputs of its operation.
SETTINGS = {
    "method": "the method to use",
    "assume": "what is known of the parameters, such as 'a > 0, b > a'",
    "let": "exact values for symbols, such as 'a = 2, T = 1/10'",
    "symbols": "names to keep whole, such as 'Ks, mass'",
    "names": "letters to show in place of the usual ones, such as 'A = G, B = H'",
    "title": "a title for the solution",
    "text": "the question in words",
}
# What may stand in place of a first input that is a transfer function.
COEFFICIENTS = {
    "num": "in place of the first input: its numerator's coefficients, in descending powers",
    "den": "its denominator's coefficients",
    "dt": "with num and den in z: the sample time, or true if it is not known",
}
DETAILS = ("id", "solve", "source", "points", "answer", "working", "expect")
HEADING = ("title", "author", "course", "date")
FILE_KEYS = ("format", *HEADING, "problems")
# The keys of a file or a problem whose values are prose, and so stay as they were typed.
PROSE = (*HEADING, "text", "source", "points")


class Table(list[list[str]]):
    """The rows of a CSV file that a problem names, as the text of each cell."""

    def __init__(self, name: str, path: str | None = None) -> None:
        super().__init__()
        self.name, self.path = name, path
        self.lines: list[int] = []
        """The line of each row."""
        self.fault: SymctlError | None = None
        """Why it has no rows. This matters only if it is used, which an answer may not be."""

    def require_rows(self) -> None:
        if self.fault:
            raise type(self.fault)(str(self.fault))  # a copy, since problems may share the table

    def place(self, line: int) -> str:
        return f"{self.name}, line {line}: "


class Several(list[str]):
    """Texts that each give a result of their own, as those of a repeated --answer do."""


def tables_in(value: Any) -> Iterator[Table]:
    if isinstance(value, Table):
        yield value
    elif isinstance(value, dict):
        for inner in value.values():
            yield from tables_in(inner)


@dataclass(frozen=True)
class Problem:
    operation: str
    entries: Mapping[str, Any]
    """Inputs, settings and details, under the keys that were typed."""
    id: str = "1"
    file: str | None = None
    line: int | None = None
    lines: Mapping[str, int] = field(default_factory=dict)
    """The line of each key, in a file."""
    fault: SymctlError | None = None
    """What is wrong with the way it is written, if that is already known."""

    @property
    def tables(self) -> list[str]:
        """The real paths of the CSV files that it names."""
        return [table.path for table in tables_in(self.entries) if table.path]

    def get(self, key: str) -> Any:
        """A setting or a detail. Their names match in any spelling."""
        return next((v for k, v in self.entries.items() if folded(k) == key), None)

    def line_of(self, key: str | None) -> int | None:
        """The line of a key, however it was spelled, or else that of the problem."""
        typed = key if key in self.lines else match(key or "", self.lines)
        return self.lines.get(typed or "", self.line)

    def place(self, key: str | None = None) -> str:
        """How a message begins: the file, the line and the problem, where there is a file."""
        if self.file is None:
            return ""
        return f"{self.file}, line {self.line_of(key)}: problem {shortened(self.id)}: "


def match_key(key: str, valid: Iterable[str], what: str) -> str:
    """The valid name that a key stands for."""
    names = list(valid)
    known = match(key, names)
    if known is None:
        shown = shortened(key)
        raise InputError(f"'{shown}' is not {what}; {suggestion(shown, names)}")
    return known


@contextmanager
def about(key: str, prefix: str | None = None) -> Iterator[None]:
    """Make an error say which entry of the problem it is about."""
    try:
        yield
    except SymctlError as error:
        error.key = key
        error.args = ((f"{key}: " if prefix is None else prefix) + str(error),)
        raise
