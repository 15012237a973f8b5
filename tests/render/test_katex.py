"""The mathematics in the Markdown, as KaTeX reads it."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import symctl
from scripts.refresh import ROOT
from symctl.notation.print.latex import portable, to_latex
from symctl.notation.print.typeset_marks import MARKS
from symctl.render.options import Options
from symctl.render.reference import printed_table

KATEX = Path(os.environ.get("KATEX", "/usr/share/javascript/katex/katex.js"))
# A character that KaTeX has no metrics for is only a warning, so warnings count as failures.
CHECKER = """
const katex = require(process.argv[1]);
const faults = [];
for (const [place, displayMode, source] of JSON.parse(require("fs").readFileSync(0, "utf8"))) {
  console.warn = (warning) => faults.push([place, warning, source]);
  try {
    katex.renderToString(source, {displayMode, strict: "error", output: "html"});
  } catch (error) {
    faults.push([place, error.message, source]);
  }
}
console.log(JSON.stringify(faults));
"""
MATHEMATICS = re.compile(r"\\.|\$\$(.+?)\$\$|\$((?:\\.|[^$\\\n])+)\$|(\$)", re.DOTALL)


@pytest.fixture
def faults():
    """Finds the formulas that KaTeX refuses, in Markdown texts given by name."""
    node = shutil.which("node") or shutil.which("nodejs")
    if node is None or not KATEX.is_file():
        reason = "node and KaTeX (Debian's libjs-katex, or $KATEX) are not installed"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)

    def check(texts):
        places = {found: name for name, text in texts.items() for found in formulas(text)}
        assert places
        listed = json.dumps([[name, *found] for found, name in places.items()])
        command = [node, "-e", CHECKER, str(KATEX)]
        run = subprocess.run(command, input=listed, capture_output=True, text=True, check=True)
        return json.loads(run.stdout)

    return check


def formulas(markdown):
    for displayed, inline, stray in MATHEMATICS.findall(markdown):
        assert not stray, "a dollar sign is neither escaped nor closed"
        if displayed or inline:
            yield bool(displayed), displayed or inline


def test_faults_are_found(faults):
    found = faults({"bad": r"\$ $x^2$ $\nonsense$ $$\frac{1}$$ $x^1^2$"})
    assert [source for _, _, source in found] == [r"\nonsense", r"\frac{1}", "x^1^2"]


def test_every_worked_example(faults):
    pages = sorted((ROOT / "worked_examples").glob("*/*.md"))
    assert faults({page.name: page.read_text(encoding="utf-8") for page in pages}) == []


def test_tables_and_systems(faults):
    texts = {name: printed_table(name, Options("markdown")) for name in ("z", "laplace")}
    texts["transfer"] = symctl.TransferFunction("K_p (z - 1/3)/(z^2 + 1)", dt="T")._repr_latex_()
    texts["state"] = symctl.StateSpace("[0 1; -omega^2 -1/2]", "[0; 1]", "[1 0]")._repr_latex_()
    assert faults(texts) == []


def test_every_mark_that_a_user_may_write(faults):
    texts = {name: f"$a {portable(to_latex(mark))} b$" for name, mark in MARKS.items()}
    assert faults(texts) == []
