"""A page: one problem laid out for a reader, as plain data that any format can print."""

from __future__ import annotations

import hashlib
from base64 import b64encode
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import ClassVar

from symctl.notation.boxes import Box

Prose = tuple[str | Box, ...]


@dataclass(frozen=True)
class Paragraph:
    prose: Prose
    kind: ClassVar[str] = "paragraph"


@dataclass(frozen=True)
class Display:
    """Formulas set apart from the text. Short ones share a line."""

    formulas: tuple[Box, ...]
    boxed: bool = False
    kind: ClassVar[str] = "display"


@dataclass(frozen=True)
class Tabular:
    header: tuple[Prose, ...]
    rows: tuple[tuple[Prose, ...], ...]
    left: bool = False
    """Whether cells are flush left, as suits words, and not centred."""
    kind: ClassVar[str] = "table"


@dataclass(frozen=True)
class Figure:
    caption: Prose
    image: bytes = field(repr=False)
    """A PNG, which every format can hold."""
    kind: ClassVar[str] = "figure"

    @property
    def file_name(self) -> str:
        """Named by content, so that documents in one folder never overwrite each other's."""
        return f"figure-{hashlib.sha256(self.image).hexdigest()[:12]}.png"

    @property
    def data_uri(self) -> str:
        return "data:image/png;base64," + b64encode(self.image).decode("ascii")


@dataclass(frozen=True)
class Section:
    """A step, or a part such as "Answer." Its first words, `lead`, run on after the title."""

    number: str
    title: Prose
    lead: Prose
    blocks: tuple[Paragraph | Display | Tabular | Figure | Section, ...]
    depth: int = 0
    kind: ClassVar[str] = "section"


@dataclass(frozen=True)
class Page:
    id: str
    """Empty for a page that is no problem, such as a summary."""
    title: str
    sections: tuple[Section, ...] = ()
    points: str | None = None
    source: str | None = None


@dataclass(frozen=True)
class Document:
    pages: tuple[Page, ...]
    heading: dict[str, str] = field(default_factory=dict)
    """Any of title, author, course and date."""
    numbered: bool = False
    """Whether the pages show their ids, as those of a problem file do."""


def figure_files(document: Document) -> dict[str, bytes]:
    """The image of each figure, by the name of its file."""
    sections = (section for page in document.pages for section in page.sections)
    return {figure.file_name: figure.image for figure in _figures(sections)}


def _figures(blocks: Iterable[object]) -> Iterator[Figure]:
    for block in blocks:
        if isinstance(block, Figure):
            yield block
        elif isinstance(block, Section):
            yield from _figures(block.blocks)
