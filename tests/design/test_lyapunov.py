import numpy as np
import pytest
import sympy as sp
from scipy import linalg

import symctl
from tests.support import lines, texts, verdict


@pytest.mark.parametrize("n", [1, 2, 3, 4, 6])
@pytest.mark.parametrize("time", ["continuous", "discrete"])
def test_random_equations_agree_with_scipy(n, time):
    rng = np.random.default_rng(n)
    A = rng.integers(-9, 10, (n, n)) / 16 - np.eye(n) * (time == "continuous")
    Q = np.eye(n) if n % 2 else rng.integers(-3, 4, (n, n)).astype(float)
    found, poles = symctl.lyapunov(A, Q, time=time), np.linalg.eigvals(A)
    if time == "discrete":
        P, stable = linalg.solve_discrete_lyapunov(A.T, Q), all(abs(poles) < 1)
    else:
        P, stable = linalg.solve_continuous_lyapunov(A.T, -Q), all(poles.real < 0)
    assert np.allclose(np.array(found["P"], dtype=float), P)
    assert found["stable"] == stable


def test_the_entries_are_found_one_at_a_time():
    found = symctl.lyapunov("[0 1; -1 -1]")
    assert texts(found) == {"P": "[3/2, 1/2; 1/2, 1]", "stable": "true"}
    assert lines(found, "lyapunov.solve")[0].startswith("p_{12}")


def test_an_indefinite_solution_shows_instability():
    found = symctl.lyapunov("[1 0.5; 1 0]", time="discrete")
    assert texts(found) == {"P": "[-8/9, -8/9; -8/9, 7/9]", "stable": "false"}
    assert verdict(found, "[-0.889 -0.889; -0.889 0.778]") == "rounded"
    assert verdict(found, "[-0.889 -0.889; -0.889 0.79]") == verdict(found, "1") == "wrong"


def test_any_of_many_solutions_is_accepted():
    found = symctl.lyapunov("[1 0; 0 -1]")
    assert not found["stable"]
    assert verdict(found, "[-1/2 7; 3 1/2]") == "exact"


def test_no_solution():
    assert verdict(symctl.lyapunov("[0 1; -1 0]"), "none") == "exact"


def test_a_complex_matrix_is_conjugated():
    assert symctl.lyapunov("-1 + j")["P"] == sp.Matrix([sp.Rational(1, 2)])


def test_parameters_give_the_conditions_for_stability():
    c, k = sp.symbols("c k")
    assert set(symctl.lyapunov("[0 1; -k -c]").conditions) == {c > 0, k > 0}


def test_q_must_fit():
    with pytest.raises(symctl.InputError, match="2 × 2"):
        symctl.lyapunov("[0 1; -1 -1]", "[1 0]")
