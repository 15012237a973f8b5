"""symctl reads all that it prints: each example's answer, in each format, given back to it."""

import re

import pytest

import symctl
from scripts.refresh import EXAMPLES
from symctl.api.solution import Solution
from symctl.exact.facts import assuming
from symctl.files.problem_file import load_sheet
from symctl.inputs.posing import pose
from symctl.notation.print.ascii_terminal import terminal_for
from symctl.render.layout.composing import Composer
from symctl.render.layout.page import Display
from symctl.render.options import Options
from symctl.solving.solve import solve
from tests.support import record

PROBLEMS = {
    f"{p.stem}-{problem.id}": problem for p in EXAMPLES for problem in load_sheet(str(p)).problems
}


def on_one_line(derivation, encoding):
    """The whole of the answer as the terminal has it, but with no fraction stacked."""
    terminal = terminal_for(encoding)

    def prose(parts):
        return "".join(terminal.words(p) if isinstance(p, str) else terminal.line(p) for p in parts)

    with assuming(derivation.facts):
        (section,) = Composer(derivation, Options()).answer()
    blocks = (
        "      ".join(map(terminal.line, b.formulas)) if isinstance(b, Display) else prose(b.prose)
        for b in section.blocks
    )
    return "      ".join([prose(section.lead), *blocks]).strip()


def printed(solution, derivation):
    yield "text", on_one_line(derivation, "utf-8")
    yield "ascii", on_one_line(derivation, "ascii")
    latex = solution.latex(detail="answer")
    yield "latex", re.search(r"(?s)\\textbf\{Answer\.\}(.*)\\par\\endgroup", latex)[1]
    yield "markdown", solution.markdown(detail="answer").partition("**Answer.**")[2]
    if results := record(solution)["result"]:
        yield "json", results
        yield "json latex", {name: result["latex"] for name, result in results.items()}


@pytest.mark.parametrize("name", PROBLEMS)
def test_the_printed_answer_is_accepted(name):
    posed = pose(PROBLEMS[name])
    derivation = solve(posed)
    solution = Solution(PROBLEMS[name], derivation, posed)
    faults = []
    for format, answer in printed(solution, derivation):
        try:
            found = symctl.verify(solution, answer)
        except symctl.SymctlError as error:
            faults.append(f"{format}: {error}\n{answer}")
            continue
        shown = {n for n, result in derivation.results.items() if result.shown is not None}
        if found.verdict != "exact" or not shown <= record(found)["answer"].keys():
            faults.append(f"{format}: {found!r}\n{answer}")
    assert not faults, "\n".join(faults)
