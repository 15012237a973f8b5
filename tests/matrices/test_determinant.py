import random

import pytest
import sympy as sp

import symctl
from symctl.errors import InputError, LimitError
from tests.support import lines, rules, verdict

METHODS = ["cofactors", "elimination", "blocks", "minors"]
each_method = pytest.mark.parametrize("method", METHODS)


def integers(n, seed, values=range(-9, 10)):
    choose = random.Random(seed).choice
    return sp.Matrix(n, n, lambda i, j: choose(values))


@each_method
def test_agrees_with_sympy(method):
    for seed in range(20):
        A = integers(1 + seed % 5, seed, [0, 0, 1, -1, 2, 3])
        assert symctl.determinant(A, method=method)["det"] == A.det()


@each_method
@pytest.mark.parametrize(
    ("A", "answer"),
    [
        ("[1 a a^2; 1 b b^2; 1 c c^2]", "(b - a)(c - a)(c - b)"),
        ("[a b; c d]", "a d - b c"),
        ("[0 0 1; 0 2 0; 3 0 0]", "-6"),
        ("[1-cos(a), sin(a); sin(a), 1+cos(a)]", "0"),
        ("[sqrt(2) 1 0; 2 sqrt(2) j; 0 0.5 1]", "-j sqrt(2)/2"),
    ],
)
def test_holds_for_every_value_of_the_parameters(A, answer, method):
    solution = symctl.determinant(A, method=method)
    assert verdict(solution, answer) == "exact"
    assert not solution.conditions


def test_vandermonde_comes_out_factored():
    found = symctl.determinant("[1 a a^2 a^3; 1 b b^2 b^3; 1 c c^2 c^3; 1 d d^2 d^3]")["det"]
    assert len([factor for factor in found.args if factor.is_Add]) == 6


def test_an_entry_must_still_be_defined():
    assert symctl.determinant("[1/a 1; 0 a]").conditions == [sp.Ne(sp.Symbol("a"), 0)]


def test_expands_along_the_line_with_most_zeros():
    assert "Expand along column 2" in symctl.determinant("[1 0 2; 3 4 5; 6 0 7]").text()


def test_row_operations_are_shown():
    solution = symctl.determinant("[1 2; 3 4]", method="elimination")
    assert "R_{2}" in lines(solution, "determinant.eliminate")[0].replace("R_2", "R_{2}")


def test_block_triangular_matrix_goes_by_blocks():
    assert "determinant.blocks" in rules(symctl.determinant("[1 2 0 0; 3 4 0 0; 5 6 7 8; 1 1 2 3]"))


def test_large_matrix_lists_only_its_pivots():
    A = integers(40, 1)
    solution = symctl.determinant(A)
    assert solution["det"] == A.to_DM().det()
    assert len(solution.text()) < 20_000


def test_large_matrix_with_swaps_or_dependent_columns():
    A = sp.eye(10)[::-1, :]
    assert symctl.determinant(A)["det"] == -1
    A = integers(9, 2)
    A[:, 4] = A[:, 0] + A[:, 1]
    assert symctl.determinant(A)["det"] == 0


def test_tiny_values_are_told_apart():
    assert verdict(symctl.determinant("[2^-49 0; 0 2^-49]"), "2^-99") == "wrong"


def test_refusals():
    with pytest.raises(InputError, match="2 × 3"):
        symctl.determinant("[1 2 3; 4 5 6]")
    for method in ("cofactors", "minors"):
        with pytest.raises(LimitError, match="elimination"):
            symctl.determinant(integers(13, 0), method=method)


def test_repeated_factor_is_shown():
    a = sp.Symbol("a")
    assert symctl.determinant("[a 1 1; 1 a 1; 1 1 a]")["det"] == (a - 1) ** 2 * (a + 2)
