import random

import pytest
import sympy as sp

import symctl
from symctl.errors import CheckError, InputError
from symctl.systems.operations import jury as operation
from tests.support import lines, rules, texts, verdict
from tests.systems.root_oracle import awkward, located

z, K = sp.symbols("z K")
SYMMETRIC = [z, z - 1, z + 1, z**2 + 1, z**2 + z + 1, z**2 - 3 * z + 1, z**4 + 3 * z**2 + 1]
each_method = pytest.mark.parametrize("method", ["table", "bilinear"])


def counts(solution):
    return solution["inside"], solution["circle"], solution["outside"]


@each_method
@pytest.mark.parametrize(
    ("p", "expected"),
    [
        ("(z - 1)(z - 0.3)(z + 0.4)", (2, 1, 0)),
        ("(z + 1)^2 (z - 1)", (0, 3, 0)),
        ("(z - 2)(z - 0.5)(z^2 + 1)^2", (1, 4, 1)),
        ("z^2 + z - 1", (1, 0, 1)),
        ("-z^3", (3, 0, 0)),
        ("1 - 0.5z^-1", (1, 0, 0)),
        ("z - j", (0, 1, 0)),
    ],
)
def test_special_cases(p, expected, method):
    solution = symctl.jury(p, method=method)
    assert counts(solution) == expected
    assert solution["stable"] == (expected[1:] == (0, 0))


def test_counts_agree_with_the_roots():
    generator, seen = random.Random(2), set()
    for _ in range(40):
        p = awkward(generator, z, SYMMETRIC)
        expected = located(p, z, lambda root: abs(root) - 1)
        for method in ("table", "bilinear"):
            solution = symctl.jury(p, method=method)
            assert counts(solution) == expected, p
            seen |= set(rules(solution))
    assert {"jury.zero-pivot", "jury.zero-row", "jury.bilinear"} <= seen


def test_each_entry_is_a_determinant():
    found = lines(symctl.jury("4z^3 + 2z^2 + z + 1"), "jury.row")
    assert len(found) == 5
    assert found[0].endswith("= -15")


@each_method
@pytest.mark.parametrize(
    ("p", "expected"),
    [
        ("z^3 + z^2 + K z - 0.5", "-1/2 < K < 1/4"),
        ("z + K", "-1 < K < 1"),
        ("z^6 + K", "-1 < K < 1"),
        ("K z^2 + z + 0.5", "K < -3/2 or K > 1/2"),
        ("z^2 + K z + 1", "false"),
        ("(z + 1)(z + K)", "false"),
    ],
)
def test_range(p, expected, method):
    assert texts(symctl.jury(p, gain="K", method=method)) == {"range": expected}


@each_method
def test_the_triangle_of_a_quadratic(method):
    solution = symctl.jury("z^2 + a z + b", method=method)
    assert verdict(solution, "b < 1 and b > a - 1 and b > -a - 1") == "exact"
    assert verdict(solution, "abs(b) < 1 and abs(a) < 1 + b") == "exact"
    assert verdict(solution, "abs(b) < 1 and abs(a) > 1 + b") == "wrong"
    assert verdict(solution, "-1 < b < 1") == "wrong"


@pytest.mark.parametrize("p", ["5", "s + 1", "z/(z - 1)"])
def test_bad_input(p):
    with pytest.raises(InputError):
        symctl.jury(p)


@pytest.mark.parametrize("p", ["1 + K/(z - 1) = 0", "1 + K z^-1/(1 - z^-1) = 0"])
def test_an_equation_with_fractions(p):
    assert verdict(symctl.jury(p), "0 < K < 2") == "exact"


def test_a_table_of_another_polynomial_is_caught(monkeypatch):
    rows = operation.jury_rows
    monkeypatch.setattr(operation, "jury_rows", lambda p: rows(p * 2))
    with pytest.raises(CheckError):  # the counts are still right
        symctl.jury("z^3 + z/4 + 1/8")
