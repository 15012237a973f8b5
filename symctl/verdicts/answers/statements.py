"""Cutting the text of an answer into what it says of each result."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from symctl.notation.brackets import split
from symctl.notation.dialects import without_fonts
from symctl.verdicts.answers.labels import Labels
from symctl.verdicts.answers.phrases import read_phrase

_BREAK = re.compile(
    r"(?:(?<!\\)[,;]|\n|\\\\|\\cr\b|\\q?quad\b|\band\b|(?<=\S)  (?=\s*[^\s=≈])|\$\s*\$|\.\s(?=[\s$]*[A-Z]))"
    r"(?:[\s$]|\\q?quad\b|\\[,; ]|\band\b)*"
)
_IS = re.compile(r":=|(?<![<>!=])~?==?(?![=>])|≈|\\approx\b|\\simeq\b|:|\s(?:is|are)\s")
_MOST_PIECES = 3  # of a label that holds commas: x(0), …, x(4)


@dataclass
class Statement:
    label: str | None
    text: str


def statements_in(text: str, labels: Labels) -> list[Statement]:
    """A new one begins at each label or phrase. Other commas belong to a list or a range."""
    pieces, marks = split(without_fonts(text, "and", "or"), _BREAK)
    found: list[Statement] = []
    for mark, label, piece in _labelled(pieces, ["", *marks], labels):
        is_phrase = label is None and read_phrase(piece, labels.kinds) is not None
        if label is not None or is_phrase or not found:
            found.append(Statement(label, piece))
        elif piece.strip("$ "):
            found[-1].text += f" {mark}{piece}" if mark[0].isalpha() else mark + piece
    for statement in found if "\\" in text or "$" in text else ():
        statement.text += "$" * ("\\" not in statement.text)
    return [statement for statement in found if statement.label or statement.text.strip("$ ")]


def _labelled(
    pieces: list[str], marks: list[str], labels: Labels
) -> Iterator[tuple[str, str | None, str]]:
    n = 0
    while n < len(pieces):
        count, label, rest = 1, None, pieces[n]
        for taken in range(1, min(_MOST_PIECES, len(pieces) - n) + 1):
            joined = ", ".join(pieces[n : n + taken])
            (head, *_), relations = split(joined, _IS)
            if relations:
                finds = (
                    labels.declared
                    if taken > 1 or n or ":" in relations[0] or "is" in relations[0]
                    else labels.result
                )
                if (
                    finds(head)
                    or labels.entry(head)
                    or (taken == 1 and "(" in head and labels.result(head))
                ):
                    start = joined.index(relations[0], len(head)) + len(relations[0])
                    count, label, rest = taken, head, joined[start:].strip(" ")
                break
        yield marks[n], label, rest
        n += count
