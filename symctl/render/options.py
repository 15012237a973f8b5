"""The choices of format and detail."""

from __future__ import annotations

import os
from dataclasses import dataclass

from symctl import limits
from symctl.errors import InputError, suggestion

FORMATS = {
    "text": (".txt",),
    "markdown": (".md", ".markdown"),
    "latex": (".tex",),
    "html": (".html", ".htm"),
    "pdf": (".pdf",),
    "docx": (".docx",),
    "json": (".json",),
    "csv": (".csv",),
}
DATA_FORMATS = ("json", "csv")  # for programs: they hold no pages, and report errors too
BINARY_FORMATS = ("pdf", "docx")
DOCUMENT_FORMATS = ("markdown", "latex", "html", *BINARY_FORMATS)  # made from templates
DETAIL_LEVELS = ("answer", "brief", "normal", "full")
MAX_DIGITS = 1000


@dataclass(frozen=True)
class Options:
    format: str = "text"
    detail: str = "normal"
    digits: int = 4
    fragment: bool = False
    width: int = 100
    """The columns of terminal text."""
    problems_only: bool = False
    plot: bool = False
    templates: str | None = None
    """A folder of templates that take the place of the built-in ones."""
    figures_beside: bool = False
    """Whether the output is a file, beside which LaTeX and Markdown can keep their figures."""
    encoding: str = "utf-8"
    """Of the console that terminal text is for. Without Unicode, mathematics is set in ASCII."""

    def __post_init__(self) -> None:
        for what, value, valid in (
            ("format", self.format, FORMATS),
            ("detail", self.detail, DETAIL_LEVELS),
        ):
            if value not in tuple(valid):
                raise InputError(f"'{value}' is not a {what}; {suggestion(str(value), valid)}")
        if not isinstance(self.digits, int) or self.digits < 1:
            raise InputError(f"digits must be a whole number from 1 to {MAX_DIGITS}")
        limits.enforce("the number of digits shown", self.digits, MAX_DIGITS)
        if self.problems_only and self.format in DATA_FORMATS:
            raise InputError(f"a sheet of problems alone has no {self.format} form")
        if self.plot and self.format not in DOCUMENT_FORMATS:
            raise InputError(
                f"{self.format} output cannot hold figures; use {', '.join(DOCUMENT_FORMATS)}"
            )


def format_of(path: str) -> str:
    extension = os.path.splitext(path)[1].lower()
    for name, extensions in FORMATS.items():
        if extension in extensions:
            return name
    known = ", ".join(extensions[0] for extensions in FORMATS.values())
    raise InputError(f"cannot tell the format of '{path}': use one of {known}, or name the format")
