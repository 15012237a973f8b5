"""Giving YAML the layout that was meant, where an editor or a PDF has put look-alikes in its place.

Only what YAML takes as structure is mended: indentation, list dashes, the space after a colon and
the quotes round a value. Prose stays as it was typed, and every line keeps its number.
"""

from __future__ import annotations

import re

from symctl import limits
from symctl.files.inline import GAP, ODD_SPACES, Brackets, mended_value, requoted
from symctl.names import DASHES, SOFT_HYPHEN, ZERO_WIDTH, folded
from symctl.problem import PROSE

_TAB_WIDTHS = (2, 4, 8)
_MOST_LINES = 20 * limits.PROBLEMS
_FILLED = re.compile(r"^[^\S\n]*+[^\s#]", re.MULTILINE)
_BULLETS = "•◦▪\uf0b7"
_NEEDS_MENDING = re.compile(
    rf"[\t{ODD_SPACES}{ZERO_WIDTH}{SOFT_HYPHEN}{DASHES}{_BULLETS}“”„‘’]|\] *;"
)
FENCE = re.compile(r"^(?:```|~~~)[`~]*+[^\S\n]*+\w*+[^\S\n]*+$", re.MULTILINE)
_DIRECTIVES = re.compile(r"^%.*\n\s*+---", re.MULTILINE)  # these need their rule
_RULE = re.compile(rf"^(?:[{DASHES}-]{{3,}}|\.\.\.)(?:[^\S\n]+(?:#.*)?)?$", re.MULTILINE)
_TAB_IN_MARGIN = re.compile(rf"^[ {ODD_SPACES}{DASHES}{_BULLETS}-]*+\t", re.MULTILINE)
_MARGIN = re.compile(f"^(?:{GAP}|{SOFT_HYPHEN}(?=[^\\W\\d]\\w*:|- ))*+")
_DASH = re.compile(rf"([{DASHES}{_BULLETS}{SOFT_HYPHEN}-])({GAP}++|$)")
_KEY = re.compile(
    rf"""(?P<key>"[^"]*"|'[^']*'|[^\s\[{{"'#&*!|>][^:#]{{0,60}}?){GAP}*+:(?P<gap>{GAP}++|$)"""
)
_PROPERTY = re.compile(rf"[&!][\w!-]+(?:{GAP}++|$)")
_BLOCK_HEADER = re.compile(r"[|>][\d+-]*(?: +#.*)?")
_WIDTHS = {**dict.fromkeys(map(ord, ODD_SPACES), " "), **dict.fromkeys(map(ord, ZERO_WIDTH))}
_WIDTHS[ord(SOFT_HYPHEN)] = None


def readings(text: str) -> list[list[str]]:
    """The lines of the file: one list, or one for each width that its tabs may have."""
    text = FENCE.sub("", text)
    start = opening.end() if (opening := _DIRECTIVES.search(text)) else 0
    text = text[:start] + _RULE.sub("", text[start:])
    lines = text.split("\n")
    if not _NEEDS_MENDING.search(text):
        return [lines]
    limits.enforce("the number of lines", len(_FILLED.findall(text)), _MOST_LINES)
    found: list[list[str]] = []
    for width in _TAB_WIDTHS if _TAB_IN_MARGIN.search(text) else _TAB_WIDTHS[:1]:
        mender = _Mender(width)
        mended = [mender.line(line) if line else line for line in lines]
        if mended not in found:
            found.append(mended)
        if not mender.used_tabs:
            break
    return found


class _Mender:
    """Follows the structure from line to line, just far enough to tell it from the values."""

    def __init__(self, tab_width: int) -> None:
        self.tab_width, self.used_tabs = tab_width, False
        self.brackets = Brackets()
        self.key, self.column = "", -1
        """The last key, and where it or the last dash stands."""
        self.has_value = False
        """Whether deeper lines go on with a value, and so are not structure."""
        self.block_margin: int | None = None
        """The indentation of a | or > block: 0 until its first line, and None outside one."""
        self.problem_dash: int | None = None
        self.odd_dashes = False
        """Whether the problems themselves are listed with look-alike dashes."""
        self.list_columns: set[int] = set()

    def line(self, line: str) -> str:
        spaces = len(line) - len(line.lstrip(" "))
        if self.block_margin and spaces >= self.block_margin:
            return line
        rest = _MARGIN.sub("", line, count=1)
        margin = line[: len(line) - len(rest)]
        if not rest or (rest[0] == "#" and self.block_margin is None and not self.brackets.quote):
            return " " * spaces + rest if rest else ""
        if self.brackets.is_open:
            if not self._starts_problem(margin, rest):
                return self.brackets.mended(line)
            self.brackets = Brackets()
        if self.has_value and spaces > self.column and self._is_prose and "\t" not in margin:
            return self._continued(line[:spaces], line[spaces:])
        if self.has_value and spaces == self.column and self._is_stray(margin[spaces:], rest):
            margin = margin[:spaces]
        margin = self._widened(margin)
        if self.has_value and len(margin) > self.column:
            return self._continued(margin, rest)
        self.block_margin = None
        return margin + rest if rest[0] == "#" else self._structure(margin, rest)

    @property
    def _is_prose(self) -> bool:
        return self.key in PROSE

    def _widened(self, margin: str) -> str:
        self.used_tabs = self.used_tabs or "\t" in margin
        return margin.translate(_WIDTHS).expandtabs(self.tab_width)

    def _is_stray(self, extra: str, rest: str) -> bool:
        """Whether odd spaces come between a whole indentation and a key, and are no part of it."""
        plain = self.block_margin is None and not self._is_prose
        return plain and "\t" not in extra and bool(_KEY.match(rest))

    def _starts_problem(self, margin: str, rest: str) -> bool:
        """A bracket or a quote that is never closed must not hide the problems after it."""
        dash = _DASH.match(rest)
        if not dash or len(self._widened(margin)) != self.problem_dash:
            return False
        return rest[dash.end() : dash.end() + 1] == "{" or bool(_KEY.match(rest, dash.end()))

    def _continued(self, margin: str, rest: str) -> str:
        if self.block_margin is None:
            return margin + rest.replace("\t", " ")
        self.block_margin = self.block_margin or len(margin)
        return margin + rest

    def _structure(self, head: str, rest: str) -> str:
        """Mend a line that holds dashes, a key, a value, or these in this order."""
        is_item = False
        for _ in range(2):  # a list of rows has two dashes on a line
            dash = _DASH.match(rest)
            if not dash or not self._is_list_dash(dash[1], len(head), rest[dash.end() :]):
                break
            self.column, is_item = len(head), True
            self.list_columns.add(len(head))
            gap = dash[2].translate(dict.fromkeys(_WIDTHS)) if dash[2][:1] == " " else dash[2]
            head, rest = self._widened(f"{head}-{gap}").ljust(len(head) + 2), rest[dash.end() :]
        if self.key == "problems" and self.problem_dash is None and is_item:
            self.problem_dash = self.column
        start = len(head)
        head, rest = _past_properties(head, rest)
        key, quoted_key = _KEY.match(rest), False
        if key and not (is_item and self.key == "working" and self.column != self.problem_dash):
            name = requoted(key["key"]) or key["key"].replace("\t", " ")
            quoted_key = name[0] in "\"'"
            self.key, self.column = folded(name.strip("\"'")), start
            self.list_columns = {column for column in self.list_columns if column < start}
            head, rest = _past_properties(f"{head}{name}: ", rest[key.end() :])
        elif self.column == self.problem_dash:
            self.key = ""
        return head + self._value(rest, as_typed=self._is_prose and not quoted_key)

    def _is_list_dash(self, dash: str, column: int, rest: str) -> bool:
        """A look-alike could also be the minus sign of a value that starts on its own line."""
        if dash == "-" or dash in _BULLETS or self.odd_dashes or column in self.list_columns:
            return True
        if self.key == "problems":
            self.odd_dashes = True
        return self.key in ("problems", "working") or not rest or bool(_KEY.match(rest))

    def _value(self, rest: str, as_typed: bool) -> str:
        if not rest or rest[0] == "#":
            self.has_value = as_typed
            return rest
        self.has_value = True
        if rest[0] in "[{":
            return self.brackets.mended(rest)
        if rest[0] in "|>" and _BLOCK_HEADER.fullmatch(header := mended_value(rest, False)):
            self.block_margin = 0
            return header
        rest = mended_value(rest, as_typed)
        return self.brackets.mended(rest) if rest[:1] in ("'", '"') else rest


def _past_properties(head: str, rest: str) -> tuple[str, str]:
    """Move an anchor or a tag from the rest of a line to its head."""
    found = _PROPERTY.match(rest)
    return (
        (f"{head}{found[0].translate(_WIDTHS).strip()} ", rest[found.end() :])
        if found
        else (head, rest)
    )
