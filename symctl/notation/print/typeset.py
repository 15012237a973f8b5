"""Laying out the LaTeX that a user writes between $ signs, from an allow-list of commands.

Nothing here is evaluated, and nothing is passed through: the source becomes boxes, which each
format prints in its own way.
"""

from __future__ import annotations

import re
import unicodedata
from typing import Literal

from symctl.notation import boxes
from symctl.notation.boxes import Box, Glyph
from symctl.notation.print.typeset_marks import MARKS, WITH_LIMITS

_TOKEN = re.compile(r"\\(?:begin|end|text|mathrm|operatorname)\s*\{[^{}]*\}|\\[A-Za-z]+|\\.|\S")
_WORDS = re.compile(r"[A-Za-z0-9À-ÖØ-öø-ÿ .,;:()'/-]+")
_DEEPEST = 12
_LONGEST = 10_000
_PRIME = Glyph("mark", "'")
_OPENING = {"(": "(", "[": "[", r"\{": "{"}
_CLOSING = {")": ")", "]": "]", r"\}": "}"}
_DELIMITERS = {**_OPENING, **_CLOSING, "|": "|", r"\|": "‖", ".": ""}
_IGNORED = re.compile(r"\\(?:displaystyle|textstyle|limits|nolimits|!|[bB]igg?[lr]?)")
_MATRICES = ("bmatrix", "pmatrix", "vmatrix")
_ACCENTS: dict[str, Literal["dot", "ddot", "bar", "hat", "tilde"]] = {
    r"\dot": "dot",
    r"\ddot": "ddot",
    r"\bar": "bar",
    r"\overline": "bar",
    r"\hat": "hat",
    r"\tilde": "tilde",
}
_FONTS = {r"\mathbf": "BOLD", r"\mathbb": "DOUBLE-STRUCK", r"\mathcal": "SCRIPT"}


class _NotAllowedError(Exception):
    pass


def typeset(source: str) -> Box | None:
    """The layout, or None if the source is malformed, too long, or not allowed."""
    if len(source) > _LONGEST:
        return None
    try:
        box = _Reader(source).sequence("")
    except _NotAllowedError:
        return None
    return box if boxes.parts(box) else None


def _require(condition: object) -> None:
    if not condition:
        raise _NotAllowedError


class _Reader:
    def __init__(self, source: str) -> None:
        tokens = [token for token in _TOKEN.findall(source) if not _IGNORED.fullmatch(token)]
        self.waiting = ["", *reversed(tokens)]  # the empty token marks the end
        self.depth = 0

    def take(self) -> str:
        _require(self.waiting[-1])
        return self.waiting.pop()

    def sequence(self, *ends: str) -> Box:
        """Everything before the first of `ends`, which is left waiting."""
        items: list[Box] = []
        opened: list[int] = []
        while (token := self.waiting[-1]) not in ends:
            if token in _CLOSING and opened:
                start = opened.pop()
                bracket, *body = items[start:]
                assert isinstance(bracket, Glyph)
                del items[start:]
                atom: Box = boxes.Fence(bracket.text, boxes.row(*body), _CLOSING[self.take()])
            elif token in _OPENING:
                _require(len(opened) < _DEEPEST)
                opened.append(len(items))
                items.append(MARKS[self.take()])
                continue
            elif token.isdigit():
                atom = self.number()
            else:
                atom = self.atom()
            if atom == boxes.MINUS and _expects_a_term(items):
                atom = boxes.NEGATIVE
            items.append(self.with_scripts(atom))
        return boxes.row(*items)

    def number(self) -> Box:
        digits = ""
        while self.waiting[-1] and self.waiting[-1] in "0123456789.":
            digits += self.take()
        _require(digits)
        return boxes.number(digits)

    def until(self, end: str) -> Box:
        body = self.sequence(end)
        self.take()
        return body

    def with_scripts(self, base: Box) -> Box:
        primes = 0
        scripts: dict[str, Box] = {}
        while self.waiting[-1] in ("'", "_", "^"):
            mark = self.take()
            _require(mark not in scripts)
            if mark == "'":
                primes += 1
            else:
                scripts[mark] = self.atom()
        if not primes and not scripts:
            return base
        # Whatever would come out as a double script is an error in TeX.
        _require(boxes.parts(base) and not (primes and len(scripts) == 2))
        last = boxes.parts(base)[-1]
        _require(last != _PRIME and not isinstance(last, boxes.Script))
        base = boxes.row(base, *[_PRIME] * primes)
        if not scripts:
            return base
        return boxes.Script(base, scripts.get("_"), scripts.get("^"), base in WITH_LIMITS)

    def atom(self) -> Box:
        self.depth += 1
        _require(self.depth <= _DEEPEST)
        box = self.begun_by(self.take())
        self.depth -= 1
        return box

    def begun_by(self, token: str) -> Box:
        if token in MARKS:
            return MARKS[token]
        if token == "{":
            return self.until("}")
        if token in (r"\frac", r"\dfrac", r"\tfrac"):
            return boxes.Stack(self.atom(), self.atom())
        if token == r"\binom":
            return boxes.binomial(self.atom(), self.atom())
        if token == r"\sqrt":
            return self.radical()
        if token == r"\left":
            return boxes.Fence(self.delimiter(), self.until(r"\right"), self.delimiter())
        if token in _ACCENTS:
            return boxes.Accent(_ACCENTS[token], self.atom())
        if token in _FONTS:
            return boxes.row(*(_in_font(token, part) for part in boxes.parts(self.atom())))
        command, _, argument = token.removesuffix("}").partition("{")
        return self.with_word(command.strip(), argument)

    def with_word(self, command: str, word: str) -> Box:
        if command == r"\begin" and word in _MATRICES:
            return self.matrix(word)
        if command == r"\operatorname" and word.isascii() and word.isalpha():
            return boxes.function(word)
        _require(command in (r"\text", r"\mathrm") and _WORDS.fullmatch(word))
        return boxes.word(word)

    def delimiter(self) -> str:
        _require(self.waiting[-1] in _DELIMITERS)
        return _DELIMITERS[self.take()]

    def radical(self) -> Box:
        index = None
        if self.waiting[-1] == "[":
            self.take()
            index = self.until("]")
            _require(boxes.is_kind(index, "number", "letter"))
        return boxes.Radical(self.atom(), index)

    def matrix(self, environment: str) -> Box:
        end = rf"\end{{{environment}}}"
        rows: list[list[Box]] = [[]]
        while True:
            rows[-1].append(self.sequence("&", "\\\\", end))
            if (mark := self.take()) == end:
                break
            if mark != "&":
                rows.append([])
        if rows[-1] == [boxes.row()]:  # a \\ after the last row
            rows.pop()
        _require(len(set(map(len, rows))) == 1)
        return boxes.Grid(tuple(map(tuple, rows)), bars=environment == "vmatrix")


def _expects_a_term(items: list[Box]) -> bool:
    if not items or boxes.is_kind(items[-1], "operator", "relation"):
        return True
    return items[-1] in (boxes.COMMA, boxes.QUAD, *(MARKS[bracket] for bracket in _OPENING))


def _in_font(command: str, box: Box) -> Box:
    """Unicode has each such letter as a character of its own, which serves the other formats."""
    text = box.text if isinstance(box, Glyph) else ""
    _require(re.fullmatch("[A-Za-z0-9]" if command == r"\mathbf" else "[A-Z]", text))
    letter = unicodedata.name(text).replace("LATIN ", "").replace("LETTER ", "")
    name = f"{_FONTS[command]} {letter}"
    try:
        character = unicodedata.lookup(f"MATHEMATICAL {name}")
    except KeyError:  # ℝ, ℒ and a few more are older than the rest
        character = unicodedata.lookup(name)
    return Glyph("letter", character, f"{command}{{{text}}}")
