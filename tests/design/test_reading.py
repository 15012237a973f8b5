"""How the lines that every design shares are put."""

import pytest
import sympy as sp

import symctl

PLANT = {"A": "[0 1; 0 0]", "B": "[0; 1]", "R": 1}


def words(solution):
    return " ".join(solution.text().split())


def test_nested_roots_and_their_poles():
    solution = symctl.lqr(**PLANT, Q="[7 0; 0 6]")
    text = words(solution)
    assert sp.expand(solution["K"][1] ** 2) == 6 + 2 * sp.sqrt(7)
    assert "p₂₂ = √(6 + 2√7)" in text
    assert "√2 √" not in text
    assert "the diagonal entry p₂₂ =" not in text
    assert "√(6 - 2√7)" in text.partition("So the poles are")[2]
    assert "≈ -1.259" in text
    assert "≈ -2.101" in text


def test_short_surd_poles_get_decimals():
    assert "≈ -0.8660 + j0.5" in words(symctl.lqr(**PLANT, Q="[1 0; 0 1]"))


def test_rational_roots_are_listed():
    assert "real roots are 2 and 0" in words(symctl.lqr(A=1, B=1, Q=0, R=1))


def test_constant_terms_are_added_before_rounding():
    solution = symctl.lqr(A="[1 1; 0 1]", B="[0; 1]", Q="[1 0; 0 0]", R=1, time="discrete")
    assert "≈ z² - 0.7504z + 0.2309" in words(solution)


@pytest.mark.parametrize(
    ("A", "B", "how"),
    [
        ("[1 2; 3 4]", "[1; 1]", "Swap the two diagonal entries"),
        ("[0 1; 0 0]", "[0; 1]", "its inverse is its transpose"),
        ("[0 0; 2 0]", "[1; 0]", "take the reciprocal"),
        ("[0 1 0; 0 0 1; -1 -5 -6]", "[0; 0; 1]", "matrix of cofactors"),
        ("[0 1 0 0; 0 0 1 0; 0 0 0 1; 1 2 3 4]", "[0; 0; 0; 1]", "Row operations turn"),
    ],
)
def test_an_inverse_says_how_it_is_found(A, B, how):
    assert how in words(symctl.place(A, B, poles=[-1] * (A.count(";") + 1)))
