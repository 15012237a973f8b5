"""Pages as terminal text."""

from __future__ import annotations

import textwrap

from symctl.notation.boxes import Box
from symctl.notation.print.ascii_terminal import terminal_for
from symctl.notation.print.text_blocks import Block, beside, text_width
from symctl.render.layout.breaking import Line, arranged
from symctl.render.layout.page import Display, Document, Page, Paragraph, Prose, Section, Tabular

_INDENT = 4
_GAP = 6
_TIE = "\ue000"  # holds a short formula together while a paragraph is wrapped


def to_text(document: Document, width: int, encoding: str = "utf-8") -> str:
    setter = _Setter(width, encoding)
    heading = [setter.words(value) for value in document.heading.values()]
    parts = [heading] if heading else []
    for page in document.pages:
        parts += setter.page(page, document.numbered)
    return "\n\n".join("\n".join(line.rstrip() for line in part) for part in parts) + "\n"


class _Setter:
    """Sets the parts of a page, each as lines. A blank line will separate the parts."""

    def __init__(self, width: int, encoding: str) -> None:
        self._width = width
        self._terminal = terminal_for(encoding)

    def words(self, text: str) -> str:
        """A user's text cannot send control sequences to the terminal."""
        return self._terminal.words("".join(c if c.isprintable() else " " for c in text))

    def page(self, page: Page, numbered: bool) -> list[list[str]]:
        title = f"{page.id}. {page.title}" if numbered and page.id else page.title
        unit = "point" if page.points == "1" else "points"
        title = self.words(title + (f" ({page.points} {unit})" if page.points else ""))
        source = [self.words(page.source)] if page.source else []
        parts = [[title, "=" * min(text_width(title), self._width), *source]]
        for section in page.sections:
            parts += self._section(section)
        return parts

    def _inline(self, prose: Prose, tie: str = " ") -> str:
        def formula(box: Box) -> str:
            text = self._terminal.line(box)
            return text.replace(" ", tie) if len(text) < 40 else text

        return "".join(self.words(p) if isinstance(p, str) else formula(p) for p in prose)

    def _wrapped(self, prose: Prose, indent: int) -> list[str]:
        lines = textwrap.wrap(
            self._inline(prose, _TIE),
            self._width,
            initial_indent=" " * indent,
            subsequent_indent=" " * indent,
            break_long_words=False,
            break_on_hyphens=False,
        )
        return [line.replace(_TIE, " ") for line in lines]

    def _section(self, section: Section) -> list[list[str]]:
        indent = 2 * section.depth
        number = f"{section.number}{'' if section.depth else '.'} " if section.number else ""
        parts = [self._wrapped((number, *section.title, " ", *section.lead), indent)]
        for block in section.blocks:
            if isinstance(block, Section):
                parts += self._section(block)
            elif isinstance(block, Paragraph):
                parts.append(self._wrapped(block.prose, indent))
            elif isinstance(block, (Display, Tabular)):
                room = self._width - indent - _INDENT
                drawn = (
                    self._display(block, room)
                    if isinstance(block, Display)
                    else [self._table(block)]
                )
                parts += [[" " * (indent + _INDENT) + line for line in lines] for lines in drawn]
        return parts

    def _display(self, display: Display, room: int) -> list[list[str]]:
        drawn: dict[int, tuple[Box, Block]] = {}

        def block(box: Box) -> Block:
            """Most formulas are measured and then set as they are."""
            if id(box) not in drawn:
                drawn[id(box)] = box, self._terminal.block(box)  # the box keeps its id
            return drawn[id(box)][1]

        rows: list[list[Block]] = []
        for group in arranged(display.formulas, lambda box: block(box).width, room, _GAP):
            lines = [(block(i.left), block(i.right)) for i in group if isinstance(i, Line)]
            rows += [[left.padded(lines[0][0].width - left.width), right] for left, right in lines]
            if not lines:
                rows.append([block(f).padded(0, _GAP) for f in group if not isinstance(f, Line)])
        return [list(beside(row).lines) for row in rows]

    def _table(self, table: Tabular) -> list[str]:
        rows = [[self._inline(cell) for cell in row] for row in (table.header, *table.rows) if row]
        count = max(map(len, rows))
        widths = [max(text_width(row[n]) for row in rows if n < len(row)) for n in range(count)]

        def placed(cell: str, width: int) -> str:
            block = Block((cell,))
            padded = block.padded(0, width - block.width) if table.left else block.centred(width)
            return padded.lines[0]

        lines = ["   ".join(map(placed, row, widths)) for row in rows]
        if table.header:
            lines.insert(1, self._terminal.rule * (sum(widths) + 3 * (count - 1)))
        return lines
