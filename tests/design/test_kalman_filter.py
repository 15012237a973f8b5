import numpy as np
import pytest

import symctl
from symctl.errors import InputError
from tests.design.test_riccati import EYE, numbers, scipy_solution
from tests.support import lines, record, verdict


def test_scalar_filter():
    solution = symctl.kalman_filter(-1, 1, 3, 1)
    assert verdict(solution, L="1", P="1") == "exact"
    assert lines(solution, "riccati.gain")[0].startswith("L")


@pytest.mark.parametrize("method", ["entries", "spectral"])
@pytest.mark.parametrize("time", ["continuous", "discrete"])
def test_gain_agrees_with_scipy(time, method):
    A, C = np.array([[1, 1], [0, 1]]), np.array([[1, 0]])
    solution = symctl.kalman_filter(A, C, EYE, 2, time=time, method=method)
    P = scipy_solution(A.T, C.T, np.eye(2), [[2]], time)
    L = A @ P @ C.T / (2 + C @ P @ C.T) if time == "discrete" else P @ C.T / 2
    assert np.allclose(numbers(solution["P"]), P)
    assert np.allclose(numbers(solution["L"]), L)


def test_symbolic_noise():
    solution = symctl.kalman_filter("[0 1; 0 0]", "[1 0]", "[0 0; 0 q]", "r", assume="q>0, r>0")
    assert verdict(solution, "[sqrt(2)*(q/r)^(1/4); sqrt(q/r)]") == "exact"


def test_undetectable_mode():
    solution = symctl.kalman_filter("[1 0; 0 2]", "[1 0]", EYE, 1)
    assert record(solution)["status"] == "no-solution"
    assert "observable" in solution.text()


@pytest.mark.parametrize(
    ("C", "Q", "R", "message"),
    [
        ("[1; 0]", EYE, 1, "C must have 2 columns"),
        ("[1 0]", EYE, EYE, "C has 1 row"),
        ("[1 0]", "[1 2; 2 1]", 1, "Q must be positive semidefinite"),
    ],
)
def test_bad_input(C, Q, R, message):
    with pytest.raises(InputError, match=message):
        symctl.kalman_filter("[0 1; 0 0]", C, Q, R)
