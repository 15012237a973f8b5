import numpy as np
import pytest

import symctl
from tests.support import rules, verdict
from tests.systems.random_loops import random_loop


@pytest.mark.parametrize("seed", range(6))
def test_agrees_with_a_sweep_by_python_control(seed):
    G, system = random_loop(seed, discrete=seed > 3)
    found = symctl.frequency_specs(G)
    omega = np.linspace(0, np.pi if system.dt else 400, 200_001)
    size = abs(system(np.exp(1j * omega) if system.dt else 1j * omega))
    assert float(found["peak"].evalf()) == pytest.approx(size.max(), rel=1e-4)
    assert float(found["peak_frequency"].evalf()) == pytest.approx(omega[size.argmax()], abs=0.01)
    first = [*omega[size <= size[0] / 2**0.5], np.inf][0]
    assert float(found["bandwidth"].evalf()) == pytest.approx(first, abs=0.01)


@pytest.mark.parametrize(
    ("G", "peak", "frequency", "bandwidth"),
    [
        ("1/(s^2+s+1)", "2/sqrt(3)", "1/sqrt(2)", "sqrt((1 + sqrt(5))/2)"),
        ("K/(tau s+1)", "K", "0", "1/tau"),
        ("s/(s+1)", "1", "inf", "none"),
        ("1/(s^2+1)", "inf", "1", "sqrt(1 + sqrt(2))"),
        ("(1-s)/(1+s)", "1", "7", "inf"),
        ("(z+1)/(2z)", "1", "0", "pi/2"),
    ],
)
def test_known_figures(G, peak, frequency, bandwidth):
    found = symctl.frequency_specs(G)
    assert verdict(found, peak=peak, peak_frequency=frequency, bandwidth=bandwidth) == "exact"
    assert verdict(found, peak="1/7") == "wrong"
    assert "frequency-specs.bandwidth" in rules(found)


def test_an_unstable_system_is_warned_of():
    assert "Warning" in symctl.frequency_specs("1/(s-1)").text()
