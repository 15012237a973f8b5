"""Cutting text outside its brackets, before any of it is read."""

from __future__ import annotations

import re

from symctl.notation.text.pasted import as_in

_OPENING, _CLOSING = ("(", "[", "{", "\\begin"), (")", "]", "}", "\\end")
_SEPARATOR = re.compile(r"(?<!\\)[,;]|\n")
_COMMA = re.compile(r"(?<!\\),")
_SIZED = r"(?:\\(?:left|right|[bB]igg?[lr]?)\s*)?"
_ENCLOSED = re.compile(rf"[\s$]*{_SIZED}\\?([(\[{{])(.*?){_SIZED}\\?([)\]}}])[\s$]*", re.DOTALL)
_BRACKET = re.compile(r"[(\[{}\])]")


def split(text: str, pattern: re.Pattern[str]) -> tuple[list[str], list[str]]:
    """The pieces between the matches that stand outside all brackets, and those matches."""
    pieces, marks, start, counted, depth = [], [], 0, 0, 0
    for match in pattern.finditer(text):
        since, counted = text[counted : match.start()], match.start()
        depth += sum(map(since.count, _OPENING)) - sum(map(since.count, _CLOSING))
        if not depth:
            pieces.append(text[start : match.start()].strip())
            marks.append(match.group())
            start = match.end()
    return [*pieces, text[start:].strip()], marks


def items(text: str) -> list[str]:
    """The text cut at each comma, semicolon or new line that is outside all brackets."""
    return [item for item in split(text, _SEPARATOR)[0] if item]


def at_commas(text: str) -> list[str]:
    return split(text, _COMMA)[0]


def enclosed(text: str) -> tuple[str, str] | None:
    """The two brackets and what they hold, if one pair goes round the whole text."""
    if (match := _ENCLOSED.fullmatch(text)) is None:
        return None
    depth = 0
    for bracket in _BRACKET.findall(match[2]):
        if (depth := depth + (1 if bracket in _OPENING else -1)) < 0:
            return None
    return None if depth else (match[1] + match[3], match[2])


def is_list(text: str) -> bool:
    """Whether the text holds several values, or one in square brackets."""
    brackets, inner = enclosed(text) or ("", text)
    if brackets == "[]" or re.match(r"[\s$]*\\begin\{.?matrix", text):
        return True
    is_decimal = re.fullmatch(r"\s*-?\d+,\d+\s*", text)  # 0,5 is refused as a single value
    return len(items(inner.replace("\n", " "))) > 1 and not is_decimal


def squared(text: str) -> str:
    """A set or a tuple as a list: {1, 2} is [1, 2]. A space within an item is a product."""
    found = enclosed(text)
    if found is None or found[0] not in ("()", "{}"):
        return text
    parts = at_commas(found[1])
    if len(parts) == 1 and "\\{" not in text and (found[0] == "()" or "\\" in text):
        return text
    if len(parts) == 1 and ";" in found[1]:
        return text
    return as_in(text, "[" + ", ".join(map(_item, filter(None, parts))) + "]")


def _item(text: str) -> str:
    inner = squared(text)
    return f"({inner})" if re.search(r"\s", inner) and not inner.startswith("[") else inner
