import random

import pytest
import sympy as sp

import symctl
from tests.support import lines, record, verdict


def test_two_inputs():
    solution = symctl.canonical_form(
        "[-1 1 0 0; 1 -2 1 0; 0 1 -1 2; 1 0 0 1]", B="[1 0; 0 0; 0 0; 0 1]"
    )
    assert verdict(solution, "[2 1 -2 0; 1 0 0 0; 0 0 2 0; -0.5 0 1 1]") == "exact"
    assert verdict(solution, A="[0 1 0 0; -1 -3 2 2; 0 0 0 1; 1.5 1.5 -1 0]") == "exact"
    assert verdict(solution, B="[0 0; 1 0; 0 0; 0 1]", indices="[2, 2]") == "exact"


@pytest.mark.parametrize("seed", range(6))
def test_random_pairs(seed):
    draw = random.Random(seed)
    n, inputs = 3 + seed % 3, 1 + seed // 2
    A = sp.Matrix(n, n, lambda *_: draw.randint(-4, 4))
    B = sp.Matrix(n, inputs, lambda *_: draw.randint(-4, 4))
    solution = symctl.canonical_form(A, B=B)
    T = solution["T"]
    assert (T.inv() * A * T, T.inv() * B) == (solution["A"], solution["B"])
    pivots = sp.Matrix.hstack(*(A**k * B for k in range(n))).rref()[1]
    counts = [sum(p % inputs == i for p in pivots) for i in range(inputs)]
    assert list(solution["indices"]) == counts
    if inputs == 1:
        assert list(-solution["A"][-1, :]) == A.charpoly().all_coeffs()[:0:-1]


def test_a_dependent_input_keeps_nothing():
    solution = symctl.canonical_form("[0 1; 2 3]", B="[0 0; 1 2]")
    assert list(solution["indices"]) == [2, 0]
    assert any("b_{2}" in line or "b_2" in line for line in lines(solution, "canonical.columns"))
    assert verdict(solution, indices="[0, 2]") == "wrong"


def test_parameters_and_hidden_modes():
    assert record(symctl.canonical_form("[a 0; 0 b]", B="[1; 1]"))["conditions"] == ["a != b"]
    assert record(symctl.canonical_form("[a 0; 0 a]", B="[1; 1]"))["status"] == "no-solution"
