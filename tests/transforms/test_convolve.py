import itertools

import numpy as np
import pytest
import sympy as sp
from scipy.integrate import quad

import symctl
from symctl.errors import InputError, UnsupportedError
from tests.support import lines, rules, texts, verdict

k, t = sp.symbols("k t")
each_method = pytest.mark.parametrize("method", ["transform", "direct"])
N = np.arange(7)
SEQUENCES = {
    "k*(-1/2)^k": N * (-0.5) ** N,
    "cos(pi*k/3)": np.cos(np.pi * N / 3),
    "2^k*step(3 - k)": 2.0**N * (N <= 3),
    "[1, 0, -2]": [1, 0, -2, 0, 0, 0, 0],
}
FUNCTIONS = {
    "t*e^(-t)": lambda x: x * np.exp(-x),
    "sin(2t)": lambda x: np.sin(2 * x),
    "t*step(1 - t)": lambda x: x * (x <= 1),
}


@each_method
@pytest.mark.parametrize(
    ("x1", "x2", "answer"),
    [
        ("(1/2)^k", "step(k)", "2 - (1/2)^k"),
        ("a^n", "a^n", "(n + 1)*a^n"),
        ("1", "e^(-a*t)", "(1 - e^(-a*t))/a"),
        ("delta'(t - 1)", "cos(t)", "delta(t - 1) - sin(t - 1)*step(t - 1)"),
        ("step(t - a)", "step(t - b)", "(t - a - b)*step(t - a - b)"),
        ("0", "k", "0"),
    ],
)
def test_known_convolutions(x1, x2, answer, method):
    solution = symctl.convolve(x1, x2, method=method)
    assert verdict(solution, answer) == verdict(solution, **texts(solution)) == "exact"
    assert verdict(solution, answer + " + 1") == "wrong"


@each_method
@pytest.mark.parametrize(("x1", "x2"), list(itertools.combinations_with_replacement(SEQUENCES, 2)))
def test_sequences_against_numpy(x1, x2, method):
    x = symctl.convolve(x1, x2, method=method)["x"]
    expected = np.convolve(SEQUENCES[x1], SEQUENCES[x2])[: len(N)]
    assert [complex(x.subs(k, int(n))) for n in N] == pytest.approx(list(expected), abs=1e-9)


@each_method
@pytest.mark.parametrize(("x1", "x2"), list(itertools.combinations_with_replacement(FUNCTIONS, 2)))
def test_functions_against_quadrature(x1, x2, method):
    x, f, g = symctl.convolve(x1, x2, method=method)["x"], FUNCTIONS[x1], FUNCTIONS[x2]
    expected = quad(lambda tau: f(tau) * g(1.5 - tau), 0, 1.5, points=[0.5, 1])[0]
    assert complex(x.subs(t, sp.Rational(3, 2))) == pytest.approx(expected)


def test_the_direct_method_takes_no_transform():
    solution = symctl.convolve("a^k", "b^k", method="direct")
    assert rules(solution) == ["convolve.define", "convolve.direct", "check"]
    assert any("G(k + 1) - G(0)" in line for line in lines(solution, "convolve.direct"))
    assert list(solution.conditions) == [sp.Ne(*sp.symbols("a b"))]


def test_refusals():
    for sequence in ("k", "[1, 2]"):
        with pytest.raises(InputError):
            symctl.convolve(sequence, "t")
    with pytest.raises(UnsupportedError):
        symctl.convolve("1/k!", "k")


def test_the_parts_of_the_answer_are_not_named_as_the_signals_are():
    solution = symctl.convolve("exp(-t) + step(t - 1)", "1")
    assert lines(solution, "inverse-laplace.part")[0].startswith("x_{3}")
