"""What the LaTeX templates need in order to write source that a person can edit."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Callable
from typing import Any

from symctl.notation.print.latex import to_latex
from symctl.render.formats.displays import display_latex, in_runs
from symctl.render.formats.escaping import latex_text
from symctl.render.layout.metrics import lines_high
from symctl.render.layout.page import Display, Prose, Tabular

_COLUMNS = 96
_LINES_PER_TABLE = 14
_MATRIX_PART = re.compile(
    r"(\\begin\{(?:.matrix\}|array\}\{[^}]*\})|\\end\{(?:.matrix|array)\}|\\\\(?:\[\w+\])?)"
)


def _inline(prose: Prose) -> str:
    return "".join(latex_text(p) if isinstance(p, str) else f"${to_latex(p)}$" for p in prose)


def _wrapped(source: str, indent: str = "") -> str:
    """TeX reads the end of a line as a space, so lines are cut at spaces."""
    if len(source) <= _COLUMNS and source.isprintable() and not source.endswith(" "):
        return source
    tied = source.replace("\\ ", "\\\0")
    lines = textwrap.wrap(
        tied, _COLUMNS, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
    return "\n".join(lines).replace("\0", " ")


def _by_rows(line: str) -> list[str]:
    """A long line of mathematics, with each row of its matrices on a line of its own."""
    if len(line) <= _COLUMNS:
        return [line]
    lines, depth = [""], 0
    for part in _MATRIX_PART.split(line):
        if part.startswith(r"\end"):
            depth -= 1
            lines.append("  " * depth)
        lines[-1] += part if lines[-1].strip() else part.lstrip()
        depth += part.startswith(r"\begin")
        if depth and part.startswith((r"\begin", "\\\\")):
            lines.append("  " * depth)
    return [cut for text in lines for cut in _wrapped(text, "    ").splitlines()]


def _displays(display: Display) -> list[str]:
    def tidied(body: str) -> str:
        first, *rest = body.splitlines() or [""]
        if not rest:
            return "\n".join(_by_rows(first))
        rows = ["  " + cut for row in rest[:-1] for cut in _by_rows(row)]
        return "\n".join([first, *rows, rest[-1]])

    return list(map(tidied, display_latex(display)))


def _runs(table: Tabular) -> list[list[tuple[Prose, ...]]]:
    """The rows in runs, since a page can break between tables but not inside one."""

    def height(row: tuple[Prose, ...]) -> float:
        formulas = (part for cell in row for part in cell if not isinstance(part, str))
        return max((lines_high(formula, display=False) for formula in formulas), default=1)

    if sum(map(height, table.rows)) <= 1.5 * _LINES_PER_TABLE:
        return [list(table.rows)]
    return in_runs(table.rows, height, _LINES_PER_TABLE)


def _table(table: Tabular) -> str:
    count = max(map(len, (table.header, *table.rows)))
    columns = ("l" if table.left else "c") * count

    def line(row: tuple[Prose, ...]) -> str:
        cells = " & ".join(map(_inline, row))
        guard = "{}" if cells.startswith(("[", "*")) else ""  # the \\ before it would take these
        return "  " + _wrapped(rf"{guard}{cells} \\", "    ")

    lines = []
    for run in _runs(table):
        lines += [
            r"{\centering\renewcommand{\arraystretch}{1.4}",
            rf"\begin{{tabular}}{{{columns}}}",
        ]
        lines += [line(table.header) + r" \hline"] if table.header else []
        lines += [*map(line, run), r"\end{tabular}\par}"]
    return "\n".join(lines)


FILTERS: dict[str, Callable[..., Any]] = {
    "text": latex_text,
    "prose": lambda prose: _wrapped(_inline(prose)),
    "displays": _displays,
    "table": _table,
}
