"""What holds for every operation, shown on its worked examples."""

from contextlib import suppress
from pathlib import Path

import pytest

import symctl
from scripts.refresh import EXAMPLES, ROOT, example_markdown, operations_page
from symctl import catalogue
from symctl.api.solution import Solution
from symctl.exact.facts import assuming
from symctl.files.problem_file import load_sheet
from symctl.inputs.posing import pose
from symctl.render.layout.page import Document
from symctl.render.layout.pages import compose
from symctl.render.options import DETAIL_LEVELS, Options
from symctl.render.output import render
from symctl.solving.solve import solve, work
from symctl.trace.tracer import NoSolution
from tests.altered_answers import in_four_digits, wrong_answer
from tests.corrupted_results import survivors
from tests.still_true import is_still_true
from tests.support import assert_every_corruption_is_rejected, compiled, texts, verdict

each_file = pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
PROBLEMS = {
    f"{p.stem}-{problem.id}": problem for p in EXAMPLES for problem in load_sheet(str(p)).problems
}


@pytest.mark.parametrize("name", PROBLEMS)
def test_example_is_solved_checked_and_verified(name):
    problem = PROBLEMS[name]
    posed = pose(problem)
    derivation = solve(posed)
    solution = Solution(problem, derivation, posed)
    assert {claim.check for step in derivation.walk() for claim in step.claims} <= {
        "exact",
        "definition",
        "cited",
    }
    assert_every_corruption_is_rejected(derivation)
    expected = problem.get("expect") or "exact"
    assert symctl.verify(solution, problem.get("answer")).verdict == expected
    assert symctl.verify(solution, texts(solution) or "none").verdict == "exact"
    _assert_altered_answers_are_judged_soundly(solution, posed, derivation, seed=name)
    sizes = [len(solution.text(detail=detail)) for detail in DETAIL_LEVELS]
    assert sizes == sorted(sizes)
    assert "\\" not in solution.text(detail="full")


@pytest.mark.parametrize("name", PROBLEMS)
def test_certificate_rejects_each_false_result(name):
    posed = pose(PROBLEMS[name])
    t = posed.tracer()
    with assuming(t.facts), suppress(NoSolution):
        work(t, posed)
        for result, how, value in survivors(posed, t):
            assert is_still_true(posed, t.values, result, value), f"{result}: {how}"


def _assert_altered_answers_are_judged_soundly(solution, posed, derivation, seed):
    own = texts(solution)
    wrong = wrong_answer(posed, derivation.values, seed)
    with assuming(derivation.facts):
        rounded, rounded_wrong = map(in_four_digits, (derivation.values, wrong))
    if rounded:
        assert verdict(solution, own | rounded) in ("rounded", "exact"), rounded
    if wrong:
        assert verdict(solution, own | wrong) == "wrong", wrong
    if rounded_wrong:
        assert verdict(solution, own | rounded | rounded_wrong) == "wrong", rounded_wrong


@each_file
def test_markdown_is_current(path):
    written = path.with_suffix(".md").read_text(encoding="utf-8")
    assert written == example_markdown(path), "run scripts/refresh.py"


@each_file
def test_example_compiles_within_the_margins(path, pdflatex, tmp_path):
    options, sheet = Options("latex", "full"), load_sheet(str(path))
    pages = tuple(compose(problem, solve(pose(problem)), options) for problem in sheet.problems)
    _, overflows = compiled(render(Document(pages, sheet.heading, True), options), tmp_path)
    assert max(overflows, default=0) <= 5


def test_every_operation_has_worked_examples():
    assert set(catalogue.families()) <= {Path(path).stem for path in EXAMPLES}


def test_reference_page_is_current():
    written = (ROOT / "docs" / "operations.md").read_text(encoding="utf-8")
    assert written == operations_page(), "run scripts/refresh.py"
