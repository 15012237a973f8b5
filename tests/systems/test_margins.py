import math

import control
import pytest
import sympy as sp

import symctl
from symctl.errors import CheckError, UnsupportedError
from symctl.exact.polynomials.location import Counts
from symctl.steps.stability import check
from tests.support import texts, verdict
from tests.systems.random_loops import random_loop


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("seed", range(8))
def test_agrees_with_python_control(seed):
    G, system = random_loop(seed, discrete=seed > 5)
    found = symctl.margins(G)
    gain, phase, _, _, crossover, _ = control.stability_margins(system, method="poly")
    assert math.degrees(found["phase_margin"].evalf()) == pytest.approx(phase, rel=1e-5)
    if math.isfinite(phase):
        assert float(found["gain_crossover"].evalf()) == pytest.approx(crossover, rel=1e-5)
    if not system.dt or found["phase_crossover"] not in (0, sp.pi):  # it skips the band's ends
        assert float(found["gain_margin"].evalf()) == pytest.approx(gain, rel=1e-5)


def test_third_order_loop():
    found = symctl.margins("1/(s(s+1)(s+2))")
    assert (found["gain_margin"], found["phase_crossover"]) == (6, sp.sqrt(2))
    assert verdict(found, phase_margin="53.4°", gain_crossover="0.446") == "rounded"
    assert verdict(found, gain_margin="inf") == verdict(found, phase_crossover="none") == "wrong"


def test_missing_crossovers_are_said():
    found = symctl.margins("1/(s(s+1))")
    assert (texts(found)["gain_margin"], texts(found)["phase_crossover"]) == ("inf", "none")
    assert "no phase crossover" in found.text()
    assert verdict(found, gain_margin="infinite", phase_crossover="inf") == "exact"
    assert verdict(found, gain_margin="2.5") == verdict(found, phase_crossover="1.5") == "wrong"


def test_several_crossovers_and_an_unstable_closed_loop_are_said():
    assert "two crossovers" in symctl.margins("90(s+1)^2/(s^3 (s+6)^2)").text()
    assert "not stable" in " ".join(symctl.margins("10/(s(s+1)(s+2))").text().split())


@pytest.mark.parametrize(
    ("G", "answer"),
    [
        ("2/(s-1)", {"gain_margin": "1/2", "phase_crossover": 0, "phase_margin": "pi/3"}),
        ("1/s^2", {"gain_margin": 1, "phase_margin": 0}),
        ("1/(z-1)", {"gain_margin": 2, "phase_crossover": "pi"}),
        ("2e^(-L s)/(s+1)", {"phase_margin": "2pi/3 - sqrt(3) L"}),
        ("K/(s(s+1)(s+2))", {"gain_margin": "6/K"}),
    ],
)
def test_special_loops(G, answer):
    assert verdict(symctl.margins(G), answer) == "exact"


def test_complex_coefficients_are_refused():
    with pytest.raises(UnsupportedError, match="real"):
        symctl.margins("1/(s+j)")


@pytest.mark.parametrize(
    ("G", "counts"),
    [("20/(s + 1)^3", (3, 0, 0)), ("8/(s + 1)^3", (3, 0, 0)), ("1/(z - 1/2)", (0, 0, 1))],
)
def test_a_false_sentence_about_the_closed_loop_is_caught(monkeypatch, G, counts):
    monkeypatch.setattr(check, "count", lambda *_: Counts(*counts))
    with pytest.raises(CheckError):
        symctl.margins(G)
