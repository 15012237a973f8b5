"""The spectral method for the Riccati equation, against SciPy and against known solutions."""

import random

import numpy as np
import pytest
import scipy.linalg
import sympy as sp

import symctl
from tests.support import lines, record, rules, texts, verdict

TIMES = ["continuous", "discrete"]


def solve(A, B, Q, R, **more):
    return symctl.riccati(A, B, Q, R, method="spectral", **more)


def floats(matrix):
    # Evaluating each root once is far quicker than leaving it to SymPy's adaptive sums.
    matrix = sp.Matrix(matrix)
    roots = {root: root.eval_approx(120) for root in matrix.atoms(sp.CRootOf)}
    return np.array(matrix.xreplace(roots).evalf(30), dtype=float)


def agrees_with_scipy(A, B, Q, R, S=None, time="continuous"):
    A, B, Q, R = map(sp.Matrix, (A, B, Q, R))
    S = sp.zeros(*B.shape) if S is None else sp.Matrix(S)
    solution = solve(A, B, Q, R, S=S, time=time)
    oracle = getattr(scipy.linalg, f"solve_{time}_are")
    expected = oracle(*map(floats, (A, B, Q, R)), s=floats(S))
    np.testing.assert_allclose(floats(solution["P"]), expected, rtol=1e-7, atol=1e-8)
    return solution


@pytest.mark.parametrize("time", TIMES)
@pytest.mark.parametrize(("states", "inputs"), [(1, 1), (2, 1), (2, 2), (3, 1), (3, 2)])
def test_seeded_systems_agree_with_scipy(states, inputs, time):
    generator = random.Random(10 * states + inputs)

    def matrix(rows, columns):
        return sp.Matrix(rows, columns, lambda i, j: generator.choice([-3, -2, -1, 1, 2, 3]))

    root = matrix(states + inputs, states + inputs)
    weights = root.T * root + sp.eye(states + inputs)
    Q, S, R = weights[:states, :states], weights[:states, states:], weights[states:, states:]
    agrees_with_scipy(matrix(states, states), matrix(states, inputs), Q, R, S, time)


def test_four_states_are_summarised_in_the_document_and_whole_in_json():
    A = [[2, -4, 1, -1], [4, 1, 2, 0], [-3, -1, 5, 2], [-3, -4, 5, 5]]
    solution = agrees_with_scipy(A, [-4, 5, 3, 5], sp.diag(1, 2, 3, 4), [1])
    text = " ".join(solution.text(detail="full").split())
    assert "too long to print" in text and len(text) < 10_000
    assert "theta^15" in record(solution)["where"]["p11"]["text"]
    assert verdict(solution, texts(solution)["P"]) == "exact"


def test_short_square_roots_are_written_out():
    solution = solve("[0 1; 0 0]", "[0; 1]", "[1 0; 0 1]", 1)
    assert texts(solution)["P"] == "[sqrt(3), 1; 1, sqrt(3)]"
    assert r"\sqrt{3}" in lines(solution, "riccati.stable-factor")[-1]
    assert rules(solution)[0] == "riccati.hamiltonian"


def test_repeated_poles():
    assert texts(solve("[0 1; 0 0]", "[0; 1]", "[1 0; 0 2]", 1))["P"] == "[2, 1; 1, 2]"


@pytest.mark.parametrize("time", TIMES)
def test_a_repeated_factor_that_needs_a_named_root(time):
    A, B = sp.Matrix([[0, 1, 0], [0, 0, 1], [1, 2, 1]]), sp.Matrix([0, 0, 1])
    agrees_with_scipy(sp.diag(A, A), sp.diag(B, B), sp.eye(6), sp.eye(2), time=time)


@pytest.mark.parametrize("time", TIMES)
def test_without_a_state_weight_the_unstable_modes_are_mirrored(time):
    agrees_with_scipy([[0, 1, 0], [0, 0, 1], [2, 5, 1]], [0, 0, 1], sp.zeros(3), [1], time=time)


def test_singular_state_matrix_takes_the_extended_pencil():
    solution = solve("[0 1; 0 0]", "[0; 1]", "[1 2; 2 4]", 1, time="discrete")
    assert texts(solution)["P"] == "[1, 2; 2, 2 + sqrt(5)]"
    assert "riccati.pencil" in rules(solution)


def test_singular_input_weight():
    agrees_with_scipy([[2, -1], [1, 0]], [1, 0], sp.diag(0, 1), [0], time="discrete")


def test_indefinite_state_weight():
    agrees_with_scipy([[-2, 1], [0, -3]], [1, 1], sp.diag(-1, 2), [1])


@pytest.mark.parametrize("time", TIMES)
def test_surds_in_the_data(time):
    A = [[0, 1, 0], [0, 0, 1], [-1, sp.sqrt(2), 1]]
    agrees_with_scipy(A, [0, 0, 1], sp.eye(3), [1], time=time)


def test_a_symbolic_weight():
    solution = solve("[0 1; 0 0]", "[0; 1]", "[1 0; 0 q]", 1, assume="q > 0")
    assert texts(solution)["P"] == "[sqrt(q + 2), 1; 1, sqrt(q + 2)]"


def test_parameters_in_a_large_factor_are_refused():
    with pytest.raises(symctl.UnsupportedError, match="cannot be separated"):
        solve("[0 1 0; 0 0 1; 1 2 3]", "[0; 0; 1]", "[q 0 0; 0 1 0; 0 0 1]", 1, assume="q > 0")


@pytest.mark.parametrize(
    ("problem", "time", "reason"),
    [
        (("[2 0; 0 -1]", "[0; 1]", "[1 0; 0 1]", 1), "continuous", "mode at 2"),
        (("[-1 0; 0 2]", "[0; 1]", "[1 0; 0 1]", 1), "discrete", "mode at -1"),
        (("[0 1; -1 0]", "[0; 1]", "[0 0; 0 0]", 1), "continuous", "j and -j on the imaginary"),
        (("[1]", "[1]", "[0]", 1), "discrete", "1 on the unit circle"),
        (("[1/2]", "[1]", "[0]", 0), "discrete", "singular for every z"),
        (("[1]", "[1 1]", "[1]", "[1 0; 0 -1]"), "continuous", "stable subspace"),
    ],
)
def test_no_solution_names_the_obstacle(problem, time, reason):
    found = record(solve(*problem, time=time))
    assert found["status"] == "no-solution" and reason in found["reason"]
