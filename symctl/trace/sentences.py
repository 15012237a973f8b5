"""Sentences: words with mathematics among them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from symctl.exact.facts import Condition
from symctl.notation.forms.basic import Form, hold
from symctl.notation.forms.statements import condition_form
from symctl.notation.formulas import formula
from symctl.notation.print.terminal import to_line
from symctl.notation.style import Style

_PIECE = re.compile(r"\$([^$]+)\$|\{(\w+)\}")


@dataclass(frozen=True)
class Sentence:
    parts: tuple[str | Form, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.parts)

    def __add__(self, other: Sentence) -> Sentence:
        return Sentence(
            (*self.parts, " ", *other.parts) if self and other else self.parts + other.parts
        )

    def text(self, style: Style) -> str:
        return "".join(p if isinstance(p, str) else to_line(p.layout(style)) for p in self.parts)


def sentence(text: str | Sentence, /, **slots: Any) -> Sentence:
    """`sentence("The rank of $A - {p} I$ is {r}.", p=root, r=2)`.

    Between dollar signs is notation in the plain grammar. A slot takes a value, a form, words,
    a condition, another sentence, or a list of those, which is written "a, b and c".
    """
    if isinstance(text, Sentence):
        return text
    parts: list[str | Form] = []
    position = 0
    for match in _PIECE.finditer(text):
        parts.append(text[position : match.start()])
        parts += [formula(match[1], **slots)] if match[1] else _filling(slots[match[2]])
        position = match.end()
    return Sentence(tuple(part for part in (*parts, text[position:]) if part != ""))


def _filling(value: Any) -> list[str | Form]:
    if isinstance(value, Sentence):
        return list(value.parts)
    if isinstance(value, (list, tuple)):
        return list(listed(value).parts)
    if isinstance(value, Condition):
        return [condition_form(value)]
    return [str(value)] if isinstance(value, (str, int)) else [hold(value)]


def listed(items: Sequence[Any], last: str = "and") -> Sentence:
    parts: list[str | Form] = []
    for position, item in enumerate(items):
        if position:
            parts.append(f" {last} " if position == len(items) - 1 else ", ")
        parts += _filling(item)
    return Sentence(tuple(parts))


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """ "one block", "two blocks", "12 blocks"."""
    words = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"]
    return f"{words[count] if count < 10 else count} {noun if count == 1 else plural or noun + 's'}"
