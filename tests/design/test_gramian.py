import numpy as np
import pytest
from scipy import linalg

import symctl
from tests.support import rules, texts, verdict


@pytest.mark.parametrize("n", [2, 3, 5])
def test_random_gramians_agree_with_scipy(n):
    rng = np.random.default_rng(n)
    A, B = rng.integers(-3, 4, (n, n)) / 16 - np.eye(n) / 2, rng.integers(-2, 3, (n, 2))
    for time, W in (
        ("continuous", linalg.solve_continuous_lyapunov(A, -B @ B.T)),
        ("discrete", linalg.solve_discrete_lyapunov(A, B @ B.T)),
    ):
        found = symctl.gramian(A, B=B, time=time)["W"]
        assert np.allclose(np.array(found, dtype=float), W)
        assert symctl.gramian(A.T, C=B.T, time=time)["W"] == found


def test_a_diagonal_system():
    assert texts(symctl.gramian("[-1 0; 0 -2]", B="[1; 1]")) == {"W": "[1/2, 1/3; 1/3, 1/4]"}


def test_only_the_modes_that_are_not_hidden_must_decay():
    found = symctl.gramian("[-1 1; 0 1]", C="[-2 1]")
    assert texts(found) == {"W": "[2, -1; -1, 1/2]"}
    assert "gramian.part" in rules(found)
    assert verdict(symctl.gramian("[-1 0; 0 2]", B="[1; 1]"), "none") == "exact"


@pytest.mark.parametrize("ports", [{}, {"B": "1", "C": "1"}])
def test_one_of_b_and_c_is_needed(ports):
    with pytest.raises(symctl.InputError, match="either B"):
        symctl.gramian("-1", **ports)
