import random

import control
import numpy as np
import pytest
import sympy as sp
from scipy import signal

import symctl
from symctl.notation.formulas import label
from symctl.systems.discretising import holds
from symctl.systems.operations import c2d
from symctl.trace.checker import ClaimError
from tests.audit import faults
from tests.support import rules, texts, verdict

SCIPY = {"tustin": "bilinear", "forward": "euler", "backward": "backward_diff"}
METHODS = ["zoh", "foh", "tustin", "forward", "backward"]
s, z = sp.symbols("s z")


def at_point(solution, point):
    return complex(sp.N(solution.result["Gz"].subs(z, point), 30))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(2))
def test_matrices_agree_with_scipy(method, seed):
    rng = random.Random(f"{method}{seed}")
    A = [[0, rng.randint(1, 2)], [-seed * rng.randint(1, 3), -rng.randint(0, 3)]]
    B, C, D = ([[rng.randint(-2, 2) for _ in range(2)] for _ in range(2)] for _ in range(3))
    found = symctl.c2d(A=A, B=B, C=C, D=D, T="1/2", method=method).result
    system = tuple(np.array(M, float) for M in (A, B, C, D))
    wanted = signal.cont2discrete(system, 0.5, SCIPY.get(method, method))
    for name, matrix in zip(("Ad", "Bd", "Cd", "Dd"), wanted, strict=False):
        assert np.allclose(np.array(found[name].evalf(), float), matrix)


@pytest.mark.parametrize("method", METHODS)
def test_transfer_functions_agree_with_scipy(method):
    rng = random.Random(method)
    top, bottom = [rng.randint(1, 3), rng.randint(4, 6)], [1, rng.randint(0, 2), rng.randint(0, 3)]
    G = sp.Poly(top, s).as_expr() / sp.Poly(bottom, s).as_expr()
    num, den, _ = signal.cont2discrete((top, bottom), 0.5, SCIPY.get(method, method))
    found = at_point(symctl.c2d(G, T="1/2", method=method), 3)
    assert found == pytest.approx(np.polyval(num[0], 3) / np.polyval(den, 3))


def test_prewarping_and_matching_agree_with_control():
    G, text = control.tf([1, 4], [1, 1, 2]), "(s + 4)/(s^2 + s + 2)"
    warped = control.c2d(G, 0.5, "tustin", prewarp_frequency=2)
    assert at_point(symctl.c2d(text, T="1/2", prewarp=2), 3) == pytest.approx(warped(3))
    matched = symctl.c2d(text, T="1/2", method="matched")
    assert at_point(matched, 3) == pytest.approx(control.c2d(G, 0.5, "matched")(3))
    assert verdict(matched, texts(matched)["Gz"]) == "exact"


def test_a_singular_state_matrix_is_integrated_mode_by_mode():
    solution = symctl.c2d(A="[0 1; 0 0]", B="[0; 1]", T="T")
    assert verdict(solution, Ad="[1 T; 0 1]", Bd="[T^2/2; T]") == "exact"
    assert "c2d.integrate" in rules(solution)


def test_an_unstable_cancellation_is_named():
    assert "Warning" in symctl.c2d("(s - 1)/((s - 1)(s + 2))", T=1).text()


def test_a_pole_sent_to_infinity_has_no_matrices():
    assert verdict(symctl.c2d(A=2, B=1, T=1, method="tustin"), "none") == "exact"


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"G": "s + 1"}, "improper"),
        ({"G": "1/s", "prewarp": 4}, "Nyquist"),
        ({"G": "1/s", "prewarp": 1, "method": "zoh"}, "goes with"),
        ({"G": "exp(-s/2)/s", "method": "forward"}, "whole"),
    ],
)
def test_refusals(inputs, words):
    with pytest.raises((symctl.InputError, symctl.UnsupportedError), match=words):
        symctl.c2d(T=1, **inputs)


@pytest.mark.parametrize("method", ["zoh", "foh"])
def test_the_check_proves_the_exponential_that_it_is_offered(monkeypatch, method):
    """A wrong mode that goes into both the answer and the offer fails the differential equation."""
    right = holds.transition_of
    monkeypatch.setattr(
        holds, "transition_of", lambda t, A, time: right(t, label("A", 2 * A.value), time)
    )
    with pytest.raises(ClaimError):
        symctl.c2d(A="[0 1; 0 -2]", B="[0; 1]", T="1/2", method=method)


@pytest.mark.parametrize("name", ["C", "D"])
def test_the_matrices_that_do_not_change_are_certified(monkeypatch, name):
    right = c2d._give_matrices

    def wrong(t, found, system):
        right(t, found | {name + "d": 2 * getattr(system, name)}, system)

    monkeypatch.setattr(c2d, "_give_matrices", wrong)
    with pytest.raises(ClaimError):
        symctl.c2d(A="[-1]", B="[1]", C="[3]", D="[2]", T=1)


def test_the_exponential_of_the_augmented_matrix_is_as_printed():
    solution = symctl.c2d(A="[0 1 0; 0 0 1; -1 -1 0]", B="[0; 0; 1]", T="1/2")
    assert "e^(MT) =" in solution.text()
    assert not list(faults(solution._derivation))
