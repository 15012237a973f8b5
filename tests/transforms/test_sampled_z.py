"""sampled-z and modified-z, against samples that SciPy takes from a state-space model."""

import math
import random

import numpy as np
import pytest
import sympy as sp
from scipy import linalg, signal

import symctl
from symctl.errors import InputError, LimitError, UnsupportedError
from symctl.transforms.sampling import pulse
from symctl.transforms.z.table import PAIRS
from tests.support import lines, rules, texts, verdict, walk

s, z = sp.symbols("s z")
each_method = pytest.mark.parametrize("method", ["table", "residues"])


def signal_at(G, time):
    """The impulse response, just after any jump."""
    if time < 0:
        return 0.0
    top, bottom = (
        [float(c) for c in sp.Poly(p, s).all_coeffs()] for p in sp.fraction(sp.cancel(G))
    )
    A, B, C, _ = signal.tf2ss(top, bottom)
    return (C @ linalg.expm(A * float(time)) @ B).item()


def held_at(G, T, hold, time):
    rest = {"none": 1, "zoh": 1 / s, "foh": (T * s + 1) / (T * s**2)}[hold]
    order = ["none", "zoh", "foh"].index(hold)
    shares = ((-1) ** n * math.comb(order, n) for n in range(order + 1))
    return sum(c * signal_at(G * rest, time - n * T) for n, c in enumerate(shares))


def series(solution, count):
    """The first coefficients of the answer in powers of 1/z."""
    value = solution.result["Gz"]
    top, bottom = (
        [complex(c).real for c in sp.Poly(sp.expand(sp.N(p, 30)), z).all_coeffs()]
        for p in sp.fraction(sp.N(value, 30))
    )
    padded = [0.0] * (len(bottom) - len(top)) + top
    return signal.lfilter(padded, bottom, np.eye(count)[0])


def is_exact(solution):
    return all(c.check != "numerical" for step in walk(solution.steps) for c in step.claims)


@pytest.mark.parametrize("name", [n for n, p in PAIRS.items() if p.laplace and "power" not in n])
def test_residues_give_the_rows_of_the_table(name):
    solution = symctl.sampled_z(PAIRS[name].laplace, T="T", method="residues")
    assert verdict(solution, PAIRS[name].value("transform")) == "exact"
    assert "exp(a" not in texts(solution)["Gz"]


@pytest.mark.parametrize("seed", range(4))
def test_random_plants_with_holds_and_delays(seed):
    draw = random.Random(seed)
    bases = draw.sample([s, s + 1, s - 1, s + 3, s**2 + 4, s**2 + 2 * s + 2, s**2 - 2], 2)
    G = (s + draw.randint(4, 7)) / (bases[0] ** draw.randint(1, 2) * bases[1])
    T, delay = sp.Rational(1, draw.choice([1, 2])), sp.Rational(draw.choice([0, 0, 1, 4, 6]), 4)
    hold, m = draw.choice(["none", "zoh", "foh"]), sp.Rational(draw.randint(0, 4), 4)
    plant = G * sp.exp(-delay * s)
    first, second = ("table", "residues")[:: (-1) ** seed]
    plain = symctl.sampled_z(plant, T=T, hold=hold, method=first)
    expected = [held_at(G, T, hold, k * T - delay) for k in range(10)]
    assert series(plain, 10) == pytest.approx(expected, rel=1e-7, abs=1e-8)
    modified = symctl.modified_z(plant, T=T, m=m, hold=hold, method=second)
    expected = [0, *(held_at(G, T, hold, (k + m) * T - delay) for k in range(9))]
    assert series(modified, 10) == pytest.approx(expected, rel=1e-7, abs=1e-8)
    assert is_exact(plain) and is_exact(modified)


def test_named_roots():
    G = 1 / (s**3 + 2 * s**2 + 3 * s + 1)
    solution = symctl.sampled_z(G, T=1, hold="zoh", method="residues")
    assert series(solution, 7) == pytest.approx([held_at(G, 1, "zoh", k) for k in range(7)])
    assert is_exact(solution)
    assert verdict(solution, texts(solution)) == "exact"


@each_method
@pytest.mark.parametrize(
    ("G", "T", "answer"),
    [
        ("(1 - exp(-s))/(s^2 (s + 1))", 1, "(z/e + 1 - 2/e)/((z - 1)(z - 1/e))"),
        ("(1 - exp(-Ts))/s^2", "0.5", "0.5/(z - 1)"),
        ("exp(-0.25s)/(s + 1)", 1, "exp(-3/4)/(z - exp(-1))"),
        ("exp(-2.5Ts)/(s + a)", "T", "exp(-aT/2)/(z^2 (z - exp(-aT)))"),
        ("exp(-nTs)/s", "T", "z^(1 - n)/(z - 1)"),
        ("exp(-s)/(s + 1) + exp(-s/2)/s", 1, "1/(z - 1/e) + 1/(z - 1)"),
        ("exp(-0.37s)/(s^2 + 1)", 1, "(z sin(63/100) + sin(37/100))/(z^2 - 2z cos(1) + 1)"),
        ("(exp(Ts) - 2 + exp(-Ts))/(T s^3)", "T", "T(z + 1)/(2(z - 1))"),
        ("s/(s + 1)", 1, "1 - z/(z - 1/e)"),
        ("1/(s^2 + pi^2)", 1, "0"),
        ("0", 1, "0"),
    ],
)
def test_delays_impulses_and_hidden_oscillations(G, T, answer, method):
    solution = symctl.sampled_z(G, T=T, method=method)
    assert verdict(solution, answer) == "exact"
    assert is_exact(solution)


def test_poles_that_sampling_joins_are_cancelled():
    assert texts(symctl.sampled_z("s/(s^2 + pi^2)", T=1))["Gz"] == "z/(z + 1)"


def test_methods_write_a_repeated_pair_alike():
    answers = {
        texts(symctl.sampled_z("1/(s^2 + 4)^2", T="T", method=method))["Gz"]
        for method in ("table", "residues")
    }
    assert len(answers) == 1


def test_steps_form_and_region():
    solution = symctl.sampled_z("a/(s(s + a))", T="T")
    assert "sampled.table" in rules(solution)
    assert lines(solution, "sampled.add")[0].endswith(
        r"\frac{z(1 - e^{-aT})}{(z - 1)(z - e^{-aT})}"
    )
    assert "|z| > max(1, e" in solution.text()
    assert "|z| > 1" in symctl.sampled_z("a/(s(s + a))", T="T", assume="a > 0").text()
    assert verdict(solution, "z(1 - exp(-z))/((z - 1)(z - exp(-aT)))") == "wrong"
    assert "sampled.table" not in rules(symctl.sampled_z("1/s", T="T", method="residues"))


@pytest.mark.parametrize(
    ("assume", "periods"), [(None, 1), ("2T < L <= 3T", 3), ("L > 5T", 6), ("40T < L < 41T", 41)]
)
def test_a_symbolic_delay_follows_the_assumptions(assume, periods):
    solution = symctl.sampled_z("exp(-Ls)/(s + 1)", T="T", assume=assume)
    assert verdict(solution, f"z^(1 - {periods}) exp(L - {periods}T)/(z - exp(-T))") == "exact"


@each_method
@pytest.mark.parametrize(
    ("G", "T", "hold", "answer"),
    [
        ("1/(s + a)", "T", "none", "exp(-amT)/(z - exp(-aT))"),
        ("1/(s + ln(2))", 2, "none", "4^(-m)/(z - 1/4)"),
        (
            "1/(s(s + 1))",
            1,
            "zoh",
            "((m - 1)z + 2 - m)/(z(z - 1)) + exp(-m)(z - 1)/(z(z - exp(-1)))",
        ),
        ("1", "T", "foh", "(1 + m)/z - m/z^2"),
    ],
)
def test_symbolic_m_and_its_limit(G, T, hold, answer, method):
    solution = symctl.modified_z(G, T=T, hold=hold, method=method)
    assert verdict(solution, answer) == "exact"
    assert "modified.limit" in rules(solution)


def test_a_fractional_delay_splits_the_range_of_m():
    early = symctl.modified_z("exp(-s/4)/(s + 1)", T=1)
    assert verdict(early, "exp(-m - 3/4)/(z(z - 1/e))") == "exact"
    assert "m < 1/4" in map(str, early.conditions)
    late = symctl.modified_z("exp(-s/4)/(s + 1)", T=1, assume="m >= 1/4")
    assert verdict(late, "exp(1/4 - m)/(z - 1/e)") == "exact"
    assert "modified.limit" not in rules(late)
    assert r"\frac{e^{1/4 - m}}{z - e^{-1}}" in lines(early, "modified.late-range")[0]


def test_m_of_one_leaves_out_the_first_sample():
    assert verdict(symctl.modified_z("1/s", T=1, m=1), "1/(z - 1)") == "exact"


@pytest.mark.parametrize(
    ("G", "inputs", "error", "words"),
    [
        ("1/s", {"T": 0}, InputError, "positive"),
        ("1/s", {"T": "j"}, InputError, "positive"),
        ("1/s", {"T": "s"}, InputError, "depend on s"),
        ("1/s", {"m": 2}, InputError, "between 0 and 1"),
        ("1/(m s + 1)", {}, InputError, "another letter"),
        ("s", {}, UnsupportedError, "more zeros"),
        ("s/(s + 1)", {}, UnsupportedError, "impulse"),
        ("1/sqrt(s)", {}, UnsupportedError, "ratios of polynomials"),
        ("1/(1 - exp(-s))", {}, UnsupportedError, "ratios of polynomials"),
        ("exp(2s)/s", {}, UnsupportedError, "advance"),
        ("exp(-1000s)/s", {}, LimitError, "periods"),
    ],
)
def test_refusals(G, inputs, error, words):
    with pytest.raises(error, match=words):
        symctl.modified_z(G, **{"T": 1, **inputs})


def test_a_wrong_region_of_convergence_is_never_printed(monkeypatch):
    monkeypatch.setattr(pulse, "greatest", lambda rates: [min(rates)])
    with pytest.raises(symctl.CheckError):
        symctl.sampled_z("1/((s + 1)(s + 2))", T=1)
