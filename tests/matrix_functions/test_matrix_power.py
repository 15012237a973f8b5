import random

import numpy as np
import pytest
import sympy as sp

import symctl
from tests.matrix_functions.matrices import AWKWARD, numeric, random_matrix
from tests.support import lines, texts, verdict

METHODS = ["z-transform", "jordan", "cayley-hamilton"]


def agrees_with_products(solution, A):
    k = sp.Symbol("k")
    return all(
        np.allclose(numeric(solution["power"], {k: n}), np.linalg.matrix_power(numeric(A), n))
        for n in (0, 1, 5)
    )


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", AWKWARD)
def test_every_kind_of_spectrum_is_right_from_zero(name, method):
    A = AWKWARD[name]
    solution = symctl.matrix_power(A, method=method)
    assert agrees_with_products(solution, A)
    assert A.has(sp.I) or "j" not in texts(solution)["power"]


@pytest.mark.parametrize("seed", range(3))
def test_random_matrices_verify_their_own_text(seed):
    A = random_matrix(random.Random(seed), 2 + seed % 2)
    solution = symctl.matrix_power(A, method=METHODS[seed])
    assert agrees_with_products(solution, A)
    assert verdict(solution, texts(solution)) == "exact"


@pytest.mark.parametrize("method", METHODS)
def test_a_zero_eigenvalue_needs_pulses(method):
    nilpotent = symctl.matrix_power("[0 1; 0 0]", method=method)
    assert verdict(nilpotent, "[delta(k), delta(k-1); 0, delta(k)]") == "exact"
    singular = symctl.matrix_power("[1 -1; -1 1]", method=method)
    assert verdict(singular, "2^(k-1)*[1 -1; -1 1] + delta(k)/2*[1 1; 1 1]") == "exact"
    assert verdict(singular, "2^(k-1)*[1 -1; -1 1]") == "wrong"


def test_a_repeated_parameter_must_not_be_zero():
    solution = symctl.matrix_power("[a 1; 0 a]")
    assert solution.conditions == [sp.Ne(sp.Symbol("a"), 0)]
    assert any(r"\frac{d}{dz}" in line for line in lines(solution, "transform.expand"))


def test_the_index_steps_aside_for_a_parameter_k():
    assert symctl.matrix_power("[k]")["power"][0] == sp.Symbol("k") ** sp.Symbol("n")


def test_a_pair_whose_radius_is_real_only_under_the_condition():
    found = symctl.matrix_power("[a 1; -4 4]")["power"].subs({"a": 3, "k": 3})
    assert (found - sp.Matrix([[3, 1], [-4, 4]]) ** 3).evalf(30).norm() < 1e-20
