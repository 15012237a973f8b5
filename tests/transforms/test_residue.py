import random

import pytest
import sympy as sp

import symctl
from symctl.errors import InputError, UnsupportedError
from symctl.transforms.contours import poles
from symctl.transforms.operations import residue
from tests.support import lines, rules, texts, verdict

s, z = sp.symbols("s z")
METHODS = ("limit", "partial-fractions", "laurent")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("F", "at", "right"),
    [
        ("(2z^2 + 5z + 6)/(z+1)^3 + 4z/(z+1)^2 + 5/(z+1)", "-1", "11"),
        ("1/(exp(z) - 1)^2", "0", "-1"),
        ("tan(z)", "pi/2", "-1"),
        ("(1 - exp(-T s))/s^3", "0", "-T^2/2"),
        ("log(z)/(z^2 + 1)", "j", "pi/4"),
        ("z^k/(z - 0.5)^2", "0.5", "k 0.5^(k - 1)"),
        ("exp(1/z)/(1 - z)", "0", "e - 1"),
        ("(z^2 + 1)/(z - 2)", "inf", "-5"),
        ("sin(z)/z", "0", "0"),
    ],
)
def test_known_residues(F, at, right, method):
    assert verdict(symctl.residue(F, at=at, method=method), right) == "exact"


def test_a_second_variable_is_a_parameter():
    solution = symctl.residue("(1 + a)/(s(z - exp(s)))", var="s", at=0)
    assert verdict(solution, "(1 + a)/(z - 1)") == "exact"
    assert sp.Ne(z, 1) in solution.conditions


def test_methods_agree_with_sympy():
    rng = random.Random(5)
    for _ in range(3):
        p, q = rng.sample(range(-3, 4), 2)
        F = sp.exp(2 * s) * (s + 7) / ((s - p) ** rng.randint(2, 3) * (s - q))
        right = {"poles": [p, q], "residues": [sp.residue(F, s, r) for r in (p, q)]}
        for method in METHODS:
            solution = symctl.residue(F, method=method)
            assert "residue." + method in rules(solution)
            assert verdict(solution, right) == "exact"


def test_a_triple_pole_takes_two_derivatives():
    solution = symctl.residue("1/(s^3 (s + 2))", at=0)
    assert r"\frac{d^{2}}{ds^{2}}" in lines(solution, "residue.limit")[-1]


def test_residues_follow_the_order_of_the_poles():
    solution = symctl.residue("1/(s(s + 1)^2)")
    assert verdict(solution, poles="[-1, 0]", residues="[-1, 1]") == "exact"
    assert verdict(solution, poles="[-1, 0]", residues="[1, -1]") == "wrong"


def test_poles_without_a_short_form():
    solution = symctl.residue("1/(s^5 - s + 1)")
    assert verdict(solution, texts(solution)) == "exact"


@pytest.mark.parametrize(
    ("F", "at", "message"),
    [
        ("tan(z)", None, "infinitely many"),
        ("1/(z - exp(z))", None, "cannot be listed"),
        ("sqrt(z)", 0, "branch point"),
        ("conj(z)/z^2", 0, "analytic"),
        ("exp(z + 1/z)", 0, "essential"),
        ("1/z", "z", "cannot depend"),
    ],
)
def test_refusals(F, at, message):
    with pytest.raises((InputError, UnsupportedError), match=message):
        symctl.residue(F, at=at)


@pytest.mark.parametrize("F", ["1/z^2 + 1/(z - 1)", "exp(z^2)/z^2 + 1/(z - 1)"])
def test_a_missed_pole_is_noticed_though_its_residue_is_zero(monkeypatch, F):
    right = poles.find_singularities
    monkeypatch.setattr(
        residue, "find_singularities", lambda *given: [p for p in right(*given) if p.place != 0]
    )
    with pytest.raises(symctl.CheckError):
        symctl.residue(F)


def test_a_wrong_order_is_never_stated(monkeypatch):
    monkeypatch.setattr(poles, "classify", lambda F, x, place: poles.Point(place, -2))
    with pytest.raises(symctl.CheckError):
        symctl.residue("sin(z)/z^2", at=0)
