import pytest

from symctl import InputError, LimitError
from symctl.files.jobs import Job, work
from symctl.files.problem_file import load_sheet, read_sheet
from symctl.render.options import Options


def outcomes(text, verify=False):
    return [work(p, Job(Options("json"), verify)) for p in read_sheet(text, "hw.yaml").problems]


def test_values_are_the_text_that_was_typed():
    text = (
        "problems:\n  - id: 0.10\n    solve: jordan\n    title: no\n    A: [1e3 0\n        0 2]\n"
    )
    (problem,) = read_sheet(text, "hw.yaml").problems
    assert (problem.id, problem.get("title")) == ("0.10", "no")
    assert outcomes(text)[0].record["result"]["J"]["text"] == "[1000, 0; 0, 2]"


@pytest.mark.parametrize(
    "A",
    [
        "[2 1; 0 3]",
        "[2, 1; 0, 3]",
        "[[2, 1], [0, 3]]",
        '[["2", "1"], ["0", "3"]]',
        "[\n      [\n       2,\n       1\n      ],\n      [0, 3]\n     ]",
        "\n      - [2, 1]\n      - 0 3",
        "|\n      2 1\n      0 3",
    ],
)
def test_ways_to_write_a_matrix(A):
    (outcome,) = outcomes(
        f"Problems:\n  - SOLVE: Jordan\n    a: {A}\n    Answer: {{T: [1 1; 0 1]}}\n", True
    )
    assert outcome.record["verdict"] == "exact"


def test_one_bad_problem_does_not_stop_the_others():
    found = outcomes(
        "problems:\n"
        "  - {solve: jordan, A: '[1]', anser: '[1]'}\n"
        "  - id: prime\n"
        "    solve: jordan\n"
        "    A: [1 2; 3 4]'\n"
        "  - {solve: jordan, A: '[1]', A: '[2]'}\n"
        "  - {solve: jordon}\n"
        "  - just words\n"
        "  - {solve: jordan, A: '[1]', expect: right}\n"
        "  - {solve: jordan, A: '[1]'}\n"
    )
    assert [outcome.status for outcome in found] == [2, 2, 2, 2, 2, 2, 0]
    assert (
        found[0].error
        == "hw.yaml, line 2: problem 1: 'anser' is not a key of jordan; did you mean 'answer'?"
    )
    assert found[1].error.startswith("hw.yaml, line 5: problem prime: this is not valid YAML")
    assert "quotes" in found[1].error
    assert "'A' is repeated" in found[2].error
    assert "did you mean 'jordan'" in found[3].error


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "needs the key 'problems'"),
        (
            "problem:\n  - solve: jordan\n",
            "line 1: 'problem' is not a key of a problem file; did you",
        ),
        ("format: 2\nproblems:\n  - solve: jordan\n", "format 1 only"),
        ("problems: []\n", "empty"),
    ],
)
def test_faults_of_the_whole_file(text, cause):
    with pytest.raises(InputError, match=cause):
        read_sheet(text, "hw.yaml")


def test_aliases_cannot_blow_up():
    levels = "".join(f"    k{n}: &k{n} [{', '.join([f'*k{n - 1}'] * 9)}]\n" for n in range(1, 12))
    with pytest.raises(LimitError, match="aliases"):
        read_sheet("problems:\n  - k0: &k0 x\n" + levels, "hw.yaml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_encodings(encoding, tmp_path):
    path = tmp_path / "hw.yaml"
    path.write_bytes("title: Übung\r\nproblems:\r\n  - solve: jordan\r\n".encode(encoding))
    assert load_sheet(str(path)).heading == {"title": "Übung"}


def test_another_code_page_is_refused_and_not_misread(tmp_path):
    path = tmp_path / "hw.yaml"
    path.write_bytes("title: Задачи\nproblems:\n  - solve: jordan\n".encode("cp1251"))
    with pytest.raises(InputError, match="save it as UTF-8"):
        load_sheet(str(path))
