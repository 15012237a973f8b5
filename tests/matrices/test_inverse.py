import pytest
import sympy as sp

import symctl
from tests.matrices.test_determinant import integers
from tests.support import record, rules, verdict

each_method = pytest.mark.parametrize(
    "method", ["adjugate", "gauss-jordan", "blocks", "cayley-hamilton"]
)


@each_method
def test_agrees_with_sympy(method):
    for seed in range(20):
        A = integers(1 + seed % 5, seed, [0, 0, 1, -1, 2, 3])
        solution = symctl.inverse(A, method=method)
        if A.det() == 0:
            assert record(solution)["status"] == "no-solution"
        else:
            assert solution["inverse"] == A.inv()


@each_method
@pytest.mark.parametrize(
    "A", ["[2 1; 6 3]", "0", "[0 1; 0 2]", "[sqrt(2) 1; 2 sqrt(2)]", "[0 1 0; 1 0 1; 0 1 0]"]
)
def test_singular_matrix_ends_with_a_null_vector(A, method):
    solution = symctl.inverse(A, method=method)
    assert rules(solution)[-1] == "inverse.singular"
    assert verdict(solution, "none") == "exact"


@each_method
def test_only_the_determinant_gives_a_condition(method):
    solution = symctl.inverse("[a b; c d]", method=method)
    assert verdict(solution, "1/(a d - b c) * [d -b; -c a]") == "exact"
    assert verdict(solution, "1/(a d - b c) * [d -c; -b a]") == "wrong"
    (condition,) = solution.conditions
    assert condition.free_symbols == set(sp.symbols("a b c d"))


def test_blocks_swap_rows_when_no_corner_is_invertible():
    solution = symctl.inverse("[0 0 1; 0 2 0; 3 0 0]", method="blocks")
    assert "blocks.swap" in rules(solution)
    assert verdict(solution, "[0 0 1/3; 0 1/2 0; 1 0 0]") == "exact"


def test_default_method_follows_the_size():
    assert "inverse.adjugate" in rules(symctl.inverse(integers(3, 1)))
    A = integers(9, 1)
    solution = symctl.inverse(A)
    assert "inverse.reduce" in rules(solution)
    assert solution["inverse"] * A == sp.eye(9)
