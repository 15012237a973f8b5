import pytest
import sympy as sp

import symctl
from symctl.errors import InputError
from tests.support import record, rules, verdict

METHODS = ["ackermann", "coefficients", "canonical"]


@pytest.mark.parametrize("method", METHODS)
def test_an_oscillator(method):
    solution = symctl.observer("[0 1; -1 0]", C="[1 0]", poles="[-10, -10]", method=method)
    assert solution["L"] == sp.Matrix([20, 99])
    assert ("observer.dual" in rules(solution)) == (method == "canonical")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("C", [[[1, 2, 0]], [[1, 0, 0], [0, 1, 1]], [[1, 0, 0], [2, 0, 0]]])
def test_the_error_has_the_wanted_polynomial(method, C):
    A, C = sp.Matrix([[1, 2, 0], [0, -1, 3], [2, 1, 1]]), sp.Matrix(C)
    L = symctl.observer(A, C=C, polynomial="s^3 + 2s^2 + 3s + 1", method=method)["L"]
    assert (A - L * C).charpoly().all_coeffs() == [1, 2, 3, 1]


def test_hidden_modes_must_be_wanted():
    A, C = sp.Matrix([[-1, 1], [0, 1]]), sp.Matrix([[-2, 1]])
    assert set((A - symctl.observer(A, C=C, poles="[1, -3]")["L"] * C).eigenvals()) == {1, -3}
    assert record(symctl.observer(A, C=C, poles="[-1, -3]"))["status"] == "no-solution"


def test_verdicts():
    solution = symctl.observer("[0 3; 0 0]", C="[1 0]", poles="[-1, -1]")
    assert verdict(solution, "[2; 0.333]") == "rounded"
    assert verdict(solution, "[2; 0.343]") == "wrong"
    assert verdict(solution, "[2; 1/3; 0]") == "wrong"


def test_sizes_must_fit():
    with pytest.raises(InputError, match="2 columns"):
        symctl.observer("[0 1; 0 0]", C="[1; 0]", poles="[-1, -1]")
