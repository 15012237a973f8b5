import os
import shutil
import subprocess
import sys

import pytest

import symctl
from scripts.refresh import ROOT, examples_index
from symctl.notation import boxes
from symctl.notation.print.latex import to_latex
from symctl.notation.print.typeset import typeset
from symctl.render.layout.breaking import broken
from symctl.render.layout.metrics import ems
from symctl.render.layout.page import Display, Document, Page, Section, Tabular
from symctl.render.options import Options
from symctl.render.output import render
from tests.support import compiled

LONG_SUM = " + ".join(f"{n}x^{{{n}}}" for n in range(100, 125))
WIDE_ROW = " & ".join(["a + b + c + d + e + f"] * 6)


def page_of(*blocks):
    section = Section("1", ("Title.",), (), blocks)
    return render(Document((Page("", "Page", (section,)),)), Options("latex"))


@pytest.mark.parametrize("engine", ["pdflatex", "xelatex", "lualatex"])
def test_every_engine_sets_accents_and_greek(engine, tmp_path):
    if shutil.which(engine) is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{engine} is not installed")
    page = Page("1", "Übung, Timișoara, Việt, Ελληνικός ρόλος, x̂", points="1")
    latex = render(Document((page,), {"title": "Ωμέγα", "author": "José"}), Options("latex"))
    assert "U+" not in latex
    assert "(1 point)" in latex
    (tmp_path / "page.tex").write_text(latex, encoding="utf-8")
    command = [engine, "-no-shell-escape", "-interaction=nonstopmode", "page.tex"]
    subprocess.run(command, cwd=tmp_path, capture_output=True, check=True)
    assert b"Missing character" not in (tmp_path / "page.log").read_bytes()


def test_a_fragment_drops_into_a_document_and_changes_nothing_after_it(pdflatex, tmp_path):
    fragment = symctl.routh("s^3 + 2s^2 + s + 1").latex(fragment=True)
    (tmp_path / "part.tex").write_text(fragment, encoding="utf-8")
    host = r"""\documentclass{article}\usepackage{amsmath, amssymb}\begin{document}
        \input{part}\input{part}\ifdim\parindent=0pt \undefined\fi\end{document}"""
    compiled(host, tmp_path)


def test_nothing_runs_into_the_margin(pdflatex, tmp_path):
    sources = [
        rf"x = \frac{{{'1234567890' * 20}}}{{7}}",
        rf"x = \sqrt{{{LONG_SUM}}}",
        rf"x = ({LONG_SUM})^2",
        rf"A = \begin{{bmatrix}} {WIDE_ROW} \\ {WIDE_ROW} \end{{bmatrix}}^T",
    ]
    latex = page_of(*(Display((typeset(source),)) for source in sources))
    assert "1234567890" * 20 in "".join(filter(str.isdigit, latex))
    assert compiled(latex, tmp_path)[1] == []
    text = f"Let $f({LONG_SUM})$, and ${', '.join(map(str, range(60)))}$."
    assert compiled(symctl.jordan("[1]", text=text).latex(), tmp_path)[1] == []


def test_a_factor_after_a_broken_fraction_is_not_below_the_bar():
    lines = broken(typeset(rf"\frac{{{LONG_SUM}}}{{7}} y"), ems, 40)
    assert to_latex(lines[-1].right).endswith(r"/7\bigr)y")


def test_a_long_table_goes_on_over_pages(pdflatex, tmp_path):
    rows = tuple(((boxes.number(k),), ("[x]",)) for k in range(100))
    assert compiled(page_of(Tabular((("k",), ("x",)), rows)), tmp_path)[0] >= 3
    assert b"Overfull" not in (tmp_path / "page.log").read_bytes()


def test_binomial():
    solution = symctl.z_transform("binomial(k + 2, 2)")
    assert r"\binom{k + 2}{2}" in solution.latex()
    assert "⎛k + 2⎞" in solution.text()


def test_output_does_not_depend_on_the_hash_seed():
    script = (
        "import symctl; s = symctl.inverse_laplace('(s + c)/((s + a)(s + b))');"
        "print(ascii([s.text(), s.latex(), s.markdown(), s.html()]))"
    )
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", script], env={**os.environ, "PYTHONHASHSEED": seed}
        )
        for seed in "12"
    }
    assert len(outputs) == 1


def test_the_index_of_worked_examples_is_current():
    written = (ROOT / "worked_examples" / "README.md").read_text(encoding="utf-8")
    assert written == examples_index(), "run scripts/refresh.py"
