import control
import numpy as np
import pytest
import sympy as sp

import symctl
from symctl.errors import CheckError, UnsupportedError
from symctl.systems.operations import step_specs as method
from tests.support import rules, verdict
from tests.systems.random_loops import random_loop


@pytest.mark.parametrize("seed", range(10))
def test_agrees_with_python_control(seed):
    G, system = random_loop(seed, discrete=seed > 4, order=None if seed > 4 else 2)
    found = symctl.step_specs(G)
    times = np.arange(100) if system.dt else np.linspace(0, 8, 4001)
    y = control.step_response(system, times).outputs / system.dcgain()
    assert float(found["overshoot"]) == pytest.approx(max(y.max() - 1, 0), rel=1e-3, abs=1e-6)
    if y.max() > 1 + 1e-6:
        assert float(found["peak_time"]) == pytest.approx(times[y.argmax()], abs=0.01)


@pytest.mark.parametrize(
    ("G", "overshoot", "time"),
    [
        ("25/(s^2+6s+25)", "exp(-3pi/4)", "pi/4"),
        ("1/(s^2+2 zeta s+1)", "exp(-pi zeta/sqrt(1-zeta^2))", "pi/sqrt(1-zeta^2)"),
        ("1/(s+1)^2", "0", "inf"),
        ("(3s+1)/(s+1)^2", "2exp(-3/2)", "3/2"),
        ("(2s+1)/(s+1)", "1", "0"),
        ("4e^(-s)/(s^2+4)", "1", "1 + pi/2"),
        ("1/((z-0.9)(z-0.8))", "0", "none"),
    ],
)
def test_known_peaks(G, overshoot, time):
    assert verdict(symctl.step_specs(G), overshoot=overshoot, peak_time=time) == "exact"


def test_the_textbook_formula_is_not_used_with_a_zero():
    assert "step-specs.overshoot" in rules(symctl.step_specs("5/(s^2+2s+5)"))
    assert "step-specs.overshoot" not in rules(symctl.step_specs("(s+5)/(s^2+2s+5)"))


@pytest.mark.parametrize("G", ["1/(s^2-s+1)", "s/(s^2+s+1)", "1/(z-1)"])
def test_no_final_value_to_measure_against(G):
    assert verdict(symctl.step_specs(G), "none") == "exact"


def test_third_order_is_refused():
    with pytest.raises(UnsupportedError, match="order 3"):
        symctl.step_specs("1/(s+1)^3")


def test_a_slow_real_pole_outlasts_a_complex_pair():
    found = symctl.step_specs("1/((z-0.9)(z^2+0.1))")
    assert found["overshoot"] == 0
    assert "slowest" in found.text()


@pytest.mark.parametrize(
    ("G", "peak"),
    [
        ("1/(z^2 - 1.9z + 0.95)", (0, None)),  # it passes its final value only after eight samples
        ("1/(z^2 - z + 1/2)", (sp.Rational(1, 4), 5)),  # the second of two equal samples
        ("1/(z^2 - z + 1/2)", (sp.Rational(1, 4), None)),
    ],
)
def test_a_false_sampled_peak_is_caught(monkeypatch, G, peak):
    monkeypatch.setattr(method, "sampled_peak", lambda *_: (sp.S(peak[0]), sp.S(peak[1])))
    with pytest.raises(CheckError):
        symctl.step_specs(G)


@pytest.mark.parametrize(
    ("G", "peak"),
    [
        ("2/(s^2 + 2s + 2)", (sp.S.Zero, None)),
        ("2/(s^2 + 2s + 2)", (sp.exp(-3 * sp.pi), 3 * sp.pi)),  # the second maximum
        ("(3s + 1)/(s + 1)^2", (sp.S.Zero, None)),
        ("(2s^2 + 9s + 1)/(s + 1)^2", (sp.S.One, sp.S.Zero)),  # it rises further after its jump
        ("(2s^2 - 9s + 1)/(s^2 + s/10 + 1)", (sp.S.One, sp.S.Zero)),  # it falls, and swings higher
    ],
)
def test_a_false_continuous_peak_is_caught(monkeypatch, G, peak):
    monkeypatch.setattr(method, "_continuous_peak", lambda *_: peak)
    with pytest.raises(CheckError):
        symctl.step_specs(G)
