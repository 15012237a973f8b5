import numpy as np
import pytest
import scipy.linalg
import sympy as sp

import symctl
from symctl.errors import CheckError
from tests.matrix_functions.matrices import AWKWARD, numeric
from tests.support import rules, texts, verdict

METHODS = ["cayley-hamilton", "jordan"]
ORACLES = {
    "sqrt(x)": scipy.linalg.sqrtm,
    "log(x)": scipy.linalg.logm,
    "sin(x)": scipy.linalg.sinm,
    "tanh(x)": scipy.linalg.tanhm,
    "x^(1/3)": lambda A: scipy.linalg.fractional_matrix_power(A, 1 / 3),
    "x^3/(x + 1)": lambda A: A @ A @ A @ np.linalg.inv(A + np.eye(len(A))),
}
MATRICES = [
    AWKWARD["pair"],
    AWKWARD["double pair"],
    sp.Matrix([[4, 1, 0], [0, 4, 1], [0, 0, 4]]),
    -AWKWARD["cubic"],
]


@pytest.mark.parametrize("f", ORACLES)
@pytest.mark.parametrize("number", range(len(MATRICES)))
def test_a_real_matrix_gives_the_real_value_that_scipy_finds(f, number):
    A, method = MATRICES[number], METHODS[(number + list(ORACLES).index(f)) % 2]
    solution = symctl.matrix_function(A, f, method=method)
    assert np.allclose(numeric(solution["value"]), ORACLES[f](numeric(A)))
    assert "j" not in texts(solution)["value"]
    assert verdict(solution, texts(solution)) == "exact"


@pytest.mark.parametrize("method", METHODS)
def test_it_is_not_the_function_of_each_entry(method):
    solution = symctl.matrix_function("[1 1; 1 1]", "sin(x)", method=method)
    assert verdict(solution, "sin(1)*cos(1)*[1 1; 1 1]") == "exact"
    assert verdict(solution, "0.4546*[1 1; 1 1]") == "rounded"
    assert verdict(solution, "sin(1)*[1 1; 1 1]") == "wrong"
    assert ("interpolation.system" in rules(solution)) == (method == "cayley-hamilton")


def test_a_removable_singularity_is_filled_in():
    solution = symctl.matrix_function("[0 1; 0 0]", "(exp(T*x) - 1)/x")
    assert verdict(solution, "[T, T^2/2; 0, T]") == "exact"


def test_parameters_are_kept_off_the_cut():
    assert symctl.matrix_function("[a 1; 0 a]", "log(x)").conditions == [sp.Symbol("a") > 0]


@pytest.mark.parametrize(
    ("A", "f", "reason"),
    [
        ("[0 1; 0 0]", "sqrt(x)", "eigenvalue 0: .* branch point"),
        ("[1 0; 0 -1]", "log(x)", "eigenvalue -1: .* cut"),
        ("[1 1; 0 2]", "1/(x - 2)", "eigenvalue 2: .* pole"),
        ("[pi/2]", "tan(x)", "pole"),
        ("[0 1; -1 0]", "atan(x)", "branch point"),
        ("[1]", "abs(x)", "analytic"),
        ("[x]", "exp(x)", "cannot hold x"),
    ],
)
def test_what_is_not_analytic_is_refused_with_the_reason(A, f, reason):
    with pytest.raises((symctl.InputError, symctl.UnsupportedError), match=reason):
        symctl.matrix_function(A, f)


def test_a_rational_function_needs_only_its_denominator_to_be_invertible():
    a, b, c, d = sp.symbols("a b c d")
    assert symctl.matrix_function("[a b; c d]", "1/x").conditions == [sp.Ne(a * d, b * c)]
    assert symctl.matrix_function("[a 1; 0 b]", "x^3").conditions == []


def test_a_false_principal_value_is_caught(monkeypatch):
    monkeypatch.setattr("symctl.matrix_functions.principal._angle", lambda *_: sp.pi / 5)
    with pytest.raises(CheckError):
        symctl.matrix_function("[1 -2; 2 1]", "log(x)")
