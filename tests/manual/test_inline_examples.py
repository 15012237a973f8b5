"""The examples in tables and in the reference. One that is added must be tried here too."""

import re
from pathlib import Path

import pytest

import symctl
from symctl import catalogue
from symctl.errors import InputError
from symctl.files.problem_file import load_sheet
from symctl.inputs.posing import pose
from symctl.notation.parse import any_input, reading
from symctl.notation.text.context import Context
from symctl.solving.solve import solve
from symctl.verdicts.judging import judge
from tests.manual.pages import PAGES, ROOT, rows
from tests.support import record

ROWS = [row for page in PAGES for row in rows(page)]
READERS = (
    reading.read_scalar,
    reading.read_expression,
    any_input.list_form,
    reading.read_statements,
)
CONTEXT = Context(("s", "z", "k", "t"), signal=True)


def meaning(text):
    """The value of an input, by the first reader that takes it; None if none does."""
    for read in READERS:
        try:
            found = read(text, CONTEXT)
        except InputError:
            continue
        if not isinstance(found, list):
            return found.value
        return [
            (a.value, relation, b.value)
            for chain in found
            for a, relation, b in zip(chain.sides, chain.relations, chain.sides[1:], strict=False)
        ]
    return None


@pytest.mark.parametrize("text", [text for row in ROWS for text in row.get("Examples", ())])
def test_an_example_of_notation_is_read(text):
    calls = ("(x)", "(x, 2)", "(x^2 - 2, 0)") if text.isalnum() else ()
    assert any(meaning(text + call) is not None for call in ("", *calls))


@pytest.mark.parametrize("row", [row for row in ROWS if row.get("Read as")], ids=str)
def test_an_example_of_notation_means_what_is_said(row):
    assert list(map(meaning, row["Examples"])) == list(map(meaning, row["Read as"]))


@pytest.mark.parametrize("text", [text for row in ROWS for text in row.get("Refused", ())])
def test_what_is_said_to_be_refused_is(text):
    with pytest.raises(symctl.SymctlError):
        reading.read_scalar(text, CONTEXT)


# The lines in the table of docs/working.md, in workings where they are right. The table leaves
# out a right side as `...`. A line that begins with ? is to be unjudged.
WORKINGS = [
    (
        ("inverse_z", "z/((z - 1)(z - 0.5))"),
        "X(z)/z = 2/(z - 1) - 2/(z - 0.5) | x(2) = 1.5 | Z{k} = z/(z - 1)^2"
        " | (z - 1)(z - 0.5) = 0 | z = 1 | x(k) = 2 - 2(1/2)^k, k >= 1",
    ),
    (("routh", "s^3 + 3s^2 + 2s + K"), "K > 0 | 6 - K > 0 | ?unstable if K > 6 | 0 < K < 6"),
    (
        ("inverse_laplace", "2/(s(s^2 + 1))"),
        "F(s) = A/s + (Bs + C)/(s^2 + 1) | A = 2 | A = sF(s) at s = 0 | A = sF(s)|_{s=0}"
        " | A = lim_{s->0} sF(s) | L^-1{1/s} = 1",
    ),
    (("lyapunov", "[-1 0; 0 -2]", "[1 0; 0 1]"), "A'P + PA = -Q"),
    (
        ("place", "[0 1; -2 -3]", "[0; 1]", "-4, -5"),
        "K = [k1 k2] | ?M = [B AB] | ?p(s) = (s + 4)(s + 5) | K = [0 1] inv(M) p(A)",
    ),
    (
        ("riccati", "[0 1; 0 0]", "[0; 1]", "[1 0; 0 1]", "1"),
        "P = [p11 p12; p12 p22] | 1 - p12^2 = 0 | p22 > 0",
    ),
    (("matrix_exp", "[0 1; 0 0]"), "e^(At) = [1 t; 0 1]"),
    (("matrix_power", "[2 0; 0 3]"), "A^k = [2^k 0; 0 3^k]"),
    (
        ("jordan", "[4 -1; 2 1]"),
        "det(lambda I - A) = 0 | lambda = 2, 3 | lambda1 = 2 | v1 = [1; 2] | v2 = [1; 1]"
        " | T = [v1 v2] | J = [2 0; 0 3]",
    ),
    (("controllability", "[0 1; 0 0]", "[0; 1]"), "controllable = yes"),
]


@pytest.mark.parametrize(("call", "text"), WORKINGS, ids=[call[0] for call, _ in WORKINGS])
def test_the_lines_of_working_are_judged_as_said(call, text):
    solution, lines = getattr(symctl, call[0])(*call[1:]), text.split(" | ")
    found = record(symctl.verify(solution, working=[line.lstrip("?") for line in lines]))
    wanted = ["unjudged" if line.startswith("?") else "right" for line in lines]
    assert [line["status"] for line in found["working"]] == wanted


def test_every_line_in_the_table_is_tried():
    shown = [text for row in rows(ROOT / "docs/working.md") for text in row.get("Line", ())]
    tried = " | ".join(text for _, text in WORKINGS)
    assert shown
    assert [text for text in shown if text.removesuffix("...") not in tried] == []


REFERENCE = load_sheet(str(Path(__file__).with_name("reference_examples.yaml"))).problems
# What follows "such as" or "as in" without being an input.
NOT_EXAMPLES = ("SciPy", "matrix-exp", "that of the input", "1 − s²")


@pytest.mark.parametrize("problem", REFERENCE, ids=lambda p: f"{p.operation}-{p.id}")
def test_an_example_of_the_reference_is_solved(problem):
    posed = pose(problem)
    assert judge(posed, solve(posed), problem.get("answer")).verdict == "exact"


def test_every_example_of_the_reference_is_tried():
    page = (ROOT / "docs/operations.md").read_text(encoding="utf-8")
    _, *entries = re.split(r"(?m)^### ", page.replace("\\*", "*"))
    assert len(entries) == len(catalogue.families())
    untried = []
    for name, *words in map(str.split, entries):
        quoted = (*NOT_EXAMPLES, *(p.get("title") for p in REFERENCE if p.operation == name))
        _, *examples = re.split(r"\b(?:such as|as in|for example|e\.g\.) [`']?", " ".join(words))
        untried += [f"{name}: {text[:40]}" for text in examples if not text.startswith(quoted)]
    assert untried == []
