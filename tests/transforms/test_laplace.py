import math
import random

import pytest
import sympy as sp
from scipy.integrate import quad

import symctl
from symctl.display.letters import Names
from symctl.errors import CheckError, UnsupportedError
from symctl.exact.facts import Facts, Role, assuming
from symctl.trace.tracer import Tracer
from symctl.transforms.laplace.check import certify_pair
from tests.support import lines, rules, texts, verdict

METHODS = ["table", "definition"]
s, t = sp.symbols("s t")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("f", "F", "abscissa"),
    [
        ("0", "0", "-inf"),
        ("delta(t)", "1", "-inf"),
        ("delta(t + 1)", "0", "-inf"),
        ("t^2*delta(t - 1, 1)", "(s - 2)*exp(-s)", "-inf"),
        ("delta(2t - 1)", "exp(-s/2)/2", "-inf"),
        ("step(t - 1)*cos(t - 1)", "s*exp(-s)/(s^2 + 1)", "0"),
        ("t*exp(-2t)*sin(3t)", "6(s + 2)/((s + 2)^2 + 9)^2", "-2"),
        ("1 - exp(-a*t)", "a/(s(s + a))", "max(0, -a)"),
        ("sin(w*t + phi)", "(s*sin(phi) + w*cos(phi))/(s^2 + w^2)", "0"),
        ("sin(t)^2", "2/(s(s^2 + 4))", "0"),
        ("cosh(t) - sinh(t)", "1/(s + 1)", "-1"),
        ("exp(-t)*cosh(2t)", "(s + 1)/((s + 1)^2 - 4)", "1"),
        ("t*step(T - t)", "(1 - (1 + T*s)*exp(-T*s))/s^2", "-inf"),
        ("exp(5t)*step(1 - t) + exp(-t)", "(1 - exp(5 - s))/(s - 5) + 1/(s + 1)", "-1"),
        ("cos(sqrt(k/m)*t)", "s/(s^2 + k/m)", "0"),
        ("2^t", "1/(s - log(2))", "log(2)"),
        ("exp(j*t)", "1/(s - j)", "0"),
    ],
)
def test_known_transforms(f, F, abscissa, method):
    solution = symctl.laplace(f, method=method)
    assert verdict(solution, F=F, abscissa=abscissa) == "exact"
    assert verdict(solution, F=F + " + 1/s^9") == "wrong"
    assert verdict(solution, abscissa="7") == "wrong"


def random_signal(rng):
    terms = []
    for _ in range(rng.randint(1, 3)):
        wave = rng.choice(["1", "sin({}*t)", "cos({}*t + 1)"]).format(rng.randint(1, 3))
        switch = rng.choice(["1", "1", "step(t - {})", "step({} - t)"]).format(rng.randint(1, 2))
        growth = f"t**{rng.randint(0, 2)}*exp({rng.randint(-2, 1)}*t)"
        terms.append(f"({rng.choice([-3, 1, 2])})*{growth}*{wave}*{switch}")
    text = " + ".join(terms)
    return text, sp.lambdify(t, sp.sympify(text), [{"step": lambda x: x >= 0}, "math"])


@pytest.mark.parametrize("seed", range(5))
def test_random_signals_match_the_integral_and_come_back(seed):
    text, signal = random_signal(random.Random(seed))
    by_table, by_definition = (symctl.laplace(text, method=method) for method in METHODS)
    expected = quad(lambda x: signal(x) * math.exp(-3 * x), 0, 30, points=[1, 2])[0]
    assert complex(by_table["F"].subs(s, 3)) == pytest.approx(expected, abs=1e-7)
    assert verdict(by_definition, texts(by_table)) == "exact"
    method = ["partial-fractions", "residues"][seed % 2]
    assert verdict(symctl.inverse_laplace(texts(by_table)["F"], method=method), text) == "exact"


def test_steps_cite_the_row_and_its_values():
    solution = symctl.laplace("exp(-2t)*sin(3t)")
    assert rules(solution) == ["laplace.table", "laplace.abscissa", "check"]
    assert "a = 2, ω = 3" in solution.text()
    assert r"\int" in lines(symctl.laplace("t", method="definition"), "laplace.integral")[0]


def test_symbolic_instants_become_conditions():
    a, b = sp.symbols("a b")
    assert set(symctl.laplace("step(t - a) - step(t - b)").conditions) == {a > 0, b > 0}
    later = symctl.laplace("step(t - a)*step(t - b)", assume="a > b, b > 0")
    assert verdict(later, "exp(-a*s)/s") == "exact"
    assert not later.conditions


@pytest.mark.parametrize(
    "f",
    [
        "sin(t)/t",
        "sqrt(t)",
        "exp(t^2)",
        "step(t^2 - 1)",
        "delta(t)^2",
        "delta(t)/t",
        "1/step(t - 1)",
    ],
)
def test_other_signals_are_unsupported(f):
    with pytest.raises(UnsupportedError):
        symctl.laplace(f)


@pytest.mark.parametrize(
    "F", [2 / (s + 1), 1 / (s + 2), 1 + 1 / (s + 1), sp.exp(-s) / (s + 1), sp.S.Zero]
)
def test_certificate_rejects_a_wrong_pair(F):
    tracer = Tracer(Facts(), {}, Names([]))
    with assuming(tracer.facts), pytest.raises(CheckError):
        tracer.step("check", "")
        time, variable = tracer.symbol(Role.TIME, "t"), tracer.symbol(Role.VARIABLE, "s")
        certify_pair(tracer, sp.exp(-t), F, time, variable)


@pytest.mark.parametrize("f", ["exp(-t) + sin(t)", "exp(2t) step(t - 1)", "1 - step(t - 1)"])
def test_a_false_abscissa_is_caught(f, monkeypatch):
    monkeypatch.setattr("symctl.transforms.operations.laplace.outermost", lambda *_: sp.S(-1))
    with pytest.raises(CheckError):
        symctl.laplace(f)


def test_a_mode_that_the_abscissa_overlooks_is_caught(monkeypatch):
    monkeypatch.setattr("symctl.transforms.operations.laplace.complex_modes", lambda *_: {})
    with pytest.raises(CheckError):
        symctl.laplace("exp(t)")
