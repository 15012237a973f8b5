import random

import control
import numpy as np
import pytest
import sympy as sp
from scipy.signal import place_poles

import symctl
from symctl.errors import InputError
from tests.support import lines, record, rules, texts, verdict

METHODS = ["ackermann", "coefficients", "canonical"]
CHAIN = "[-1 1 0 0; 1 -2 1 0; 0 1 -1 2; 1 0 0 1]"
TWO_INPUTS = "[0 1; 1 0; 0 0; 1 0]"
DOUBLE = {"A": "[0 1; 0 0]", "B": "[0; 1]"}
s, w = sp.symbols("s w")


def has_poles(loop, poles):
    return sp.expand((s * sp.eye(loop.rows) - loop).det() - sp.prod(s - p for p in poles)) == 0


def decimals(matrix, places):
    return "; ".join(" ".join(f"{float(e):.{places}f}" for e in row) for row in matrix.tolist())


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("A", "poles", "K"),
    [
        ("[0 1; 100 0]", "-20±10j", [600, 40]),
        ("[0 1; -w^2 0]", "[-2w, -2w]", [3 * w**2, 4 * w]),
        ("[0 1; 0 0]", "[-1 + j*w, -1 - j*w]", [1 + w**2, 2]),
    ],
)
def test_one_input_has_one_gain(method, A, poles, K):
    solution = symctl.place(A, B="[0; 1]", poles=poles, method=method)
    assert solution["K"] == sp.Matrix([K])
    assert any(rule.startswith(method) for rule in rules(solution))


@pytest.mark.parametrize("seed", range(8))
def test_random_pairs(seed):
    draw = random.Random(seed)
    n, inputs = 2 + seed % 3, 1 + seed // 3
    A = sp.Matrix(n, n, lambda *_: draw.randint(-3, 3))
    B = sp.Matrix(n, inputs, lambda *_: draw.choice([-2, -1, 1, 3]))
    poles = [-1 + 2 * sp.I, -1 - 2 * sp.I, -3, -3][:n]
    for method in METHODS:
        solution = symctl.place(A, B=B, poles=poles, method=method)
        assert has_poles(A - B * solution["K"], poles)
        assert verdict(solution, texts(solution)["K"]) == "exact"
    if inputs == 1:
        theirs = control.acker(np.array(A, float), np.array(B, float), list(map(complex, poles)))
        assert np.allclose(np.array(solution["K"], float), theirs)


@pytest.mark.parametrize("method", METHODS)
def test_inputs_that_only_work_together(method):
    B = sp.Matrix([[1, 2, 0], [1, 2, 1]])
    poles = [-1 + sp.I, -1 - sp.I]
    K = symctl.place(sp.eye(2), B=B, poles=poles, method=method)["K"]
    assert has_poles(sp.eye(2) - B * K, poles)
    assert K[1, :].is_zero_matrix


def test_a_polynomial_is_made_monic():
    solution = symctl.place(**DOUBLE, polynomial="2z^2 - 2z + 1")
    assert solution["K"] == sp.Matrix([[sp.S.Half, -1]])
    assert r"\frac" in lines(solution, "place.wanted")[0]
    assert verdict(symctl.place(**DOUBLE, polynomial="3s^2 + s + 1"), "[0.33 0.33]") == "rounded"


@pytest.mark.parametrize("method", METHODS)
def test_hidden_modes_must_be_wanted(method):
    A, B = sp.Matrix([[-1, 0], [1, 1]]), sp.Matrix([-2, 1])
    placed = symctl.place(A, B=B, poles="[1, -3]", method=method)
    assert has_poles(A - B * placed["K"], [1, -3])
    refused = symctl.place(A, B=B, poles="[-1, -2]", method=method)
    assert record(refused)["status"] == "no-solution"
    assert "the mode at 1" in " ".join(refused.text().split())


def test_a_repeated_hidden_mode_must_be_wanted_as_often():
    solution = symctl.place("[1 1 1; 0 0 1; 0 0 0]", B="[1; 0; 0]", poles="[0, -1, -2]")
    assert "often enough" in " ".join(solution.text().split())


@pytest.mark.parametrize("method", METHODS)
def test_only_controllability_is_assumed(method):
    solution = symctl.place("[1 T; 0 1]", B="[T^2/2; T]", poles="[p, q]", method=method)
    assert record(solution)["conditions"] == ["T != 0"]


@pytest.mark.parametrize(
    ("wanted", "message"),
    [
        ({"poles": "[-1]"}, "two poles"),
        ({"poles": "[-1 + j, -2]"}, "conjugate pairs"),
        ({"poles": "[a + j*b, a + j*b]"}, "conjugate pairs"),
        ({"polynomial": "s^3"}, "degree 2"),
        ({"polynomial": "s^2 + j"}, "real coefficients"),
        ({"polynomial": "s^2 + 1/s"}, "powers of s"),
        ({"polynomial": "s^2", "time": "discrete"}, "write it in z"),
        ({"polynomial": "s^2", "poles": "[0, 0]"}, "not both"),
        ({}, "either poles or polynomial"),
    ],
)
def test_bad_input(wanted, message):
    with pytest.raises(InputError, match=message):
        symctl.place(**DOUBLE, **wanted)


def test_any_gain_that_does_the_job_is_accepted():
    solution = symctl.place(CHAIN, B=TWO_INPUTS, poles="[0.5±0.5j, -0.2, -0.8]")
    assert verdict(solution, "[0 -158/75 39/50 8/75; -1 2/75 9/25 -2/75]") == "exact"
    assert verdict(solution, "[0 -2.1067 0.7800 0.1067; -1 0.02667 0.3600 -0.02667]") == "rounded"
    assert verdict(solution, "[0 -2.1067 0.8700 0.1067; -1 0.02667 0.3600 -0.02667]") == "wrong"
    assert verdict(solution, "[1.5 2 3 4]") == "wrong"


def test_a_rounded_gain_from_scipy():
    A, B = np.array([[1, 2, 0], [0, -1, 3], [2, 1, 1]]), np.array([[1, 0], [0, 1], [1, 1]])
    gain = place_poles(A, B, [-1, -2, -4]).gain_matrix
    assert verdict(symctl.place(A, B=B, poles="[-1, -2, -4]"), decimals(gain, 4)) == "rounded"


def test_a_real_system_needs_a_real_gain():
    solution = symctl.place("[0 0; 0 0]", B="[1 0; 0 1]", poles="±j")
    assert verdict(solution, "[0 1; -1 0]") == "exact"
    assert verdict(solution, "[j 0; 0 -j]") == "wrong"
    assert verdict(solution, "[1.0j 0; 0 -1.0j]") == "wrong"


def test_a_gain_is_constant():
    solution = symctl.place(**DOUBLE, poles="[-1, -1]")
    assert verdict(solution, "[1 + s, 1]") == "wrong"
    assert verdict(symctl.place(**DOUBLE, poles="[0, 0]"), "0") == "exact"


def test_poles_that_may_be_real_or_complex_get_a_real_gain():
    solution = symctl.place("[0 0; 0 0]", B="[1 0; 0 1]", poles="-1 ± sqrt(a)")
    assert not solution["K"].atoms(sp.Pow) and not solution.conditions
