import numpy as np
import pytest

import symctl
from tests.matrices.planted import assert_rejected
from tests.support import rules, verdict

ORDERS = {"1": 1, "2": 2, "inf": np.inf, "frobenius": None}


@pytest.mark.parametrize("kind", [*ORDERS, "sum"])
@pytest.mark.parametrize("shape", [(1, 1), (1, 3), (3, 1), (2, 3), (3, 3)])
def test_agrees_with_numpy(shape, kind):
    real, imaginary = np.random.default_rng(sum(shape)).integers(-3, 4, (2, *shape))
    A = real + 1j * imaginary if shape[1] == 1 else real
    flat = A.ravel() if 1 in shape else A
    expected = abs(A).sum() if kind == "sum" else np.linalg.norm(flat, ORDERS[kind])
    assert np.isclose(complex(symctl.norm(A, kind=kind)["norm"]), expected)


def test_the_default_is_the_largest_singular_value():
    solution = symctl.norm("[3 0; 4 5]")
    assert "norm.singular" in rules(solution)
    assert verdict(solution, "sqrt(45)") == "exact"


def test_parameters_need_no_condition():
    solution = symctl.norm("[a 0; 0 b]")
    assert not solution.conditions
    assert verdict(solution, "max(abs(b), abs(a))") == "exact"
    assert verdict(solution, "abs(a)") == "wrong"


def test_unknown_kind():
    with pytest.raises(symctl.SymctlError, match="choices"):
        symctl.norm("[1 2]", kind="3")


def test_a_negative_norm_is_rejected(monkeypatch):
    assert_rejected(monkeypatch, lambda: symctl.norm("[3; 4]"), norm=lambda value: -value)
