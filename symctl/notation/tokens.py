"""Cutting plain, MATLAB, LaTeX or Unicode text into one kind of token."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass

from symctl import limits
from symctl.errors import InputError
from symctl.notation.alphabet import FUNCTIONS, GREEK, MATRIX_FUNCTIONS, UNREAD_FUNCTIONS
from symctl.notation.context import Context
from symctl.notation.marks import (
    COMMANDS,
    DOTTED,
    FONTS,
    LETTERS,
    MARK_COMMANDS,
    MARKS,
    SILENT,
    SUBSCRIPTS,
    SUPERSCRIPTS,
)
from symctl.notation.pasted import INVISIBLE_TIMES, cleaned, upright
from symctl.notation.words import split_letters, typeset_letters


@dataclass(frozen=True, slots=True)
class Token:
    """`kind` is number, name, function, slot, command, begin, finish, newline, end, or a mark."""

    kind: str
    text: str
    start: int
    end: int
    spaced: bool = False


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


_NUMBER = re.compile(r"(?:[0-9]+(?:\.(?![*/^'.])[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_MARK = re.compile("|".join(map(re.escape, sorted(MARKS, key=len, reverse=True))))
_COMMAND = re.compile(r"\\([A-Za-z]+|.)", re.DOTALL)
_ENVIRONMENT = re.compile(r"\\(begin|end)\s*\{([A-Za-z]+)\*?\}(?:(?<=array\})\s*\{[lcr| ]*\})?")
_FONT = re.compile(rf"\\(?:{FONTS})\s*\{{\s*([A-Za-z0-9]+)\s*\}}")
_RUN = re.compile(r"[A-Za-z]+")
_DIGITS = re.compile(r"[0-9]*")
_SLOT = re.compile(r"\{(\w+)\}")
_LATEX_INDEX = re.compile(
    rf"_(?:\{{\s*(?:\\(?:{FONTS})\s*\{{([A-Za-z0-9]+)\}}|\\?([A-Za-z0-9]+))\s*\}}|\\([A-Za-z]+))"
)


def tokenise(text: str, context: Context) -> list[Token]:
    """The places of the tokens are those in `cleaned(text)`."""
    limits.enforce("the length of the text", len(text), limits.INPUT_CHARACTERS)
    return _Scanner(cleaned(text), context).run()


class _Scanner:
    def __init__(self, text: str, context: Context) -> None:
        self.styled, self.text, self.context = text, upright(text), context
        self.is_latex = "\\" in text or "$" in text
        self.functions = FUNCTIONS | (MATRIX_FUNCTIONS if context.matrices else {})
        self.tokens: list[Token] = []
        self.position = 0
        self.spaced = False

    def run(self) -> list[Token]:
        while self.position < len(self.text):
            self._scan(self.text[self.position])
        self._emit("end", "", len(self.text))
        return self.tokens

    def _fail(self, cause: str) -> NotationError:
        return NotationError(cause, self.text, self.position)

    def _emit(self, kind: str, text: str, end: int) -> None:
        self.tokens.append(Token(kind, text, self.position, end, self.spaced))
        self.position, self.spaced = end, False

    def _skip(self, end: int) -> None:
        self.position, self.spaced = end, True

    def _match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        return pattern.match(self.text, self.position)

    def _scan(self, character: str) -> None:
        after = self.position + 1
        if character == "\n":
            self._emit("newline", character, after)
            self.spaced = True
        elif character in " $":
            self._skip(after)
        elif character == INVISIBLE_TIMES:
            self.position = after
        elif self.text.startswith("...", self.position) and self.context.notation:
            self._emit("name", "...", self.position + 3)
        elif match := self._match(_NUMBER):
            self._emit("number", match.group(), match.end())
        elif match := self._match(_RUN):
            self._letters(match)
        elif character == "\\":
            self._command()
        elif self.context.notation and (match := self._match(_SLOT)):
            self._emit("slot", match.group(1), match.end())
        elif character == "_" and not self.context.notation:
            raise self._fail("'_' can only stand inside a name, as in T_s; this is not mathematics")
        elif match := self._match(_MARK):
            self._emit(MARKS[match.group()], MARKS[match.group()], match.end())
        else:
            self._unicode(character, after)

    def _unicode(self, character: str, after: int) -> None:
        plain = unicodedata.normalize("NFKD", character)
        if character in SUPERSCRIPTS:
            self._superscript()
        elif character in LETTERS or (plain in LETTERS and character not in SUBSCRIPTS):
            self._name(LETTERS.get(character) or LETTERS[plain], after)
        elif character == "√":
            self._emit("function", "sqrt", after)
        elif character == "~" and self.is_latex:
            self._skip(after)
        elif "⁄" in plain and plain[-1].isdigit():
            if self.tokens and self.tokens[-1].kind == "number":
                whole, fraction = self.tokens[-1].text, plain.replace("⁄", "/")
                raise self._fail(
                    f"this has two readings: {whole} + {fraction} or {whole}*{fraction}"
                )
            top, bottom = plain.split("⁄")
            self._spelled_as(rf"\frac{{{top}}}{{{bottom}}}", after)
        elif plain[1:] in DOTTED and plain[0].isascii():
            self._spelled_as(rf"\{DOTTED[plain[1:]]} {plain[0]}", after)
        elif character in DOTTED and self.tokens and self.tokens[-1].kind == "name":
            name = self.tokens.pop()
            self._emit("command", DOTTED[character], after)
            self.tokens.append(name)
        elif plain.isascii() and plain != character and character not in SUBSCRIPTS:
            self._spelled_as(plain, after)
        else:
            shown = character if character.isprintable() else f"U+{ord(character):04X}"
            raise self._fail(f"'{shown}' has no meaning in a formula")

    def _spelled_as(self, text: str, end: int) -> None:
        """Read `text` in place of the characters up to `end`."""
        try:
            inner = _Scanner(text, self.context).run()[:-1]
        except NotationError:
            raise self._fail(f"'{self.text[self.position : end]}' cannot be read") from None
        for token in inner:
            self.tokens.append(Token(token.kind, token.text, self.position, end, self.spaced))
            self.spaced = False
        self.position = end

    def _superscript(self) -> None:
        end = self.position
        while end < len(self.text) and self.text[end] in SUPERSCRIPTS:
            end += 1
        raised = "".join(SUPERSCRIPTS[c] for c in self.text[self.position : end])
        self._spelled_as(f"^({raised})", end)

    def _letters(self, match: re.Match[str]) -> None:
        run, end = match.group(), match.end()
        digits = _DIGITS.match(self.text, end)
        if digits and run + digits.group() in self.functions:  # atan2, log10
            run, end = run + digits.group(), digits.end()
        follows = self.text[end : end + 1]
        if run in UNREAD_FUNCTIONS and follows == "(" and not self._is_given(run):
            raise self._fail(f"{run} is not one of the functions that symctl reads")
        indexed = (
            follows == "_" or follows in SUBSCRIPTS or (follows.isascii() and follows.isdigit())
        )
        last = [run[-1]] if indexed and self._ends_in_variable(run, end) else []
        run, indexed = run[: len(run) - len(last)], indexed and not last
        try:
            pieces = split_letters(run, self.context, self.functions, self.is_latex, indexed) + last
        except InputError as error:
            raise self._fail(str(error)) from None
        if not self.styled[self.position : end].isascii():
            pieces = typeset_letters(pieces, self.context, self.functions)
        for piece in pieces:
            stop = self.position + len(piece)
            if piece in self.functions and not self._is_given(piece):
                self._emit("function", self.functions[piece], stop)
            elif stop == end:
                self._name(piece, stop)
            else:
                self._emit("name", piece, stop)

    def _ends_in_variable(self, run: str, end: int) -> bool:
        """Where x1 is a variable, ax1 is a times x1."""
        index = re.compile(r"_?[0-9]+").match(self.text, end)
        if not index or len(run) < 2 or run in GREEK or run in self.functions:
            return False
        variables = {name.replace("_", "") for name in self.context.variables}
        name = run[-1] + index.group().lstrip("_")
        return name in variables and not self._is_given(run + index.group())

    def _is_given(self, name: str) -> bool:
        context = self.context
        return name in context.whole or name in context.values or name in context.functions

    def _name(self, stem: str, end: int) -> None:
        """A name, with the digits or the subscript that follow it."""
        index = ""
        simple = r"_([A-Za-z0-9])" if self.is_latex else r"_([A-Za-z0-9]+(?:_[A-Za-z0-9]+)*)"
        patterns = (
            [re.compile(simple)] if self.context.notation else [_LATEX_INDEX, re.compile(simple)]
        )
        match = next(filter(None, (pattern.match(self.text, end) for pattern in patterns)), None)
        if match:
            index, end = "_" + next(filter(None, match.groups())), match.end()
        elif self.text[end : end + 1] in SUBSCRIPTS and end < len(self.text):
            while end < len(self.text) and self.text[end] in SUBSCRIPTS:
                index, end = index + SUBSCRIPTS[self.text[end]], end + 1
            index = index if index.isdigit() else "_" + index
        elif digits := re.compile(r"[0-9]+(?![0-9]*\.[0-9])").match(self.text, end):
            if stem not in ("j", "pi") or self._is_given(stem + digits.group()):
                index, end = digits.group(), digits.end()
        self._emit("name", stem + index, end)

    def _command(self) -> None:
        if match := self._match(_ENVIRONMENT):
            kind = "begin" if match.group(1) == "begin" else "finish"
            return self._emit(kind, match.group(2), match.end())
        if match := self._match(_FONT):
            if match.group(1) in self.functions:
                return self._emit("function", self.functions[match.group(1)], match.end())
            if match.group(1)[0].isdigit():
                return self._spelled_as(match.group(1), match.end())
            return self._name(match.group(1), match.end())
        match = self._match(_COMMAND)
        if match is None:
            raise self._fail("a command must follow the backslash")
        name, end = match.group(1), match.end()
        if name in SILENT:
            self._skip(end + (name in ("left", "right") and self.text[end : end + 1] == "."))
        elif name in MARK_COMMANDS:
            spacing = re.compile(r"\[[0-9.]+[a-z]{2}\]").match(self.text, end)
            self._emit(
                MARK_COMMANDS[name], name, spacing.end() if spacing and name == "\\" else end
            )
        elif name in COMMANDS:
            self._emit("command", COMMANDS[name], end)
        elif name in self.functions:
            self._emit("function", self.functions[name], end)
        elif name.removeprefix("var") in GREEK or name in ("infty", "jmath", "imath"):
            self._name(
                {"infty": "inf"}.get(name, name.removeprefix("var").removesuffix("math")), end
            )
        else:
            raise self._fail(f"the LaTeX command \\{name} is not one that symctl reads")
        return None
