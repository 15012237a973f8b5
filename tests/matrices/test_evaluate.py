import pytest
import sympy as sp

import symctl
from tests.support import rules, texts, verdict

A, T, B, C = map(sp.Matrix, ([[1, 2], [3, 4]], [[1, 1], [0, 1]], [1, 2], [[1, sp.I]]))
LET = {"A": A, "T": T, "B": B, "C": C, "k": 3}
s = sp.Symbol("s")


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("inv(T) A T", T.inv() * A * T),
        ("C'", C.H),
        ("A^T - 2I", A.T - 2 * sp.eye(2)),
        ("A^5 + A^-2", A**5 + A**-2),
        ("det(sI - A)", s**2 - 5 * s - 2),
        ("tr(ABC)", (A * B * C).trace()),
        ("[B AB]", B.row_join(A * B)),
        ("(I + CB)^-1 C (I + BC)", C),
        ("det(2I)", sp.Integer(4)),
        ("kA", 3 * A),
    ],
)
def test_agrees_with_sympy(expression, expected):
    solution = symctl.evaluate(expression, let=LET)
    assert solution["value"].expand() == expected.expand()
    assert verdict(solution, texts(solution)) == "exact"


def test_each_product_is_one_step_and_none_is_repeated():
    assert rules(symctl.evaluate("A T A + A T", let=LET)).count("evaluate.product") == 2


def test_a_singular_matrix_has_no_inverse():
    solution = symctl.evaluate("A + inv(B C)", let=LET)
    assert solution.status == "no-solution"
    assert "evaluate.product" in rules(solution)
    with pytest.raises(symctl.InputError, match="singular"):
        verdict(symctl.evaluate("I", let=LET), "inv([1 1; 1 1])")


@pytest.mark.parametrize(
    ("expression", "message"), [("B A", "2 × 1 by 2 × 2"), ("A + C", "2 × 2 and 1 × 2")]
)
def test_mismatched_sizes_are_both_named(expression, message):
    with pytest.raises(symctl.InputError, match=message):
        symctl.evaluate(expression, let=LET)


def test_an_identity_needs_a_size():
    with pytest.raises(symctl.InputError, match="size of I"):
        symctl.evaluate("2I")
