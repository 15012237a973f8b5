import random

import numpy as np
import pytest
import scipy.linalg
import sympy as sp

import symctl
from symctl.errors import InputError, UnsupportedError
from tests.support import lines, record, rules, texts, verdict

EYE = "[1 0; 0 1]"


def numbers(matrix):
    return np.array(sp.Matrix(matrix).evalf(30).tolist(), dtype=complex).real


def scipy_solution(A, B, Q, R, time, S=None):
    solve = {
        "continuous": scipy.linalg.solve_continuous_are,
        "discrete": scipy.linalg.solve_discrete_are,
    }[time]
    return solve(*(np.array(M, dtype=float) for M in (A, B, Q, R)), s=S)


@pytest.mark.parametrize("time", ["continuous", "discrete"])
@pytest.mark.parametrize("seed", range(3))
def test_entries_agree_with_scipy(seed, time):
    draw = random.Random(seed).randint
    A, B = [[draw(-2, 2), draw(1, 3)], [draw(-2, 2), draw(-2, 2)]], [[0], [draw(1, 2)]]
    Q, R, S = [[draw(2, 4), 1], [1, draw(3, 5)]], [[draw(2, 3)]], [[seed % 2], [0]]
    solution = symctl.riccati(A, B, Q, R, S=S, time=time, method="entries")
    assert np.allclose(numbers(solution["P"]), scipy_solution(A, B, Q, R, time, np.array(S)))


@pytest.mark.parametrize(
    ("A", "B", "Q", "R"),
    [
        ("[4 3; -4.5 -3.5]", "[1; -1]", "[9 6; 6 4]", "1"),
        ("[1 0; 0 2]", EYE, EYE, EYE),
        ("[0 1; 0 0]", EYE, EYE, EYE),
        ("[0 1 0; 0 0 1; 0 0 0]", "[0; 0; 1]", "[1 0 0; 0 1 0; 0 0 1]", "1"),
        ("[-2]", "[1]", "[-3]", "1"),
    ],
)
def test_methods_agree(A, B, Q, R):
    by_hand = symctl.riccati(A, B, Q, R, method="entries")
    assert verdict(symctl.riccati(A, B, Q, R, method="spectral"), texts(by_hand)) == "exact"


def test_each_rival_root_gets_a_reason():
    solution = symctl.riccati("[0 1; 0 0]", "[0; 1]", EYE, 1)
    assert rules(solution)[:3] == ["riccati.exists", "riccati.equation", "riccati.entries"]
    assert len(lines(solution, "riccati.equation")) == 4
    text = " ".join(solution.text().split())
    assert "no real root" in text
    assert "not positive definite" in text


def test_dense_problem_goes_to_the_spectral_method():
    solution = symctl.riccati("[1 2 0; -1 0 3; 2 1 -1]", "[1; 0; 2]", "eye(3)", 1)
    assert "riccati.entries" not in rules(solution)


def test_singular_matrices_in_discrete_time():
    delay = symctl.riccati("[0 1; 0 0]", "[0; 1]", "[1 2; 2 4]", 1, time="discrete")
    assert verdict(delay, "[1, 2; 2, 2 + sqrt(5)]") == "exact"
    assert symctl.riccati(2, 1, 3, 0, time="discrete")["P"] == sp.Matrix([3])


def test_the_other_root_is_wrong():
    assert verdict(symctl.riccati(1, 1, 1, 1), "1 - sqrt(2)") == "wrong"


@pytest.mark.parametrize(
    ("A", "B", "Q", "cause"),
    [
        ("[1 0; 0 2]", "[1; 0]", EYE, "mode at 2"),
        ("[0 1; -1 0]", "[0; 1]", "[0 0; 0 0]", "imaginary axis"),
        ("[0]", "[1]", "[-1]", "imaginary axis"),
    ],
)
def test_no_solution_names_its_cause(A, B, Q, cause):
    solution = symctl.riccati(A, B, Q, 1, method="entries")
    assert record(solution)["status"] == "no-solution"
    assert cause in " ".join(solution.text().split())


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"B": "[0 1]"}, "B must have 2 rows"),
        ({"Q": "1"}, "Q must be 2 × 2"),
        ({"R": EYE}, "B has 1 column, so R must be 1 × 1"),
        ({"S": "[1 2]"}, "S must be 2 × 1"),
        ({"Q": "[1 2; 0 1]"}, "Q must be symmetric"),
        ({"R": "0"}, "R is singular"),
    ],
)
def test_bad_input(change, message):
    with pytest.raises(InputError, match=message):
        symctl.riccati(**{"A": "[0 1; 0 0]", "B": "[0; 1]", "Q": EYE, "R": "1", **change})


def test_entries_refuses_what_does_not_come_apart():
    with pytest.raises(UnsupportedError, match="spectral"):
        symctl.riccati("eye(5)", "eye(5)", "eye(5)", "eye(5)", method="entries")
