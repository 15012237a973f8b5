"""Keeping text as text in LaTeX and in Markdown."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from functools import reduce
from itertools import groupby, pairwise

from symctl.notation.alphabet import GREEK
from symctl.notation.print.latex import escape

_AS_MATH = {
    **{letter: "\\" + name for name, letter in GREEK.items()},
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", (rf"\mathrm{{{c}}}" for c in "ABEZHIKMNOPTX"), strict=True)),
    "ο": "o",
    "ς": r"\varsigma",
    "Υ": r"\Upsilon",
    "ε": r"\varepsilon",
    "φ": r"\varphi",
    "ϵ": r"\epsilon",
    "ϕ": r"\phi",
    "ϑ": r"\vartheta",
    "ℓ": r"\ell",
    "∂": r"\partial",
    "∈": r"\in",
    "∑": r"\sum",
    "∫": r"\int",
    "⇒": r"\Rightarrow",
    "←": r"\leftarrow",
    "ℝ": r"\mathbb{R}",
    "ℂ": r"\mathbb{C}",
    "ℒ": r"\mathcal{L}",
    "∠": r"\angle",
    "′": "{}'",
    "ᵀ": "{}^{T}",
    "ᵏ": "{}^{k}",
    "ⁿ": "{}^{n}",
    "≤": r"\leq",
    "≥": r"\geq",
    "≠": r"\neq",
    "≈": r"\approx",
    "∞": r"\infty",
    "−": "-",
    "→": r"\to",
    "↔": r"\leftrightarrow",
    "√": r"\surd",
    "⁻": "{}^{-}",
    "⁺": "{}^{+}",
    **{c: f"{{}}^{{{n}}}" for n, c in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{c: f"{{}}_{{{n}}}" for n, c in enumerate("₀₁₂₃₄₅₆₇₈₉")},
}
_IN_TEX_FONTS = re.compile(
    r"[ -~\u00a0-\u0125\u0128-\u0137\u0139-\u013e\u0141-\u0148\u014a-\u0165"
    r"\u0168-\u017e–—‘’“”„…•€]"
)
_TEXT_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030c\u0323\u0326\u0327",
        "`'^~=u.\"rvdcc",
        strict=True,
    )
)
_MATH_ACCENTS = {"\u0300": "grave", "\u0301": "acute", "\u0302": "hat", "\u0303": "tilde"} | {
    "\u0304": "bar",
    "\u0307": "dot",
    "\u0308": "ddot",
    "\u0342": "tilde",
}
_LIGATURE = re.compile(r"[-`',!?](?=[-`',])")  # -- must stay two hyphens
_MARKDOWN = re.compile(r"[\\`*_\[\]#|~!]|^[-+=]|(?<=^\d)[.)]")
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "$": r"<span>\$</span>"}


def latex_text(text: str) -> str:
    """A character that pdfLaTeX's fonts lack is written as its code point, not lost."""
    if text.isascii() and text.isprintable():
        return _LIGATURE.sub(r"\g<0>{}", escape(text))
    letters = re.findall(r"(?s).[\u0300-\u036f]*", unicodedata.normalize("NFC", text))
    pieces = []
    for is_math, run in groupby(letters, lambda letter: _as_math(letter) is not None):
        if is_math:
            formula = " ".join(_as_math(letter) or "" for letter in run)
            pieces.append(f"${formula}$")
        else:
            pieces += map(_as_text, run)
    return "".join(_without_ligatures(pieces))


def _without_ligatures(pieces: list[str]) -> Iterator[str]:
    for piece, after in pairwise([*pieces, ""]):
        is_pair = len(piece) == len(after) == 1 and _LIGATURE.match(piece + after)
        yield piece + "{}" if is_pair else piece


def _as_math(letter: str) -> str | None:
    """Greek comes from the fonts for mathematics, which every installation of TeX has."""
    if letter in _AS_MATH:
        return _AS_MATH[letter]
    base, *accents = list(unicodedata.normalize("NFD", letter))
    if base not in _AS_MATH or not set(accents) <= set(_MATH_ACCENTS):
        return None
    return reduce(lambda body, a: rf"\{_MATH_ACCENTS[a]}{{{body}}}", accents, _AS_MATH[base])


def _as_text(letter: str) -> str:
    if _IN_TEX_FONTS.fullmatch(letter) and letter.isprintable():
        return escape(letter)
    base, *accents = list(unicodedata.normalize("NFD", letter))
    if base.isspace() or not base.isprintable():
        return " "
    if base.isascii() and base.isalpha() and set(accents) <= set(_TEXT_ACCENTS):
        accents.sort(key=unicodedata.combining, reverse=True)  # TeX wants those above innermost
        return reduce(lambda body, a: rf"\{_TEXT_ACCENTS[a]}{{{body}}}", accents, base)
    return "".join(escape(c) if _IN_TEX_FONTS.match(c) else f"[U+{ord(c):04X}]" for c in letter)


def markdown_text(text: str) -> str:
    flat = "".join(c if c.isprintable() else " " for c in text)
    return "".join(_ENTITIES.get(c, c) for c in _MARKDOWN.sub(lambda m: "\\" + m.group(), flat))
