"""Text with its mathematical signs spelled out, for a console that is not UTF-8."""

from __future__ import annotations

import re
import unicodedata
from functools import cache

from symctl.notation.alphabet import GREEK

RAISED = dict(zip("0123456789+-()knT", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵏⁿᵀ", strict=True))
LOWERED = dict(zip("0123456789", "₀₁₂₃₄₅₆₇₈₉", strict=True))
ACCENTS = {"dot": "\u0307", "ddot": "\u0308", "bar": "\u0304", "hat": "\u0302", "tilde": "\u0303"}


def _pairs(listed: str) -> dict[str, str]:
    words = listed.split()
    return dict(zip(words[::2], words[1::2], strict=True))


SIGNS = _pairs(
    "≠ != ≤ <= ≥ >= ⩽ <= ⩾ >= ≈ ~= ≡ == ∼ ~ ≪ << ≫ >> ≺ < ≻ > ⪯ <= ⪰ >= → -> ← <- ↔ <-> ↦ |-> "
    "⇒ => ⟹ => ⇔ <=> ± +/- ∓ -/+ − - ‐ - ‑ - ‒ - – - — -- · * ⋅ * ∙ * • * ∗ * × x ÷ / ⁄ / ∕ / "
    "… ... ⋯ ... ⋮ : ⋱ ... ′ ' ″ '' ‴ ''' ‘ ' ’ ' “ \" ” \" „ \" ‖ || ∣ | │ | ─ - ═ = ⟨ < ⟩ > "
    "ˆ ^ ˜ ~ † ^H ⊤ T ℒ L 𝒵 Z ℓ l ∅ {} ⊕ (+) ⊗ (x)"
)
WORDS = {letter: name for name, letter in GREEK.items()} | _pairs(
    "ϑ theta ϕ phi ϵ epsilon ϱ rho µ mu Υ Upsilon ∞ inf ° deg √ sqrt ∫ integral ∮ contour-integral "
    "∑ sum ∏ product ∇ grad ∠ angle ℜ Re ℑ Im ∈ in ∉ not-in ∪ union ∩ intersect ⊂ subset-of "
    "⊆ subset-of ⊥ perp ∝ proportional-to ∘ o ∀ for-all ∃ exists ∴ therefore ∂ partial"
)
_SUPERSCRIPTS = "".join(RAISED.values()) + "ᴴᵃᵐᵗ"
_SUBSCRIPTS = "".join(LOWERED.values()) + "ₐᵢₖₙₚₛ"
_ACCENT_NAMES = {mark: name for name, mark in ACCENTS.items()}
_NOTATION = re.compile(
    rf"(?P<index>(?<![\w)\]])[{_SUPERSCRIPTS}]+)?√(?P<root>\d+(?:\.\d+)?|[A-Za-z]+|[Α-ω]|\([^()]*\))"
    rf"|(?P<above>[{_SUPERSCRIPTS}]+)|(?P<below>[{_SUBSCRIPTS}]+)"
    rf"|(?P<letter>[A-Za-zΑ-ω])(?P<accent>[{''.join(ACCENTS.values())}])"
    r"|(?P<greek>[Ά-ώ]{4,})|[^\x00-\x7f]"
)
_TAKEN_APART = {ord(letter): unicodedata.normalize("NFD", letter) for letter in "ẋẏẍŷẑ"}
_TIMES = re.compile(r"(?<=[\w)]) ?× ?(?=10[⁻⁰¹²³⁴-⁹^])")


@cache
def is_unicode(encoding: str) -> bool:
    return _fits("".join((*SIGNS, *WORDS)), encoding)


def _fits(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeError:
        return False
    return True


def readable(text: str, encoding: str) -> str:
    """The text as this encoding can show it. Letters that it has, as in a title, are kept."""
    if text.isascii() or is_unicode(encoding):
        return text
    text = _TIMES.sub("*", text).translate(_TAKEN_APART)
    return _NOTATION.sub(lambda match: _replaced(match, encoding), text)


def _replaced(match: re.Match[str], encoding: str) -> str:
    start, end = match.span()
    before, after = match.string[max(start - 1, 0) : start], match.string[end : end + 1]
    follows = after == "√" or (after.isalnum() and after not in _SUPERSCRIPTS + _SUBSCRIPTS)
    if script := match["above"] or match["below"]:
        plain = _full_size(script)
        grouped = plain if len(plain) == 1 or plain.isdigit() else f"({plain})"
        return ("^" if match["above"] else "_") + grouped + " " * follows
    if match["greek"] and _fits(match[0], encoding):  # a word of the Greek language
        return match[0]
    word = _word(match, encoding)
    if word is None:
        return "".join(_character(character, encoding) for character in match[0])
    # A word before this one has already added the space between them.
    precedes = (before.isascii() and before.isalnum()) or (match[0] == "°" and before == ")")
    return " " * precedes + word + " " * follows


def _word(match: re.Match[str], encoding: str) -> str | None:
    """What stands for a sign, if it must be kept apart from the letters beside it."""
    if match["root"]:
        body = readable(match["root"].removeprefix("(").removesuffix(")"), encoding)
        return f"({body})^(1/{_full_size(match['index'])})" if match["index"] else f"sqrt({body})"
    if match["accent"]:
        return f"{_ACCENT_NAMES[match['accent']]}({WORDS.get(match['letter'], match['letter'])})"
    if match["greek"]:
        return " ".join(WORDS.get(letter) or _character(letter, encoding) for letter in match[0])
    return "x" if match[0] == "×" else WORDS.get(match[0])


def _full_size(script: str) -> str:
    return unicodedata.normalize("NFKC", script).replace("−", "-")


def _character(character: str, encoding: str) -> str:
    if character in SIGNS:
        return SIGNS[character]
    if character.isalpha() and _fits(character, encoding):
        return character
    parts = unicodedata.normalize("NFKD", character)
    bare = "".join(SIGNS.get(part, part) for part in parts if not unicodedata.combining(part))
    if unicodedata.decomposition(character).startswith("<fraction>"):
        return f"({bare})"
    if bare.isascii() and (bare == "" or "\u0338" not in parts):  # that stroke means "not"
        return bare
    if _fits(character, encoding):
        return character
    return character.encode("ascii", "backslashreplace").decode()
