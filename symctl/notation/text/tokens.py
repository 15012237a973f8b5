"""The one kind of token, and the error that points at one."""

from __future__ import annotations

from dataclasses import dataclass

from symctl.errors import InputError


@dataclass(frozen=True, slots=True)
class Token:
    """`kind` is number, name, function, slot, command, begin, finish, newline, end, or a mark."""

    kind: str
    text: str
    start: int
    end: int
    spaced: bool = False
    remark: str = ""
    """What was chosen, if the text here has another plausible reading."""


class NotationError(InputError):
    """Text that cannot be read. The message names the column, and `excerpt` points at it."""

    def __init__(self, cause: str, text: str, position: int) -> None:
        start = text.rfind("\n", 0, position) + 1
        line = text[start:].split("\n", 1)[0].replace("\t", " ")
        column = position - start
        place = f"line {text.count(chr(10), 0, position) + 1}, " if "\n" in text.strip() else ""
        cut = max(0, column - 50)
        shown = "".join(c if c.isprintable() else " " for c in line[cut : cut + 80])
        super().__init__(
            f"{place}column {column + 1}: {cause}\n  {shown}\n  {' ' * (column - cut)}^"
        )
