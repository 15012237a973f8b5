import control
import numpy as np
import pytest
import sympy as sp

import symctl
from symctl.errors import InputError
from tests.support import record


@pytest.mark.parametrize("n", range(1, 5))
def test_agrees_with_python_control(n):
    rng = np.random.default_rng(n)
    A, B, C, T = (rng.integers(-2, 3, shape) for shape in ((n, n), (n, 2), (1, n), (n, n)))
    T += 9 * np.eye(n, dtype=int)
    found = symctl.similarity(A, B=B, C=C, T=T)
    expected = control.similarity_transform(control.ss(A, B, C, 0), T, inverse=True)
    for name in "ABC":
        assert np.array(found[name], dtype=float) == pytest.approx(getattr(expected, name))


def test_the_determinant_becomes_a_condition():
    found = symctl.similarity("[0 1; -2 -3]", T="[1 a; 0 b]")
    assert found.conditions == [sp.Ne(sp.Symbol("b"), 0)]
    assert set(found.result) == {"A"}


def test_a_singular_or_misfitting_change():
    assert record(symctl.similarity("[0 1; 0 0]", T="[1 2; 2 4]"))["status"] == "no-solution"
    with pytest.raises(InputError, match="T must be 2 × 2"):
        symctl.similarity("[0 1; 0 0]", T="2")
