import pytest

import symctl


@pytest.mark.parametrize(
    ("X", "answer", "verdict", "reason"),
    [
        ("z/(z-1/2)", "0.5^n", "exact", "proved"),
        ("z/(z-1/3)", "0.3333^k", "rounded", "correctly rounded"),
        ("z/(z-2/3)", "0.6666^k", "close", "0.6666 should be 0.666667"),
        ("z/(z-2/3)", "0.66^k", "wrong", "At k = 1, x is"),
        ("z/(z-1/3)", "(3333/10000)^k", "wrong", "At k = 1"),
        ("z/(z-1/3)", "0.3333^k + delta(k-40)", "wrong", "At k = "),
        ("1/(z-0.5)", "(1/2)^(k-1)", "wrong", "At k = 0, x is 2, but it should be 0"),
        ("z/(z-1/2)", "(1/2)^k + delta(k-12)", "wrong", "At k = 12"),
        ("z/(z^2-z-1)", "0.4472(1.618^k - (-0.618)^k)", "rounded", "correctly rounded"),
        ("z/(z^2-z+0.6321)", "1.618*0.7950^k sin(0.8907k)", "rounded", "correctly rounded"),
        ("z/(z-a)", "a^(k-1)", "wrong", "a = "),
        ("z/(z-1)", "none", "wrong", "There is a solution"),
        ("z/(z-1)", "1 + atan(a) + atan(1) - atan2(a + 1, 1 - a)", "undecided", "60 digits"),
    ],
)
def test_verdicts(X, answer, verdict, reason):
    found = symctl.verify(symctl.inverse_z(X, assume="a > 0" if "atan" in answer else None), answer)
    assert found.verdict == verdict
    assert reason in found.reason


def test_the_worst_result_counts():
    solution = symctl.inverse_z("z/(z-1/3)")
    assert symctl.verify(solution, x="3^-k", samples=[1, 0.3333]).verdict == "rounded"
    found = symctl.verify(solution, x="0.3333^k", samples=[1, 1])
    assert found.verdict == "wrong"
    assert "item 2 of samples" in found.reason


def test_tolerance_decides_between_close_and_wrong():
    solution = symctl.inverse_z("z/(z-2/3)")
    assert symctl.verify(solution, "0.66^k", tolerance=0.02).verdict == "close"
    assert symctl.verify(solution, "0.6666^k", tolerance=0).verdict == "wrong"


def test_an_answer_that_cannot_be_read_is_an_error():
    solution = symctl.inverse_z("z/(z-1)")
    with pytest.raises(symctl.InputError, match="not a result of inverse-z"):
        symctl.verify(solution, y="1")
    with pytest.raises(symctl.InputError, match="answer x: column 1"):
        symctl.verify(solution, "(1")
    with pytest.raises(symctl.InputError, match="no answer"):
        symctl.verify(solution)


def test_a_matrix_for_a_scalar_is_wrong():
    found = symctl.verify(symctl.response("2/(s + 2)", input="ramp"), "[1 2; 2 4]")
    assert found.verdict == "wrong"
    assert "2 × 2" in found.reason
