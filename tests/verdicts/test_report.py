import csv
import io
import json

import pytest

import symctl
from scripts.refresh import REPORTS, example_markdown
from symctl.cli.main import main
from symctl.files.documents import document
from symctl.files.jobs import Job, work
from symctl.files.problem_file import load_sheet, read_sheet
from symctl.render.options import Options
from symctl.render.summary import inert
from tests.support import compiled

SHEET = """
problems:
  - {id: "=1+1", title: "@SUM(A1);=2+2", solve: determinant, A: "[1 2; 3 4]", answer: 2}
  - {id: "[b]", solve: eigen, A: "[-1 2; -2 -1]", answer: -1 ± 2j}
  - {solve: determinant, A: "[1 2]", answer: 1}
  - {solve: inverse, A: "[1 1; 1 1]", answer: none}
  - {solve: inverse-z, X: "z/(z-1)", working: ["x(k) = 2"], expect: wrong}
"""
WORKING = ["F(s) = 2/s - 4/(s + 2)", "f(t) = 2 - 4exp(-2t)"]


def report(format, sheet=None):
    sheet, job = sheet or read_sheet(SHEET, "key.yaml"), Job(Options(format), verify=True)
    return document([work(problem, job) for problem in sheet.problems], sheet.heading, job, True)


@pytest.mark.parametrize("path", REPORTS, ids=lambda path: path.stem)
def test_errata_report_is_current_and_as_expected(path):
    written = path.with_suffix(".md").read_text(encoding="utf-8")
    assert written == example_markdown(path), "run scripts/refresh.py"
    count = len(load_sheet(str(path)).problems)
    assert f"{count} of {count} passed" in written


@pytest.mark.parametrize("format", ["text", "markdown", "latex"])
def test_summary_comes_first_and_each_problem_follows(format):
    text = " ".join(report(format).split())
    parts = ["Summary", "2 exact, 2 wrong, 1 not judged. 3 of 5 passed", "line 1", "Answer given"]
    parts += ["but it should be", "Likely slip", "Exact answer", "Not solved", "Line 1: wrong"]
    places = [text.index(part) for part in parts]
    assert places == sorted(places)


def test_report_compiles_within_the_margins(pdflatex, tmp_path):
    long = f"  - {{id: {'long-' * 9}, title: {'Words ' * 9}, solve: rank, A: 1, answer: 1}}\n"
    _, overflows = compiled(report("latex", read_sheet(SHEET + long * 25, "key.yaml")), tmp_path)
    assert max(overflows, default=0) <= 5


def test_json_holds_the_report_as_data():
    whole = json.loads(report("json"))
    assert whole["summary"] == {
        "exact": 2,
        "rounded": 0,
        "close": 0,
        "undecided": 0,
        "wrong": 2,
        "error": 1,
    }
    first, *_, last = whole["problems"]
    assert (first["answer"], first["slips"]) == ({"det": "2"}, ["sign"])
    assert "first_error" not in first
    assert (last["first_error"], last["working"][0]["status"]) == (1, "wrong")


def test_csv_has_a_row_for_each_problem_of_each_file(tmp_path):
    paths = [tmp_path / name for name in ("a.yaml", "b.yaml")]
    for path in paths:
        path.write_text(SHEET, encoding="utf-8")
    assert main(["verify", *map(str, paths), "-o", str(tmp_path / "marks.csv")]) == 2
    rows = list(csv.DictReader(io.StringIO((tmp_path / "marks.csv").read_text(encoding="utf-8"))))
    assert [row["file"] for row in rows] == [str(path) for path in paths for _ in range(5)]
    assert [row["verdict"] for row in rows[:5]] == ["wrong", "exact", "", "exact", "wrong"]
    assert [row["passed"] for row in rows[:5]] == ["no", "yes", "no", "yes", "yes"]
    assert (rows[0]["answer"], rows[0]["result"]) == ("det = 2", "det = -2")
    assert (rows[0]["id"], rows[0]["title"]) == ("'=1+1", "'@SUM(A1); '=2+2")
    assert rows[2]["status"] == "error" and "square" in rows[2]["reason"]


@pytest.mark.parametrize("start", ["=", "+", "-", "@", " =", "\t=", "\r\n=", "\u200b=", "＝", '"='])
def test_no_cell_is_a_formula(start):
    assert inert(start + "A1").startswith("'")
    assert all(part[0] in " x" for part in inert(f"x;{start}A1").split(";"))


def test_a_matrix_is_left_as_it_is():
    assert inert("A = [1, 2; -3, 4]") == "A = [1, 2; -3, 4]"


def test_csv_of_a_solution(tmp_path, capsys):
    assert main(["determinant", "[1 2; 3 4]", "--format", "csv"]) == 0
    symctl.determinant("[1 2; 3 4]").save(tmp_path / "one.csv")
    assert capsys.readouterr().out == (tmp_path / "one.csv").read_text(encoding="utf-8")
    assert main(["table", "z", "--format", "csv"]) == 2


def test_working_from_the_command_line(capsys):
    flags = [word for line in WORKING for word in ("--working", line)]
    assert main(["inverse-laplace", "4/(s(s + 2))", *flags, "--format", "json"]) == 1
    assert json.loads(capsys.readouterr().out)["problems"][0]["first_error"] == 1


def test_a_wrong_line_outweighs_a_right_answer():
    solution = symctl.inverse_laplace("4/(s(s + 2))")
    found = symctl.verify(solution, "2 - 2exp(-2t)", working=WORKING[:1])
    assert (found.verdict, found.first_error) == ("wrong", 1)
    unfinished = symctl.verify(solution, working=["F(s) = 2/s - 2/(s + 2)"])
    assert (unfinished.verdict, unfinished.first_error) == ("undecided", None)
    assert "Answer given" not in unfinished.text()


def test_a_result_that_solutions_leave_out_is_shown_if_it_is_claimed():
    found = symctl.verify(symctl.lqr("0", "1", "4", "1"), poles="[-3]")
    assert "poles = -2" in found.text()
