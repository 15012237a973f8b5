"""Breaking displayed formulas into lines that fit, for any measure of width."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from symctl.notation import boxes
from symctl.notation.boxes import Box
from symctl.notation.print.latex import DELIMITERS
from symctl.render.layout.wide import narrowed

Measure = Callable[[Box], float]


@dataclass(frozen=True)
class Line:
    """Lines of one formula are aligned where `left` ends and `right` begins."""

    left: Box
    right: Box


def _cut(items: Sequence[Box], starts: Callable[[Box], bool]) -> list[list[Box]]:
    pieces: list[list[Box]] = [[]]
    for item in items:
        if pieces[-1] and starts(item):
            pieces.append([])
        pieces[-1].append(item)
    return pieces


def _is_wide_bar(script: boxes.Script, measure: Measure, room: float) -> bool:
    """Whether it is a formula with an evaluation bar after it, and too wide for a line."""
    return isinstance(script.base, boxes.Fence) and not script.base.left and measure(script) > room


def _is_factor(box: Box) -> bool:
    ends = boxes.is_kind(boxes.first(box), "operator", "relation", "word", "mark")
    return not ends or box in (boxes.TIMES, boxes.THIN)


def _is_matrix(box: Box) -> bool:
    return isinstance(boxes.first(box), boxes.Grid)


def _is_wide_power(script: boxes.Script, measure: Measure, room: float) -> bool:
    return isinstance(script.base, boxes.Fence) and measure(script) > room * 0.9


def _raised(script: boxes.Script, measure: Measure, room: float) -> list[Box]:
    """Opened brackets, of which the closing one carries the scripts."""
    *inside, closing = _opened([script.base], measure, room)
    return [*inside, replace(script, base=closing)]


def _opened(items: Sequence[Box], measure: Measure, room: float) -> list[Box]:
    """Take apart brackets that are too wide for a line, so that a break can fall inside."""
    opened: list[Box] = []
    for item, after in pairwise([*items, boxes.QUAD]):
        if isinstance(item, boxes.Stack) and measure(item) > room:
            flat = boxes.slashed(item)
            if _is_factor(after):  # a/b c would put c below the bar
                flat = boxes.parenthesised(flat)
            opened += _opened(boxes.parts(flat), measure, room)
        elif isinstance(item, boxes.Script) and _is_wide_bar(item, measure, room):
            assert isinstance(item.base, boxes.Fence)
            opened += _opened([boxes.Fence("[", item.base.body, "]")], measure, room)
            opened.append(boxes.Script(boxes.Glyph("mark", "|", r"\Bigr|"), item.below, item.above))
        elif isinstance(item, boxes.Radical) and measure(item) > room * 0.9:
            power = boxes.row(boxes.number(1), boxes.SLASH, item.index or boxes.number(2))
            opened += _raised(
                boxes.Script(boxes.parenthesised(item.body), None, power), measure, room
            )
        elif isinstance(item, boxes.Script) and _is_wide_power(item, measure, room):
            opened += _raised(item, measure, room)
        elif isinstance(item, boxes.Fence) and item.left and measure(item) > room * 0.8:
            size = r"\Bigl" if boxes.is_tall(item.body) else r"\bigl"
            left, right = (DELIMITERS.get(d, d) for d in (item.left, item.right))
            opened.append(boxes.Glyph("mark", item.left, size + left))
            opened += _opened(boxes.parts(item.body), measure, room)
            opened.append(boxes.Glyph("mark", item.right, size[:-1] + "r" + right))
        else:
            opened.append(item)
    return opened


def _filled(items: Sequence[Box], measure: Measure, room: float) -> list[list[Box]]:
    """One side of a relation, broken before operators, and if need be between factors."""
    if measure(boxes.row(*items)) <= room:
        return [list(items)]
    terms = _cut(_opened(items, measure, room), lambda box: boxes.is_kind(box, "operator"))
    pieces: list[list[Box]] = []
    for term in terms:
        if measure(boxes.row(*term)) <= room:
            pieces.append(term)
            continue
        parts = _cut(
            term,
            lambda box: (
                isinstance(boxes.first(box), (boxes.Grid, boxes.Fence)) or box == boxes.QUAD
            ),
        )
        parts = [p for part in parts for p in _after_commas(part)]
        lead = parts[0][0]
        if len(parts[0]) == 1 and len(parts) > 1 and isinstance(lead, boxes.Glyph):
            parts[:2] = [parts[0] + parts[1]]  # a sign or a relation stays with what follows it
        pieces += parts
    lines: list[list[Box]] = [[]]
    for piece in pieces:
        if lines[-1] and measure(boxes.row(*lines[-1], *piece)) > room:
            lines.append([boxes.QUAD])
        lines[-1] += piece
    return lines


def _after_commas(items: list[Box]) -> list[list[Box]]:
    return [piece[::-1] for piece in _cut(items[::-1], lambda box: box == boxes.COMMA)][::-1]


def _is_relation(box: Box) -> bool:
    return boxes.is_kind(boxes.first(box), "relation")


def _is_operation(box: Box) -> bool:
    """An arrow with a row operation written on it. Each of several gets a line to itself."""
    return isinstance(box, boxes.Script) and box.limits and _is_relation(box)


def broken(formula: Box, measure: Measure, width: float) -> list[Line]:
    """A formula too wide for one line: aligned at its relations, with long sums continued."""
    items = boxes.parts(formula)
    end = items.index(boxes.QUAD) if boxes.QUAD in items else len(items)
    first, *sides = _cut(items[:end], _is_relation)
    (sides[-1] if sides else first).extend(items[end:])
    left = boxes.row(*first)
    rigid = [item for item in items if _is_matrix(item)]
    needed = max(map(measure, rigid), default=0) + measure(boxes.RELATIONS["="]) * 2
    if not sides or measure(left) > min(width * 0.3, width - needed):
        left, sides = boxes.row(), [first, *sides]
    room = width - measure(left)
    rows: list[list[Box]] = []
    whole = False  # whether the last row is an unbroken side, which more than "= 0" may join
    for side in sides:
        joins = whole or (bool(rows) and side[1:2] == [boxes.number(0)] and side is sides[-1])
        if joins and not _is_operation(side[0]) and measure(boxes.row(*rows[-1], *side)) <= room:
            rows[-1] += side
        else:
            lines = _filled(side, measure, room)
            rows, whole = rows + lines, len(lines) == 1
    return [Line(left if n == 0 else boxes.row(), boxes.row(*row)) for n, row in enumerate(rows)]


def _measured(
    formulas: Sequence[Box], measure: Measure, room: float
) -> Iterator[tuple[Box, float]]:
    """Each formula with its width, once no matrix in it is wider than `room`."""
    for whole in formulas:
        if (needed := measure(whole)) <= room:
            yield whole, needed
        else:
            yield from ((part, measure(part)) for part in narrowed(whole, measure, room))


def arranged(
    formulas: Sequence[Box], measure: Measure, width: float, gap: float
) -> list[list[Box] | list[Line]]:
    """Each item is some formulas that share a line, or the lines of one broken formula."""
    groups: list[list[Box] | list[Line]] = []
    shared: list[Box] = []
    used = 0.0
    for formula, needed in _measured(formulas, measure, width * 0.92):
        if needed > width or sum(map(_is_operation, boxes.parts(formula))) > 1:
            groups.append(broken(formula, measure, width))
            shared = []
        elif shared and used + gap + needed <= width * 0.95:
            shared.append(formula)
            used += gap + needed
        else:
            shared, used = [formula], needed
            groups.append(shared)
    return groups
