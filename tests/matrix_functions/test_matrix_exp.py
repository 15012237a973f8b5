import random

import numpy as np
import pytest
import scipy.linalg
import sympy as sp

import symctl
from tests.matrix_functions.matrices import AWKWARD, numeric, random_matrix
from tests.support import lines, rules, texts, verdict

METHODS = ["laplace", "jordan", "cayley-hamilton"]
t = sp.Symbol("t")


def agrees_with_scipy(solution, A):
    return np.allclose(numeric(solution["exp"], {t: 0.3}), scipy.linalg.expm(0.3 * numeric(A)))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", AWKWARD)
def test_every_kind_of_spectrum_agrees_with_scipy(name, method):
    A = AWKWARD[name]
    solution = symctl.matrix_exp(A, method=method)
    assert agrees_with_scipy(solution, A)
    assert A.has(sp.I) or "j" not in texts(solution)["exp"]


@pytest.mark.parametrize("seed", range(3))
def test_random_matrices_verify_their_own_text(seed):
    A = random_matrix(random.Random(seed), 2 + seed % 2)
    solution = symctl.matrix_exp(A, method=METHODS[seed])
    assert agrees_with_scipy(solution, A)
    assert verdict(solution, texts(solution)) == "exact"


def test_a_repeated_irreducible_cubic():
    C = AWKWARD["cubic"]
    A = sp.Matrix(sp.BlockMatrix([[C, sp.eye(3)], [sp.zeros(3), C]]))
    assert agrees_with_scipy(symctl.matrix_exp(A, method="cayley-hamilton"), A)


@pytest.mark.parametrize("method", METHODS)
def test_a_damped_rotation(method):
    solution = symctl.matrix_exp("[a b; -b a]", method=method)
    right = "exp(a*t)*[cos(b*t), sin(b*t); -sin(b*t), cos(b*t)]"
    assert verdict(solution, right) == "exact"
    assert solution.conditions == []
    assert verdict(solution, right.replace("-sin", "sin")) == "wrong"


def test_the_system_has_derivative_rows():
    solution = symctl.matrix_exp("[-1 1 0; 0 -1 1; 0 0 -1]", method="cayley-hamilton")
    system = lines(solution, "interpolation.system")[-1].replace(" ", "")
    assert r"1&-1&1\\0&1&-2\\0&0&1" in system
    assert verdict(solution, "exp(-t)*[1, t, t^2/2; 0, 1, t; 0, 0, 1]") == "exact"


def test_the_series_is_the_default_only_for_a_nilpotent_matrix():
    assert "series.sum" in rules(symctl.matrix_exp("[0 1; 0 0]"))
    assert "transform.expand" in rules(symctl.matrix_exp("[2 1; 0 2]"))
    shifted = symctl.matrix_exp("[2 1; 0 2]", method="series")
    assert verdict(shifted, "exp(2t)*[1, t; 0, 1]") == "exact"


def test_eigenvalues_that_may_meet_give_a_condition():
    assert symctl.matrix_exp("[a 1; 0 b]").conditions == [sp.Ne(*sp.symbols("a b"))]


def test_bad_input():
    with pytest.raises(symctl.UnsupportedError, match="nilpotent"):
        symctl.matrix_exp("[1 0; 0 2]", method="series")
    with pytest.raises(symctl.InputError, match="2 × 3"):
        symctl.matrix_exp("[1 2 3; 4 5 6]")


def test_a_small_weight_is_written_with_a_power_of_ten():
    latex = symctl.matrix_exp("[0 1 0; 0 0 1; 2000000001 0 0]").latex()
    assert r"10^{-7}" in latex
    assert "e-7" not in latex
