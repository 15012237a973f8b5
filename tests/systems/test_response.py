import random

import numpy as np
import pytest
import sympy as sp
from scipy import signal

import symctl
from tests.support import rules, texts, verdict

METHODS = ["transform", "transition-matrix"]
t, k = sp.symbols("t k")


def drawn(seed):
    rng = random.Random(seed)
    shapes = {"A": (2, 2), "B": (2, 1), "C": (1, 2), "D": (1, 1), "x0": (2, 1)}
    return {
        name: [[rng.randint(-2, 2) for _ in range(columns)] for _ in range(rows)]
        for name, (rows, columns) in shapes.items()
    }


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("time", ["continuous", "discrete"])
@pytest.mark.parametrize("seed", range(3))
def test_ramp_responses_agree_with_scipy(seed, time, method):
    inputs, instants = drawn(seed), np.arange(4.0)
    system, x0 = tuple(np.array(inputs[name], float) for name in "ABCD"), np.ravel(inputs["x0"])
    if time == "discrete":
        wanted = signal.dlsim((*system, 1), instants, x0=x0)[1].ravel()
    else:
        wanted = signal.lsim(system, instants, instants, x0)[1]
    solution = symctl.response(**inputs, input="ramp", time=time, method=method)
    y = solution.result["y"]
    found = [float(sp.N(y.subs({t: n, k: n}))) for n in range(4)]
    assert found == pytest.approx(wanted, abs=1e-9)


@pytest.mark.parametrize("method", METHODS)
def test_a_transfer_function(method):
    solution = symctl.response("1/(s^2 + 2s + 2)", method=method)
    assert verdict(solution, "1/2 - exp(-t)(cos(t) + sin(t))/2") == "exact"


@pytest.mark.parametrize("method", METHODS)
def test_each_input_has_its_own_signal(method):
    solution = symctl.response(
        A="[-1 0; 0 -2]", B="eye(2)", C="eye(2)", x0=[2, 1], input="[step, impulse]", method=method
    )
    assert verdict(solution, y="[1 + exp(-t), 2exp(-2t)]") == "exact"
    assert verdict(solution, y="[1 + exp(-t); exp(-2t)]") == "wrong"
    assert verdict(solution, **texts(solution)) == "exact"
    assert {"response.free", "response.forced", "response.parts"} <= set(rules(solution))


def test_the_free_response_alone():
    solution = symctl.response(A="[0 1; -2 -3]", B="[0; 1]", C="[1 0]", x0="[1; 0]", input=0)
    assert verdict(solution, "2exp(-t) - exp(-2t)") == "exact"
    assert "response.forced" not in rules(solution)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"G": "1/s", "x0": 1}, "no state"),
        ({"G": "1/z", "input": "t"}, "discrete"),
        ({"G": "z"}, "improper"),
        ({"A": 1, "B": 1, "C": 1, "x0": [1, 2]}, "x0 must be"),
        ({"A": 1, "B": 1, "C": 1, "input": [1, 2]}, "takes 1"),
    ],
)
def test_refusals(inputs, words):
    with pytest.raises(symctl.InputError, match=words):
        symctl.response(**inputs)
