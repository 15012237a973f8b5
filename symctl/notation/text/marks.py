"""The signs, LaTeX commands and Unicode characters that the grammar reads."""

from __future__ import annotations

from symctl.notation.alphabet import GREEK

_AS_TYPED = "<-> -> => <= >= != + - * / ^ ( ) [ ] { } , ; | ! ' = < > & _ ± ° ∠"
_SILENT_WORDS = (
    "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr "
    "displaystyle textstyle quad qquad thinspace nolimits limits hline"
)

MARKS = {
    **{mark: mark for mark in _AS_TYPED.split()},
    **{"." + mark: mark for mark in "*/^'"},  # MATLAB's
    "**": "^",
    "==": "=",
    "~=": "!=",
    "+/-": "±",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "⩽": "<=",
    "⩾": ">=",
    "→": "->",
    "↔": "<->",
    "≈": "~=",
    "∡": "∠",
}
MARK_COMMANDS = {
    **dict.fromkeys(("cdot", "times", "ast"), "*"),
    **dict.fromkeys(("vert", "lvert", "rvert", "mid"), "|"),
    "div": "/",
    "pm": "±",
    "lt": "<",
    "gt": ">",
    "to": "->",
    "angle": "∠",
    "approx": "~=",
    **dict.fromkeys(("le", "leq", "leqslant"), "<="),
    **dict.fromkeys(("ge", "geq", "geqslant"), ">="),
    "ne": "!=",
    "neq": "!=",
    "{": "(",
    "}": ")",
    "lbrace": "(",
    "rbrace": ")",
    "lbrack": "[",
    "rbrack": "]",
    "\\": "\\\\",
    "cr": "\\\\",
    "leftrightarrow": "<->",
}
COMMANDS = {
    **dict.fromkeys(("frac", "dfrac", "tfrac", "cfrac"), "frac"),
    **dict.fromkeys(("binom", "dbinom", "tbinom"), "binom"),
    **{name: name for name in ("dot", "ddot", "dddot", "hat", "bar", "tilde")},
}
SILENT = {*_SILENT_WORDS.split(), *",;:! \n"}
FONTS = (
    "mathrm|mathbf|mathit|mathsf|mathbb|mathcal|mathscr|boldsymbol|bm|text|textrm|mbox|operatorname"
)
LETTERS = {letter: name for name, letter in GREEK.items()} | {
    "µ": "mu",
    "ϵ": "epsilon",
    "ϕ": "phi",
    "ϑ": "theta",
    "∞": "inf",
}
SUPERSCRIPTS = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿᵏᵗᵃᵐᵀ", "0123456789+-()nktamT", strict=True))
SUBSCRIPTS = dict(zip("₀₁₂₃₄₅₆₇₈₉ₙₛₚᵢₖₐ", "0123456789nspika", strict=True))
DOTTED = {"\u0307": "dot", "\u0308": "ddot"}
