import json
import subprocess
import sys

import pytest

from symctl.cli.main import main

SHEET = """\
title: Homework
problems:
  - {id: good, solve: inverse-z, X: z/(z-1/3), answer: 0.3333^k}
  - {id: erratum, solve: inverse-z, X: 1/(z-2), answer: 2^k, expect: wrong}
"""


@pytest.fixture
def sheet(tmp_path):
    path = tmp_path / "hw.yaml"
    path.write_text(SHEET)
    return path


def run(capsys, *words):
    status = main(list(map(str, words)))
    return status, *capsys.readouterr()


def test_an_input_may_begin_with_a_minus_sign(capsys):
    status, out, err = run(capsys, "inverse-z", "-z/(z-2)", "--answer", "-2^k")
    assert (status, err) == (0, "")
    assert "Verdict. Exact." in out


def test_exit_status_of_verdicts(capsys, sheet):
    assert run(capsys, "verify", sheet)[0] == 0
    assert run(capsys, "verify", sheet, "--strict")[0] == 1
    assert (
        run(capsys, "jordan", "[2 1; 0 2]", "--answer", "J=[2 1; 0 2]", "--answer", "T=[1 0; 0 2]")[
            0
        ]
        == 1
    )


def test_json(capsys):
    _, out, _ = run(capsys, "partial-fractions", "--F", "1/(s^3+2s^2+3s+1)", "--format", "json")
    whole = json.loads(out)
    (problem,) = whole["problems"]
    assert whole["format"] == 1
    assert list(problem) == ["id", "operation", "status", "result", "where", "conditions", "steps"]
    assert problem["where"]["p1"]["text"] == "root(x^3 + 2*x^2 + 3*x + 1, 0)"
    assert problem["where"]["p1"]["approx"] == "-0.4302"
    assert list(problem["steps"][0]) == ["rule", "text", "claims", "steps"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["jordon", "[1]"], "did you mean 'jordan'"),
        (["jordan"], "needs the input A"),
        (["jordan", "[1 2; 3]"], "row 2 has 1"),
        (["jordan", "[1]", "--from", "real"], "did you mean '--form'"),
        (["jordan", "[1]", "--A", "[2]"], "A is given twice"),
        (["jordan", "[1]", "--digits", "0"], "not a positive whole number"),
        (["jordan", "[1]", "-o", "out.xyz"], "cannot tell the format"),
        (["jordan", "[1]", "-o", "no/such/folder.tex"], "folder does not exist"),
        (["solve", "missing.yaml"], "cannot read 'missing.yaml'"),
        (
            ["partial-fractions", "1/((s+1)^90 (s^2+s+3)^50)", "--timeout", "0.05"],
            "not finished in",
        ),
    ],
    ids=str,
)
def test_bad_input_gets_one_message_and_status_2(capsys, words, cause):
    status, out, err = run(capsys, *words)
    assert (status, out) == (2, "")
    assert err.count("symctl: ") == 1
    assert cause in err


def test_the_other_problems_are_still_solved(capsys, sheet):
    sheet.write_text(SHEET + "  - {id: bad, solve: jordan, A: '[1 2]'}\n")
    status, out, err = run(capsys, "solve", sheet, "--format", "json")
    assert status == 2
    assert [p["status"] for p in json.loads(out)["problems"]] == ["solved", "solved", "error"]
    assert "line 5: problem bad: A: it must be square" in err


def test_an_output_file_is_replaced_only_by_a_complete_one(capsys, tmp_path):
    out = tmp_path / "out.tex"
    out.write_text("mine")
    assert run(capsys, "jordan", "[1 2]", "-o", out)[0] == 2
    assert out.read_text() == "mine"
    assert run(capsys, "jordan", "[1]", "-o", out)[0] == 0
    assert out.read_text().endswith("\\end{document}\n")
    assert list(tmp_path.iterdir()) == [out]


def test_the_problem_file_is_never_overwritten(capsys, sheet):
    assert run(capsys, "solve", sheet, "--format", "text", "-o", sheet)[0] == 2
    assert sheet.read_text() == SHEET


def test_list_and_help(capsys):
    assert "inverse-z" in run(capsys, "list")[1]
    with pytest.raises(SystemExit):
        main(["inverse-z", "--help"])
    assert "long-division" in capsys.readouterr().out


def test_standard_input():
    command = [sys.executable, "-m", "symctl", "solve", "-", "--format", "markdown"]
    done = subprocess.run(command, input=SHEET, capture_output=True, encoding="utf-8", check=True)
    assert done.stdout.startswith("# Homework\n")


def test_help_does_not_import_sympy():
    code = "import sys; from symctl.cli.main import main; main(['--help']); "
    code += "sys.exit('sympy' in sys.modules)"
    assert (
        subprocess.run([sys.executable, "-c", code], capture_output=True, check=False).returncode
        == 0
    )


def test_the_second_of_two_like_inputs_may_be_positional(capsys):
    status, out, _ = run(capsys, "convolve", "1", "k", "--answer", "x(k) = k(k + 1)/2")
    assert status == 0 and "Verdict. Exact." in out


def test_an_argument_too_many_names_a_flag(capsys):
    status, _, err = run(capsys, "sampled-z", "1/s", "0.1")
    assert status == 2 and "such as --T" in err


def test_answers_are_read_as_in_a_file(capsys):
    words = ("margins", "4/(s(s+1)(s+2))", "--answer", "GM = 3.52 dB", "--answer")
    assert run(capsys, *words, "PM = 11.6°")[0] == 0
    assert run(capsys, *words, "PM = 11.6°", "--tolerance", "0.001")[0] == 1


def test_strict_accepts_no_unjudged_line(capsys):
    words = ("inverse-z", "z/(z-2)", "--working", "by inspection", "--working", "x(k) = 2^k")
    assert run(capsys, *words)[0] == 0
    assert run(capsys, *words, "--strict")[0] == 1
    assert run(capsys, *words[:2], *words[4:], "--strict")[0] == 0
