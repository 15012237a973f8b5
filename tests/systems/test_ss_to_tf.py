import control
import numpy as np
import pytest
import sympy as sp

import symctl
from symctl.errors import InputError
from tests.support import rules, texts, verdict

each_method = pytest.mark.parametrize("method", ["resolvent", "determinant"])


@each_method
@pytest.mark.parametrize("seed", range(8))
def test_agrees_with_python_control(seed, method):
    rng = np.random.default_rng(seed)
    n, m, p = seed % 4 + 1, *rng.integers(1, 3, 2)
    A, B, C, D = (rng.integers(-2, 3, shape) for shape in ((n, n), (n, m), (p, n), (p, m)))
    G = symctl.ss_to_tf(A, B=B, C=C, D=D, method=method)["G"]
    found = np.array(G.subs("s", 0.3 + 1.7j), dtype=complex).reshape(p, m)
    assert found == pytest.approx(control.ss(A, B, C, D)(0.3 + 1.7j, squeeze=False))


@each_method
def test_discrete_time_is_in_z(method):
    found = symctl.ss_to_tf("[0 1; 1 1]", B="[1; 1]", C="[1 0]", time="discrete", method=method)
    assert verdict(found, "z/(z^2 - z - 1)") == "exact"
    assert verdict(found, "1/(z^2 - z - 1)") == "wrong"


def test_badly_scaled_matrices_give_no_false_zeros():
    found = symctl.ss_to_tf("[0 1 0; 0 0 1e4; 0 -1 -1000]", B="[0; 0; 1000]", C="[1 0 0]")
    assert sp.numer(found["G"]) == 10**7


def test_parameters_are_cleared_from_the_denominator():
    found = symctl.ss_to_tf("[0 1; -k/m -c/m]", B="[0; 1/m]", C="[1 0]")
    assert texts(found)["G"] == "1/(m*s^2 + c*s + k)"


@each_method
def test_an_unstable_cancellation_is_named(method):
    found = symctl.ss_to_tf("[1 0; 0 -2]", B="[0; 1]", C="[1 1]", method=method)
    assert "system.cancel" in rules(found)
    assert "unstable" in found.text()


@pytest.mark.parametrize(("B", "hidden"), [("[1 0; 0 1]", False), ("[1 1; 1 1]", True)])
def test_a_repeated_pole_shared_between_channels(B, hidden):
    found = symctl.ss_to_tf("[1 0; 0 1]", B=B, C="[1 0; 0 1]")
    assert ("system.cancel" in rules(found)) == hidden


def test_sizes_must_fit():
    with pytest.raises(InputError, match="B must have 2 rows"):
        symctl.ss_to_tf("[0 1; 0 0]", B="[0 1]", C="[1 0]")
