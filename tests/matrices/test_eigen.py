import numpy as np
import pytest
import sympy as sp

import symctl
from tests.matrices.planted import assert_rejected
from tests.support import record, rules, texts, verdict

x = sp.Symbol("lambda")


def numbers(value):
    matrix = sp.Matrix(value)
    roots = {root: root.eval_approx(20) for root in matrix.atoms(sp.CRootOf)}
    return np.array(matrix.xreplace(roots).evalf().tolist(), dtype=complex)


@pytest.mark.parametrize("seed", range(4))
def test_agrees_with_numpy(seed):
    A = np.random.default_rng(seed).integers(-3, 4, (2 + seed % 2,) * 2)
    solution = symctl.eigen(A)
    values = numbers(solution["eigenvalues"]).ravel()
    V, W = numbers(solution["eigenvectors"]), numbers(solution["left_eigenvectors"])
    assert np.allclose(np.poly(values), np.poly(A))
    assert np.isclose(numbers([solution["spectral_radius"]])[0, 0], max(abs(np.linalg.eigvals(A))))
    assert solution["trace"] == A.trace()
    if V.shape == A.shape:
        assert np.allclose(A @ V, V * values)
        assert np.allclose(W @ A, values[:, None] * W)


@pytest.mark.parametrize("sizes", [(2, 2), (3, 1), (2, 1, 1), (4,), (1, 1, 1, 1)])
def test_minimal_polynomial_follows_the_largest_block(sizes):
    T = sp.Matrix(4, 4, lambda i, j: min(i, j) + 1)
    J = sp.diag(*(sp.Matrix.jordan_block(size, 2) for size in sizes))
    solution = symctl.eigen(T * J * T.inv())
    assert solution["minpoly"] == sp.expand((x - 2) ** sizes[0])
    assert solution["eigenvectors"].cols == solution["left_eigenvectors"].rows == len(sizes)
    assert "eigen.space" in rules(solution)


@pytest.mark.parametrize("normalize", ["integer", "unit", "max"])
@pytest.mark.parametrize("A", ["[0 1; -5 -2]", "[1 1; 1 0]", "[a 1; 0 b]", "7"])
def test_own_answer_verifies(A, normalize):
    solution = symctl.eigen(A, normalize=normalize)
    assert verdict(solution, texts(solution)) == "exact"


def test_repeated_named_roots():
    C = sp.Matrix([[0, 1, 0], [0, 0, 1], [1, 1, 0]])
    solution = symctl.eigen(sp.diag(C, C))
    assert solution["minpoly"] == x**3 - x - 1
    assert solution["eigenvectors"].shape == (6, 6)


def test_parameters_give_conditions():
    assert record(symctl.eigen("[1 a; 0 1]"))["conditions"] == ["a != 0"]


@pytest.mark.parametrize(
    ("normalize", "answer", "expected"),
    [
        (None, {"eigenvectors": "[3 -2; 3 0]"}, "exact"),
        (None, {"eigenvectors": "[1 2; 1 2]"}, "wrong"),
        (None, {"eigenvectors": "[1 0; 1 0]"}, "wrong"),
        (None, {"eigenvectors": "[1; 1]"}, "wrong"),
        (None, {"eigenvectors": "[1 0; 0 1]"}, "wrong"),
        (None, {"left_eigenvectors": "[1 -1; 0 1]"}, "exact"),
        (None, {"left_eigenvectors": "[1 0; -1 1]"}, "exact"),
        (None, {"left_eigenvectors": "[1 1; 0 1]"}, "wrong"),
        (None, {"charpoly": "(s - 1)(s - 2)"}, "exact"),
        (None, {"minpoly": "lambda - 1"}, "wrong"),
        ("unit", {"eigenvectors": "[1 1; 0 1]"}, "wrong"),
        ("unit", {"eigenvectors": "[1 0.7071; 0 0.7071]"}, "rounded"),
        ("unit", {"eigenvectors": "[0.7071 0.7071; 0.7071 0.7071]"}, "wrong"),
        ("max", {"eigenvectors": "[-1 1; 0 1]"}, "exact"),
        ("max", {"eigenvectors": "[2 1; 0 1]"}, "wrong"),
        ("integer", {"eigenvectors": "[1/2 1; 0 1]"}, "wrong"),
    ],
)
def test_verdicts(normalize, answer, expected):
    assert verdict(symctl.eigen("[1 1; 0 2]", normalize=normalize), answer) == expected


def test_rounded_vectors_of_named_roots():
    A = np.array([[2, 1, 1], [1, 3, 0], [1, 0, -1]])
    rows = "; ".join(" ".join(f"{e:.4f}" for e in row) for row in np.linalg.eigh(A)[1])
    assert verdict(symctl.eigen(A, normalize="unit"), eigenvectors=f"[{rows}]") == "rounded"


def test_needs_a_square_matrix():
    with pytest.raises(symctl.SymctlError, match="square"):
        symctl.eigen("[1 2 3]")


def test_spectral_radius_of_the_root_of_a_complex_number():
    radius = symctl.eigen("[1 j; 2 1/2]").result["spectral_radius"]
    assert float(radius) == pytest.approx(abs(3 + (1 + 32j) ** 0.5) / 4)


def test_the_conditions_on_the_largest_entries_can_hold_together():
    solution = symctl.eigen("[0 1/3; -5 -a]", normalize="max")
    points = [a for a in (-20, -3, 3, 20) if all(c.subs("a", a) for c in solution.conditions)]
    assert points
    V = solution["eigenvectors"].subs("a", points[0])
    assert [max(abs(complex(entry)) for entry in V[:, j]) for j in range(2)] == [1, 1]


def test_the_minimal_polynomial_must_be_monic(monkeypatch):
    assert_rejected(monkeypatch, lambda: symctl.eigen("[2 1; 0 2]"), minpoly=lambda m: 2 * m)


def test_polynomials_in_another_letter_may_come_with_eigenvectors():
    answer = {"charpoly": "(s - 2)^2", "minpoly": "(s - 2)^2", "eigenvalues": "2, 2"}
    assert verdict(symctl.eigen("[2 1; 0 2]"), eigenvectors="[3; 0]", **answer) == "exact"
