"""What is found about a user's working, line by line."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from symctl.notation.forms.basic import Form
from symctl.trace.sentences import Sentence

STATUSES = ("right", "rounded", "close", "unjudged", "follows", "wrong")
"""From the best to the worst. A line `follows` if it is false only by an earlier line's error."""


@dataclass(frozen=True)
class LineReport:
    number: int
    """Counted from 1."""
    text: str
    """The line as it was typed."""
    status: str
    reason: Sentence
    form: Form | None = None
    """The line as it was read, or None if it could not be."""
    corrected: Form | None = None
    """For a false line, what it should have been, where that is known."""


@dataclass(frozen=True)
class WorkingReport:
    lines: tuple[LineReport, ...]
    summary: Sentence
    answer: dict[str, Any] | str | None = None
    """The answer that the last line gives, as `judge` takes it; None if it gives no answer."""

    @property
    def first_error(self) -> int | None:
        """The number of the first wrong line."""
        return next((line.number for line in self.lines if line.status == "wrong"), None)
