"""The benchmarks must keep running. Nothing here asserts a time."""

import pytest
import sympy as sp

import symctl
from benchmarks import by_sympy, peers
from benchmarks.problems import HARD, TEXTBOOK, Problem


@pytest.mark.parametrize("problem", TEXTBOOK + HARD, ids=lambda p: f"{p.operation} {p.kind}")
def test_every_problem_is_solved(problem):
    solution = getattr(symctl, problem.operation.replace("-", "_"))(**problem.inputs)
    assert solution.status == "solved"


@pytest.mark.parametrize("operation", ["determinant", "inverse", "ss-to-tf", "partial-fractions"])
def test_the_peer_is_asked_the_same_question(operation):
    problem = next(p for p in TEXTBOOK if p.operation == operation)
    ours = getattr(symctl, operation.replace("-", "_"))(**problem.inputs)
    difference = next(iter(ours.result.values())) - by_sympy.prepare(problem)()
    assert all(sp.cancel(entry) == 0 for entry in sp.Matrix([difference]))


def test_a_time_out_is_reported_as_one(monkeypatch):
    monkeypatch.setattr(peers, "TIME_LIMIT", 1)
    assert str(peers.timing("sympy", HARD[-1], runs=1)) == "time-out"


def test_an_error_is_not_taken_for_an_answer():
    singular = Problem("inverse", "singular", {"A": "[[1, 2], [2, 4]]"})
    assert peers.timing("sympy", singular, runs=1).outcome == "failed"
