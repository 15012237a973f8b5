import random

import pytest
import sympy as sp

import symctl
from tests.support import record, rules, verdict

SHORT = {"A": "[0 1 0; 0 0 1; -0.25 0 0.5]", "B": "[0 1; 0 0; 1 0]"}


def test_two_inputs():
    solution = symctl.deadbeat(**SHORT)
    assert solution["K"] == sp.Matrix([[-1, 0, 2], [0, 4, 0]]) / 4
    assert solution["steps"] == 2
    longer = symctl.deadbeat("[-1 1 0 0; 1 -2 1 0; 0 1 -1 2; 1 0 0 1]", B="[0 1; 1 0; 0 0; 1 0]")
    assert longer["K"] == sp.Matrix([[3, -5, 3, -1], [-3, 0, 1, 0]]) / 3
    assert longer["steps"] == 3


def test_a_slow_gain_is_wrong():
    solution = symctl.deadbeat(**SHORT)
    assert verdict(solution, "[-0.25 0 0.5; 0 0 0]") == "wrong"
    assert verdict(solution, K="[-0.25 0 0.5; 0 0 0]", steps=3) == "wrong"


@pytest.mark.parametrize("seed", range(10))
def test_hidden_nilpotent_parts_take_no_more_steps_than_they_must(seed):
    draw = random.Random(seed)
    reached, n = 1 + seed % 3, 4
    A = sp.Matrix(n, n, lambda i, j: draw.randint(-2, 2) * bool(i < reached or j > i))
    B = sp.Matrix(n, 1 + seed % 2, lambda i, _: draw.randint(1, 5) * bool(i < reached))
    mix = sp.Matrix(n, n, lambda i, j: 1 if i == j else draw.randint(-1, 1) * bool(i > j))
    A, B = mix * A * mix.inv(), mix * B
    solution = symctl.deadbeat(A, B=B)
    steps = int(solution["steps"])
    assert ((A - B * solution["K"]) ** steps).is_zero_matrix
    sooner = sp.Matrix.hstack(sp.zeros(n, 1), *(A**k * B for k in range(steps - 1)))
    assert sooner.row_join(A ** (steps - 1)).rank() > sooner.rank()
    assert "deadbeat.hidden" in rules(solution)


def test_a_hidden_mode_away_from_zero():
    solution = symctl.deadbeat("[1 0; 0 a]", B="[1; 0]")
    assert record(solution)["status"] == "no-solution"
    assert record(solution)["conditions"] == ["a != 0"]


def test_another_gain_rounded():
    A = sp.Matrix([[3, 3, 1], [-1, -2, -1], [-3, 1, 1]])
    B, mix = sp.Matrix([[2, 2], [-2, -1], [-1, -2]]), sp.Matrix([[0, 1], [1, 2]])
    solution = symctl.deadbeat(A, B=B)
    other = mix * symctl.deadbeat(A, B=B * mix)["K"]
    assert other != solution["K"]
    for error, expected in ((0, "rounded"), (0.05, "wrong")):
        rows = (" ".join(f"{float(e) + error:.4f}" for e in row) for row in other.tolist())
        assert verdict(solution, "; ".join(rows)) == expected
