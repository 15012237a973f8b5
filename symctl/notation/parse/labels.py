"""The label before a value: G(s) =, Y(s)/R(s) = or A =."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass

from sympy import Symbol

from symctl.notation.alphabet import FUNCTIONS, GREEK
from symctl.notation.forms.basic import Form, Group, Letter, Quotient, multiply
from symctl.notation.text.brackets import split
from symctl.notation.text.dialects import without_fonts
from symctl.notation.text.marks import LETTERS
from symctl.notation.text.pasted import as_in, upright

EQUALS = re.compile(r":=|(?<![<>!~=])==?(?![=>])|≜|\\triangleq\b|(?<=\w)\s*:(?=\s)")
_DRESS = re.compile(
    r"\\(?:left|right|q?quad|displaystyle|thinspace|[bB]igg?[lr]?)\b|\\[,;:! ]|[\s$]"
)
_NAME = r"[A-Za-z]+(?:_?[0-9]+|_[A-Za-z]|_\{[A-Za-z0-9,]+\}|_[A-Za-z0-9]+(?![(\[]?[A-Z]))?"
_TERM = re.compile(rf"(?P<name>{_NAME})(?:\^?\{{?\*\}}?)?(?:[(\[](?P<of>[^=]*?)[)\]](?![)}}\]]))?")
_VARIABLE = re.compile(
    r"(?P<plain>[sztknxwp]|lambda)_?|(?P<sampled>[kn])T(?:_?s)?|z\^[{(]?-1[})]?|z,m"
    r"|(?P<circle>(?:e\^|exp)[{(])?j\*?(?:omega|w|Omega)T?[})]?|0|(?:[xyz]_?\d*,?)+|A"
)
_FRACTION = re.compile(r"[dt]?frac\{(.+)\}\{(.+)\}|\(?([^/]+?)\)?/(.+)")
_PENCIL = re.compile(r"(?:det\(|\|)([sz]|lambda)\*?I-[A-Z][)|]")


@dataclass(frozen=True)
class Heading:
    """A label: names, perhaps of a variable, in a product or a ratio."""

    above: tuple[tuple[str, str | None], ...]
    below: tuple[tuple[str, str | None], ...] = ()

    @property
    def name(self) -> str | None:
        """Its one name, unless it is a product or a ratio."""
        return self.above[0][0] if len(self.above) == 1 and not self.below else None

    @property
    def argument(self) -> str | None:
        return self.above[0][1]

    @property
    def variable(self) -> str | None:
        """The letter that it says the value is a function of."""
        match = _VARIABLE.fullmatch(self.argument or "")
        return match and (match["plain"] or match["sampled"])

    @property
    def form(self) -> Form:
        top, bottom = (multiply(_term_form(*t) for t in ts) for ts in (self.above, self.below))
        return Quotient(top, bottom) if self.below else top


def _term_form(name: str, argument: str | None) -> Form:
    letter = Letter(name, Symbol(name))
    if argument is None or not argument.isalpha() or len(argument) > 1:
        return letter
    return letter * Group(Letter(argument, Symbol(argument)))


def squeezed(text: str) -> str:
    """Without spaces, fonts and backslashes, and with Greek letters spelled out."""
    text = _DRESS.sub("", without_fonts(upright(text)))
    text = "".join(LETTERS.get(character, character) for character in text)
    return unicodedata.normalize("NFKC", text).replace("\\", "").replace("−", "-")


def heading_of(text: str) -> Heading | None:
    """None for anything that says more than a name: X(z)/z, sY(s), 2G(s) or f(t - 1)."""
    if len(text) > 200 or re.search(r"[A-Za-z]{2} +[A-Za-z]{2}", without_fonts(text).strip("$ ")):
        return None
    text = re.sub(r"(?:hat|bar|tilde)\{?([A-Za-z])\}?", r"\1", squeezed(text))
    if pencil := _PENCIL.fullmatch(text):
        return Heading((("p", pencil[1]),))
    fraction = _FRACTION.fullmatch(text)
    sides = [_terms(side) for side in (filter(None, fraction.groups()) if fraction else [text])]
    if fraction and not all(sides):  # C(z)/(R(z))
        sides = [_terms(side) or _terms(side[1:-1]) for side in text.split("/", 1)]
    if not all(sides) or (fraction and len(sides) < 2):
        return None
    terms = [term for side in sides for term in side]
    if len(terms) > 1 and any(name[0].islower() and not of for name, of in terms):
        return None
    return Heading(*sides)


def _terms(text: str) -> tuple[tuple[str, str | None], ...]:
    found, position = [], 0
    while position < len(text):
        if (term := _TERM.match(text, position)) is None:
            return ()
        name, argument = re.sub(r"[{},]", "", term["name"]), term["of"]
        if name in FUNCTIONS or (argument is not None and not _VARIABLE.fullmatch(argument)):
            return ()
        if re.match(rf"[sz][A-Z]|{re.escape(argument or ' ')}[A-Za-z]?$", name) and argument:
            if name not in GREEK:
                return ()
        found.append((name, argument))
        position = term.end() + (text[term.end() : term.end() + 1] == "*")
    return tuple(found)


def split_label(text: str) -> tuple[list[Heading], str]:
    """The labels that the text opens with, and the rest of it."""
    found = []
    while marks := split(text, EQUALS)[1]:
        head = split(text, EQUALS)[0][0]
        if (heading := heading_of(head)) is None:
            break
        found.append(heading)
        start = text.index(marks[0], text.index(head) + len(head)) + len(marks[0])
        text = as_in(text, text[start:].lstrip(" "))
    return found, text
