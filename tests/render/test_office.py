"""Word, PDF by either route, handouts, and where figures are kept."""

import io
import re
import zipfile
from pathlib import Path

import pytest

import symctl
from symctl.cli.main import main
from symctl.notation import boxes
from symctl.notation.print.typeset_marks import MARKS
from symctl.render.formats import office, pdf
from symctl.render.layout.page import Document, Figure, Page, Section
from symctl.render.options import Options
from symctl.render.output import render

X = MARKS["x"]
TITLE = r"50% of R&D_1 \input{x} <b> {{ 7*7 }} #x @y $5 é"


@pytest.fixture(scope="module")
def solution():
    return symctl.jordan("[2 1; 0 2]", title=TITLE)


@pytest.fixture(scope="module")
def illustrated():
    from matplotlib.figure import Figure as Canvas

    image = io.BytesIO()
    Canvas(figsize=(1, 1)).savefig(image, format="png")
    figure = Figure(("A caption.",), image.getvalue())
    return Document((Page("1", "Title", (Section("", ("Figure.",), (), (figure,)),)),))


def test_word_has_native_equations_and_keeps_text(solution, tmp_path):
    solution.save(tmp_path / "out.docx")
    body = zipfile.ZipFile(tmp_path / "out.docx").read("word/document.xml").decode()
    assert "<m:m>" in body and "bmatrix" not in body
    escaped = TITLE.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    assert escaped in re.sub("<[^>]*>", "", body)


def test_the_mathematics_of_every_worked_example_converts():
    """The gallery is spelled for GitHub, which is undone here to save solving it again."""
    pages = (Path(__file__).parents[2] / "worked_examples").glob("*/*.md")
    source = "\n".join(page.read_text(encoding="utf-8") for page in sorted(pages))
    source = re.sub(r"!\[.*", "", source).replace(r"\cr", r"\\").replace(r"\thinspace", r"\,")
    assert office._pandoc(source, "docx").startswith(b"PK")


def test_a_formula_that_does_not_convert_is_an_error():
    with pytest.raises(symctl.UnsupportedError, match="nosuchcommand"):
        office._pandoc(r"$\nosuchcommand$", "docx")


def test_pdf_without_tex(solution, illustrated, tmp_path, monkeypatch):
    monkeypatch.setattr(pdf, "_ENGINES", ())
    solution.save(tmp_path / "out.pdf")
    assert b"Typst" in (tmp_path / "out.pdf").read_bytes()
    assert b"/Image" in render(illustrated, Options("pdf"))


def test_figures_are_embedded(illustrated, pdflatex):
    assert re.search(rb"/Subtype ?/Image", render(illustrated, Options("pdf")))
    word = zipfile.ZipFile(io.BytesIO(render(illustrated, Options("docx"))))
    assert any(name.endswith(".png") for name in word.namelist())
    for format in ("html", "markdown"):
        assert "data:image/png;base64," in render(illustrated, Options(format))


@pytest.mark.parametrize("name", ["out.tex", "out.md"])
def test_figures_lie_beside_the_file(name, tmp_path):
    assert main(["inverse-z", "z/(z-1/2)", "--plot", "-o", str(tmp_path / name)]) == 0
    named = set(re.findall(r"figure-\w+\.png", (tmp_path / name).read_text(encoding="utf-8")))
    assert named and named == {path.name for path in tmp_path.glob("*.png")}


@pytest.mark.parametrize("format", ["text", "json", "latex"])
def test_output_that_cannot_hold_figures(format, capsys):
    assert main(["inverse-z", "z/(z-2)", "--plot", "--format", format]) == 2
    assert "figures" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["out.pdf", "out.docx"])
def test_what_to_install(name, solution, tmp_path, monkeypatch):
    monkeypatch.setattr(pdf, "_ENGINES", ())
    monkeypatch.setattr(office, "find_spec", lambda name: None)
    with pytest.raises(symctl.UnsupportedError, match=re.escape("symctl[office]")):
        solution.save(tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_problems_only(solution, capsys):
    sheet = solution.markdown(problems_only=True)
    assert re.findall(r"(?m)^\*\*(.*?)\*\*", sheet) == ["Problem."]
    assert main(["inverse-z", "z/(z-2)", "--problems-only", "--answer", "2^k"]) == 2
    assert "verdicts" in capsys.readouterr().err


def test_all_that_a_user_may_typeset_converts():
    marks = [piece for mark in MARKS.values() for piece in (boxes.row(X, mark, X), " ")]
    page = Page("1", "Title", (Section("", ("Problem.",), tuple(marks), ()),))
    assert office.to_typst_pdf(Document((page,))).startswith(b"%PDF")


def test_a_rule_in_a_matrix_becomes_a_column_of_bars():
    ruled = r"\begin{array}{c|c} \begin{bmatrix} 1 & 2 \end{bmatrix} & 3 \\ 4 & 5 \end{array}"
    assert office.spelled_for_pandoc(ruled) == (
        r"\begin{array}{ccc} \begin{bmatrix} 1 & 2 \end{bmatrix} & \vert & 3 \\ "
        r"4 & \vert & 5 \end{array}"
    )


@pytest.mark.parametrize("name", ["z", "laplace"])
def test_the_tables_of_transforms_convert(name, tmp_path):
    assert main(["table", name, "-o", str(tmp_path / "table.docx")]) == 0
