"""Printing boxes on a console that is not UTF-8: x^2, sqrt(2), omega, and rules of - and |."""

from __future__ import annotations

from symctl.notation import boxes
from symctl.notation.boxes import Accent, Box, Fence, Glyph, Radical, Script, Stack
from symctl.notation.print.spelled_out import WORDS, is_unicode, readable
from symctl.notation.print.terminal import Terminal
from symctl.notation.print.text_blocks import Block, beside

_TALL = {"(": "/|\\", ")": "\\|/"}
_OPERATORS = {r"\sum": "sum", r"\prod": "product"}  # drawn with the letters Sigma and Pi


def terminal_for(encoding: str) -> Terminal:
    return Terminal() if is_unicode(encoding) else AsciiTerminal(encoding)


class AsciiTerminal(Terminal):
    rule, double_rule, bar, arrowhead = "-", "=", "|", ">"

    def __init__(self, encoding: str) -> None:
        super().__init__()
        self._encoding = encoding
        self._lines: dict[tuple[int, bool], tuple[Box, str]] = {}

    def line(self, box: Box, tight: bool = False) -> str:
        """Remembered, or the look at each neighbour would double the work at each depth."""
        if (key := (id(box), tight)) not in self._lines:
            name = _OPERATORS.get(box.latex or "") if isinstance(box, Glyph) else None
            self._lines[key] = box, name or super().line(box, tight)  # the box keeps its id
        return self._lines[key][1]

    def words(self, text: str) -> str:
        return readable(text, self._encoding)

    def _accented(self, box: Accent) -> str:
        return f"{box.accent}({self.line(box.body)})"

    def _radical(self, box: Radical) -> str:
        body = self.line(boxes.parenthesised(box.body))
        return f"sqrt{body}" if box.index is None else f"({self.line(_as_power(box))})"

    def _tall_radical(self, box: Radical) -> Block:
        if box.index is not None:
            return self.block(boxes.parenthesised(_as_power(box)))
        return beside([Block(("sqrt",)), self.block(boxes.parenthesised(box.body))])

    def _script(self, mark: str, script: Box | None) -> str:
        if script is None:
            return ""
        text = self.line(script, tight=True)
        is_one = isinstance(script, Glyph) and (text.isalnum() or len(text) == 1)
        is_grouped = isinstance(script, Fence) and script.left == "("
        return mark + (text if is_one or is_grouped else f"({text})")

    def _tall_power(self, power: Box | None) -> str:
        return self._script("^", power)

    def _gap(self, before: Box, after: Box) -> str:
        """Words are kept apart. A bracket stays with a name, as in delta(k) and x_1(t)."""
        if isinstance(after, Fence) and _is_name(before):
            return ""
        left, right = self.line(before)[-1:], self.line(boxes.first(after))[:1]
        if _is_word(before) or _is_word(boxes.first(after)) or isinstance(before, Script):
            if (left.isalnum() or left in (")", "]")) and (right.isalnum() or right in ("(", "[")):
                return " "
        return super()._gap(before, after)

    def _tall_gap(self, before: Box, after: Box) -> int:
        """A minus sign must not become part of a fraction's rule."""
        touches = isinstance(after, Stack) and not self.line(before).endswith(" ")
        touches |= isinstance(before, Stack) and self.line(after).startswith("-")
        return 1 if touches else super()._tall_gap(before, after)

    def _fraction_rule(self, width: int) -> str:
        return self.rule * (3 if width == 1 else width)  # or it would read as a minus sign

    def _tall_fence(self, mark: str) -> tuple[str, ...]:
        return tuple(_TALL.get(mark, (self.words(mark),) * 3))


def _as_power(box: Radical) -> Box:
    assert box.index is not None
    return Script(boxes.parenthesised(box.body), None, Stack(boxes.number(1), box.index))


def _is_word(box: Box) -> bool:
    """Whether it is one sign in Unicode, and several letters here."""
    return isinstance(box, (Accent, Radical)) or (isinstance(box, Glyph) and box.text in WORDS)


def _is_name(box: Box) -> bool:
    if isinstance(box, Script):
        return box.above is None and _is_name(box.base)
    return isinstance(box, Accent) or boxes.is_kind(box, "letter")
