import control
import pytest

import symctl
from symctl.errors import CheckError, InputError, UnsupportedError
from symctl.systems.operations import steady_state_error as method
from tests.support import rules, verdict
from tests.systems.random_loops import random_loop


@pytest.mark.parametrize("seed", range(10))
def test_agrees_with_python_control(seed):
    G, system = random_loop(seed, discrete=seed > 4)
    found, error = symctl.steady_state_error(G), control.feedback(1, system)
    if all(abs(p) < 1 - 1e-9 if system.dt else p.real < -1e-9 for p in error.poles()):
        assert float(found["error"]) == pytest.approx(error.dcgain())
    else:
        assert verdict(found, "none") == "exact"


@pytest.mark.parametrize(
    ("G", "signal", "answer"),
    [
        ("10/(s(s+2))", "ramp", {"error": "1/5", "type": 1, "Kp": "inf", "Kv": 5, "Ka": 0}),
        ("10/(s(s+2))", "parabola", {"error": "inf"}),
        ("2/(s-1)", "t", {"error": "-inf", "Kp": -2}),
        ("(s+1)/s^2", "3 + 2t + A t^2", {"error": "2A"}),
        ("K/(tau s+1)", "step", {"error": "1/(1+K)"}),
        ("1/(2z(z-1))", "ramp", {"error": 2, "Kv": "1/2"}),
    ],
)
def test_known_errors(G, signal, answer):
    found = symctl.steady_state_error(G, input=signal)
    assert verdict(found, answer) == "exact"
    assert verdict(found, "0.123") == "wrong"
    assert rules(found)[0] == "steady-state-error.stability"


def test_the_stable_range_of_a_gain_is_stated():
    found = symctl.steady_state_error("K/(s(s+1)(s+2))", input="ramp")
    assert set(map(str, found.conditions)) == {"K > 0", "K < 6"}


@pytest.mark.parametrize("signal", ["sin(t)", "k", "1/s", "triangle"])
def test_bad_input(signal):
    with pytest.raises((InputError, UnsupportedError)):
        symctl.steady_state_error("1/s", input=signal)


def test_a_false_constant_beside_that_of_the_type_is_caught(monkeypatch):
    monkeypatch.setattr(method, "_error_constant", lambda n, order, constant: constant)
    with pytest.raises(CheckError):
        symctl.steady_state_error("1/(s(s + 2))")
