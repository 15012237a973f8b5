"""Whatever a file holds, reading it ends, and ends with problems or with a SymctlError."""

import contextlib
import pickle
import random

import pytest

from symctl import LimitError, SymctlError, limits
from symctl.files.cells import read_cells
from symctl.files.decoding import decode
from symctl.files.problem_file import read_sheet
from symctl.problem import Table

GOOD = "- {solve: rank, A: 1}\n"
SHEET = """\
title: “Home: work”
problems:
  - &first
    id: a
    solve: jordan
    text: |
      Words: here
    A: &m [2 1; 0 2]
    answer:
      J: [2 1
          0 2]
  - {solve: rank, A: [[1, 2], ["3", 4]], title: 'a b'}
  - <<: *first
    B: m.csv
    poles:
      - *m
      - "\\u2212 1"
"""
CSV = 'sep=;\n1,5;"a";1E-03\n\n-2;1.234;1/2;\n'
PIECES = [
    *" \t\n\r\f\0\x85\u00a0\u00ad\u200b\ufeff\u2028–•“”„‘’ﬁ\"'[]{},.:;-#?|>&*!%\\`09",
    *(": ", "- ", "\n  ", "\n---\n", "```", "<<: ", "*first", "&m ", "!!x ", "? ", "%YAML 1.1\n"),
    *("\\U", "\\UFFFFFFFF", "\\ud800", "problems:", "format: ", ".csv", "sep=", "[]", "{}", "~"),
]


def mutated(text, chance):
    for _ in range(chance.randint(1, 5)):
        at, lines = chance.randrange(len(text) + 1), text.split("\n")
        if chance.random() < 0.2:
            lines.insert(chance.randrange(len(lines)), chance.choice(lines))
            text = "\n".join(lines)
        else:
            text = text[:at] + chance.choice(PIECES) + text[at + chance.choice((0, 0, 1, 9)) :]
    data = bytearray(text.encode(chance.choice(["utf-8"] * 5 + ["utf-16", "cp1252"]), "replace"))
    if chance.random() < 0.1:
        data[chance.randrange(len(data))] = chance.randrange(256)
    return bytes(data)


def test_fuzzed_problem_files(tmp_path, seed=1, rounds=600):
    chance, read = random.Random(seed), 0
    for _ in range(rounds):
        with contextlib.suppress(SymctlError):
            sheet = read_sheet(decode(mutated(SHEET, chance), "f"), "f", str(tmp_path))
            assert len(pickle.loads(pickle.dumps(sheet.problems))) > 0  # workers can be sent them
            read += 1
    assert read > rounds / 3


def test_fuzzed_tables(seed=1, rounds=2000):
    chance = random.Random(seed)
    for _ in range(rounds):
        table, text = Table("m.csv"), chance.choice((CSV, CSV[6:], "1,2\n3,4\n", "a\t1\n"))
        with contextlib.suppress(SymctlError):
            read_cells(decode(mutated(text, chance), "m.csv"), table)
            assert len({len(row) for row in table}) == 1 and all(map(all, table))
            assert not set("[];\n") & {c for row in table for cell in row for c in cell}


@pytest.mark.parametrize("where", ["", "problems:\n- solve: rank\n", "problems:\n- answer:\n"])
@pytest.mark.parametrize("shape", ["[*, *, *]", "{a: *, b: *}", "{<<: *, a: *, b: *}", "{* : *}"])
def test_alias_bombs(where, shape):
    lines = ["k0: &k0 {x: y}"]
    lines += [f"k{n}: &k{n} " + shape.replace("*", f"*k{n - 1}") for n in range(1, 60)]
    margin = " " * (0 if not where else 4 if "answer" in where else 2)
    with contextlib.suppress(SymctlError):
        sheet = read_sheet(where + "".join(f"{margin}{line}\n" for line in lines), "f")
        assert sheet.problems[0].fault


@pytest.mark.parametrize(
    ("value", "code"),
    [
        ("&a [*a]", "input"),
        ("&a {<<: *a}", "input"),
        ("[" * 100_000 + "]" * 100_000, "limit"),
        ("{a: " * 5000, "limit"),
        ("\n  " + "- " * 5000, "limit"),
    ],
    ids=len,
)
def test_depth_costs_one_problem(value, code):
    bad, good = read_sheet(f"problems:\n- solve: rank\n  A: {value}\n{GOOD}", "f").problems
    assert (bad.fault.code, good.fault) == (code, None)


def test_depth_made_of_aliases():
    chain = "".join(f"- {{solve: rank, A: &k{n} [*k{n - 1}]}}\n" for n in range(1, 150))
    problems = read_sheet(f"problems:\n- {{solve: rank, A: &k0 1}}\n{chain}{GOOD}", "f").problems
    assert (problems[-2].fault.code, problems[-1].fault) == ("limit", None)


def test_many_broken_problems_each_keep_their_line():
    problems = read_sheet("problems:\n" + ("- solve: rank\n  A: [1]'\n" + GOOD) * 300, "f").problems
    assert [p.line for p in problems if p.fault] == list(range(3, 903, 3))


def test_the_number_of_problems():
    with pytest.raises(LimitError, match="number of problems"):
        read_sheet("problems:\n" + "- x\n" * (limits.PROBLEMS + 1), "f")


def test_merged_keys_give_way():
    text = "problems:\n- &a {solve: rank, A: 1}\n- &b {A: 2, id: b}\n- {<<: [*a, *b], id: c}\n"
    assert read_sheet(text, "f").problems[2].entries == {"solve": "rank", "A": "1", "id": "c"}
