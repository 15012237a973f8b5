"""Matrices and tables that are wider than the page."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import cycle

from symctl.notation import boxes
from symctl.notation.boxes import Box, Grid
from symctl.render.layout.metrics import LINE_EMS, ems
from symctl.render.layout.page import Display, Paragraph, Prose, Tabular

_LETTERS = "mnhqw"
_MOST_NAMED = 16
_TEXT_EMS = 0.48  # the mean width of a character of text
_COLUMN_GAP_EMS = 1.1


def narrowed(formula: Box, measure: Callable[[Box], float], room: float) -> list[Box]:
    """The formula with no matrix wider than `room`, then the entries that were given names."""
    definitions: list[Box] = []
    letters = cycle(_LETTERS)

    def narrow(box: Box) -> Box:
        if measure(box) <= room:
            return box
        match box:
            case boxes.Row(items):
                return boxes.row(*map(narrow, items))
            case boxes.Fence(_, body, _):
                return replace(box, body=narrow(body))
            case boxes.Script(base):  # a transpose, say, which must apply to all the pieces
                base = narrow(base)
                is_cut = isinstance(base, boxes.Row) and isinstance(box.base, Grid)
                return replace(box, base=boxes.parenthesised(base) if is_cut else base)
            case Grid():
                pieces, named = _narrow_grid(box, next(letters), measure, room)
                definitions.extend(named)
                return boxes.row(*pieces)
        return box

    return [narrow(formula), *definitions]


def _narrow_grid(
    whole: Grid, letter: str, measure: Callable[[Box], float], room: float
) -> tuple[list[Grid], list[Box]]:
    pieces = list(_in_pieces(whole, measure, room))
    pieces_fit = all(measure(piece) <= room for piece in pieces)
    grid, named = _with_named_entries(whole, letter, measure, room, pieces_fit)
    if pieces_fit and (len(named) > _MOST_NAMED or measure(grid) > room):
        return pieces, []
    return list(_in_pieces(grid, measure, room)), named


def _with_named_entries(
    grid: Grid, letter: str, measure: Callable[[Box], float], room: float, pieces_fit: bool
) -> tuple[Grid, list[Box]]:
    """Name the longest entries, m12 and so on, until the matrix fits."""
    rows = [list(row) for row in grid.rows]
    places = [(i, j) for i, row in enumerate(rows) for j in range(len(row))]
    comma = "," * (max(len(rows), len(rows[0])) > 9)
    named: dict[tuple[int, int], Box] = {}
    for i, j in sorted(places, key=lambda place: -measure(rows[place[0]][place[1]])):
        name = boxes.Script(boxes.name(letter), boxes.number(f"{i + 1}{comma}{j + 1}"))
        # Measuring the whole grid is slow, so with many names it is done once for each row's worth.
        due = len(named) <= _MOST_NAMED or len(named) % len(rows[0]) == 0
        if (due and measure(grid) <= room) or measure(rows[i][j]) <= 2 * measure(name):
            break
        named[i, j] = boxes.row(name, boxes.RELATIONS["="], rows[i][j])
        rows[i][j] = name
        grid = replace(grid, rows=tuple(map(tuple, rows)))
        if len(named) > _MOST_NAMED and pieces_fit:
            break  # pieces will do better, and measuring is the slow part
    return grid, [named[place] for place in sorted(named)]


def _in_pieces(grid: Grid, measure: Callable[[Box], float], room: float) -> Iterator[Grid]:
    """Runs of columns, with dots on the sides where the matrix goes on."""
    count, start = len(grid.rows[0]), 0

    def piece(end: int) -> Grid:
        before, after = (boxes.DOTS,) * (start > 0), (boxes.DOTS,) * (end < count)
        dividers = tuple(d - start + len(before) for d in grid.dividers if start <= d < end)
        rows = tuple((*before, *row[start:end], *after) for row in grid.rows)
        return Grid(rows, dividers, grid.bars)

    run = 1  # the next run is likely to be as long as the last
    while start < count:
        end = min(start + run, count)
        while end > start + 1 and measure(piece(end)) > room:
            end -= 1
        while end < count and measure(piece(end + 1)) <= room:
            end += 1
        yield piece(end)
        start, run = end, end - start


def _width(cell: Prose) -> float:
    return sum(len(p) * _TEXT_EMS if isinstance(p, str) else ems(p, display=False) for p in cell)


def fitted(table: Tabular) -> list[Tabular | Paragraph | Display]:
    """The table, or if it is too wide, its rows one after another."""
    rows = [row for row in (table.header, *table.rows) if row]
    widths = [
        max(_width(row[n]) for row in rows if n < len(row)) for n in range(max(map(len, rows)))
    ]
    if sum(widths) + _COLUMN_GAP_EMS * len(widths) <= LINE_EMS + 1:
        return [table]
    blocks: list[Tabular | Paragraph | Display] = []
    for first, *cells in table.rows:
        heading = (*table.header[0], " ") if table.header and table.header[0] else ()
        blocks.append(Paragraph((*heading, *first, ":")))
        formulas = []
        for n, cell in enumerate(cells, 1):
            caption = table.header[n] if n < len(table.header) and len(cells) > 1 else ()
            parts = (*caption, ": ", *cell) if caption else cell
            if cell:
                formulas.append(
                    boxes.row(*(boxes.word(p) if isinstance(p, str) else p for p in parts))
                )
        blocks.append(Display(tuple(formulas)))
    return blocks
