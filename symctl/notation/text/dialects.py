"""LaTeX's wrappers and the spellings of algebra systems, rewritten in the one notation."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import lru_cache

from symctl.errors import InputError
from symctl.notation.text.brackets import at_commas, enclosed, squared
from symctl.notation.text.marks import FONTS
from symctl.notation.text.pasted import as_in, cleaned

_LINES = r"align(?:ed)?|gather(?:ed)?|equation|eqnarray|split|multline|displaymath"
_SPACE = r"(?:\s|~|\\[,;:! ]|\\q?quad\b|\\thinspace\b)"
_NEXT_LINE = r"\s*(?:\\\\|\\cr\b)\s*&"
_Replacement = str | Callable[[re.Match[str]], str]
_LATEX: dict[str, _Replacement] = {
    r"\\\[(Capital)?([A-Z][a-z]+)\]": lambda m: f" {m[2] if m[1] else m[2].lower()} ",
    r"\\\[ImaginaryI\]": " j ",
    r"\\\[ExponentialE\]": " e",
    rf"\\(?:begin|end)\s*\{{(?:{_LINES})\*?\}}|\\(?:tag|label)\*?\{{[^{{}}]*\}}": "$",
    r"\\(?:nonumber|notag)\b|(?<!\\)\\[()\[\]]": "$",
    r"\\mathop\{(\\mathrm\{\w+\})\}(?:\\nolimits)?": r"\1",
    r"\{\\(?:rm|bf|it|mathrm|mathbf)\s+([A-Za-z0-9]+)\s*\}": r"\\mathrm{\1}",
    rf"\\({FONTS})\s+([A-Za-z0-9])": r"\\\1{\2}",
    r"\\(?:mathbf|boldsymbol|bm)\s*\{(\\[A-Za-z]+)\}": r"\1 ",
    r"\^\s*\{((?:\s*\\prime\b)+)\s*\}|\^\s*(\\prime)\b": lambda m: "'" * (m[1] or m[2]).count("\\"),
    r"\s*\\prime\b": "'",
    r"(?:\{\})?\^\s*(?:\{\s*\\circ\s*\}|\\circ\b)|\\(?:text)?degree\b": "°",
    r"\^\s*(?:\{\s*(?:\\top|\\intercal|\\math(?:rm|sf)\{T\})\s*\}|\\top\b|\\intercal\b)": "^{T}",
    r"\\left\s*\\(?:\{|lbrace)\s*\\begin\{(array|matrix)\}(?:(?<=y\})\s*\{[lcr ]*\})?"
    r"((?s:.*?))\\end\{\1\}\s*\\right\s*\.": r"\\begin{cases}\2\\end{cases}",
    r"(\\(?:begin|end))\{dcases\}": r"\1{cases}",
    rf"\{{\\hookleftarrow\}}{_NEXT_LINE}\\quad\s*(?:\{{\}})?\s*": "",  # a number goes on
    rf"{_NEXT_LINE}(?:\\q?quad\b|(?=\s*(?:\{{\}})?\s*(?:=|\\approx\b)))": " ",
    r"(?<=[\sd])\{\}": " ",
    r"&(?=\s*(?:[=<>≈]|\\(?:approx|[lg]eq?)\b))|(?<==)\s*&": "",
    r" _ ": "_",  # as Markdown has it
    r"\\_": "_",
    r"\\delta_\{\s*([kn])\s*(?:,\s*(\d+)|(-\s*\d+))\s*\}": lambda m: (
        f"\\delta({m[1]}{m[3] or f' - {m[2]}'})"
    ),
}
_PLAIN: dict[str, _Replacement] = {
    r"%(e|pi)\b": r"\1",
    r"%i\b": "j",
    r"(?<=\s)\+-(?=\s)": "±",
    r"\bDiagonalMatrix\[\{([^{}]*)\}\]": r"diag(\1)",
    r"\\?log(?:_\{?(10|2)\}?|₁₀)": lambda m: f" log{m[1] or 10}",
    r"\^\{('+)\}": r"\1",
    r"(?<=[\d)])\s*deg(?:rees?)?\b": "°",
}
_RULES = [
    [(re.compile(pattern), new) for pattern, new in rules.items()] for rules in (_LATEX, _PLAIN)
]
_BOXED = re.compile(r"\\boxed\s*\{")
_ENDING = re.compile(rf"(?<![.\\])(?:[.,]|\\\\)(?:{_SPACE}|\$)*$")
_CONSTRUCTOR = re.compile(
    r"\s*(?:(?:sp|sympy|np|numpy)\.)?(?P<name>(?:Immutable)?[Mm]atrix|[Vv]ector|[Aa]rray|sym)\s*"
    r"(?P<arguments>\(.*\))\s*;?\s*",
    re.DOTALL,
)
_RING = re.compile(r"QQ|ZZ|RR|SR|CC|RDF|QQbar")
_COMMANDS = "[dt]?frac|begin|mathrm|mathbf|operatorname|d?dot"
_EATEN = re.compile(
    rf"(?<![\\A-Za-z])({_COMMANDS})\{{|(?<![\\A-Za-z_])(left)[(\[]|(?<![\\A-Za-z_])(cdot|pm)\s"
)
_ESCAPES = {"\a": "a", "\b": "b", "\f": "f", "\t": "t", "\r": "r", "\v": "v", "\n": "n"}
_ESCAPED = re.compile(
    r"\a(?:lpha|pprox|ngle)|\x08(?:eta|egin|inom|ar|oxed)|\frac|\t(?:au\b|heta|imes|frac|ext)"
    r"|\r(?:ight|ho\b)|\var"
)
LOST_ROW = (
    "a row ends with two backslashes, but here is one; a shell eats the other between double "
    "quotes, so put the formula in single quotes"
)


def normalised(text: str) -> str:
    """Pasted text in the spellings that the scanner knows. LaTeX stays recognisable as such."""
    return _normalised(text) if len(text) < 2000 else _normalised.__wrapped__(text)


@lru_cache(maxsize=256)
def _normalised(text: str) -> str:
    text = whole = cleaned(text)
    for pattern, new in _RULES[0] * ("\\" in text) + _RULES[1]:
        text = pattern.sub(new, text)
    while boxed := _BOXED.search(text):
        text = _unboxed(text, boxed)
    return as_in(whole, text)


def _unboxed(text: str, boxed: re.Match[str]) -> str:
    depth = 0
    for end in range(boxed.end(), len(text)):
        if (depth := depth + (text[end] == "{") - (text[end] == "}")) < 0:
            return f"{text[: boxed.start()]}${text[boxed.end() : end]}${text[end + 1 :]}"
    raise InputError("this \\boxed{ is never closed")


def without_ending(text: str) -> str:
    """Without the full stop or the comma of the sentence that the formula stood in."""
    return as_in(text, _ENDING.sub("", text))


def as_rows(text: str) -> str:
    """A matrix or a list in square brackets: from a set, a tuple, or Matrix(...) and its like."""
    match = _CONSTRUCTOR.fullmatch(text)
    if match is None or (call := enclosed(match["arguments"])) is None:
        return squared(text)
    rows = [part for part in at_commas(call[1]) if not _RING.fullmatch(part)]
    if not all(row.startswith("[") for row in rows):
        raise InputError(f"{match['name']}(...) is read only with its rows in square brackets")
    listed = f"[{', '.join(rows)}]" if len(rows) > 1 else "".join(rows)
    is_column = match["name"] not in ("matrix", "array", "Array", "sym")
    return f"{listed}^T" if is_column and listed.count("[") == 1 else listed


def refuse_lost_backslash(text: str) -> None:
    """Shells, Python and YAML all eat backslashes, and what is left may still be a formula."""
    if match := _ESCAPED.search(text):
        raise InputError(
            f"the backslash of \\{_ESCAPES[match[0][0]]}{match[0][1:]} became a control "
            "character; in Python write r'...', and in a problem file use single quotes"
        )
    if match := _EATEN.search(text):
        word = next(filter(None, match.groups()))
        raise InputError(
            f"'{word}' has lost its backslash, as it does in a shell; "
            "put the formula in single quotes"
        )
    if "\\\\" not in text and re.search(
        r"(?s)\\begin.*&.*(?<![,;])\\\s.*&|\{.?matrix\}[^&]*\\\s", text
    ):
        raise InputError(LOST_ROW)


def without_fonts(text: str, *words: str) -> str:
    """LaTeX's \\text{...} as plain words: all of it, or what begins with one of these patterns."""
    start = rf"(?=[\s,]*(?:{'|'.join(words)}))" if words else ""
    return re.sub(rf"\\(?:{FONTS})\s*\{{{start}([^{{}}]*)\}}", r" \1 ", text)
