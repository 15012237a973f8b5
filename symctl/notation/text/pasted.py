"""Text from a PDF or a word processor, as it would have been typed."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

INVISIBLE_TIMES = "\u2062"
_PLAIN = {
    "-": "\u2010\u2011\u2012\u2013\u2014\u2015\u2043\u2212\u02d7\u2796\u2e3a\ufe58",
    "*": "\u00b7\u00d7\u2022\u2217\u2219\u22c5\u204e\u2715\u2716\u2a2f\u2731",
    "/": "\u00f7\u2044\u2215\u29f8",
    "^": "\u02c6\u2303",
    "'": "\u2018\u2019\u201b\u2032\u02b9\u02bc\u00b4",
    "''": '"\u201c\u201d\u2033\u02ba',
    "'''": "\u2034",
    "|": "\u2223\u2502",
    "~": "\u02dc\u223c",
    "°": "\u00ba\u02da",
    "Δ": "\u2206",
    "\n": "\r\v\x85\u2028\u2029",
    " ": "\u2063",
}
_TYPED = {character: plain for plain, characters in _PLAIN.items() for character in characters}
_SYMBOL_FONT = 0xF000  # Word's Symbol font keeps ASCII's digits and signs this far up
_QUOTED = re.compile(r"(\s*)[\"'‘“„‚](.*)[\"'’”“‘](\s*)", re.DOTALL)
_UNUSUAL = re.compile(r"[^\n !#-~]")


def cleaned(text: str) -> str:
    """Dashes, spaces, quotes, ligatures and wide forms as plain ones; hidden characters gone.

    Italic letters stay, for those that stand together are a product. See `upright`.
    """
    if quoted := _QUOTED.fullmatch(text):  # no formula begins with a prime
        text = "".join(quoted.groups())
    text = unicodedata.normalize("NFC", text.replace("\r\n", "\n"))
    return _UNUSUAL.sub(lambda match: _typed(match.group()), text)


@lru_cache(maxsize=1024)
def _typed(character: str) -> str:
    if character in _TYPED:
        return _TYPED[character]
    if character.isspace():
        return " "
    if character == INVISIBLE_TIMES:
        return character
    if unicodedata.category(character) == "Cf" or "\ufe00" <= character <= "\ufe0f":
        return ""
    if 0 < (code := ord(character) - _SYMBOL_FONT) < 128 and chr(code) in " ()+,-./0123456789<=>[]":
        return chr(code)
    style = unicodedata.decomposition(character).partition(" ")[0]
    plain = unicodedata.normalize("NFKC", character)
    is_ligature = "\ufb00" <= character <= "\ufb06"
    if style in ("<wide>", "<small>") or is_ligature or (style == "<font>" and plain.isdigit()):
        return _TYPED.get(plain, plain)
    return character


def upright(text: str) -> str:
    """The text with plain letters for italic, bold and script ones, in the same places."""
    return text if text.isascii() else "".join(map(_upright, text))


@lru_cache(maxsize=1024)
def _upright(character: str) -> str:
    is_styled = unicodedata.decomposition(character).startswith("<font>")
    return unicodedata.normalize("NFKC", character) if is_styled else character


def is_latex(text: str) -> bool:
    return "\\" in text or "$" in text


def as_in(whole: str, part: str) -> str:
    """A part of a LaTeX text stays LaTeX, in which ab is a product and a_12 is a_1 times 2."""
    return part + "$" * (is_latex(whole) and not is_latex(part))
