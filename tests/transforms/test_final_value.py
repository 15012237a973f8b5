import random

import numpy as np
import pytest
import sympy as sp

import symctl
from tests.support import rules, verdict

s, z, K = sp.symbols("s z K")


@pytest.mark.parametrize(
    ("F", "expected"),
    [
        ("z/((z - 1)(z - 0.5))", "2"),
        ("1/(s(s^3 + 2s^2 + 3s + 1))", "1"),
        ("K e^(-Ls)/(s(tau s + 1))", "K"),
        ("(1 - e^(-s))^2/(s^3 (s + 2))", "1/2"),
        ("(1 - e^(-2pi s))/(s^2 + 1)", "0"),
        ("(1 - e^(-s))/(s^2 + 1)", "none"),
        ("1/(s^2 + 1)", "none"),
        ("1/s^2", "none"),
        ("1/(s(s^2 - a^2))", "none"),
        ("z/(z^4 + z^3 + z^2 + z + 1)", "none"),
        ("z/(z^2 - 2z cos(bT) + 1)", "none"),
        ("z^2/(z - 1)", "none"),
        ("0", "0"),
    ],
)
def test_known_values(F, expected):
    assert verdict(symctl.final_value(F), expected) == "exact"


def test_no_limit_is_taken_when_the_condition_fails():
    assert rules(symctl.final_value("1/(s(s - 1))")) == ["final-value.condition"]


def test_a_parameter_that_could_cancel_the_pole_is_a_condition():
    assert symctl.final_value("(s - K)/(s(s - 1))").conditions == [sp.Ne(K, 1)]


@pytest.mark.parametrize(
    ("x", "below"),
    [
        (s, s**3 + 3 * s**2 + 2 * s + K),
        (s, s**4 + 2 * s**3 + 3 * s**2 + K * s + 1),
        (z, z**2 - z + K),
        (z, z**3 - z**2 + K),
    ],
)
def test_the_conditions_hold_just_where_the_poles_decay(x, below):
    conditions = symctl.final_value(1 / ((s if x == s else z - 1) * below)).conditions
    for gain in (sp.Rational(n, 7) + sp.Rational(1, 99) for n in range(-14, 50)):
        poles = np.roots(np.array(sp.Poly(below.subs(K, gain), x).all_coeffs(), float))
        decays = max(poles.real) < 0 if x == s else max(abs(poles)) < 1
        assert all(c.subs(K, gain) for c in conditions) == decays


@pytest.mark.parametrize("seed", range(8))
def test_random_step_responses(seed):
    generator = random.Random(seed)
    below = [1, *(generator.randint(1, 6) for _ in range(3))]
    solution = symctl.final_value(1 / (s * sp.Poly(below, s).as_expr()))
    stable = max(np.roots(below).real) < -1e-9
    assert verdict(solution, f"1/{below[-1]}" if stable else "none") == "exact"


@pytest.mark.parametrize(
    "F",
    [
        "1/(s(s^3 + s^2 + s + 2))",
        "1/(s(s^2 + 1))",
        "1/(s(s - 1 + j))",
        "z/((z - 1)(z^2 - z - 1/2))",
    ],
)
def test_the_certificate_tests_decay_for_itself(F, monkeypatch):
    monkeypatch.setattr("symctl.transforms.operations.final_value.unstable_pole", lambda *_: None)
    with pytest.raises(symctl.errors.CheckError):
        symctl.final_value(F)
