import random

import pytest
import sympy as sp

import symctl
from symctl.errors import InputError, UnsupportedError
from tests.support import lines, rules, texts, verdict

k = sp.Symbol("k")
each_method = pytest.mark.parametrize("method", ["z-transform", "classical"])


def solve(equation, initial=None, **more):
    return symctl.difference_equation(equation, initial=initial, **more)


@each_method
@pytest.mark.parametrize(
    ("equation", "initial", "answer"),
    [
        (
            "y[k+2] = y[k+1] + y[k]",
            "y[1] = y[2] = 1",
            "((1+sqrt(5))^k-(1-sqrt(5))^k)/(2^k*sqrt(5))",
        ),
        ("y(n) = 2y(n-1) + 3n^2", "y(0) = 1", "19*2^n - 3n^2 - 12n - 18"),
        ("y(k+2) + y(k) = cos(pi*k/2)", "y(1) = 0, y(4) = -2", "-k*cos(pi*k/2)/2"),
        ("y(k+1) = y(k) + 1", "y(-4) = 0", "k + 4"),
        ("y(k) = y(k-1)/2", None, "y(-1)/2^(k + 1)"),
        ("y(k+2) = y(k+1)", None, "y1 + (y_0 - y1)*delta(k)"),
        ("y(k+2) - 2cos(w)y(k+1) + y(k) = 0", "y(0) = 0, y(1) = 1", "sin(w*k)/sin(w)"),
        ("(k+1)*x(k+1) = x(k)", "x(0) = 1", "1/k!"),
        ("x(k+1) = x(k)/(k+1)", "x(2) = 1", "2/k!"),
        ("(k+1)*x(k+1) - k*x(k) = k + 1", "x(0) = 0", "(k + 1 - delta(k))/2"),
        ("(k+1)*x(k+1) - k*x(k) = 2^k", "x(0) = 3", "3delta(k) + (2^k - 1)*step(k - 1)/k"),
        ("k*x(k+1) = (k+1)*x(k)", "x(1) = 3", "3k"),
    ],
)
def test_known_solutions(equation, initial, answer, method):
    solution = solve(equation, initial, method=method)
    assert verdict(solution, answer) == verdict(solution, texts(solution)) == "exact"
    assert (
        verdict(solution, answer + " + delta(k - 2)".replace("k", "n" if "n^" in answer else "k"))
        == "wrong"
    )


INPUTS = {
    "k": lambda n: n,
    "(-1)^k": lambda n: (-1) ** n,
    "delta(k - 1)": lambda n: int(n == 1),
    "2^k*step(k - 2)": lambda n: 2**n * (n >= 2),
    "sin(pi*k/2)": lambda n: (0, 1, 0, -1)[n % 4],
}


@each_method
@pytest.mark.parametrize("seed", range(8))
def test_against_running_the_recursion(seed, method):
    rng = random.Random(seed)
    a, b, c, first, second = (rng.randint(-2, 2) for _ in range(5))
    b, text = b or 1, list(INPUTS)[seed % len(INPUTS)]
    solution = solve(
        f"y(k) + ({a})*y(k-1) + ({b})*y(k-2) = u(k) + ({c})*u(k-1)",
        f"y(-2) = {first}, y(-1) = {second}",
        input=text,
        method=method,
    )
    samples, u = [first, second], INPUTS[text]
    for n in range(7):
        samples.append(u(n) + (c * u(n - 1) if n else 0) - a * samples[-1] - b * samples[-2])
        assert complex(solution["solution"].subs(k, n)) == pytest.approx(samples[-1], abs=1e-9)


def test_roots_without_a_short_form():
    problem = "y(k+3) = y(k+1) + y(k)", "y(0) = 3, y(1) = 0, y(2) = 2"
    assert verdict(solve(*problem, method="classical"), "p1^k + p2^k + p3^k") == "exact"


def test_steps():
    transformed = solve("y(k) - y(k-1)/2 = 1", "y(-1) = 4")
    assert any("y(-1)" in line for line in lines(transformed, "difference.transform"))
    assert "difference.start" not in rules(transformed)
    resonant = solve("y(k+1) - 2y(k) = 2^k", "y(3) = 12", method="classical")
    assert rules(resonant) == [
        "difference.start",
        "classical.roots",
        "classical.particular",
        "classical.constants",
        "check",
    ]
    assert "Ak" in lines(resonant, "classical.particular")[0]


@each_method
def test_a_parameter_that_would_resonate_is_a_condition(method):
    solution = solve("y(k+1) = a*y(k) + 1", "y(0) = 0", method=method)
    assert list(solution.conditions) == [sp.Ne(sp.Symbol("a"), 1)]


def test_contradictory_values_have_no_solution():
    assert verdict(solve("y(k+2) + y(k) = 0", "y(0) = 0, y(2) = 1"), "none") == "exact"


@pytest.mark.parametrize(
    ("equation", "more", "error", "words"),
    [
        ("y(k+1) = y(k)^2", {}, UnsupportedError, "linear"),
        ("y(2k) = y(k)", {}, UnsupportedError, "whole number"),
        ("y(k+2) = k*y(k)", {}, UnsupportedError, "order 1"),
        ("y(k+1) = k*y(k) + 1", {}, UnsupportedError, "no closed form"),
        ("y(k+1) = y(k) + 1/(k + 1)", {}, UnsupportedError, "powers of k"),
        ("y(k+1) = x(k)", {}, InputError, "input"),
        ("y(k+1) = u(k)", {"input": "2^n"}, InputError, "written in n"),
        ("y(k+1) = y(k)", {"initial": "y(0.5) = 1"}, InputError, "whole index"),
        ("y = 2", {}, InputError, "no unknown"),
    ],
)
def test_refusals(equation, more, error, words):
    with pytest.raises(error, match=words):
        solve(equation, **more)


def test_a_phase_in_the_forcing_term_beside_named_roots():
    equation, initial = "y(k+3) - y(k+1) - y(k) = sin(pi k/3 + 1)/2^k", "y(0)=0, y(1)=1, y(2)=0"
    solution = symctl.difference_equation(equation, initial, method="classical")
    assert "numerically" not in solution.text()
