"""Cutting plain, MATLAB, LaTeX or Unicode text into tokens."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import replace

from symctl import limits
from symctl.errors import InputError
from symctl.notation.alphabet import (
    CALLED,
    CALLED_MATRICES,
    FUNCTIONS,
    GREEK,
    MATRIX_FUNCTIONS,
    UNREAD_FUNCTIONS,
    unknown_function,
)
from symctl.notation.text import words
from symctl.notation.text.context import Context
from symctl.notation.text.dialects import LOST_ROW, normalised
from symctl.notation.text.marks import (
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
from symctl.notation.text.pasted import INVISIBLE_TIMES, is_latex, upright
from symctl.notation.text.tokens import NotationError, Token

_NUMBER = re.compile(r"(?:[0-9]+(?:\.(?![*/^'.])[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_MARK = re.compile("|".join(map(re.escape, sorted(MARKS, key=len, reverse=True))))
_COMMAND = re.compile(r"\\([A-Za-z]+|.)", re.DOTALL)
_ENVIRONMENT = re.compile(r"\\(begin|end)\s*\{([A-Za-z]+)\*?\}(?:(?<=array\})\s*\{[lcr| ]*\})?")
_FONT = re.compile(rf"\\(?:{FONTS})\s*\{{\s*([A-Za-z0-9]\w*)\s*\}}")
_CALL = re.compile(rf"([A-Za-z]+)\w*(?=(?:(?<=Delta)'+)?{words.OPENING.pattern})", re.ASCII)
_PLAIN_INDEX = re.compile(r"_([A-Za-z0-9]+(?:_[A-Za-z0-9]+)*)")
_ONE_INDEX = re.compile(r"_([A-Za-z0-9])|_\((-?\w+)\)")
_SMALL_INDEX = re.compile(f"[{''.join(SUBSCRIPTS)}]+")
_RUN = re.compile(r"[A-Za-z]+")
_DIGITS = re.compile(r"[0-9]*")
_SLOT = re.compile(r"\{(\w+)\}")
_LATEX_INDEX = re.compile(
    rf"_(?:\{{\s*(?:\\(?:{FONTS})\s*\{{([A-Za-z0-9]+)\}}|\\?([A-Za-z0-9]+|-1))\s*\}}|\\([A-Za-z]+))"
)


def tokenise(text: str, context: Context) -> list[Token]:
    """The places of the tokens are those in `scanned(text, context)`."""
    limits.enforce("the length of the text", len(text), limits.INPUT_CHARACTERS)
    return _Scanner(scanned(text, context), context).run()


def scanned(text: str, context: Context) -> str:
    return text if context.notation or context.trusted else normalised(text)


class _Scanner:
    def __init__(self, text: str, context: Context) -> None:
        self.styled, self.text, self.context = text, upright(text), context
        self.is_latex = is_latex(text)
        self.functions = FUNCTIONS | (MATRIX_FUNCTIONS if context.matrices else {})
        self.called = CALLED | (CALLED_MATRICES if context.matrices else {})
        self.tokens: list[Token] = []
        self.position = 0
        self.spaced = False

    def run(self) -> list[Token]:
        while self.position < len(self.text):
            try:
                self._scan(self.text[self.position])
            except NotationError:
                if not self.context.surveying:
                    raise
                passed = self._match(_RUN) or self._match(_COMMAND)
                self._skip(passed.end() if passed else self.position + 1)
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
        if not self.context.notation and (call := self._match(_CALL)) and self._call(call):
            return
        digits = _DIGITS.match(self.text, end)
        if digits and run + digits.group() in self.functions:  # atan2, log10
            run, end = run + digits.group(), digits.end()
        try:
            pieces = words.split_letters(run, self.text, end, self.context, self.functions)
        except InputError as error:
            raise self._fail(str(error)) from None
        if not self.styled[self.position : end].isascii():
            pieces = words.typeset_letters(pieces, self.context, self.functions)
        for piece in pieces:
            stop = self.position + len(piece)
            if piece in self.functions and not words.is_given(piece, self.context):
                self._emit("function", self.functions[piece], stop)
            elif piece == "Pi" and not words.is_given(piece, self.context):
                self._emit("name", "Pi" if self.context.notation else "pi", stop)
            elif stop == end:
                self._name(piece, stop)
            else:
                self._emit("name", piece, stop)

    def _call(self, call: re.Match[str]) -> bool:
        """A word before a bracket is a function, and never a product."""
        word, context = call.group(), self.context
        if words.is_given(word, context):
            return False
        if word in self.called:
            self._emit("function", self.called[word], call.end())
            return True
        if self.text[call.end()] == " " and not self.is_latex:
            return False
        if word in UNREAD_FUNCTIONS or words.is_word(call[1], context, self.functions):
            if not context.surveying:
                raise self._fail(unknown_function(word, self.context.signal))
            self._name(call[1], call.end(1))
            return True
        return False

    def _name(self, stem: str, end: int) -> None:
        """A name, with the digits or the subscript that follow it."""
        index, end, remark = self._index(stem, end)
        self._emit("name", stem + index, end)
        if remark:
            self.tokens[-1] = replace(self.tokens[-1], remark=remark)

    def _index(self, stem: str, end: int) -> tuple[str, int, str]:
        """The subscript, where it ends, and a remark if it could have ended elsewhere."""
        text, context = self.text, self.context
        if not context.notation and (match := _LATEX_INDEX.match(text, end)):
            return "_" + next(filter(None, match.groups())).replace("-", "m"), match.end(), ""
        if not self.is_latex and (match := _PLAIN_INDEX.match(text, end)):
            return self._plain_index(stem, match)
        if (match := _ONE_INDEX.match(text, end)) and not (context.notation and match[2]):
            return "_" + (match[1] or match[2].replace("-", "m")), match.end(), ""
        if match := _SMALL_INDEX.match(text, end):
            index = "".join(map(SUBSCRIPTS.__getitem__, match[0]))
            return index if index.isdigit() else "_" + index, match.end(), ""
        if digits := re.compile(r"[0-9]+(?![0-9]*\.[0-9])").match(text, end):
            if stem not in ("j", "pi") or words.is_given(stem + digits.group(), context):
                return digits.group(), digits.end(), ""
        return "", end, ""

    def _plain_index(self, stem: str, match: re.Match[str]) -> tuple[str, int, str]:
        index, context, remark = match[1], self.context, ""
        if context.notation or context.trusted:
            return match[0], match.end(), ""
        after = self.text[match.end() : match.end() + 9]
        n = words.index_length(stem, index, after, context, [*self.functions, *self.called])
        name = f"{stem}_{index[:n]}"
        if n < len(index) and index[:n].isalpha():
            remark = f"{stem}_{index} is read as {name} times {index[n:]}."
        elif 1 < n == len(index) and index[-1] in context.variables:
            remark = f"{name} is read as one name." * (not words.is_given(name, context))
        return "_" + index[:n], match.start(1) + n, remark

    def _command(self) -> None:
        if match := self._match(_ENVIRONMENT):
            kind = "begin" if match.group(1) == "begin" else "finish"
            return self._emit(kind, match.group(2), match.end())
        if match := self._match(_FONT):
            return self._in_font(match.group(1), match.end())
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
        elif not name.isalpha() or (len(name) == 1 and "\\begin" in self.text):
            raise self._fail(LOST_ROW if "\\begin" in self.text else f"'\\{name}' has no meaning")
        else:
            raise self._fail(f"the LaTeX command \\{name} is not one that symctl reads")
        return None

    def _in_font(self, word: str, end: int) -> None:
        """A word in a font is one name."""
        is_called = word in self.called and words.OPENING.match(self.text, end)
        if word in self.functions or is_called:
            return self._emit("function", (self.called | self.functions)[word], end)
        if word[0].isdigit():
            return self._spelled_as(word, end)
        try:
            words.refuse_word(word, self.context)
        except InputError as error:
            raise self._fail(str(error)) from None
        if len(word) > 2 and words.OPENING.match(self.text, end) and not self.context.notation:
            if not words.is_given(word, self.context) and not self.context.surveying:
                raise self._fail(unknown_function(word, self.context.signal))
        return self._name(word, end)
