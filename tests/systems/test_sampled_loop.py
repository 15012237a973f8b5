import random

import numpy as np
import pytest
import sympy as sp
from scipy import signal

import symctl
from tests.support import lines, rules, texts, verdict

s = sp.Symbol("s")
BETWEEN = [0.1065, 0.6839, 1.2487, 1.4485, 1.2913, 1.0078, 0.8236, 0.8187, 0.9302]


def simulated(plant, lag, m, count):
    """The loop with a held error and the sensor 1/(s + lag), stepped in quarters of a period."""
    paths = [([1], plant), ([1], np.polymul(plant, [1, lag]))]
    systems = [signal.cont2discrete(signal.tf2ss(*path), 0.25)[:3] for path in paths]
    states, outputs = [np.zeros(len(A)) for A, _, _ in systems], []
    for tick in range(4 * count + 1):
        c, sensed = ((C @ x)[0] for (_, _, C), x in zip(systems, states, strict=True))
        if tick % 4 == 0:
            error = 1 - sensed
        outputs.append(c)
        states = [A @ x + B[:, 0] * error for (A, B, _), x in zip(systems, states, strict=True)]
    return outputs[int(4 * m) :: 4][:count]


@pytest.mark.parametrize("m", [sp.Rational(n, 4) for n in (0, 1, 4)])
def test_samples_agree_with_a_simulation(m):
    rng = random.Random(str(m))
    plant, lag = [1, rng.randint(1, 2), rng.choice([0, 1])], rng.randint(2, 4)
    G = 1 / sp.Poly(plant, s).as_expr()
    found = symctl.sampled_loop(G, T=1, H=1 / (s + lag), m=m, terms=4).result["samples"]
    assert [float(sp.N(c)) for c in found] == pytest.approx(simulated(plant, lag, m, 4))


def test_printed_samples_between_the_instants():
    solution = symctl.sampled_loop("1/(s(s + 1))", T=1, m=0.5)
    assert verdict(solution, samples=BETWEEN) == "rounded"
    assert verdict(solution, samples=[*BETWEEN, 1.0447]) == "close"
    assert verdict(solution, **texts(solution)) == "exact"


def test_a_sampler_between_stages_changes_the_loop():
    solution = symctl.sampled_loop(["1/s", "1/s"], T=1, hold="none")
    assert verdict(solution, "z^2/(2z^2 - 2z + 1)") == "exact"
    assert any(r"\ne" in line for line in lines(solution, "loop.contrast"))


def test_the_comparison_adds_no_condition():
    solution = symctl.sampled_loop("[1/(s + a), 1/(s + b)]", T=1, hold="none", terms=1)
    assert not solution.conditions


def test_a_controller_that_cancels_an_unstable_pole_is_warned_of():
    solution = symctl.sampled_loop("1/(s - 1)", T=1, controller="(z - e)/(z - 1)", terms=2)
    assert "system.cancel" in rules(solution)
    assert "is unstable" in " ".join(solution.text().split())


def test_a_loop_that_is_not_well_posed():
    assert verdict(symctl.sampled_loop(-1, T=1), "none") == "exact"


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"controller": "z"}, "improper"),
        ({"m": 2}, "between 0 and 1"),
        ({"H": "z"}, "written in z"),
    ],
)
def test_refusals(inputs, words):
    with pytest.raises(symctl.InputError, match=words):
        symctl.sampled_loop("1/s", T=1, **inputs)


def test_long_samples_with_complex_poles_stay_small():
    last = symctl.sampled_loop("1/(s^2 + s + 1)", T=1, terms=12)["samples"][-1]
    top, bottom, _ = signal.cont2discrete(([1], [1, 1, 1]), 1)
    expected = signal.lfilter(top[0], top[0] + bottom, np.ones(12))[-1]
    assert float(last.evalf(30)) == pytest.approx(expected)
    assert len(sp.Add.make_args(last)) in range(2, 200)


def test_a_sample_that_is_a_named_weight_with_parameters_is_printed():
    text = symctl.sampled_loop(G="2/((K s + 1)(s^2 + 3s + 12))", T="a", terms=3).text()
    assert "c₁ = β₁" in text
    assert "c₂ = β₂ - α₁c₁" in text
