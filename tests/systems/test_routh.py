import random

import pytest
import sympy as sp

import symctl
from symctl.errors import CheckError, InputError, UnsupportedError
from symctl.exact.ranges.regions import Region
from symctl.systems.stability import criterion, ranges, routh_table
from tests.support import lines, rules, texts, verdict
from tests.systems.root_oracle import awkward, located

s, K = sp.symbols("s K")
SYMMETRIC = [s, s**2 + 1, s**2 + 1, s**2 - 1, s**2 + 4, s**4 + 1, s**4 + 3 * s**2 + 1]


def counts(solution):
    return solution["lhp"], solution["axis"], solution["rhp"]


@pytest.mark.parametrize(
    ("p", "expected", "repairs"),
    [
        ("-(s + 1)^2", (2, 0, 0), []),
        ("s^5 + 2s^4 + 3s^3 + 6s^2 + 5s + 3", (3, 0, 2), ["zero-pivot"]),
        ("s^8+s^7+12s^6+22s^5+39s^4+59s^3+48s^2+38s+20", (2, 4, 2), ["zero-row"]),
        ("s^6 + s^5 + 3s^4 + 3s^3 + 3s^2 + 2s + 1", (2, 2, 2), ["shift", "zero-row"]),
        ("s^4 + 1", (2, 0, 2), ["zero-row", "zero-pivot"]),
        ("(s^2 + 1)^2 (s + 1)", (1, 4, 0), ["zero-row", "zero-row"]),
        ("s^2 (s + 1)", (1, 2, 0), ["zero-row", "zero-row"]),
        ("(s + 1 + j)(s - 2j)", (1, 1, 0), ["zero-row"]),
        ("[1 2 3 4]", (3, 0, 0), []),
        ([1, 2, 3, 7], (1, 0, 2), []),
        ("s^2 + s = 2", (1, 0, 1), []),
    ],
)
def test_special_cases(p, expected, repairs):
    solution = symctl.routh(p)
    assert counts(solution) == expected
    assert solution["stable"] == (expected[1:] == (0, 0))
    used = [rule.removeprefix("routh.") for rule in rules(solution)]
    assert [rule for rule in used if rule in ("zero-pivot", "zero-row", "shift")] == repairs


def test_counts_agree_with_the_roots():
    generator, seen = random.Random(1), set()
    for _ in range(60):
        p = awkward(generator, s, SYMMETRIC)
        solution = symctl.routh(p)
        assert counts(solution) == located(p, s, lambda root: root.real), p
        seen |= set(rules(solution))
    assert {"routh.zero-pivot", "routh.zero-row", "routh.shift"} <= seen


def test_each_entry_has_its_formula():
    assert len(lines(symctl.routh("s^4 + 2s^3 + 3s^2 + 4s + 5"), "routh.row")) == 4


@pytest.mark.parametrize(
    ("p", "assume", "expected"),
    [
        ("s^3 + 3s^2 + 2s + K", None, "0 < K < 6"),
        ("s^3 + 3s^2 + 2s + K", "K > 1", "1 < K < 6"),
        ("s^2 + (K^2 - 1)s + K + 3", None, "-3 < K < -1 or K > 1"),
        ("s^2 + K^2 s + 1", None, "K != 0"),
        ("K s^2 - s - 1", None, "K < 0"),
        ("s^3 + K s + 1", None, "false"),
        ("s + K^2 + 1", None, "true"),
        ("s(s + a)(s + b) + K", "a > 0, b > 0", "0 < K < a*b*(a + b)"),
    ],
)
def test_range(p, assume, expected):
    assert texts(symctl.routh(p, gain="K", assume=assume)) == {"range": expected}


def test_the_divisors_of_the_table_do_not_excuse_a_wrong_end():
    solution = symctl.routh("s^3 + 3s^2 + 2s + K", gain="K")
    assert not solution.conditions
    assert verdict(solution, "K < 6 and K > 0") == "exact"
    assert verdict(solution, "0 < K <= 6") == "wrong"


def test_frequency_at_each_end():
    solution = symctl.routh("s^3 + 3s^2 + 2s + K", gain="K")
    assert rules(solution).count("routh.frequency") == 2
    assert any(r"\omega = \sqrt{2}" in line for line in lines(solution, "routh.frequency"))


def test_a_conditionally_stable_loop():
    solution = symctl.routh("s(s + 4)(s + 6)(s^2 + 1.4s + 1) + K(s^2 + 2s + 4)")
    assert verdict(solution, "0 < K < 15.6 or 67.5 < K < 163.6") == "rounded"
    assert rules(solution).count("routh.frequency") == 4


def test_earlier_conditions_shorten_later_ones():
    found = texts(symctl.routh("a s^3 + b s^2 + c s + d"))["range"]
    assert found == "a*b > 0 and b*c > a*d and a*d > 0"


def test_a_long_table_does_without_epsilon():
    solution = symctl.routh("s^12 + s + 1")
    assert "routh.shift" in rules(solution)
    assert counts(solution) == located(s**12 + s + 1, s, lambda root: root.real)


def test_counts_under_an_assumption():
    assert counts(symctl.routh("s^2 + a s - 1", assume="a > 0")) == (1, 0, 1)


@pytest.mark.parametrize(
    ("inputs", "error", "words"),
    [
        ({"p": "0"}, InputError, "degree"),
        ({"p": "1/(s + 1)"}, InputError, "denominator"),
        ({"p": "s + exp(-s)"}, UnsupportedError, "polynomial"),
        ({"p": "s + a", "gain": "K"}, InputError, "not a parameter"),
        ({"p": "s + sqrt(K)"}, UnsupportedError, "real"),
    ],
)
def test_bad_input(inputs, error, words):
    with pytest.raises(error, match=words):
        symctl.routh(**inputs)


@pytest.mark.parametrize(
    "p",
    [
        "1 + K/(s(s + 1)(s + 2)) = 0",
        "K/(s^3 + 3s^2 + 2s) = -1",
        sp.Eq(1 + K / (s * (s + 1) * (s + 2)), 0),
    ],
)
def test_an_equation_with_fractions(p):
    assert texts(symctl.routh(p))["range"] == "0 < K < 6"


@pytest.mark.parametrize("p", ["3/(s^2 + s)", symctl.TransferFunction([3], [1, 1, 0])])
def test_a_transfer_function_is_refused_with_both_readings(p):
    with pytest.raises(InputError, match=r"denominator, s\^2 \+ s; .* give s\^2 \+ s \+ 3;"):
        symctl.routh(p)


def test_a_definition_is_no_equation():
    with pytest.raises(InputError, match="a transfer function has two readings"):
        symctl.routh("G(s) = 1/(s + 1)")
    with pytest.raises(InputError, match="a number on one side"):
        symctl.routh("s = 1/(s + 1)")


def test_a_miscopied_coefficient_is_caught_in_the_table(monkeypatch):
    entries = routh_table._entries
    monkeypatch.setattr(routh_table, "_entries", lambda p, n: tuple(2 * c for c in entries(p, n)))
    with pytest.raises(CheckError):  # the counts are still right
        symctl.routh("s^3 + 2s^2 + 3s + 1")


@pytest.mark.parametrize("low", [sp.Rational(-1, 100), sp.Rational(1, 100)])
def test_a_moved_end_among_several_parameters_is_caught(monkeypatch, low):
    K, a = sp.symbols("K a")
    wrong = ranges.Range(Region.of([[(low, "<", K, "<", 2 * a * (a + 2))]]))
    monkeypatch.setattr(criterion, "solve_conditions", lambda *_: wrong)
    with pytest.raises(CheckError):
        symctl.routh("s(s + a)(s + 2) + K", gain="K", assume="a > 0")
