import numpy as np
import pytest
import sympy as sp

import symctl
from tests.matrices.planted import assert_rejected
from tests.support import rules, verdict


def numbers(value):
    matrix = sp.Matrix(value)
    roots = {root: root.eval_approx(20) for root in matrix.atoms(sp.CRootOf)}
    return np.array(matrix.xreplace(roots).evalf().tolist(), dtype=complex)


def typed(matrix):
    return "[" + "; ".join(" ".join(f"{e:.4f}" for e in row) for row in matrix) + "]"


@pytest.mark.parametrize("shape", [(1, 1), (1, 3), (3, 1), (2, 2), (2, 4), (3, 2), (3, 3)])
def test_agrees_with_numpy(shape):
    A = np.random.default_rng(sum(shape)).integers(-3, 4, shape)
    solution = symctl.svd(A)
    U, S, V = (numbers(solution[name]) for name in "USV")
    assert np.allclose(S.diagonal(), np.linalg.svd(A)[1])
    assert np.allclose(U @ S @ V.T, A)
    assert np.allclose(U.T @ U, np.eye(shape[0]))
    assert np.allclose(V.T @ V, np.eye(shape[1]))


def test_repeated_singular_values_need_gram_schmidt():
    solution = symctl.svd("[2 1 1; 1 2 1; 1 1 2]")
    assert list(solution["singular_values"]) == [4, 1, 1]
    assert "svd.orthogonalise" in rules(solution)


@pytest.mark.parametrize("full", [True, False])
@pytest.mark.parametrize("A", [[[3, 2, 2], [2, 3, -2]], [[1, 2], [2, 4], [3, 6]], [[1, 2], [3, 4]]])
def test_rounded_factors_from_numpy(A, full):
    U, _, Vt = np.linalg.svd(np.array(A), full_matrices=full)
    solution = symctl.svd(A)
    assert verdict(solution, U=typed(U), V=typed(Vt.T)) == "rounded"
    assert verdict(solution, U=typed(-U), V=typed(Vt.T)) == "wrong"


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        ({"U": "[0 j; 1 0]", "V": "[0 j; -1 0]", "S": "[3 0; 0 2]"}, "exact"),
        ({"U": "[0 1; 1 0]", "V": "[0 1; 1 0]"}, "wrong"),
        ({"V": "[0 1; 1 0]"}, "exact"),
        ({"V": "[1 0; 0 1]"}, "wrong"),
        ({"U": "[0 2; 2 0]"}, "wrong"),
        ({"U": "[0; 1]"}, "wrong"),
        ({"S": "[2 0; 0 3]"}, "wrong"),
        ({"singular_values": "[2, -3]"}, "wrong"),
    ],
)
def test_verdicts(answer, expected):
    assert verdict(symctl.svd("[2 0; 0 -3]"), answer) == expected


def test_a_cubic_with_parameters_is_refused():
    with pytest.raises(symctl.SymctlError, match="let"):
        symctl.svd("[a 1 0; 0 2 1; 1 0 3]")


@pytest.mark.parametrize(
    "changes",
    [
        {"S": lambda S: S + sp.Matrix([[0, 0, 1], [0, 0, 0]])},
        {"singular_values": lambda values: (values[0], values[0])},
        {"S": lambda S: -S, "U": lambda U: -U, "singular_values": lambda s: (-s[0], -s[1])},
    ],
)
def test_false_singular_values_are_rejected(monkeypatch, changes):
    assert_rejected(monkeypatch, lambda: symctl.svd("[3 0 0; 0 2 0]"), **changes)
