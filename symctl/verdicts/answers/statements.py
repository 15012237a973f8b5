"""Cutting the text of an answer into what it says of each result."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from symctl.notation.text.brackets import split
from symctl.notation.text.dialects import without_fonts
from symctl.notation.text.pasted import as_in
from symctl.verdicts.answers.labels import Labels
from symctl.verdicts.answers.phrases import read_phrase

_BREAK = re.compile(
    r"(?:(?<!\\)[,;]|\n|\\\\|\\cr\b|\\q?quad\b|\b(?:and|but|where)\b"
    r"|(?<=\S)  (?=\s*[^\s=≈])|\$\s*\$|\.\s(?=[\s$]*[A-Z]))"
    r"(?:[\s$]|\\q?quad\b|\\[,; ]|\b(?:and|but|where)\b)*"
)
_IS = re.compile(r":=|(?<![<>!=])~?==?(?![=>])|≈|\\approx\b|\\simeq\b|:|\s(?:is|are)\s")
_WRAPPED = re.compile(r"\s*\n\s*(?=[=≈]|\\approx)|(?<=[=≈+])\s*\n\s*")  # a line cut in a formula
_MOST_PIECES = 3  # of a label that holds commas: x(0), …, x(4)


@dataclass
class Statement:
    label: str | None
    text: str
    defines: bool = False
    """Whether the label is a name that the answer uses, as in "where c = 2"."""


def statements_in(text: str, labels: Labels, earlier: str = "") -> list[Statement]:
    """A new one begins at each label or phrase. Other commas belong to a list or a range."""
    text = _WRAPPED.sub(" ", without_fonts(text, "and", "or", "where"))
    pieces, marks = split(text, _BREAK)
    found: list[Statement] = []
    for mark, own in _labelled(pieces, ["", *marks], labels, earlier):
        piece = own.text
        if own.label is not None or not found or read_phrase(piece, labels.kinds) is not None:
            found.append(own)
        elif piece.strip("$ "):
            found[-1].text += f" {mark}{piece}" if mark[0].isalpha() else mark + piece
    for statement in found:
        statement.text = as_in(text, statement.text)
    return [statement for statement in found if statement.label or statement.text.strip("$ ")]


def _labelled(
    pieces: list[str], marks: list[str], labels: Labels, earlier: str
) -> Iterator[tuple[str, Statement]]:
    n = 0
    while n < len(pieces):
        count, own = 1, Statement(None, pieces[n])
        for taken in range(1, min(_MOST_PIECES, len(pieces) - n) + 1):
            joined = ", ".join(pieces[n : n + taken])
            (head, *_), relations = split(joined, _IS)
            if not relations:
                continue
            rest = joined[joined.index(relations[0], len(head)) + len(relations[0]) :].strip(" ")
            is_alone = taken == 1 and relations[0] == "="
            if is_alone and labels.is_defined(head, " ".join([earlier, *pieces[:n]])):
                own = Statement(head, rest, defines=True)
            elif _is_label(head, relations[0], labels, taken == 1, is_first=not n and not earlier):
                count, own = taken, Statement(head, rest)
            break
        yield marks[n], own
        n += count


def _is_label(head: str, relation: str, labels: Labels, is_whole: bool, is_first: bool) -> bool:
    """A label of the user's own needs a relation sign, and a place where it is no value."""
    if labels.declared(head) or (labels.entry(head) and (is_first or not labels.is_name(head))):
        return True
    is_sign = relation.strip() not in (":", "is", "are")
    return is_whole and is_sign and (is_first or "(" in head) and bool(labels.result(head))
