import pytest
import sympy as sp

import symctl
from symctl.errors import InputError
from symctl.inputs.kinds.equations import Equations
from symctl.notation.text.context import Context

KIND = Equations(variables=("t", "k", "n"))


@pytest.mark.parametrize(
    ("text", "variable", "signals"),
    [
        ("y[k+2] - a*(k + 1)*y[k] = u[k]", "k", "u y"),
        ("y(n+1) = k*y(n) + delta(n) + sin(n)", "n", "y"),
        ("y(k+1) = ay(k)", "k", "y"),
        ("y(k + (-1)) = a(y(k) + 1)", "k", "y"),
        ("my'' + cy' + ky = f(t)", "t", "f y"),
        (r"\ddot{\theta} + \dot x = 0", "t", "theta x"),
        (["x1' = x2", "x2' = -a(x1 + 1)"], "t", "x1 x2"),
    ],
)
def test_the_variable_and_the_signals_are_found(text, variable, signals):
    assert KIND.survey(text, Context(), ()) == (variable, frozenset(signals.split()))


def test_a_listed_name_is_no_signal():
    assert KIND.survey("y(k+1) = a(k + 1) y(k)", Context(), {"a"})[1] == {"y"}


@pytest.mark.parametrize(
    "text",
    [
        "y''(t) + y(t) = 0",
        "d^2y/dt^2 + y = 0",
        r"\frac{d^{2}y}{dt^{2}} + y = 0",
        r"\ddot y + y = 0",
        "y^{(2)} = -y",
    ],
)
def test_ways_to_write_a_derivative(text):
    assert symctl.ode(text, initial="y(0^-) = 0, y'(0) = 1")["solution"] == sp.sin(sp.Symbol("t"))


def test_sympy_equations_are_read():
    y, (t, k) = sp.Function("y"), sp.symbols("t k")
    found = symctl.ode(sp.Eq(y(t).diff(t), -y(t)), initial=[sp.Eq(y(0), 1)])
    assert found["solution"] == sp.exp(-t)
    found = symctl.difference_equation(sp.Eq(y(k + 1), 2 * y(k)), initial="y(0) = 1")
    assert found["solution"] == 2**k


@pytest.mark.parametrize("initial", ["y = 1", "x(0) = 1", "y(0) = t", "y(0) < 1", "y(0) = y(1)"])
def test_bad_initial_values(initial):
    with pytest.raises(InputError):
        symctl.ode("y' = y", initial=initial)
