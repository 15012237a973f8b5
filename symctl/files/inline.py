"""Mending the look-alikes of YAML's quotes and spaces in a value, and inside brackets."""

from __future__ import annotations

import re

from symctl import limits
from symctl.names import SOFT_HYPHEN, ZERO_WIDTH, folded
from symctl.problem import PROSE

ODD_SPACES = "\u00a0\u1680\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B)))
_BLANKS = f" \t{ODD_SPACES}{ZERO_WIDTH}"
GAP = f"[{_BLANKS}]"
TWO_PRIMES = "\ue000"
"""Marks ’’ between curly single quotes, which may be one prime, as in YAML, or two."""

# Word processors may pair the quotes in other ways, or turn only one of the two.
_CURLY = "“[^“„]*?[”“\"]|„[^„]*?[“”]|”[^”]*”|\"[^\"“]*?”|‘[^‘]*?[’']|’[^’]*’|'[^'‘]*?’"
_CURLY_VALUE = re.compile(rf"(?P<quoted>{_CURLY})(?P<comment>{GAP}++#.*)?")
_COMMENT = re.compile(f"(?<={GAP})#")
_TRIPS_YAML = re.compile(f":{GAP}|{GAP}#")
_ESCAPE = re.compile(r'\\(?:[\\"]|u[0-9a-fA-F]{4}|n(?![a-z]))')
_CLOSING = {'"': re.compile(r'(?:[^"\\]|\\.?)*+"'), "'": re.compile("(?:[^']|'')*+'")}
_ITEM_END = rf"(?={GAP}*+(?:[,\]}}:#]|$))"
_PLAIN = re.compile(
    rf"(?P<plain>(?:[^\[\]{{}},:{_BLANKS}]++|:(?!{GAP}|[,\[\]{{}}]|$)"
    rf"|{GAP}++(?![\#,:\[\]{{}}]|$))++)"
)
_QUOTATION = re.compile(r"[“„][^“”]*[”“]|‘(?:[^‘’]|’(?=\w))*+’")
_SAFE = r"[A-Za-z0-9 .;()^*/+-]"
# `items` takes a run of items that need no mending in one step, only for speed.
_TOKEN = re.compile(
    rf"""(?P<gap>{GAP}++)
    |(?P<comment>\#.*)
    |(?P<items>(?:{_SAFE}++,|[ ]*+\[(?:{_SAFE}|,)*+\],)++)
    |(?P<opening>[\[{{]++)
    |(?P<closing>[\]}}](?:{GAP}*+;++(?={GAP}*+(?:[,\]}}\#]|$)))?)
    |(?P<mark>[,:])
    |(?P<straight>"(?:[^"\\]|\\.)*+"{_ITEM_END}|'(?:[^']|'')*+'{_ITEM_END})
    |(?P<curly>(?:{_CURLY}){_ITEM_END})
    |(?P<quote>["'])
    |{_PLAIN.pattern}
    """,
    re.VERBOSE,
)


def requoted(text: str) -> str | None:
    """The same text in YAML's own quotes, if it stands in curly ones."""
    if not re.fullmatch(_CURLY, text):
        return None
    inner = text[1:-1]
    if text[0] in "‘’'":
        runs = re.findall("’+", inner)
        if runs and not any(len(run) % 2 for run in runs):
            inner = inner.replace("’’", TWO_PRIMES)
    elif "\\" in inner and "\\" not in (bare := _ESCAPE.sub("", inner)) and '"' not in bare:
        return f'"{inner}"'
    return "'" + inner.replace("'", "''") + "'"  # here LaTeX keeps its backslashes


def mended_value(text: str, as_typed: bool) -> str:
    """A value outside brackets. Prose keeps its curly quotes, unless YAML needs them as quotes."""
    text = text.rstrip(_BLANKS + SOFT_HYPHEN)
    found = _CURLY_VALUE.fullmatch(text)
    is_straight = text[:1] in _CLOSING
    if found and not (is_straight and _CLOSING[text[0]].match(text, 1)):
        quoted = found["quoted"]
        if not as_typed or (_QUOTATION.fullmatch(quoted) and _TRIPS_YAML.search(quoted)):
            return requoted(quoted) or quoted
    if is_straight:
        return text
    if not as_typed and (comment := _COMMENT.search(text)):
        text = text[: comment.start()].rstrip(_BLANKS)
    return text.replace("\t", " ")


class Brackets:
    """Follows brackets and straight quotes, which may run over several lines."""

    def __init__(self) -> None:
        self.depth, self.quote = 0, ""
        self._last, self._in_prose = "", False

    @property
    def is_open(self) -> bool:
        return self.depth > 0 or bool(self.quote)

    def mended(self, line: str) -> str:
        pieces, position = [], 0
        while position < len(line) and self.depth <= limits.NESTING:
            if self.quote:
                closing = _CLOSING[self.quote].match(line, position)
                if closing is None:
                    break
                pieces.append(closing[0])
                position, self.quote = closing.end(), ""
            elif token := self._next(line, position):
                pieces.append(self._token(token.lastgroup, token[0]))
                position = token.end()
            else:
                break
        return "".join(pieces) + line[position:]

    def _next(self, line: str, position: int) -> re.Match[str] | None:
        token = _TOKEN.match(line, position)
        if token and token.lastgroup == "curly" and self._in_prose:
            if not _QUOTATION.fullmatch(token[0]):  # it only begins with one, as in “Fast” plant
                return _PLAIN.match(line, position)
        return token

    def _token(self, kind: str | None, text: str) -> str:
        if kind == "gap":
            return " " * len(text)
        last, self._last = self._last, text if kind == "plain" else ""
        in_prose, self._in_prose = self._in_prose, text == ":" and folded(last) in PROSE
        if kind == "opening":
            self.depth += len(text)
        elif kind == "closing":
            self.depth = max(0, self.depth - 1)
            return text[0]  # without MATLAB's closing semicolon
        elif kind == "quote" and not last:  # else it is a prime that starts a line
            self.quote = text
        elif kind == "curly" and (not in_prose or re.search(r"[,:#\[\]{}]", text)):
            return requoted(text) or text
        return text if kind == "straight" else text.replace("\t", " ")
