import random
from dataclasses import replace

import control
import numpy as np
import pytest
import sympy as sp

import symctl
from symctl.errors import CheckError
from symctl.steps import roots
from symctl.systems.operations import transfer_function as method
from tests.support import lines, rules, verdict

s, z, t, a, b = sp.symbols("s z t a b")
y, u = sp.symbols("y u", cls=sp.Function)


@pytest.mark.parametrize("seed", range(12))
def test_agrees_with_python_control(seed):
    rng = random.Random(seed)
    den = [rng.randint(1, 4), *(rng.randint(1, 9) for _ in range(rng.randint(1, 4)))]
    system = control.tf([rng.randint(1, 5), rng.randint(-9, -1)], den, seed % 2 == 1 or 0)
    solution = symctl.transfer_function(system)
    for name, theirs in (("poles", system.poles()), ("zeros", system.zeros())):
        assert np.allclose(
            np.poly([complex(root.evalf(8)) for root in solution[name]]), np.poly(theirs)
        )
    assert float(solution["dc_gain"]) == pytest.approx(system.dcgain())
    excess = max(abs(system.poles())) - 1 if seed % 2 else max(system.poles().real)
    assert solution["stable"] == (excess < -1e-9)


@pytest.mark.parametrize(
    ("G", "words"),
    [
        ("(s - 1)/((s + 1)(s - 1))", "Warning: a cancelled mode is unstable"),
        ("(s^2 + 4)/((s^2 + 4)(s + 1))", "Warning: a cancelled mode does not decay"),
        ("(z + 2)/(z^2 + 2z)", "outside the unit circle"),
        ("(s + a)/((s + a)(s + 1))", "unstable unless"),
        ("(s + 2)/(s^2 + 3s + 2)", "but it decays"),
    ],
)
def test_every_cancellation_is_named(G, words):
    solution = symctl.transfer_function(G)
    assert words in next(step.text for step in solution.steps if step.rule == "system.cancel")
    assert solution["stable"]


@pytest.mark.parametrize("G", ["z^-1/(1 - 0.5z^-1)", "(1/s)/(1 + 1/s)", "1/(s + 1) + 2/(s + 1)"])
def test_clearing_fractions_is_no_cancellation(G):
    assert "system.cancel" not in rules(symctl.transfer_function(G))


def test_standard_forms():
    solution = symctl.transfer_function("3/(2s^2 + s)")
    assert "2 s + 1" in lines(solution, "transfer-function.time-constants")[0].replace(
        r"\,", " "
    ).replace("2s", "2 s")
    assert "transfer-function.zero-pole-gain" in rules(solution)
    assert (solution["dc_gain"], solution["stable"]) == (sp.oo, False)


def test_parameters_become_conditions():
    solution = symctl.transfer_function("(s + a)/(s + b)")
    assert {sp.Ne(a, b), b > 0} <= set(solution.conditions)
    assert symctl.transfer_function(equation="m x'' + c x' + k x = f")["stable"]


def test_an_improper_function_is_not_stable():
    assert not symctl.transfer_function("s^2/(s + 1)")["stable"]


@pytest.mark.parametrize(
    ("equation", "G"),
    [
        ("y'' + 3y' = u' + u", (s + 1) / (s**2 + 3 * s)),
        ("r = c' + 2c", 1 / (s + 2)),
        ("y = u'", s),
        (sp.Eq(y(t).diff(t), u(t)), 1 / s),
        ("y[n] = y[n - 1]/2 + x[n - 2]", 1 / (z**2 - z / 2)),
    ],
)
def test_equations(equation, G):
    assert sp.cancel(symctl.transfer_function(equation=equation)["reduced"] - G) == 0


def test_verdicts():
    solution = symctl.transfer_function("(s - 1)/((s + 1)(s - 1))")
    assert verdict(solution, "1/(s + 1)") == "exact"
    assert verdict(solution, "(s - 1)/(s^2 - 1)") == "wrong"
    assert verdict(solution, poles="[-1, 1]") == "wrong"
    assert verdict(solution, zeros="[]", dc_gain=1, stable="yes") == "exact"


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({}, "either G or equation"),
        ({"G": "1/(s + z)"}, "both s and z"),
        ({"G": "exp(-s)/s"}, "ratio of polynomials"),
        ({"equation": "y' + y = 0"}, "needs an input"),
        ({"equation": "y' + y = u + 1"}, "holds neither"),
        ({"equation": "y' + y^2 = u"}, "linear"),
        ({"equation": "y' + t y = u"}, "constant"),
    ],
)
def test_bad_input(inputs, words):
    with pytest.raises((symctl.InputError, symctl.UnsupportedError), match=words):
        symctl.transfer_function(**inputs)


@pytest.mark.parametrize(
    ("G", "stable"),
    [("1/(s + 1)", False), ("1/(z - 2)", True), ("s + 1", True), ("1/(s^2 - a^2)", True)],
)
def test_a_false_verdict_is_caught(monkeypatch, G, stable):
    monkeypatch.setattr(method, "_is_stable", lambda *_: stable)
    with pytest.raises(CheckError):
        symctl.transfer_function(G)


def test_a_false_dc_gain_is_caught(monkeypatch):
    monkeypatch.setattr(method, "_dc_gain", lambda t, *_: t.result("dc_gain", sp.oo))
    with pytest.raises(CheckError):
        symctl.transfer_function("1/(s + 1)")


@pytest.mark.parametrize("G", ["1/(s + 1)^2", "1/(s^2 + s + 1)", "1/(s^3 + s + 1)"])
@pytest.mark.parametrize(
    "spoil",
    [
        lambda f: replace(f, multiplicity=f.multiplicity + 1),
        lambda f: replace(f, roots=(*f.roots[1:], f.roots[-1] if f.roots[1:] else sp.S(5))),
    ],
)
def test_false_roots_are_caught_where_they_are_found(monkeypatch, G, spoil):
    factorise = roots.factorise
    monkeypatch.setattr(roots, "factorise", lambda *given: list(map(spoil, factorise(*given))))
    with pytest.raises(CheckError) as caught:
        symctl.transfer_function(G)
    assert "claim_roots" in [entry.name for entry in caught.traceback]
