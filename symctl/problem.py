"""A problem as it was posed, in a file, on the command line or in a call: nothing is read yet."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from symctl.errors import InputError, SymctlError, suggestion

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
    fault: str | None = None
    """What is wrong with the way it is written, if that is already known."""

    def get(self, key: str) -> Any:
        """A setting or a detail. Their names match in any letter case."""
        return next((v for k, v in self.entries.items() if k.strip().lower() == key), None)

    def place(self, key: str | None = None) -> str:
        """How a message begins: the file, the line and the problem, where there is a file."""
        if self.file is None:
            return ""
        folded = {name.lower(): line for name, line in self.lines.items()}
        line = self.lines.get(key or "") or folded.get((key or "").lower(), self.line)
        return f"{self.file}, line {line}: problem {self.id}: "


def match_key(key: str, valid: Iterable[str], what: str) -> str:
    """The valid name that a key stands for: itself, or the only one in another letter case."""
    names = list(valid)
    spelled = key.strip().replace("-", "_").replace(" ", "_")
    matches = [n for n in names if n == spelled] or [
        n for n in names if n.lower() == spelled.lower()
    ]
    if len(matches) != 1:
        raise InputError(f"'{key}' is not {what}; {suggestion(key, names)}")
    return matches[0]


@contextmanager
def about(key: str, prefix: str | None = None) -> Iterator[None]:
    """Make an error say which entry of the problem it is about."""
    try:
        yield
    except SymctlError as error:
        error.key = key
        error.args = ((f"{key}: " if prefix is None else prefix) + str(error),)
        raise
