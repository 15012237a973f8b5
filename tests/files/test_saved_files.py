"""A file as people save or paste it means what the clean file means."""

import json
import re

import pytest

from symctl import catalogue
from symctl.files.decoding import decode
from symctl.files.jobs import Job, work
from symctl.files.problem_file import read_sheet
from symctl.render.options import Options

CLEAN = """\
title: Homework 3
problems:
  - id: "2b"  # the first
    solve: jordan
    A: [2 -1; 0 2]
    answer:
      J: [2 1
          0 2]
  - solve: final-value
    X: "z/(z - 1e-1)"
    assume:
      - a > 0
      - b > 0
    expect: exact
  - {solve: rank, A: [["1", "2"], ["3", "-4"]], answer: '2'}
  - solve: definiteness
    A:
      - [2, -1]
      - [-1, 2]
    working: |
      x = 1
      y = 2
  - solve: evaluate
    expression: "[1 2; 3 4]'"
"""


def margins(change):
    return lambda text: re.sub(r"(?m)^ +", lambda margin: change(margin[0]), text)


def meaning(text):
    sheet = read_sheet(decode(text.encode(), "hw.yaml"), "hw.yaml")
    return sheet.heading, [
        (p.id, p.fault, catalogue.normalised(p.operation), list(p.lines.values()), values(p))
        for p in sheet.problems
    ]


def values(problem):
    text = json.dumps([value for value in problem.entries.values() if value != problem.operation])
    return re.sub(r"(\\t| )+", " ", text).replace("[ ", "[")


def verified(text):
    return [work(p, Job(Options("json"), True)) for p in read_sheet(text, "hw.yaml").problems]


VARIANTS = {
    "CRLF": lambda t: t.replace("\n", "\r\n"),
    "CR": lambda t: t.replace("\n", "\r"),
    "doubled CR": lambda t: t.replace("\n", "\r\r\n"),
    "marks of joined files": lambda t: t.replace("  - solve", "\ufeff  - solve") + "\x1a",
    "form feed": lambda t: t.replace("  - solve", "\f  - solve"),
    "tab for 2 spaces": margins(lambda m: m.replace("  ", "\t")),
    "tab for 4 spaces": margins(lambda m: m.replace("    ", "\t")),
    "tab for 8 spaces": margins(lambda m: ("    " + m).replace(" " * 8, "\t")),
    "tab for the first level": margins(lambda m: "\t" + m[2:]),
    "tab after a colon": lambda t: t.replace(": ", ":\t"),
    "tab after a dash": lambda t: margins(lambda m: "\t" * (len(m) // 2))(t).replace(
        "\t- ", "\t-\t"
    ),
    "trailing tab": lambda t: re.sub(r"(?<![12])\n", "\t\n", t),
    "tab in a matrix": lambda t: t.replace("2 -1", "2\t-1").replace(", -1", ",\t-1"),
    "curly quotes": lambda t: (
        re.sub(r'"(.*?)"', r"“\1”", t).replace("'2'", "‘2’").replace("'", "’")
    ),
    "German quotes": lambda t: re.sub(r'"(.*?)"', r"„\1“", t),
    "one curly quote": lambda t: re.sub(r'"(.*?)"', r'"\1”', t),
    "no-break spaces": lambda t: t.replace(" ", "\u00a0"),
    "spaces from a web page": lambda t: t.replace("  ", "\u00a0 "),
    "the same the other way": lambda t: t.replace("  ", " \u00a0"),
    "thin spaces": lambda t: t.replace(" ", "\u2009"),
    "zero-width spaces": lambda t: re.sub(r"(?m)(^|: |-|\]$)", "\\1\u200b", t),
    "soft hyphens": lambda t: t.replace("jordan", "jor\u00addan").replace("solve", "sol\u00adve"),
    "minus signs": lambda t: t.replace("-", "−"),
    "en dashes": lambda t: t.replace("-", "–"),
    "hyphens": lambda t: t.replace("-", "\u2010"),
    "bullets": lambda t: re.sub(r"(?m)^( *)- ", r"\1• ", t),
    "ligatures": lambda t: t.replace("fi", "ﬁ"),
    "capitals": lambda t: t.replace("solve", "SOLVE").replace("final-value", "Final_Value"),
    "semicolon after a matrix": lambda t: re.sub(r"(?m)\]$", "];", t).replace("]],", "]];,"),
    "closing rule": lambda t: t + "---\n",
    "empty items": lambda t: t + "  -\n  - ~\n  - \u00a0\n",
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_variant_means_the_same_on_the_same_lines(variant):
    assert meaning(VARIANTS[variant](CLEAN)) == meaning(CLEAN)


def test_fences_rules_and_blank_lines_keep_the_line_numbers():
    text = (
        "```yaml\n---\ntitle: A\n---\n\nproblems:\n-\n- solve: det\n\n---\n- solve: x\n  A: 1\n```"
    )
    assert read_sheet(text, "hw.yaml").problems[1].place("A") == "hw.yaml, line 12: problem 2: "


def test_json_with_tabs_curly_quotes_and_surrogates():
    data = {"title": "𝑥: 1", "problems": [{"solve": "rank", "A": [[1, 2], ["3", 4]], "title": "B"}]}
    clean = json.dumps(data, indent=2)
    assert meaning(clean)[0] == {"title": "𝑥: 1"}
    assert meaning(json.dumps(data, indent="\t", separators=(",", ":\t"))) == meaning(clean)
    assert meaning(re.sub(r'"(.*?)"', r"“\1”", clean)) == meaning(clean)
    assert meaning(clean.replace(" ", "\u00a0"))[1] == meaning(clean)[1]


@pytest.mark.parametrize(
    "prose",
    [
        "“Quoted”",
        "It’s the ‘best’ – ﬁne",
        "a\u00a0b:\u00a0c",
        "“A” and “B”",
        "– 5 − x",
        "plant.csv",
    ],
)
def test_prose_stays_as_it_was_typed(prose):
    text = f"problems:\n- solve: rank\n  title: {prose}\n  source:\n    {prose}\n"
    (problem,) = read_sheet(f"{text}  text: |\n    {prose}\n    \tz:\t1\n", "hw.yaml").problems
    assert problem.get("title") == problem.get("source") == prose
    assert problem.get("text") == f"{prose}\n\tz:\t1\n"


@pytest.mark.parametrize("title", ["“Fast” plant", "‘Fast’ plant", "’Tis so", "“Open"])
def test_prose_in_braces_may_begin_with_a_quotation(title):
    text = f"problems:\n- {{title: {title}, solve: \"rank\", A: '1', text: y’}}"
    (problem,) = read_sheet(text, "hw.yaml").problems
    assert problem.entries == {"title": title, "solve": "rank", "A": "1", "text": "y’"}


def test_curly_quotes_are_quotes_where_prose_needs_them():
    text = "title: “Week 3: part #2”\nproblems:\n- {solve: rank, title: “a, b”, text: “c”}\n"
    sheet = read_sheet(text, "hw.yaml")
    assert sheet.heading == {"title": "Week 3: part #2"}
    assert [sheet.problems[0].get(key) for key in ("title", "text")] == ["a, b", "“c”"]


@pytest.mark.parametrize(
    "problem",
    [
        "solve: Inverse–Z\nx: z/(z − 1)\nMethod: Partial_Fractions\nANSWER: {X: 1}",
        "solve: diﬀerence_equation\nequation: y(k+1) = y(k)\ninitial: y(0) = 1\nanswer: 1",
        "solve: ode\nequation: y’’ + y = 0\ninitial: “y(0) = 0, y’(0) = 1”\nanswer: sin t",
        "solve: ode\nequation: y” + y = 0\ninitial: ‘y(0) = 0, y’(0) = 1’\nanswer: sin t",
        "solve: deﬁniteness\nA: [2 0;\n\n  0 2;];\nanswer: {Kind: Positive_Deﬁnite}\nexpect: EXACT",
        "solve: norm\nA: [1 2; 3 4]\nkind: Inﬁnity\nanswer: 7",
        "solve: place\nA: [0 1; 0 0]\nB: [0; 1]\npoles:\n-\n- –1\n- ''\n- −2\nanswer: [2 3]",
        "solve: determinant\nA: “\\begin{bmatrix}1&2\\\\3&4\\end{bmatrix}”\nanswer: –\u200b2",
        "solve: determinant\nA: [1 –\u200b2; 3 4]\nanswer:\n  – 1 + 11",
        "solve: rank\nA: 1\nassume: []\nmethod: ''\nanswer: 1",
        "solve: inverse\nA: [0]\nanswer: No_Solution",
        "solve: laplace\nf: 1\nanswer:\n  – 1/s\n  – (-2)/s",
        "solve: inverse-z\nX: z/(z-1)\nworking:\n  – X(z) = z/(z-1)\n  –\n  – x(k) = 1",
    ],
)
def test_pasted_problems_are_solved(problem):
    (outcome,) = verified("problems:\n  - " + problem.replace("\n", "\n    "))
    assert (outcome.error, outcome.record["verdict"]) == (None, "exact")


@pytest.mark.parametrize(
    ("entry", "line", "cause"),
    [
        ("poles:\n      – 1\n      – 2", 4, "an item of a list, or a minus sign"),
        ("A: [1\u200b2]", 3, "U+200B between the digits 1 and 2"),
        ("A: [1 \u00ad2]", 3, "a minus sign, or nothing"),
        ("equation: ‘y’’ + y = 0’", 3, "one prime, as in YAML, or two"),
        ("poles: [-1, , -2]", 3, "missing before a comma"),
        ("A: [1 2]’", 3, "put it in double quotes"),
        ("answer:\n\tT: [1]", 2, "depends on the width of a tab"),
        ("A: [1\x07]", 3, "U+0007"),
        ("A: “[1 2]", 3, "the quote “ is never closed"),
        ("A:1\n    B: 1", 3, "put a space after the colon"),
        ("A: [1 2", 3, "not valid YAML"),
        ("A: 1\n   B: 1", 4, "check the indentation"),
    ],
)
def test_two_readings_are_named_and_cost_one_problem(entry, line, cause):
    following = "  - solve:\u00a0rank\n    A: “[1]”\n    answer: 1"
    bad, good = verified(f"problems:\n  - solve: rank\n    {entry}\n{following}")
    assert bad.error.startswith(f"hw.yaml, line {line}: problem 1: ") and cause in bad.error
    assert good.record["verdict"] == "exact"


def test_each_problem_may_have_its_own_width_of_tab():
    text = "%YAML 1.1\n---\nproblems:\n"
    text += "  - solve: rank\n\t\tA: 1\n\t\tanswer: 1\n  - solve: rank\n\tA: 1\n\tanswer: 1\n---\n"
    assert [outcome.record["verdict"] for outcome in verified(text)] == ["exact", "exact"]


def test_a_stray_no_break_space_before_a_key_is_not_indentation():
    text = "problems:\n  - \u00a0solve: rank\n    \u00a0A: [1]\n    answer: 1\n"
    assert verified(text)[0].record["verdict"] == "exact"


def test_windows_1252_with_its_own_spaces_quotes_and_dashes():
    pasted = VARIANTS["curly quotes"](CLEAN).replace("-", "–").replace(" ", "\u00a0")
    assert meaning(decode(pasted.encode("cp1252"), "hw.yaml")) == meaning(CLEAN)
