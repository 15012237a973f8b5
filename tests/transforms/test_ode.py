import random

import numpy as np
import pytest
import sympy as sp
from scipy.integrate import solve_ivp

import symctl
from symctl.errors import InputError, UnsupportedError
from tests.support import lines, rules, texts, verdict

t = sp.Symbol("t")
each_method = pytest.mark.parametrize("method", ["laplace", "classical"])


@each_method
@pytest.mark.parametrize(
    ("equation", "initial", "signal", "answer"),
    [
        ("y'' + 4y = sin(2t)", "y(0) = 1, y'(0) = 0", None, "(1 - t/4)*cos(2t) + sin(2t)/8"),
        ("y'' + y = t", "y(0) = 0, y(pi/2) = 1", None, "t + (1 - pi/2)*sin(t)"),
        ("y' + y = t", "y(t0) = t0", None, "t - 1 + e^(t0 - t)"),
        ("y'' + w^2*y = 0", None, None, "y(0)*cos(w*t) + y'(0)*sin(w*t)/w"),
        ("y' + y = u(t - 1)", "y(0) = 0", None, "(1 - e^(1 - t))*u(t - 1)"),
        ("y' + y = delta(t)", "y(0) = 1", None, "2e^(-t)"),
        ("y' = delta(t - 1)", "y(1) = 0", None, "step(t - 1)"),
        ("y' + y = u''", "y(0) = 0", "1", "delta(t) - e^(-t)"),
        ("y' + y = x", "y(0) = 0", "e^(-t)", "t*e^(-t)"),
        ("y' + j*y = e^(-j*t)", "y(0) = 0", None, "t*e^(-j*t)"),
        ("2y(t) = u'(t)", None, "t", "1/2"),
    ],
)
def test_known_solutions(equation, initial, signal, answer, method):
    solution = symctl.ode(equation, initial=initial, input=signal, method=method)
    assert verdict(solution, answer) == verdict(solution, texts(solution)) == "exact"
    assert verdict(solution, answer + " + step(t - 5)") == "wrong"


INPUTS = {
    "t^2": lambda x: x**2,
    "e^(-t)*cos(t + 1)": lambda x: np.exp(-x) * np.cos(x + 1),
    "(t - 1)*step(t - 1)": lambda x: max(x - 1, 0),
}


@each_method
@pytest.mark.parametrize("seed", range(6))
def test_against_numerical_integration(seed, method):
    rng = random.Random(seed)
    a, b, y0, y1 = (rng.randint(-2, 3) for _ in range(4))
    text, u = list(INPUTS.items())[seed % len(INPUTS)]
    solution = symctl.ode(
        f"y'' + ({a})*y' + ({b})*y = {text}", initial=f"y(0) = {y0}, y'(0) = {y1}", method=method
    )
    run = solve_ivp(
        lambda x, y: [y[1], u(x) - a * y[1] - b * y[0]], (0, 2), [y0, y1], rtol=1e-10, atol=1e-12
    )
    assert complex(solution["solution"].subs(t, 2)) == pytest.approx(run.y[0, -1], rel=1e-6)


def test_methods_agree_on_roots_without_a_short_form():
    equation, initial = "y''' - y' - y = 0", "y(0) = 3, y'(0) = 0, y''(0) = 2"
    for method in ("laplace", "classical"):
        solution = symctl.ode(equation, initial=initial, method=method)
        assert verdict(solution, "e^(p1*t) + e^(p2*t) + e^(p3*t)") == "exact"


def test_steps():
    driven = symctl.ode("y' + y = u'", initial="y(0) = 0", input="cos(t)")
    assert r"\delta" in lines(driven, "equation.prepare")[0]
    assert "ode.conditions" not in rules(driven)
    assert rules(symctl.ode("y' + y = 0", initial="y(1) = 1"))[-2] == "ode.conditions"
    resonant = symctl.ode("y'' + y = cos(t)", method="classical")
    assert "At" in lines(resonant, "classical.particular")[0]


@each_method
def test_boundary_values_may_fail_or_need_a_condition(method):
    def solve(initial):
        return symctl.ode("y'' + y = 0", initial=initial, method=method)

    assert verdict(solve("y(0) = 0, y(pi) = 1"), "none") == "exact"
    assert list(solve("y(0) = 0, y(L) = 0").conditions) == [sp.Ne(sp.sin(sp.Symbol("L")), 0)]
    with pytest.raises(InputError, match="infinitely many"):
        solve("y(0) = 0, y(pi) = 0")


@pytest.mark.parametrize(
    ("equation", "more", "error", "words"),
    [
        ("y' = y^2", {}, UnsupportedError, "linear"),
        ("t*y' = y", {}, UnsupportedError, "constant"),
        ("y' = y(t - 1)", {}, UnsupportedError, "taken at t"),
        ("x' = y, y' = x", {}, UnsupportedError, "system"),
        ("y' = step(t - 1)", {"initial": "y(-1) = 0"}, UnsupportedError, "t >= 0"),
        ("y' + y = u", {}, InputError, "input"),
        ("y' + y = 1", {"input": "t"}, InputError, "no second signal"),
        ("y' + y = 1", {"initial": "y'(0) = 1"}, InputError, "lower derivatives"),
    ],
)
def test_refusals(equation, more, error, words):
    with pytest.raises(error, match=words):
        symctl.ode(equation, **more)
