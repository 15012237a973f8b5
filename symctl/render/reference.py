"""The tables of transforms as documents."""

from __future__ import annotations

import json
from typing import Any

from symctl.errors import InputError
from symctl.notation import boxes
from symctl.notation.forms.basic import Form
from symctl.notation.print.ascii_terminal import terminal_for
from symctl.notation.print.latex import escape, to_latex
from symctl.notation.print.terminal import Terminal
from symctl.notation.print.text_blocks import Block, beside
from symctl.notation.style import Style
from symctl.render.layout.page import Document, Page, Prose, Section, Tabular
from symctl.render.options import Options
from symctl.render.output import JSON_FORMAT, render
from symctl.trace.sentences import Sentence, sentence
from symctl.transforms import tables
from symctl.transforms.laplace import table as laplace_table
from symctl.transforms.z import table as z_table

_TABLES = {
    "z": ("Table of z-transforms", z_table.sections),
    "laplace": ("Table of Laplace transforms", laplace_table.sections),
}
_STYLE = Style()
_GAP = 2
_PAGE_ROWS = 17  # TeX cannot break a table, so a longer one is cut
# In a table, TeX would shrink fractions and let those of neighbouring rows touch.
_ROOMY = boxes.Glyph("mark", "", r"\displaystyle\vphantom{\Bigg(}")


def printed_table(name: str, options: Options) -> str | bytes:
    title, sections = _TABLES[name]
    if options.format == "csv":
        raise InputError("a table of transforms has no CSV form; use json")
    if options.format == "json":
        whole = {"format": JSON_FORMAT, "table": name, "sections": list(map(_record, sections()))}
        return json.dumps(whole, indent=2, ensure_ascii=False) + "\n"
    if options.format == "text":
        terminal = terminal_for(options.encoding)
        drawn = (line for part in sections() for line in _drawn(part, terminal))
        return "\n".join([title, "=" * len(title), *drawn]) + "\n"
    parts = tuple(map(_section, sections()))
    return render(Document((Page(name, title, parts),)), options)


def _words(cell: str | Sentence | Form) -> Sentence:
    return Sentence((cell,)) if isinstance(cell, Form) else sentence(cell)


def _prose(cell: str | Sentence | Form, roomy: bool = False) -> Prose:
    if isinstance(cell, Form):
        box = cell.layout(_STYLE)
        return (boxes.row(_ROOMY, box) if roomy and boxes.is_tall(box) else box,)
    parts = sentence(cell).parts
    return tuple(p if isinstance(p, str) else boxes.in_text(p.layout(_STYLE)) for p in parts)


def _section(part: tables.Section) -> Section:
    rows = tuple(tuple(_prose(cell, roomy=True) for cell in row) for row in part.rows)
    header = tuple(map(_prose, part.header))
    step = len(rows) if len(rows) <= _PAGE_ROWS else _PAGE_ROWS - 3
    blocks = tuple(Tabular(header, rows[n : n + step]) for n in range(0, len(rows), step))
    return Section("", (part.title + ".",), _prose(part.text), blocks)


def _drawn(part: tables.Section, terminal: Terminal) -> list[str]:
    """For the terminal, with stacked fractions: on one line the rows would be too wide."""

    def block(cell: str | Sentence | Form) -> Block:
        if isinstance(cell, Form):
            return terminal.block(cell.layout(_STYLE))
        return Block((terminal.words(sentence(cell).text(_STYLE)),))

    header, *rows = cells = [list(map(block, row)) for row in (part.header, *part.rows)]
    widths = [max(cell.width for cell in column) + _GAP for column in zip(*cells, strict=True)]

    def lines(row: list[Block]) -> list[str]:
        spread = [cell.padded(0, w - cell.width) for cell, w in zip(row, widths, strict=True)]
        return [line.rstrip() for line in beside(spread).lines]

    heading = f"{part.title}. {sentence(part.text).text(_STYLE)}".rstrip()
    body = [line for row in rows for line in ("", *lines(row))]
    rule = terminal.double_rule * (sum(widths) - _GAP)
    return ["", terminal.words(heading), "", *lines(header), rule, *body[1:]]


def _record(part: tables.Section) -> dict[str, Any]:
    def cell(content: str | Sentence | Form) -> dict[str, str]:
        pieces = _prose(content)
        latex = (rf"\text{{{escape(p)}}}" if isinstance(p, str) else to_latex(p) for p in pieces)
        return {"text": _words(content).text(_STYLE), "latex": "".join(latex)}

    return {
        "title": part.title,
        "text": sentence(part.text).text(_STYLE),
        "header": list(map(cell, part.header)),
        "rows": [list(map(cell, row)) for row in part.rows],
    }
