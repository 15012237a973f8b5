import random

import control
import pytest
import sympy as sp

import symctl
from tests.support import rules, verdict

s = sp.Symbol("s")


@pytest.mark.parametrize("seed", range(10))
def test_agrees_with_python_control(seed):
    rng = random.Random(seed)
    G, H = (
        control.tf([rng.randint(1, 5) for _ in range(n)], [rng.randint(1, 9) for _ in range(3)])
        for n in (2, 3)
    )
    sign = rng.choice([-1, 1])
    closed = symctl.feedback(G, H, sign)["closed"]
    assert complex(closed.subs(s, 0.3 + 1j)) == pytest.approx(G.feedback(H, sign)(0.3 + 1j))


@pytest.mark.parametrize(
    ("inputs", "closed"),
    [
        (["K/(s(s + 2))"], "K/(s^2 + 2s + K)"),
        (["G(s)", "H(s)", "positive"], "G/(1 - G*H)"),
        (["2", "1/z"], "2z/(z + 2)"),
        (["exp(-s)/s"], "1/(s exp(s) + 1)"),
        (["1/s", "s", "+"], "none"),
    ],
)
def test_answers(inputs, closed):
    solution = symctl.feedback(*inputs)
    assert verdict(solution, closed) == "exact"
    assert verdict(solution, "1") == "wrong"


def test_warnings():
    assert "system.cancel" not in rules(symctl.feedback("1/(s - 1)", "3"))
    assert "unstable" in symctl.feedback("(s - 1)/(s + 1)", "1/(s - 1)").text()
    assert "Warning: the highest power" in symctl.feedback("-s/(s + 1)").text()


def test_bad_input():
    with pytest.raises(symctl.InputError, match="G is in s but H is in z"):
        symctl.feedback("1/s", "1/z")
    with pytest.raises(symctl.InputError, match="not a sign"):
        symctl.feedback("1/s", sign=2)
