import io
import sys

import pytest

from symctl.cli.main import main
from symctl.notation import boxes
from symctl.notation.boxes import Accent, Glyph, Grid, Radical, Script, Stack, name, number, row
from symctl.notation.print.ascii_terminal import terminal_for
from symctl.notation.print.spelled_out import readable

ASCII = terminal_for("ascii")


@pytest.fixture
def printed(monkeypatch):
    def run(encoding, *words):
        stream = io.TextIOWrapper(io.BytesIO(), encoding)
        monkeypatch.setattr(sys, "stdout", stream)
        monkeypatch.setattr(sys, "stderr", stream)
        try:
            main(words)
        except SystemExit:
            assert "--help" in words
        return stream.buffer.getvalue().decode(encoding)

    return run


def test_the_c_locale(shell):
    del shell.environment["PYTHONIOENCODING"]
    shell.environment |= {"LC_ALL": "C", "PYTHONUTF8": "0"}
    status, out, err = shell.run("inverse-z", "−z/(ω(z−2))", "--detail=answer")
    assert (status, err) == (0, "")
    assert out.isascii()
    assert "               1\n    x(k) = - -----*2^k,   " in out
    assert "k >= 0" in out and "omega != 0" in out


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
def test_every_command_prints_plain_text(printed, encoding):
    for words in (
        ["table", "z"],
        ["list"],
        ["lqr", "--help"],
        ["inverse", "[s 1/2; ω 1]"],
        ["inverse", "[1 2]"],
        ["inverse", "[≤]"],
    ):
        text = printed(encoding, *words)
        assert text.isascii() and text
        assert "?" not in text and "\\u" not in text and "\\x" not in text


def test_letters_that_the_console_has_are_kept(printed):
    words = ("rank", "[1]", "--title", "Übung ω² 中")
    assert printed("cp1252", *words).startswith("Übung omega^2 \\u4e2d\n" + "=" * 20 + "\n")
    assert printed("ascii", *words).startswith("Ubung omega^2")


def test_documents_stay_unicode(printed, tmp_path):
    printed("ascii", "inverse-z", "z/(z-2)", "-o", str(tmp_path / "a.txt"))
    assert "2ᵏ" in (tmp_path / "a.txt").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("A⁻¹B ≠ x₁²y", "A^(-1) B != x_1^2 y"),
        ("2ζωt ± j√3/2", "2 zeta omega t +/- j sqrt(3)/2"),
        ("x³√2 and ³√2", "x^3 sqrt(2) and (2)^(1/3)"),
        ("√(1 − (a + b)²)", "sqrt(1 - (a + b)^2)"),
        ("a 2 × 3 matrix at 45°", "a 2 x 3 matrix at 45 deg"),
        ("x\u0302 → ∞, ẋ ≈ ½", "hat(x) -> inf, dot(x) ~= (1/2)"),
        ("L'Hôpital, 2ᵏ⁺¹, 8.1·10⁻⁶", "L'Hopital, 2^(k+1), 8.1*10^(-6)"),
    ],
)
def test_signs_in_a_sentence(text, plain):
    assert readable(text, "ascii") == plain


@pytest.mark.parametrize(
    ("box", "plain"),
    [
        (row(Script(name("x"), None, number(3)), Radical(number(2)), name("t")), "x^3 sqrt(2) t"),
        (row(Script(name("x"), None, number(2)), number(3)), "x^2 3"),
        (Script(number(2), None, row(name("k"), boxes.PLUS, number(1))), "2^(k+1)"),
        (Script(name("e"), None, row(name("j"), name("omega"), name("T"))), "e^(j omega T)"),
        (Script(Radical(name("a"), number(3)), None, number(2)), "((a)^(1/3))^2"),
        (row(name("delta"), boxes.parenthesised(name("k"))), "delta(k)"),
        (row(Accent("hat", name("x")), name("y")), "hat(x) y"),
        (Glyph("mark", "Σ", r"\sum"), "sum"),
    ],
)
def test_formulas_on_one_line(box, plain):
    assert ASCII.line(box) == plain


def test_a_matrix_lines_up():
    negative = row(boxes.NEGATIVE, Stack(number(1), name("omega")))
    half, dotted = Stack(number(1), number(2)), Accent("dot", name("x"))
    grid = Grid(((negative, half, number(0)), (dotted, number(10), number(1))), dividers=(2,))
    assert ASCII.block(grid).lines == (
        "[     1     1  |   ]",
        "[ - -----  --- | 0 ]",
        "[   omega   2  |   ]",
        "[              |   ]",
        "[  dot(x)   10 | 1 ]",
    )
    assert terminal_for("utf-8").block(grid).lines == (
        "⎡  1   1 │   ⎤",
        "⎢ -─   ─ │ 0 ⎥",
        "⎢  ω   2 │   ⎥",
        "⎢        │   ⎥",
        "⎣  x\u0307  10 │ 1 ⎦",
    )
