import random

import pytest
import sympy as sp

import symctl
from symctl.errors import CheckError, InputError, LimitError, UnsupportedError
from tests.support import lines, record, rules, texts, verdict

k, z = sp.symbols("k z")
METHODS = ("table", "definition")
each_method = pytest.mark.parametrize("method", METHODS)


@each_method
@pytest.mark.parametrize(
    "x, T, X, radius",
    [
        ("0", None, "0", "0"),
        ("k", None, "z^-1/(1 - z^-1)^2", "1"),
        ("0.5^n step(n)", None, "z/(z - 1/2)", "1/2"),
        ("step(k + 1)", None, "z/(z - 1)", "1"),
        ("k step(k - 2)", None, "(2z - 1)/(z(z - 1)^2)", "1"),
        ("k^2 a^k", None, "a z(z + a)/(z - a)^3", "abs(a)"),
        ("k^2*3^k", None, "3z(z + 3)/(z - 3)^3", "3"),
        ("cos(pi k)", None, "z/(z + 1)", "1"),
        ("exp(j k) - cos(k) - j sin(k) + 1/2^k", None, "2z/(2z - 1)", "1/2"),
        ("[1, 0, -3]", None, "1 - 3/z^2", "0"),
        ("k! step(2 - k)", None, "1 + 1/z + 2/z^2", "0"),
        ("binomial(3, k)", None, "(1 + 1/z)^3", "0"),
        ("step(k) - step(k - 30)", None, "(1 - z^-30)/(1 - 1/z)", "0"),
        ("a^(k - n) step(k - n)", None, "z^(1 - n)/(z - a)", "abs(a)"),
        ("step(k + n) sqrt(4^k)", None, "z/(z - 2)", "2"),
        ("k delta(k - n)", None, "n z^-n", "0"),
        ("1/k!", None, "exp(1/z)", "0"),
        ("k/(k + 1)!", None, "(1 - z) exp(1/z) + z", "0"),
        ("cos(k)/k!", None, "exp(cos(1)/z) cos(sin(1)/z)", "0"),
        ("1/k", None, "-log(1 - 1/z)", "1"),
        ("(-1)^(n + 1)/n", None, "log(1 + 1/z)", "1"),
        ("1/(k^2 + k)", None, "1 + (z - 1) log(1 - 1/z)", "1"),
        ("step(k - 1)/k", None, "-log(1 - 1/z)", "1"),
        ("1/((k + 1)(k + 2))", None, "z + z(z - 1) log(1 - 1/z)", "1"),
        ("sin(k) step(k - 1)/k", None, "atan(sin(1)/(z - cos(1)))", "1"),
        ("t^3/6", "T", "T^3 z(z^2 + 4z + 1)/(6(z - 1)^4)", "1"),
        ("t^4", "1", "z(z^3 + 11z^2 + 11z + 1)/(z - 1)^5", "1"),
        ("t sin(t)", "T", "T z(z^2 - 1) sin(T)/(z^2 - 2z cos(T) + 1)^2", "1"),
        ("sin(pi t)", "1", "0", "0"),
        ("t step(t - 0.25)", "0.1", "(3z - 2)/(10z^2 (z - 1)^2)", "1"),
        ("exp(n T - t) step(t - n T)", "T", "z^(1 - n)/(z - exp(-T))", "exp(-T)"),
    ],
)
def test_known_transform(x, T, X, radius, method):
    solution = symctl.z_transform(x, T=T, method=method)
    assert verdict(solution, X=X, radius=radius) == "exact"
    assert verdict(solution, texts(solution)) == "exact"
    assert verdict(solution, X=f"{X} + z^-2") == "wrong"
    assert '"numerical"' not in solution.json()


def random_term(rng):
    ratio = sp.Rational(rng.choice([-3, -1, 1, 2, 3]), rng.choice([1, 2, 3]))
    wave = rng.choice([1, 1, sp.cos(sp.pi * k / 3), sp.sin(2 * k + 1), sp.cosh(k / 2)])
    return rng.randint(1, 4) * k ** rng.randint(0, 1) * ratio**k * wave, rng.choice([0, 0, 1, 3])


@pytest.mark.parametrize("seed", range(5))
def test_methods_agree_with_the_defining_sum(seed):
    rng = random.Random(seed)
    terms = [random_term(rng) for _ in range(2)]
    text = " + ".join(f"({f}) * step(k - {n})" for f, n in terms)
    total = sum(complex(f.subs(k, m)) / 30**m for f, n in terms for m in range(n, 25))
    for method in METHODS:
        X = symctl.z_transform(text, method=method)["X"]
        assert complex(X.subs(z, 30)) == pytest.approx(total, 1e-10)


@pytest.mark.parametrize("x", ["(k + 1)(k - 2) (-1/2)^k", "2^k sin(pi k/3) + delta(k - 2)"])
def test_round_trip(x):
    assert verdict(symctl.inverse_z(texts(symctl.z_transform(x))["X"]), x) == "exact"


@each_method
def test_result_has_the_form_of_the_table_however_it_is_typed(method):
    for x in ("1 - exp(-a t)", "(exp(a t) - 1)/exp(a t)", "2 exp(-a t/2) sinh(a t/2)"):
        shown = record(symctl.z_transform(x, T="T", method=method))["result"]["X"]["latex"]
        assert shown == r"\frac{z(1 - e^{-aT})}{(z - 1)(z - e^{-aT})}"


@each_method
def test_waves_stay_as_they_were_written(method):
    X = symctl.z_transform("sin(2 pi k/7)", method=method)["X"]
    assert X.atoms(sp.cos, sp.sin) == {sp.cos(2 * sp.pi / 7), sp.sin(2 * sp.pi / 7)}


def test_steps_cite_the_pair_and_put_the_values_in():
    row, filled = lines(symctl.z_transform("3^k"), "z-transform.table")
    assert row == r"a^{k} \leftrightarrow \frac{z}{z - a}"
    assert filled.endswith(r"\frac{z}{z - 3}")
    used = set(rules(symctl.z_transform("k^2*3^k + step(k - 2) + 1/(k + 1)")))
    theorems = ("differentiation", "scaling", "delay", "advance", "integration", "linearity")
    assert {f"z-transform.{name}" for name in theorems} <= used
    used = set(rules(symctl.z_transform("k*3^k", method="definition")))
    assert "z-transform.series-derivative" in used
    assert "z-transform.table" not in used


def test_assumptions_are_stated_and_used():
    delayed = symctl.z_transform("step(k - n)")
    assert record(delayed)["conditions"] == ["n >= 0"]
    assert "whole number" in delayed.text(detail="answer")
    assert symctl.z_transform("1 - exp(-a t)", T="T", assume="a > 0")["radius"] == 1


def test_samples_may_be_a_python_list():
    assert symctl.z_transform([2, 0, 1])["X"] == 2 + z**-2


@pytest.mark.parametrize(
    "x, T, error, words",
    [
        ("sin(k)/k", None, InputError, r"step\(k - 1\)"),
        ("step(k - 1)/(k - 3)", None, InputError, "k = 3"),
        ("t", None, InputError, "sample time"),
        ("t", "0", InputError, "positive"),
        ("k z", None, InputError, "inverse-z"),
        ("delta(t)", "T", InputError, "pulse"),
        ("2^(k^2)", None, UnsupportedError, "supported are"),
        ("k!", None, UnsupportedError, "supported are"),
        ("1/(k + 1)^2", None, UnsupportedError, "supported are"),
        ("step(t - 1)", "T", UnsupportedError, "whole"),
        ("step(k - n) step(k - m)", None, UnsupportedError, "assume"),
        ("k^50", None, LimitError, "power"),
    ],
)
def test_refusal_names_its_cause(x, T, error, words):
    with pytest.raises(error, match=words):
        symctl.z_transform(x, T=T)


def test_a_late_start_is_stated():
    assert "taken from k = 1 on" in symctl.z_transform("1/k").text()


@pytest.mark.parametrize(
    "x, way",
    [
        ("(k + 1)^2 - k^2", "forward"),
        ("a^(k + 1) - a^k", "forward"),
        ("1/(k + 1) - 1/(k + 2)", "forward"),
        ("k^2 - (k - 1)^2", "forward"),  # the second term is 1 at k = 0, so it is no delay
        ("k^2 - (k - 1)^2 step(k - 1)", "backward"),
        ("k(k + 1) - k(k - 1)", "backward"),
        ("k step(k - 2) - (k - 1) step(k - 3)", "backward"),
    ],
)
def test_a_typed_difference_uses_its_theorem(x, way):
    solution = symctl.z_transform(x)
    assert f"Use the {way} difference theorem" in solution.text()
    assert verdict(solution, symctl.z_transform(x, method="definition")["X"]) == "exact"


@pytest.mark.parametrize("x", ["2^k + 3^k", "a^k", "2^k/(k + 1)"])
@pytest.mark.parametrize(
    "bug", ["transforms.z.transform.outermost", "transforms.z.transform.magnitude"]
)
def test_a_false_radius_is_caught(x, bug, monkeypatch):
    monkeypatch.setattr("symctl." + bug, lambda *_: sp.S.One)
    with pytest.raises(CheckError):
        symctl.z_transform(x)


def test_a_wave_with_a_complex_frequency_grows():
    assert symctl.z_transform("cos((1 + j) k)")["radius"] == sp.E
