"""Printing boxes as LaTeX, for TeX itself or for the mathematics inside Markdown."""

from __future__ import annotations

import re

from symctl.notation import boxes
from symctl.notation.boxes import Accent, Box, Fence, Glyph, Grid, Radical, Row, Script, Stack

_OPERATORS = {
    "sin",
    "cos",
    "tan",
    "cot",
    "sec",
    "csc",
    "sinh",
    "cosh",
    "tanh",
    "coth",
    "arcsin",
    "arccos",
    "arctan",
    "exp",
    "ln",
    "log",
    "det",
    "arg",
    "lim",
    "max",
    "min",
    "deg",
    "dim",
    "ker",
}
DELIMITERS = {"{": r"\{", "}": r"\}", "‖": r"\|", "": "."}
_TEXT_ESCAPES = {
    **{c: "\\" + c for c in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}
_ESCAPING = str.maketrans(_TEXT_ESCAPES)
_COMMAND_AT_END = re.compile(r"\\[A-Za-z]+$")
# Markdown eats a backslash before punctuation and gives meanings to < > | * and _, so
# mathematics inside it uses commands made of letters, which KaTeX and MathJax both know.
_PORTABLE = {
    "\\\\": r"\cr ",
    r"\,": r"\thinspace ",
    r"\{": r"\lbrace ",
    r"\}": r"\rbrace ",
    r"\|": r"\Vert ",
    "<": r"\lt ",
    ">": r"\gt ",
    "|": r"\vert ",
    "*": r"\ast ",
}
_UNPORTABLE = re.compile(r"\\begin\{array\}\{[^}]*\}|\\\\(?:\[\w+\])?|\\[,{}|]|[<>|*]|(?<!\w)_")


def escape(text: str) -> str:
    """Text that LaTeX prints as it is."""
    return text.translate(_ESCAPING)


def portable(latex: str) -> str:
    """The same mathematics, spelled so that it survives Markdown on GitHub and in Jupyter."""

    def swap(match: re.Match[str]) -> str:
        found = match.group()
        if found == "_":
            return " _ "
        return _PORTABLE.get(found[:2], found)

    spelled = re.sub(r"\\operatorname\{(\w+)\}", r"\\mathop{\\mathrm{\1}}\\nolimits ", latex)
    return re.sub(r"(?<!\\) {2,}", " ", _UNPORTABLE.sub(swap, spelled)).strip()


def to_latex(box: Box) -> str:
    match box:
        case Glyph():
            return _glyph(box)
        case Row(items):
            return _row(items)
        case Stack(top, bottom):
            return rf"\frac{{{to_latex(top)}}}{{{to_latex(bottom)}}}"
        case Script():
            return _script(box)
        case Fence():
            return _fence(box)
        case Radical(body, index):
            order = "" if index is None else f"[{to_latex(index)}]"
            return rf"\sqrt{order}{{{to_latex(body)}}}"
        case boxes.Binomial(((top,), (bottom,))):
            return rf"\binom{{{to_latex(top)}}}{{{to_latex(bottom)}}}"
        case Grid():
            return _grid(box)
        case Accent(accent, body):
            command = "overline" if accent == "bar" and not isinstance(body, Glyph) else accent
            return rf"\{command}{{{to_latex(body)}}}"
    raise TypeError(f"not a box: {box!r}")


def _glyph(glyph: Glyph) -> str:
    if glyph.latex is not None:
        return glyph.latex
    if glyph.kind == "word":
        return rf"\text{{{escape(glyph.text)}}}"
    if glyph.kind == "name":
        return rf"\mathit{{{glyph.text}}}"
    if glyph.kind == "function":
        return "\\" + glyph.text if glyph.text in _OPERATORS else rf"\operatorname{{{glyph.text}}}"
    return glyph.text


def _row(items: tuple[Box, ...]) -> str:
    pieces: list[str] = []
    for item in items:
        text = to_latex(item)
        if boxes.is_kind(item, "operator", "relation"):
            text = f" {text} "
        elif pieces and text[:1].isalnum() and _COMMAND_AT_END.search(pieces[-1]):
            text = " " + text
        pieces.append(text)
    joined = "".join(pieces).lstrip()
    return joined if joined.endswith("\\ ") else joined.rstrip()


def _script(script: Script) -> str:
    below = None if script.below is None else to_latex(boxes.on_one_line(script.below))
    above = None if script.above is None else to_latex(boxes.on_one_line(script.above))
    if script.base == boxes.RELATIONS["->"]:
        return rf"\xrightarrow{f'[{below}]' if below else ''}{{{above or ''}}}"
    base = to_latex(script.base)
    inner = script.base
    if isinstance(inner, Script) and (
        (inner.above is not None and above) or (inner.below is not None and below)
    ):
        base = f"{{{base}}}"
    if script.limits and boxes.is_kind(inner, "function") and base.startswith(r"\operatorname"):
        return rf"\underset{{{below}}}{{{base}}}\,"
    return base + (f"_{{{below}}}" if below else "") + (f"^{{{above}}}" if above else "")


def _fence(fence: Fence) -> str:
    left, right = (DELIMITERS.get(d, d) for d in (fence.left, fence.right))
    body = to_latex(fence.body)
    if boxes.is_tall(fence.body) or not fence.left or not fence.right or fence.left == "|":
        return rf"\left{left}{body}\right{right}"
    return f"{left}{body}{right}"


def _grid(grid: Grid) -> str:
    roomy = any(boxes.is_tall(cell) for cells in grid.rows for cell in cells)
    lines = [" & ".join(map(to_latex, cells)) for cells in grid.rows]
    body = (r" \\[5pt] " if roomy else r" \\ ").join(
        "{}" + line if line.startswith("[") else line for line in lines
    )
    width = len(grid.rows[0]) if grid.rows else 0
    if grid.dividers or width > 10:  # amsmath's matrices stop at ten columns
        columns = "".join("|c" if j in grid.dividers else "c" for j in range(width))
        left, right = "||" if grid.bars else "[]"
        return rf"\left{left}\begin{{array}}{{{columns}}} {body} \end{{array}}\right{right}"
    environment = "vmatrix" if grid.bars else "bmatrix"
    return rf"\begin{{{environment}}} {body} \end{{{environment}}}"
