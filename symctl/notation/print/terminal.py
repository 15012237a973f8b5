"""Printing boxes as text: on one line, or in two dimensions with stacked fractions."""

from __future__ import annotations

from symctl.notation import boxes
from symctl.notation.boxes import Accent, Box, Fence, Glyph, Grid, Radical, Row, Script, Stack
from symctl.notation.print.spelled_out import ACCENTS, LOWERED, RAISED
from symctl.notation.print.text_blocks import Block, beside, piled

_TALL = {"(": "⎛⎜⎝", ")": "⎞⎟⎠", "[": "⎡⎢⎣", "]": "⎤⎥⎦", "{": "⎧⎨⎩", "}": "⎫⎬⎭", "|": "│││"}


class Terminal:
    """One that shows Unicode. `ascii_terminal` overrides how the signs are drawn."""

    rule, double_rule, bar, arrowhead = "─", "═", "│", "→"

    def __init__(self) -> None:
        self._cells: dict[int, tuple[Box, Block]] = {}

    def words(self, text: str) -> str:
        """Text that is not a formula."""
        return text

    def line(self, box: Box, tight: bool = False) -> str:
        """One line. `tight` drops the spaces around operators, as in a script."""
        match box:
            case Glyph(kind, text):
                spaced = kind in ("operator", "relation") and not tight
                return self.words(f" {text} " if spaced else text)
            case Stack():
                return self.line(boxes.slashed(box), tight)
            case Row():
                items = boxes.parts(boxes.on_one_line(box))
                return "".join(
                    (self._gap(items[n - 1], item) if n else "") + self.line(item, tight)
                    for n, item in enumerate(items)
                )
            case Script(base, below, above):
                return self.line(base, tight) + self._script("_", below) + self._script("^", above)
            case Fence(left, body, right):
                return self.words(left) + self.line(body, tight) + self.words(right)
            case Radical():
                return self._radical(box)
            case boxes.Binomial(((top,), (bottom,))):
                return f"binomial({self.line(top)}, {self.line(bottom)})"
            case Grid(rows, _, bars):
                text = "; ".join(", ".join(map(self.line, cells)) for cells in rows)
                return f"|{text}|" if bars else f"[{text}]"
            case Accent():
                return self._accented(box)
        raise TypeError(f"not a box: {box!r}")

    def _accented(self, box: Accent) -> str:
        text = self.line(box.body)
        return text + ACCENTS[box.accent] if len(text) == 1 else f"{box.accent}({text})"

    def _radical(self, box: Radical) -> str:
        body = box.body if isinstance(box.body, Glyph) else boxes.parenthesised(box.body)
        return self._radical_sign(box.index) + self.line(body)

    def _radical_sign(self, index: Box | None) -> str:
        return self._script("^", index).lstrip("^") + "√"

    def _script(self, mark: str, script: Box | None) -> str:
        if script is None:
            return ""
        text = self.line(script, tight=True)
        small = RAISED if mark == "^" else LOWERED
        if all(character in small for character in text):
            return "".join(small[character] for character in text)
        return mark + (text if isinstance(script, Glyph) else f"({text})")

    def _gap(self, before: Box, after: Box) -> str:
        """A space where two factors would otherwise run together."""
        quiet: tuple[boxes.Kind, ...] = ("operator", "relation", "sign", "mark", "word")
        if boxes.is_kind(before, *quiet) or boxes.is_kind(after, *quiet):
            return ""
        start = boxes.first(after)
        if boxes.is_kind(start, "function", "name") or boxes.is_kind(before, "name"):
            return " "
        if isinstance(start, Accent) and len(self.line(start.body)) > 1:  # written as bar(...)
            return " "
        if boxes.is_kind(boxes.first(before), "function"):
            return "" if isinstance(after, Fence) else " "
        if isinstance(before, (Radical, Stack, Grid)) or isinstance(after, (Stack, Grid)):
            return " "
        if isinstance(before, Script) and any(m in self.line(before) for m in "^_"):
            return " "
        return " " if isinstance(after, Script) and "^" in self.line(after) else ""

    def block(self, box: Box) -> Block:
        if not boxes.is_tall(box):
            return self._flat(box)
        match box:
            case Row(items):
                gaps = [0, *map(self._tall_gap, items, items[1:])]
                return beside([self.block(i).padded(g) for i, g in zip(items, gaps, strict=True)])
            case Stack(top, bottom):
                above, below = self._part(top), self._part(bottom)
                rule = self._fraction_rule(max(above.width, below.width))
                return piled([above, Block((rule,)), below], len(above.lines))
            case Script():
                return self._limits(box) if box.limits else self._scripted(box)
            case Fence(left, body, right):
                if left and self._is_simple(body):
                    return self._flat(box)
                return self._fenced(left, self.block(body), right)
            case Radical():
                return self._tall_radical(box)
            case boxes.Binomial(((top,), (bottom,))):
                column = piled([self._flat(top), Block(("",)), self._flat(bottom)], 1)
                return self._fenced("(", column, ")")
            case Grid():
                return self._grid(box)
        return self._flat(box)

    def _flat(self, box: Box, tight: bool = False) -> Block:
        return Block((self.line(box, tight),))

    def _part(self, box: Box) -> Block:
        """Of a fraction or of a matrix."""
        return self._flat(box) if self._is_simple(box) else self.block(box)

    def _tall_gap(self, before: Box, after: Box) -> int:
        return len(self._gap(before, after))

    def _fraction_rule(self, width: int) -> str:
        return self.rule * width

    def _tall_radical(self, box: Radical) -> Block:
        sign = Block((self._radical_sign(box.index),))
        return beside([sign, self.block(boxes.parenthesised(box.body))])

    def _is_simple(self, box: Box) -> bool:
        """Whether its only fractions are small ones such as 1/2, which read better unstacked."""
        match box:
            case Stack(top, bottom):
                is_short = not boxes.is_tall(top) and len(self.line(top)) < 6
                return is_short and boxes.is_kind(bottom, "number")
            case Row(items):
                return all(map(self._is_simple, items))
            case Script(base, _, _, limits):
                return not limits and self._is_simple(base)
            case Fence(_, body, _) | Radical(body, _):
                return self._is_simple(body)
        return not isinstance(box, Grid)

    def _limits(self, script: Script) -> Block:
        """Scripts below and above, as on a sum or an arrow."""
        is_arrow = script.base == boxes.RELATIONS["->"]
        above = [] if script.above is None else [self._flat(script.above, tight=not is_arrow)]
        below = [] if script.below is None else [self._flat(script.below, tight=True)]
        base = self.block(script.base)
        if is_arrow:
            shaft = self.rule * max(block.width for block in [*above, *below])
            base = Block((f" {shaft}{self.arrowhead} ",))
        return piled([*above, base, *below], len(above) + base.baseline).padded(0, 1)

    def _scripted(self, script: Script) -> Block:
        base = self.block(script.base)
        if len(base.lines) == 1:
            return self._flat(script)
        bottom = "" if script.below is None else self.line(script.below, tight=True)
        texts = [self._tall_power(script.above), *[""] * (len(base.lines) - 2), bottom]
        marks = [Block((text,)) for text in texts]
        width = max(mark.width for mark in marks)
        lines = tuple(mark.padded(0, width - mark.width).lines[0] for mark in marks)
        return beside([base, Block(lines, base.baseline)])

    def _tall_power(self, power: Box | None) -> str:
        return self._script("^", power).lstrip("^")

    def _fenced(self, left: str, body: Block, right: str) -> Block:
        def side(mark: str) -> Block:
            if len(body.lines) == 1 or not mark:
                return Block((self.words(mark),) * len(body.lines), body.baseline)
            top, middle, bottom = self._tall_fence(mark)
            return Block((top, *[middle] * (len(body.lines) - 2), bottom), body.baseline)

        return beside([side(left), body, side(right)])

    def _tall_fence(self, mark: str) -> tuple[str, ...]:
        """Its top, middle and bottom."""
        return tuple(_TALL.get(mark, mark * 3))

    def _grid(self, grid: Grid) -> Block:
        if not grid.rows or not grid.rows[0]:
            return Block(("[ ]",))
        cells = [list(map(self._cell, row)) for row in grid.rows]
        roomy = any(len(cell.lines) > 1 for row in cells for cell in row)
        if roomy:  # one fraction is stacked, so all are, and their bars line up
            cells = [list(map(self.block, row)) for row in grid.rows]
        widths = [max(cell.width for cell in column) for column in zip(*cells, strict=True)]
        spacer = [Block(("",))] * len(widths)
        rows = [r for row in cells for r in (spacer, row)][1:] if roomy else cells
        lines = [line for row in rows for line in self._grid_row(row, widths, grid, roomy)]
        left, right = "||" if grid.bars else "[]"
        return self._fenced(left, Block(tuple(lines), (len(lines) - 1) // 2), right)

    def _cell(self, box: Box) -> Block:
        """Remembered, since a wide matrix is set many times in the search for where to cut it."""
        if id(box) not in self._cells:
            self._cells[id(box)] = box, self._part(box)  # the box keeps its id
        return self._cells[id(box)][1]

    def _grid_row(
        self, row: list[Block], widths: list[int], grid: Grid, centred: bool
    ) -> tuple[str, ...]:
        if not centred and not grid.dividers:
            pairs = zip(row, widths, strict=True)
            return ("".join(f" {' ' * (width - c.width)}{c.lines[0]} " for c, width in pairs),)
        cells = [
            (cell.centred(width) if centred else cell.padded(width - cell.width)).padded(1, 1)
            for cell, width in zip(row, widths, strict=True)
        ]
        whole = beside(cells)
        divider = Block((self.bar,) * len(whole.lines), whole.baseline)
        for column in sorted(grid.dividers, reverse=True):
            cells.insert(column, divider)
        return (beside(cells) if grid.dividers else whole).lines


to_line = Terminal().line
