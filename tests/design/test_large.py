"""Many states: the same answers, in a length that can be read."""

import random

import pytest
import sympy as sp
from sympy import Matrix

import symctl
from symctl.errors import LimitError


def dense(rows, columns, seed):
    generator = random.Random(seed)
    return Matrix(rows, columns, lambda i, j: generator.randint(-3, 3))


def chain(n):
    return Matrix(n, n, lambda i, j: -2 * (i == j) + (abs(i - j) == 1))


def characteristic(M):
    return M.to_DM().to_field().charpoly()


N = 10
A, B, POLES = dense(N, N, 1), dense(N, 1, 2), list(range(-N, 0))


@pytest.mark.parametrize("method", ["ackermann", "coefficients", "canonical"])
def test_placement_prints_the_gain_once(method):
    solution = symctl.place(A, B, poles=POLES, method=method)
    K, latex = solution["K"], solution.latex()
    assert characteristic(A - B * K) == characteristic(sp.diag(*POLES))
    assert latex.count(str(abs(K[0].p))) == 1
    assert len(latex) < 15_000
    assert symctl.observer(A.T, B.T, poles=POLES, method=method)["L"] == K.T


def test_a_long_solution_is_whole_but_shown_in_decimals():
    stable = A - 15 * sp.eye(N)
    solution = symctl.lyapunov(stable)
    P, text = solution["P"], solution.text()
    assert stable.T * P + P * stable == -sp.eye(N)
    assert solution["stable"]
    assert "P ≈" in text
    assert str(P[0].q) not in text
    assert str(P[0].q) in solution.json()


def test_a_long_solution_that_is_not_definite():
    assert not symctl.lyapunov(A + 15 * sp.eye(N))["stable"]


def test_many_hidden_modes():
    solution = symctl.controllability(chain(18), sp.ones(18, 1))
    assert (solution["rank"], len(solution["hidden_modes"])) == (9, 9)
    assert solution["matrix"][:, 17] == chain(18) ** 17 * sp.ones(18, 1)
    assert solution["stabilizable"]


@pytest.mark.parametrize(
    ("n", "method", "cause"), [(40, "modal", "use the method pbh"), (30, "gramian", "30 states")]
)
def test_what_would_take_minutes_is_refused(n, method, cause):
    with pytest.raises(LimitError, match=cause):
        symctl.controllability(chain(n), sp.ones(n, 1), method=method)
