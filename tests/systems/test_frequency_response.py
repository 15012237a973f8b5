import cmath

import pytest
import sympy as sp

import symctl
from symctl.errors import CheckError, InputError, UnsupportedError
from symctl.systems.frequency import phasors
from tests.support import rules, texts, verdict
from tests.systems.random_loops import point, random_loop


@pytest.mark.parametrize("method", ["rationalise", "vectors"])
@pytest.mark.parametrize("seed", range(4))
def test_agrees_with_python_control(seed, method):
    G, system = random_loop(seed, discrete=seed == 3)
    found = symctl.frequency_response(G, method=method)
    for omega in (0.3, 1.7, 3.0):
        size, turn = (complex(found[n].subs("omega", omega)) for n in ("magnitude", "phase"))
        assert size * cmath.exp(1j * turn) == pytest.approx(system(point(system, omega)))


def test_methods_differ_in_steps_and_agree_on_a_third_quadrant_phase():
    first, second = (
        symctl.frequency_response("1/(s+1)^3", omega=1, method=m)
        for m in ("rationalise", "vectors")
    )
    assert first["phase"] == second["phase"] == -3 * sp.pi / 4
    assert "frequency-response.rationalise" in set(rules(first)) - set(rules(second))
    assert "frequency-response.vectors" in rules(second)


@pytest.mark.parametrize(
    ("G", "phase", "expected"),
    [
        ("1/(s+1)", "-atan(omega)", "exact"),
        ("1/(s+1)", "pi - atan(omega)", "wrong"),
        ("1/(s(s+1)(s+2))", "-90° - atan(omega) - atan(omega/2)", "exact"),
        ("1/(s(s+1)(s+2))", "-pi/2 - atan2(3 omega, 2 - omega^2)", "exact"),
        ("1/(s(s+1)(s+2))", "-pi/2 - atan(3 omega/(2 - omega^2))", "wrong"),
        ("1/(s+500)^2", "-atan(1000 omega/(250000 - omega^2))", "wrong"),
        ("1/((s+a)(s+b))", "-atan(omega/a) - atan(omega/b)", "exact"),
        ("1/(s-1)", "atan(omega)", "wrong"),
        ("1/(s^2+s+1)", "-acos((1 - omega^2)/sqrt(omega^4 - omega^2 + 1))", "exact"),
        ("1/(s+3)^3", "-3atan(0.333 omega)", "rounded"),
        ("e^(-2s)/s", "-pi/2 - 2 omega", "exact"),
        ("1/(s^2+1)", "0", "wrong"),
        ("(z+1)/(2z)", "-omega/2", "exact"),
        ("z/(z-0.5)", "-atan(sin(omega)/(2 - cos(omega)))", "exact"),
        ("1/(z-0.5)", "-atan(sin(omega)/(cos(omega) - 1/2))", "wrong"),
    ],
)
def test_symbolic_phase_is_judged_by_its_quadrant(G, phase, expected):
    assert verdict(symctl.frequency_response(G), phase=phase) == expected


def test_magnitude_must_not_turn_negative():
    found = symctl.frequency_response("s^2 + 90000")
    assert verdict(found, magnitude="abs(90000 - omega^2)") == "exact"
    assert verdict(found, magnitude="90000 - omega^2") == "wrong"
    assert verdict(found, texts(found)) == "exact"
    assert verdict(symctl.frequency_response("(z+1)/2"), magnitude="cos(omega/2)") == "exact"


def test_a_pole_and_a_zero_on_the_axis():
    assert verdict(symctl.frequency_response("1/(s^2+4)", omega=2), "none") == "exact"
    assert texts(symctl.frequency_response("s/(s+1)", omega=0))["phase"] == "none"


@pytest.mark.parametrize(
    "inputs",
    [{"omega": "j"}, {"T": 1}, {"G": "1/z", "T": -1}, {"G": "e^s"}, {"G": "1 - e^(-s)"}],
)
def test_bad_input(inputs):
    with pytest.raises((InputError, UnsupportedError)):
        symctl.frequency_response(**{"G": "1/s", **inputs})


def test_a_complex_phase_is_wrong():
    solution = symctl.frequency_response("4/((s + 1)(s + 4))")
    assert symctl.verify(solution, phase="1 + j").verdict == "wrong"


@pytest.mark.parametrize("G", ["1/(s + 1)", "e^(-L s)/(s + 1)", "1/(z - 1/2)"])
def test_the_phase_is_not_taken_on_trust(monkeypatch, G):
    angle = phasors.angle
    monkeypatch.setattr(phasors, "angle", lambda *parts: angle(*parts) + sp.pi)
    with pytest.raises(CheckError):
        symctl.frequency_response(G)
