import random

import numpy as np
import pytest
import sympy as sp
from scipy import signal

import symctl
from symctl.errors import UnsupportedError
from tests.support import record, rules, texts, verdict

METHODS = ["partial-fractions", "residues"]
s, t = sp.symbols("s t")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("F", "f"),
    [
        ("0", "0"),
        ("5", "5delta(t)"),
        ("1/s^4", "t^3/6"),
        ("s/(s + a)^2", "(1 - a*t)*exp(-a*t)"),
        ("(b - a)/((s + a)(s + b))", "exp(-a*t) - exp(-b*t)"),
        ("(s + 1)/(s^2 + 1)", "sqrt(2)*sin(t + pi/4)"),
        ("(a^2 + b^2)/(s((s + a)^2 + b^2))", "1 - exp(-a*t)*(cos(b*t) + a*sin(b*t)/b)"),
        ("768/(s^2 + 6s + 25)^2", "6exp(-3t)*sin(4t) - 24t*exp(-3t)*cos(4t)"),
        ("1/(s^2 - 2)", "sinh(sqrt(2)*t)/sqrt(2)"),
        ("1/(s - j)", "exp(j*t)"),
        ("s^3/(s + 1)", "delta(t, 2) - delta(t, 1) + delta(t) - exp(-t)"),
        ("(2exp(s) + 1)*exp(-s)/(s + 3)", "2exp(-3t) + exp(3 - 3t)*step(t - 1)"),
        ("s*exp(-2s)/(s + 1)", "delta(t - 2) - exp(2 - t)*step(t - 2)"),
        ("(1 - exp(-T*s))^2/s^2", "t - 2(t - T)*step(t - T) + (t - 2T)*step(t - 2T)"),
        ("1/(s*exp(s) + exp(s))", "exp(1 - t)*step(t - 1)"),
    ],
)
def test_known_signals(F, f, method):
    solution = symctl.inverse_laplace(F, method=method)
    assert verdict(solution, f) == "exact"
    assert verdict(solution, f + " + t^9") == "wrong"


@pytest.mark.parametrize("seed", range(4))
def test_random_functions_match_scipy(seed):
    rng = random.Random(seed)
    below = [1, *(rng.randint(-2, 4) for _ in range(2 + seed % 4))]
    above = [rng.randint(1, 5) for _ in range(2)]
    F = sp.Poly(above, s).as_expr() / sp.Poly(below, s).as_expr()
    times = np.linspace(0, 2, 3)
    expected = signal.impulse((above, below), T=times)[1]
    for method in METHODS:
        f = symctl.inverse_laplace(F, method=method)["f"]
        f = f.xreplace({root: root.eval_approx(20) for root in f.atoms(sp.CRootOf)})
        found = [complex(f.subs(t, sp.Integer(int(x))).evalf()) for x in times]
        assert found == pytest.approx(list(expected), abs=1e-8)


def test_irreducible_cubic_is_real_and_its_decimals_verify():
    solution = symctl.inverse_laplace("1/(s^3 + 2s^2 + 3s + 1)")
    assert "j" not in texts(solution)["f"]
    decimals = "0.5451exp(-0.4302t) - exp(-0.7849t)*(0.5451cos(1.307t) + 0.1479sin(1.307t))"
    assert verdict(solution, decimals) == "rounded"
    assert verdict(solution, decimals.replace("0.1479", "0.1979")) == "wrong"


def test_steps_suit_the_function():
    assert rules(symctl.inverse_laplace("1/(s + a)^2")) == ["inverse-laplace.table", "check"]
    assert "inverse-laplace.square" in rules(symctl.inverse_laplace("s/(s^2 + 2s + 5)"))
    assert "time.real" in rules(symctl.inverse_laplace("1/(s^2 + 1)^2"))
    assert rules(symctl.inverse_laplace("(1 - exp(-s))/s")).count("inverse-laplace.part") == 1


def test_conditions():
    a, b = sp.symbols("a b")
    assert symctl.inverse_laplace("1/((s + a)(s + b))").conditions == [sp.Ne(a, b)]
    delays = symctl.inverse_laplace("exp(-a*s)/s + exp(-b*s)/s^2")
    assert set(delays.conditions) == {a > 0, b > 0}


def test_an_advance_has_no_solution():
    assert record(symctl.inverse_laplace("exp(s)/s"))["status"] == "no-solution"


@pytest.mark.parametrize("F", ["1/sqrt(s)", "log(s)", "exp(-s^2)", "sin(s)", "1/(1 - exp(-s))"])
def test_other_transforms_are_unsupported(F):
    with pytest.raises(UnsupportedError, match="supported are"):
        symctl.inverse_laplace(F)


@pytest.mark.parametrize(
    "F, count", [("s/(s^2 + a^2)", 0), ("a/(s^2 + a^2)", 0), ("1/(s^2 + a^2)", 1)]
)
def test_a_lone_pair_has_a_condition_only_if_it_is_divided_by(F, count):
    assert len(symctl.inverse_laplace(F).conditions) == count


def test_a_scaled_quartic_comes_out_in_real_form():
    solution = symctl.inverse_laplace("s^3/(s^4 + a^4)")
    assert not solution["f"].has(sp.I) and solution["f"].has(sp.cos)
    assert verdict(solution, "cosh(a t/sqrt(2)) cos(a t/sqrt(2))") == "exact"


def test_a_negative_surd_is_not_subtracted_with_two_signs():
    latex = symctl.inverse_laplace("(s + 2)/(s(s^2 + 3s - 5))").latex()
    assert r"\frac{C}{s + \frac{3 + \sqrt{29}}{2}}" in latex
    assert r"s - \left(-" not in latex
