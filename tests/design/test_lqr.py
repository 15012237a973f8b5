import numpy as np
import pytest
import sympy as sp

import symctl
from symctl.errors import InputError, UnsupportedError
from tests.design.test_riccati import EYE, numbers, scipy_solution
from tests.support import record, rules, texts, verdict

RAIL = "[0 1; 0 0]", "[0; 1]"


def test_double_integrator():
    solution = symctl.lqr(*RAIL, EYE, 1, x0="[1; 2]")
    assert solution["K"] == sp.Matrix([[1, sp.sqrt(3)]])
    assert verdict(solution, poles="[-sqrt(3)/2 ± j/2]", cost="4 + 5 sqrt(3)") == "exact"
    assert verdict(solution, "[1, -sqrt(3)]") == "wrong"


def test_symbolic_weight_needs_no_condition_where_the_poles_meet():
    solution = symctl.lqr(*RAIL, "[1 0; 0 q]", 1, assume="q > 0")
    assert verdict(solution, "[1, sqrt(q + 2)]") == "exact"
    assert not solution.conditions


def test_what_is_not_assumed_becomes_a_condition():
    assert record(symctl.lqr(*RAIL, "[1 0; 0 q]", 1))["conditions"] == ["q > -2"]
    assert record(symctl.lqr("a", 1, 0, 1))["conditions"] == ["a != 0"]


def test_symbolic_discrete_gain_holds_at_every_pole():
    solution = symctl.lqr("a", 1, "q", "r", time="discrete", assume="q > 0, r > 0")
    assert not solution.conditions
    for a in (0, 2):
        P = solution["P"].subs({"a": a, "q": 2, "r": 3})
        assert np.allclose(numbers(P), scipy_solution([[a]], [[1]], [[2]], [[3]], "discrete"))


@pytest.mark.parametrize("method", ["entries", "spectral"])
def test_third_order_companion(method):
    A, B = [[0, 1, 0], [0, 0, 1], [-35, -27, -9]], [[0], [0], [1]]
    solution = symctl.lqr(A, B, "eye(3)", 1, method=method)
    assert verdict(solution, "[0.0143 0.1107 0.0676]") == "rounded"
    loop = np.array(A) - np.array(B) @ numbers(solution["K"])
    assert np.allclose(np.poly([complex(sp.N(p)) for p in solution["poles"]]), np.poly(loop))


def test_recursion_agrees_with_floating_point():
    A, B, S = np.array([[1, 1], [0, 1]]), np.array([[1], [2]]), np.array([[1], [0]])
    solution = symctl.lqr(A, B, "[3 0; 0 1]", 2, S=S, horizon=8, final=EYE, x0="[1 1]")
    P = np.eye(2)
    for _ in range(8):
        K = np.linalg.solve(2 + B.T @ P @ B, B.T @ P @ A + S.T)
        P = np.diag([3, 1]) + A.T @ P @ A - (A.T @ P @ B + S) @ K
    assert np.allclose(numbers(solution["K"]), K)
    assert np.isclose(float(solution["cost"]), P.sum())
    assert rules(solution).count("lqr.stage") == 8
    assert verdict(solution, texts(solution)) == "exact"


@pytest.mark.parametrize("inputs", [{"Q": 1, "R": -1, "horizon": 2}, {"Q": -12, "R": 1}])
def test_cost_without_a_minimum(inputs):
    assert record(symctl.lqr(2, 1, time="discrete", **inputs))["status"] == "no-solution"


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"R": -1}, InputError, "positive definite"),
        ({"x0": "[1 2 3]"}, InputError, "x0 must be 2 × 1"),
        ({"final": EYE}, InputError, "give horizon too"),
        ({"horizon": 2, "final": 1}, InputError, "final must be 2 × 2"),
        ({"horizon": 2, "time": "continuous"}, UnsupportedError, "discrete time"),
    ],
)
def test_bad_input(change, error, message):
    with pytest.raises(error, match=message):
        symctl.lqr(*RAIL, **{"Q": EYE, "R": 1, **change})


def test_general_second_order_plant_needs_no_further_condition():
    A, Q = "[0 1; -k -c]", "[q 0; 0 1]"
    assert not symctl.lqr(A, "[0; 1]", Q, 1, assume="k > 0, c > 0, q > 0").conditions


def test_weight_that_rules_out_a_solution():
    solution = symctl.lqr(*RAIL, "[1 0; 0 q]", 1, assume="q < -3", method="entries")
    assert record(solution)["status"] == "no-solution"
