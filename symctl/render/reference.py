"""The tables of transforms as documents."""

from __future__ import annotations

import json
from typing import Any

from symctl.notation import boxes
from symctl.notation.forms import Form
from symctl.notation.latex import escape, to_latex
from symctl.notation.style import Style
from symctl.render.options import Options
from symctl.render.output import JSON_FORMAT, render
from symctl.render.page import Document, Page, Prose, Section, Tabular
from symctl.trace.sentences import Sentence, sentence
from symctl.transforms import laplace_table, tables, z_table

_TABLES = {
    "z": ("Table of z-transforms", z_table.sections),
    "laplace": ("Table of Laplace transforms", laplace_table.sections),
}
_STYLE = Style()
# In a table, TeX would shrink fractions and let those of neighbouring rows touch.
_ROOMY = boxes.Glyph("mark", "", r"\displaystyle\vphantom{\Bigg(}")


def printed_table(name: str, options: Options) -> str | bytes:
    title, sections = _TABLES[name]
    if options.format == "json":
        whole = {"format": JSON_FORMAT, "table": name, "sections": list(map(_record, sections()))}
        return json.dumps(whole, indent=2, ensure_ascii=False) + "\n"
    parts = tuple(_section(part, roomy=options.format != "text") for part in sections())
    return render(Document((Page(name, title, parts),)), options)


def _words(cell: str | Sentence | Form) -> Sentence:
    return Sentence((cell,)) if isinstance(cell, Form) else sentence(cell)


def _prose(cell: str | Sentence | Form, roomy: bool = False) -> Prose:
    if isinstance(cell, Form):
        box = cell.layout(_STYLE)
        return (boxes.row(_ROOMY, box) if roomy and boxes.is_tall(box) else box,)
    parts = sentence(cell).parts
    return tuple(p if isinstance(p, str) else boxes.in_text(p.layout(_STYLE)) for p in parts)


def _section(part: tables.Section, roomy: bool) -> Section:
    rows = tuple(tuple(_prose(cell, roomy) for cell in row) for row in part.rows)
    table = Tabular(tuple(map(_prose, part.header)), rows)
    return Section("", (part.title + ".",), _prose(part.text), (table,))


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
