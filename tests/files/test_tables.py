"""Matrices from CSV files."""

import os

import pytest

from symctl import limits
from symctl.files.jobs import Job, work
from symctl.files.problem_file import load_sheet, read_sheet
from symctl.files.tables import with_tables
from symctl.problem import Problem
from symctl.render.options import Options

ECHO = "solve: evaluate, expression: A, let: {A: m.csv}"


@pytest.fixture
def run(tmp_path):
    """Work one problem beside the CSV files that are given, and see that the next still works."""
    folder = tmp_path / "course"
    folder.mkdir()

    def worked(problem, files, verify=False):
        for name, content in files.items():
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        path = folder / "hw.yaml"
        path.write_text(f"problems:\n- {{{problem}}}\n- {{solve: rank, A: 1}}\n", "utf-8")
        first, second = load_sheet(str(path)).problems
        assert second.fault is None
        return work(first, Job(Options("json"), verify))

    worked.folder = folder
    return worked


@pytest.mark.parametrize(
    ("content", "matrix"),
    [
        ("1,2\n3,4\n", "[1, 2; 3, 4]"),
        ("1;2\r\n3;4", "[1, 2; 3, 4]"),
        ("1\t2\t\n3\t4\t\n".encode("utf-16"), "[1, 2; 3, 4]"),
        ("1,\t2\t\n3,\t4\n", "[1, 2; 3, 4]"),
        ("\ufeffsep=;\n1;2\n3;4\n", "[1, 2; 3, 4]"),
        ('"1", "2"\n\n,\n"3","4",,\n', "[1, 2; 3, 4]"),
        (";;\n;1;2\n;3;4\n", "[1, 2; 3, 4]"),
        ("0,5;–1,25;\n1E-03;1,5E+01;\n".encode("cp1252"), "[1/2, -5/4; 1/1000, 15]"),
        ("0.5;1.125\n", "[1/2, 9/8]"),
        ("1,125;2\n", "[9/8, 2]"),
        ("1.125,2\n", "[9/8, 2]"),
        ('"0,5",2\n', "[1/2, 2]"),
        ("0,5\t2\n", "[1/2, 2]"),
        ("sep=;\n1,5\n2\n", "[3/2; 2]"),
        ("1/2,a\n1 - 2,2 b\n", "[1/2, a; -1, 2*b]"),
        ("a,b\nc,d\n", "[a, b; c, d]"),
        ("a,b\n0,c\n", "[a, b; 0, c]"),
    ],
)
def test_as_spreadsheets_save_it(run, content, matrix):
    outcome = run(ECHO, {"m.csv": content})
    assert (outcome.error, outcome.record["result"]["value"]["text"]) == (None, matrix)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("x1,x2\n1,2\n", "line 1: the first row, 'x1, x2', has two readings: headings, or symbols"),
        ("a,1\nb,2\n", "line 1: the first column, 'a, b', has two readings"),
        ("Plant\n1,2\n", "line 1: the row 'Plant' has no entry in column 2"),
        ("1,2,3\n\n4,,6\n", "line 3: the row '4,,6' has no entry in column 2; write 0"),
        ("1,5\n2\n", "if the commas are decimal, put sep=;"),
        ("1,5\n0,05\n", "line 2: '0,05' has two readings"),
        ("1,5;\n2,5;\n", "line 1: '1,5' has two readings"),
        ("sep=;\n1;2\n1.234,5;2\n", "line 3: the cell '1.234,5' has separators of thousands"),
        ("1.234;0,5\n", "'1.234' has two readings: 1234, or the decimal 1.2340"),
        ('"1,234",2\n', "'1,234' has two readings: 1234, or the decimal 1,2340"),
        ("1 000;2\n", "one number, or several"),
        ("1 -2\n3 -4\n", "a sum, or two entries"),
        ("a b\nc d\n", "a product, or several entries"),
        ("02-Jan,1\n", "looks like a date"),
        ("1/2/2024,1\n", "looks like a date"),
        ("(1.5),1\n", "negative number in parentheses"),
        ("NaN,1\n", "is not a value"),
        ('"1;2",3\n', "a cell is one entry"),
        ('"1\n2",3\n', "a cell is one entry"),
        ("[1],3\n", "a cell is one entry"),
        ('1,"2\n', "quote"),
        ("\n\n", "holds no entries"),
        (b"PK\x03\x04", "not plain text"),
    ],
)
def test_two_readings_are_not_guessed(run, content, message):
    outcome = run("solve: rank, A: m.csv", {"m.csv": content})
    assert outcome.status == 2 and "m.csv" in outcome.error and message in outcome.error


@pytest.mark.parametrize("problem", ["solve: rank, A: m.csv", ECHO])
def test_a_bad_cell_is_placed(run, problem):
    assert "m.csv, line 3: the cell '4 +'" in run(problem, {"m.csv": "1,2\n\n3,4 +\n"}).error


def test_the_problem_may_settle_a_doubt(run):
    files = {"m.csv": "a,b\n1,2\n", "b.csv": "0,5\n1,5\n"}
    assert run("solve: rank, A: m.csv, symbols: a b", files).status == 0
    assert run("solve: rank, A: b.csv", files).status == 0
    assert "'0,5' has two" in run("solve: controllability, A: [0 1; 0 0], B: b.csv", files).error


def test_vectors_answers_and_names(run):
    files = {"data/My A–1.CSV": "0,1\n0,0", "b.csv": "0\n1", "p.csv": "-1+j\n-1-j", "k.csv": "2,2"}
    problem = (
        "solve: place, A: data\\My A–1.CSV, B: “b.csv”, poles: ./p.csv, title: k.csv, answer: "
    )
    for answer in ("k.csv", "{k: k.csv}"):
        assert run(problem + answer, files, verify=True).record["verdict"] == "exact"
    assert run(problem + "lost.csv", files).status == 0
    assert "cannot read 'lost.csv'" in run(problem + "lost.csv", files, verify=True).error
    assert run("solve: transfer-function, num: b.csv, den: k.csv", files).status == 0
    assert "'p.csv' is a table" in run("solve: laplace, f: p.csv", files).error


def test_the_file_must_be_a_regular_one_inside_the_folder(run, tmp_path):
    outside = tmp_path / "course-2.csv"
    outside.write_text("12345")
    (run.folder / "link.csv").symlink_to(outside)
    (run.folder / "up").symlink_to(tmp_path)
    for name in (outside, "../course-2.csv", "link.csv", "up/course-2.csv", "C:\\a.csv"):
        assert "must lie inside the folder" in run(f"solve: rank, A: '{name}'", {}).error
    os.mkfifo(run.folder / "pipe.csv")
    (run.folder / "folder.csv").mkdir()
    for name in ("pipe.csv", "folder.csv"):
        assert "not a regular file" in run(f"solve: rank, A: {name}", {}).error
    (run.folder / "loop.csv").symlink_to("loop.csv")
    for name in ("loop.csv", '"a\\0.csv"', "a" * 500 + ".csv"):
        assert run(f"solve: rank, A: {name}", {}).status == 2
    (run.folder / "inner.csv").symlink_to("m.csv")
    assert run("solve: rank, A: inner.csv", {"m.csv": "1"}).status == 0


@pytest.mark.parametrize(
    "content", ["1\n" * 51, "1," * 20_000, " " * (limits.FILE_BYTES + 1)], ids=len
)
def test_limits(run, content):
    assert run("solve: rank, A: m.csv", {"m.csv": content}).record["error"]["code"] == "limit"


def test_standard_input_has_no_folder():
    (problem,) = read_sheet("problems:\n- {solve: rank, A: m.csv}", "standard input").problems
    assert "has no folder" in work(problem, Job(Options("json"))).error


def test_the_command_line_may_name_any_file(tmp_path):
    path = tmp_path / "m.csv"
    path.write_text("1,2\n2,4\n")
    problem = with_tables(Problem("rank", {"A": str(path)}))
    assert problem.tables == [str(path.resolve())]
    assert work(problem, Job(Options("json"))).record["result"]["rank"]["text"] == "1"
