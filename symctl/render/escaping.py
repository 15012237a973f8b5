"""Keeping text as text in LaTeX and in Markdown."""

from __future__ import annotations

import re
import unicodedata

from symctl.notation.alphabet import GREEK
from symctl.notation.latex import escape

_AS_MATH = {
    **{letter: "\\" + name for name, letter in GREEK.items()},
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
_MARKDOWN = re.compile(r"[\\`*_\[\]#|~!]|^[-+=]|(?<=^\d)[.)]")
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "$": r"<span>\$</span>"}


def latex_text(text: str) -> str:
    """A character that pdfLaTeX's fonts lack is written as its code point, not lost."""

    def character(c: str) -> str:
        if c in _AS_MATH:
            return f"${_AS_MATH[c]}$"
        if c.isspace() or not c.isprintable():
            return " "
        return escape(c) if _IN_TEX_FONTS.match(c) else f"[U+{ord(c):04X}]"

    spelled = "".join(map(character, unicodedata.normalize("NFC", text)))
    return re.sub(r"([-`',!?])(?=[-`',])", r"\1{}", spelled)  # no ligatures: -- stays two hyphens


def markdown_text(text: str) -> str:
    flat = "".join(c if c.isprintable() else " " for c in text)
    return "".join(_ENTITIES.get(c, c) for c in _MARKDOWN.sub(lambda m: "\\" + m.group(), flat))
