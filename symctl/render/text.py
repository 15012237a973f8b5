"""Pages as terminal text."""

from __future__ import annotations

import textwrap

from symctl.notation.boxes import Box
from symctl.notation.terminal import Block, beside, text_width, to_block, to_line
from symctl.render.breaking import Line, arranged
from symctl.render.page import Display, Document, Page, Paragraph, Prose, Section, Tabular

_INDENT = 4
_GAP = 6
_TIE = "\ue000"  # holds a short formula together while a paragraph is wrapped


def to_text(document: Document, width: int) -> str:
    heading = [_printable(value) for value in document.heading.values()]
    parts = [heading] if heading else []
    for page in document.pages:
        parts += _page(page, document.numbered, width)
    return "\n\n".join("\n".join(line.rstrip() for line in part) for part in parts) + "\n"


def _printable(text: str) -> str:
    """A user's text cannot send control sequences to the terminal."""
    return "".join(character if character.isprintable() else " " for character in text)


def _page(page: Page, numbered: bool, width: int) -> list[list[str]]:
    title = f"{page.id}. {page.title}" if numbered and page.id else page.title
    unit = "point" if page.points == "1" else "points"
    title = _printable(title + (f" ({page.points} {unit})" if page.points else ""))
    parts = [
        [title, "=" * min(len(title), width), *([_printable(page.source)] if page.source else [])]
    ]
    for section in page.sections:
        parts += _section(section, width)
    return parts


def _inline(prose: Prose, tie: str = " ") -> str:
    def formula(box: Box) -> str:
        text = to_line(box)
        return text.replace(" ", tie) if len(text) < 40 else text

    return "".join(_printable(part) if isinstance(part, str) else formula(part) for part in prose)


def _wrapped(prose: Prose, indent: int, width: int) -> list[str]:
    lines = textwrap.wrap(
        _inline(prose, _TIE),
        width,
        initial_indent=" " * indent,
        subsequent_indent=" " * indent,
        break_long_words=False,
        break_on_hyphens=False,
    )
    return [line.replace(_TIE, " ") for line in lines]


def _section(section: Section, width: int) -> list[list[str]]:
    indent = 2 * section.depth
    number = f"{section.number}{'' if section.depth else '.'} " if section.number else ""
    parts = [_wrapped((number, *section.title, " ", *section.lead), indent, width)]
    for block in section.blocks:
        if isinstance(block, Section):
            parts += _section(block, width)
        elif isinstance(block, Paragraph):
            parts.append(_wrapped(block.prose, indent, width))
        elif isinstance(block, (Display, Tabular)):
            room = width - indent - _INDENT
            drawn = _display(block, room) if isinstance(block, Display) else [_table(block)]
            parts += [[" " * (indent + _INDENT) + line for line in lines] for lines in drawn]
    return parts


def _display(display: Display, width: int) -> list[list[str]]:
    parts = []
    for group in arranged(display.formulas, lambda box: to_block(box).width, width, _GAP):
        if isinstance(group[0], Line):
            margin = to_block(group[0].left).width
            for line in (line for line in group if isinstance(line, Line)):
                left = to_block(line.left)
                parts.append(
                    list(beside([left.padded(margin - left.width), to_block(line.right)]).lines)
                )
        else:
            blocks = [to_block(f).padded(0, _GAP) for f in group if not isinstance(f, Line)]
            parts.append(list(beside(blocks).lines))
    return parts


def _table(table: Tabular) -> list[str]:
    rows = [[_inline(cell) for cell in row] for row in (table.header, *table.rows) if row]
    count = max(map(len, rows))
    widths = [max(text_width(row[n]) for row in rows if n < len(row)) for n in range(count)]

    def placed(cell: str, width: int) -> str:
        block = Block((cell,))
        return (block.padded(0, width - block.width) if table.left else block.centred(width)).lines[
            0
        ]

    lines = ["   ".join(map(placed, row, widths)) for row in rows]
    if table.header:
        lines.insert(1, "─" * (sum(widths) + 3 * (count - 1)))
    return lines
