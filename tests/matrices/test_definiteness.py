import random

import numpy as np
import pytest
import sympy as sp

import symctl
from symctl import InputError
from tests.matrices.planted import assert_rejected
from tests.support import lines, rules, texts, verdict

METHODS = ("minors", "eigenvalues", "squares")
a = sp.Symbol("a")


def kind_by_numpy(matrix):
    values = np.linalg.eigvalsh(np.array(matrix.tolist(), dtype=complex))
    above, below = (values > 1e-9).sum(), (values < -1e-9).sum()
    if bool(above) == bool(below):
        return "indefinite" if above else "zero"
    strength = "definite" if above + below == len(values) else "semidefinite"
    return f"{'positive' if above else 'negative'} {strength}"


@pytest.mark.parametrize("seed", range(16))
def test_every_method_agrees_with_numpy(seed):
    draw = random.Random(seed)
    n = draw.randint(1, 4)
    unit = sp.I if seed % 4 == 0 else 0
    B = sp.Matrix(draw.randint(1, n), n, lambda *_: draw.randint(-2, 2) + unit * draw.randint(0, 1))
    D = sp.diag(*(draw.choice([1, 1, -1]) for _ in range(B.rows))) * draw.choice([1, -1])
    A = (B.H * D * B).expand()
    for method in METHODS:
        assert symctl.definiteness(A, method=method)["kind"] == kind_by_numpy(A)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "rows", [[[a, 1], [1, a]], [[a, a], [a, a]], [[a, 1, 0], [1, a, 1], [0, 1, 2 * a + 1]]]
)
def test_condition_holds_exactly_where_the_kind_does(rows, method):
    A = sp.Matrix(rows)
    solution = symctl.definiteness(A, method=method)
    assert not solution.conditions
    for value in (sp.Rational(n, 4) for n in range(-6, 8)):
        expected = kind_by_numpy(A.subs(a, value)) == solution["kind"]
        assert bool(solution["condition"].subs(a, value)) == expected
    assert verdict(solution, texts(solution)) == "exact"
    assert verdict(solution, condition=solution["condition"]) == "exact"


def test_leading_minors_that_are_never_negative_prove_nothing():
    solution = symctl.definiteness("[1 2 1; 2 4 2; 1 2 0]")
    assert solution["kind"] == "indefinite"
    assert "M_{13}" in lines(solution, "definite.principal")[-1]
    assert "definite.principal" not in rules(symctl.definiteness("[2 2 -1; 2 6 0; -1 0 1]"))


@pytest.mark.parametrize(
    ("form", "matrix"),
    [
        ("x1^2 - 2x1*x2 + 4x1*x3 + x2^2 + 8x3^2", [[1, -1, 2], [-1, 1, 0], [2, 0, 8]]),
        ("x^2 + 3xy", [[1, "3/2"], ["3/2", 0]]),
        ("ax1^2 + x3^2", [[a, 0, 0], [0, 0, 0], [0, 0, 1]]),
    ],
)
def test_matrix_of_a_form(form, matrix):
    assert symctl.definiteness(form=form)["A"] == sp.Matrix(matrix)


def test_only_the_symmetric_part_counts():
    assert symctl.definiteness("[1 4; 0 1]")["kind"] == "indefinite"


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        ("|a| < sqrt(2)", "exact"),
        ("a^2 < 2", "exact"),
        ("-1.414 < a < 1.414", "rounded"),
        ("abs(a) < 1.415", "close"),
        ("-1.414 <= a < 1.414", "wrong"),
        ("a^2 <= 2", "wrong"),
        ("a < sqrt(2)", "wrong"),
        ("positive definite", "wrong"),
        ({"condition": "true"}, "wrong"),
        ({"kind": "indefinite", "condition": "a < -sqrt(2) or a > sqrt(2)"}, "exact"),
        ({"kind": "positive semidefinite", "condition": "a^2 <= 2"}, "exact"),
        ({"kind": "positive semidefinite", "condition": "a^2 = 2"}, "exact"),
        ({"kind": "negative definite", "condition": "a^2 < 2"}, "wrong"),
    ],
)
def test_conditions_compare_as_sets(answer, expected):
    assert verdict(symctl.definiteness("[1 a; a 2]"), answer) == expected


def test_several_parameters():
    solution = symctl.definiteness("[a b; b c]")
    assert texts(solution)["condition"] == "a > 0 and a*c > b^2"
    assert verdict(solution, "c > 0 and a > b^2/c") == "exact"
    assert verdict(solution, "a > 0 and a*c >= b^2") == "wrong"


def test_assumptions_narrow_the_cases():
    assert verdict(symctl.definiteness("[1 a; a 4]", assume="a > 0"), "a < 2") == "exact"
    assert symctl.definiteness("[1 a; a 4]", assume="a > 2")["condition"] is sp.true


@pytest.mark.parametrize(
    "inputs",
    [{}, {"A": "1", "form": "x^2"}, {"A": "[1 j; j 1]"}, {"form": "x1^2 + x2"}, {"A": "x^2+y^2"}],
)
def test_bad_input(inputs):
    with pytest.raises(InputError):
        symctl.definiteness(**inputs)


@pytest.mark.parametrize("given", [{"A": "[2 1; 0 2]"}, {"form": "x^2 + x y + y^2"}])
def test_the_matrix_must_be_that_of_the_problem(monkeypatch, given):
    assert_rejected(monkeypatch, lambda: symctl.definiteness(**given), A=lambda A: 2 * A)
