"""Finding the blocks, tables, links and anchors of the manual, as a Markdown viewer would."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from markdown_it import MarkdownIt

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
_FILE_NAME = re.compile(r"`([\w./-]+\.\w+)`:$")


@dataclass(frozen=True)
class Block:
    language: str
    text: str
    line: int
    file: str | None
    """Its name, if the paragraph above ends with one and a colon."""


@cache
def _tokens(page):
    return MarkdownIt("commonmark").enable("table").parse(page.read_text(encoding="utf-8"))


def blocks(page):
    """Every block of code, be it fenced or indented, and in a list or a quotation too."""
    tokens = _tokens(page)
    for n, token in enumerate(tokens):
        if token.type in ("fence", "code_block"):
            follows_words = n > 1 and tokens[n - 1].type == "paragraph_close"
            named = _FILE_NAME.search(tokens[n - 2].content) if follows_words else None
            yield Block(token.info.strip(), token.content, token.map[0] + 1, named and named[1])


def rows(page):
    """Each row of each table, as the code spans of its cells by the heading of their column."""
    tokens, headings, cells = _tokens(page), [], []
    for n, token in enumerate(tokens):
        if token.type == "thead_open":
            headings = []
        elif token.type == "th_open":
            headings.append(tokens[n + 1].content)
        elif token.type == "td_open":
            cells.append([t.content for t in tokens[n + 1].children if t.type == "code_inline"])
        elif token.type == "tr_close" and cells:
            yield dict(zip(headings, cells, strict=True))
            cells = []


def links(page):
    inline = (child for token in _tokens(page) for child in token.children or ())
    return [
        t.attrs.get("href") or t.attrs["src"] for t in inline if t.type in ("link_open", "image")
    ]


def anchors(page):
    """The anchors that GitHub gives to the headings."""
    tokens, found = _tokens(page), []
    for n, token in enumerate(tokens):
        if token.type == "heading_open":
            words = "".join(child.content for child in tokens[n + 1].children)
            found.append(re.sub(r"[^\w -]", "", words.lower()).replace(" ", "-"))
    return {a + (f"-{n}" if n else "") for a in found for n in range(found.count(a))}
