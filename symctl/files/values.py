"""From the nodes of a problem to its values: texts, lists and maps, free of pasted look-alikes."""

from __future__ import annotations

import re
from typing import Any

from symctl.files.inline import TWO_PRIMES
from symctl.files.yaml_text import LocatedError, Node
from symctl.names import DASHES, SOFT_HYPHEN, ZERO_WIDTH
from symctl.notation.text.pasted import cleaned

_PARTED_DIGITS = re.compile(rf"\d[{ZERO_WIDTH}{SOFT_HYPHEN}]++\d")
_HYPHEN_AS_MINUS = re.compile(
    rf"(?<![^\W\d]){SOFT_HYPHEN}(?=[\w(.])|{SOFT_HYPHEN}(?=\d)| {SOFT_HYPHEN} "
)
_DASHED_LINE = re.compile(rf"\s*[{DASHES}]\s")


def names_table(text: str) -> bool:
    return text.rstrip()[-4:].lower() == ".csv" and "\n" not in text.strip()


def mathematics(text: str, line: int) -> str:
    """A formula or a word in plain characters."""
    if text.isascii():
        return text
    if TWO_PRIMES in text:
        raise LocatedError(
            "between single quotes ’’ has two readings: one prime, as in YAML, or two; "
            "put the value in double quotes, or in none",
            line,
        )
    if found := _PARTED_DIGITS.search(text):
        raise LocatedError(
            f"the invisible character U+{ord(found[0][1]):04X} between the digits {found[0][0]} "
            f"and {found[0][-1]} has two readings: one number, or two; type them again",
            line,
        )
    if _HYPHEN_AS_MINUS.search(text.lstrip(SOFT_HYPHEN) if text[1:4].isalpha() else text):
        raise LocatedError(
            "a soft hyphen (U+00AD), which may not show, has two readings: a minus sign, or "
            "nothing; type the value again",
            line,
        )
    if text[0] in "“„‘" and cleaned(text).startswith("'"):
        raise LocatedError(f"the quote {text[0]} is never closed", line)
    return cleaned(text)


def value_of(node: Node, lines: list[str], is_prose: bool = False) -> Any:
    """Text, or a list or a map of such values. An empty value is None."""
    if node.fault:
        raise node.fault
    if isinstance(node.content, dict):
        return {
            mathematics(key, line): value_of(value, lines, is_prose)
            for key, (line, value) in node.content.items()
        }
    if isinstance(node.content, list):
        return _items(node.content, node.style == "[", lines, is_prose)
    if node.is_null:
        return None
    if is_prose:
        return node.content.replace(TWO_PRIMES, "’’")
    if names_table(node.content):
        return node.content
    _refuse_dashed_lines(node, node.content, lines)
    return mathematics(node.content, node.line)


def _items(nodes: list[Node], in_brackets: bool, lines: list[str], is_prose: bool) -> list[Any]:
    values = [value_of(node, lines, is_prose) for node in nodes if not node.is_null]
    if in_brackets:  # in [[1, 2], [3, 4]] each inner list is one row, however it is laid out
        return [" ".join(item.split()) if isinstance(item, str) else item for item in values]
    return [item for item in values if not isinstance(item, str) or item.strip()]


def _refuse_dashed_lines(node: Node, text: str, lines: list[str]) -> None:
    """Lines that each start with a pasted dash are a list or a sum. Only a function is a sum."""
    if node.style or node.last_line == node.line or not _DASHED_LINE.match(text):
        return
    if re.search("[sztkn]", text) and not re.search(r"[\[=<>≤≥≠,;]", text):
        return
    if all(_DASHED_LINE.match(f"{x} ") for x in lines[node.line - 1 : node.last_line] if x.strip()):
        raise LocatedError(
            f"the dash '{text[0]}' that starts each line has two readings: an item of a list, or "
            "a minus sign; type - for an item, or put the value on one line",
            node.line,
        )
