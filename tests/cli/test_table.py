import json

import pytest

from symctl.cli.main import main
from tests.support import compiled

each_table = pytest.mark.parametrize("name", ["z", "laplace"])


@each_table
def test_text_has_pairs_and_theorems(name, capsys):
    assert main(["table", name]) == 0
    text = capsys.readouterr().out
    assert "F(s)" in text
    assert "Final value" in text
    assert "\\" not in text


def test_json_and_markdown_hold_the_three_columns(tmp_path):
    assert main(["table", "z", "-o", str(tmp_path / "z.json")]) == 0
    first = json.loads((tmp_path / "z.json").read_text(encoding="utf-8"))["sections"][0]
    assert [cell["text"] for cell in first["rows"][0]] == ["1/s", "1", "z/(z - 1)"]
    assert main(["table", "z", "-o", str(tmp_path / "z.md")]) == 0
    assert "| $F(s)$ | $f(kT)$ | $F(z)$ |" in (tmp_path / "z.md").read_text(encoding="utf-8")


@each_table
def test_latex_stays_on_the_page(name, capsys, pdflatex, tmp_path):
    assert main(["table", name, "--format", "latex"]) == 0
    assert max(compiled(capsys.readouterr().out, tmp_path)[1], default=0) <= 6


@pytest.mark.parametrize("words", [[], ["fourier"], ["z", "--format", "rtf"]])
def test_bad_arguments(words, capsys):
    assert main(["table", *words]) == 2
    assert "symctl table --help" in capsys.readouterr().err
