"""A problem's `text`: paragraphs, with mathematics between $ signs."""

from __future__ import annotations

import re

from symctl.notation.boxes import Box
from symctl.notation.print.typeset import typeset
from symctl.render.layout.page import Display, Paragraph

# A closing $ has no digit after it, so that "from $5 to $10" is about money.
_MATHEMATICS = re.compile(
    r"\\\$|\$\$(?P<display>[^$]+)\$\$(?P<stop>[.,;]?)|\$(?P<inline>[^$]+)\$(?!\d)"
)


def worded(text: str) -> list[Paragraph | Display]:
    """A blank line starts a paragraph. Mathematics that cannot be typeset stays as it is."""
    paragraphs = (" ".join(part.split()) for part in re.split(r"\n\s*\n", text))
    return [block for paragraph in paragraphs for block in _blocks(paragraph)]


def _blocks(text: str) -> list[Paragraph | Display]:
    blocks: list[Paragraph | Display] = []
    parts: list[str | Box] = []
    words, position = "", 0
    while match := _MATHEMATICS.search(text, position):
        words += text[position : match.start()]
        position = match.end()
        source = match["inline"] or (match["display"] and match["display"] + match["stop"])
        if not source:
            words += "$"
        elif match["inline"] and not _is_formula(source):
            words, position = words + "$", match.start() + 1
        elif (box := typeset(source)) is None:
            words += match.group()
        elif match["inline"]:
            parts, words = [*parts, words, box], ""
        else:
            blocks += [*paragraph(*parts, words), Display((box,))]
            parts, words = [], ""
    return blocks + paragraph(*parts, words + text[position:])


def _is_formula(source: str) -> bool:
    """With a space just inside a $, only $ x = 1 $ is one, and not "5 $ or 6 $"."""
    if source == source.strip():
        return not source.endswith("\\")
    return source[0] == source[-1] and any(mark in source for mark in "\\^_=")


def paragraph(*parts: str | Box) -> list[Paragraph]:
    """The parts without the spaces around them, or nothing if they are blank."""
    kept = [part for part in parts if part != ""]
    if kept and isinstance(kept[0], str):
        kept[0] = kept[0].lstrip()
    if kept and isinstance(kept[-1], str):
        kept[-1] = kept[-1].rstrip()
    prose = tuple(part for part in kept if part != "")
    return [Paragraph(prose)] if prose else []
