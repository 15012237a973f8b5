"""Word, and PDF without TeX: the Markdown document, converted by the `office` extra."""

from __future__ import annotations

import re
import subprocess
import tempfile
from importlib.util import find_spec
from pathlib import Path

from symctl.errors import SymctlError, UnsupportedError
from symctl.render.formats import markdown
from symctl.render.formats.templating import fill
from symctl.render.layout.page import Document, figure_files

INSTALL = "pip install 'symctl[office]'"
_SECONDS = 300
_READER = "commonmark+pipe_tables+tex_math_dollars"
_RESPELLED = {"|": r"\vert ", r"\|": r"\Vert "}  # a bar would end the cell of a table
_STRUT = r"\vphantom{\Bigg(}"  # unknown to pandoc; rows grow by themselves there
_TOKEN = re.compile(r"\\begin\{array\}\{(?P<columns>[^}]*)\}|\\[A-Za-z]+|\\.|[|&]")
# A paragraph that leads to a formula, a table or a figure stays on the page with it.
_BEFORE_DISPLAY = re.compile(
    r"(?<=\n\n)((?!\$ |=|#align).+(?=\n\n(?:\$ |#figure))|#strong.+(?=\n\n#align))"
)
_TYPST_STYLE = """\
#set page(paper: "us-letter", margin: 1in, numbering: "1")
#set text(font: "New Computer Modern", size: 11pt)
#set smartquote(enabled: false)
#set document(date: none)
#set table(stroke: none, inset: 6pt)
#set table.hline(stroke: 0.5pt)
#set math.mat(column-gap: 1em, row-gap: 0.4em)
#show figure: set block(breakable: true)
#show heading: set block(above: 1.6em, below: 1em)
#show heading.where(level: 1): set align(center)
// pandoc writes these two by their former names.
#let sect = sym.inter
#let times = symbol("×", ("circle", "⊗"))
#let horizontalrule = line(length: 100%)
"""


def has_pandoc() -> bool:
    return find_spec("pypandoc") is not None


def has_typst() -> bool:
    return has_pandoc() and find_spec("typst") is not None


def require_word() -> None:
    if not has_pandoc():
        raise UnsupportedError(f"Word output needs pandoc: {INSTALL}")


def spelled_for_pandoc(latex: str) -> str:
    """Word's matrices have no rules, so a rule between columns becomes a column of bars."""
    layouts: list[list[str]] = []  # for each open environment, its columns
    column: list[int] = []

    def respell(match: re.Match[str]) -> str:
        token = match[0]
        if token.startswith(r"\begin"):
            layouts.append(re.findall(r"[lcr]\|?", match["columns"] or ""))
            column.append(0)
            return token.replace("|", "c")
        if token == r"\end":
            del layouts[-1], column[-1]
        elif token == "\\\\" and column:
            column[-1] = 0
        elif token == "&" and column:
            column[-1] += 1
            if "|" in "".join(layouts[-1][column[-1] - 1 : column[-1]]):
                return r"& \vert &"
        return _RESPELLED.get(token, token)

    respelled = _TOKEN.sub(respell, latex.replace(_STRUT, " "))
    return re.sub(r"\\ $", r"\\ {}", respelled).strip()


def _source(document: Document, templates: str | None, embed: bool) -> str:
    return fill(document, "markdown", False, templates, embed, markdown.filters(spelled_for_pandoc))


def _pandoc(source: str, writer: str) -> bytes:
    """In its sandbox pandoc reads no file and no address, whatever a template names."""
    import pypandoc

    try:
        command = [pypandoc.get_pandoc_path(), "--sandbox", "--wrap=none", "-f", _READER]
        run = subprocess.run(
            [*command, "-t", writer, "-o", "-"],
            input=source.encode("utf-8", "replace"),
            capture_output=True,
            timeout=_SECONDS,
            check=False,
        )
    except OSError:
        raise UnsupportedError(f"pandoc cannot be run: {INSTALL}") from None
    except subprocess.TimeoutExpired:
        raise SymctlError(f"pandoc did not finish in {_SECONDS} seconds") from None
    # After a warning, a formula would be left as its LaTeX source or a picture left out.
    if run.returncode or b"[WARNING]" in run.stderr:
        cause = " ".join(run.stderr.decode(errors="replace").replace("[WARNING]", "").split())
        raise UnsupportedError(f"pandoc cannot convert this document: {cause[:300]}")
    return run.stdout


def to_docx(document: Document, templates: str | None = None) -> bytes:
    require_word()
    return _pandoc(_source(document, templates, embed=True), "docx")


def _mended(body: str) -> str:
    """pandoc's typst, where it is wrong or plain."""
    body = body.replace('mat(delim: "||"', 'mat(delim: "|"')  # typst refuses this determinant
    body = body.replace("#box(stroke: black, inset: 3pt,", "#box(stroke: 0.4pt, inset: 6pt,")
    body = re.sub(r"(?m)^#box\((image\(.*\))\)$", r"#align(center, block(sticky: true, \1))", body)
    return _BEFORE_DISPLAY.sub(r"#block(sticky: true)[\1]", body)


def to_typst_pdf(document: Document, templates: str | None = None) -> bytes:
    import typst

    body = _mended(_pandoc(_source(document, templates, embed=False), "typst").decode())
    with tempfile.TemporaryDirectory() as folder:
        for name, image in figure_files(document).items():
            Path(folder, name).write_bytes(image)
        main = Path(folder, "solution.typ")
        main.write_text(_TYPST_STYLE + body, encoding="utf-8")
        try:
            return bytes(typst.compile(str(main), root=folder))
        except typst.TypstError as error:
            raise UnsupportedError(f"typst cannot set this document: {error}") from None
