"""Helpers that tests of any operation can use."""

import json
import re
import subprocess
from dataclasses import replace

import pytest
import sympy as sp

import symctl
from symctl.errors import CheckError
from symctl.exact.facts import assuming
from symctl.notation.forms.basic import hold
from symctl.steps.elimination.row_operations import ROW_EQUIVALENT
from symctl.trace.checker import check_claim
from symctl.trace.relations import BY_SYMBOL


def walk(steps):
    for step in steps:
        yield step
        yield from walk(step.steps)


def rules(solution):
    """The rule ids of all the steps, in order."""
    return [step.rule for step in walk(solution.steps)]


def lines(solution, rule):
    """The LaTeX of the claims of every step with this rule."""
    return [c.latex for step in walk(solution.steps) if step.rule == rule for c in step.claims]


def record(solution):
    return json.loads(solution.json())["problems"][0]


def texts(solution):
    """Each result as the plain text that JSON gives."""
    return {name: result["text"] for name, result in record(solution)["result"].items()}


def verdict(solution, answer=None, **results):
    return symctl.verify(solution, answer, **results).verdict


def _changed(value):
    if isinstance(value, bool):
        return not value
    if isinstance(value, str):
        return value + " not"
    if isinstance(value, tuple):
        return (*value[:-1], _changed(value[-1])) if value else (sp.S.One,)
    if isinstance(value, sp.MatrixBase):
        return value + sp.Matrix(value.rows, value.cols, lambda i, j: int(i == j == 0))
    return value + 1 if value.is_finite is not False else sp.S.Zero


def corruptions(claim):
    """The claim with each of its links made false in turn."""
    for link, relation in enumerate(claim.relations):
        left, right = (side.value for side in claim.sides[link : link + 2])
        symbol = next((s for s, known in BY_SYMBOL.items() if known is relation), "=")
        if relation is ROW_EQUIVALENT:
            wrong = sp.ones(*right.shape) if right.is_zero_matrix else sp.zeros(*right.shape)
        elif symbol == "=":
            wrong = _changed(right)
        else:
            wrong = left if symbol in ("!=", "<", ">") else left + (1 if symbol == ">=" else -1)
        yield replace(claim, sides=(claim.sides[link], hold(wrong)), relations=(relation,))


def assert_every_corruption_is_rejected(derivation):
    claims = [c for step in derivation.walk() for c in step.claims if c.check == "exact"]
    assert claims
    with assuming(derivation.facts):
        for corrupted in (wrong for claim in claims for wrong in corruptions(claim)):
            with pytest.raises(CheckError):
                check_claim(corrupted, derivation.style)


def compiled(source, folder):
    """Run pdflatex. Returns the number of pages, and by how many points lines overflow."""
    (folder / "page.tex").write_text(source, encoding="utf-8")
    command = ["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "page.tex"]
    run = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    log = run.stdout.decode(errors="replace")
    assert run.returncode == 0, log[-2000:]
    overflows = [float(points) for points in re.findall(r"Overfull \\hbox \(([\d.]+)pt", log)]
    return int(re.search(r"\((\d+) pages?", log)[1]), overflows
