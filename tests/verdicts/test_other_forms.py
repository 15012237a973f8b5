"""Right answers in unusual forms are proved, and their near misses are refuted."""

import pytest

import symctl

SPIRAL, RAMP = "z^2/(z^2-2z+5)", "exp(-2s)/s^2"


@pytest.mark.parametrize(
    ("operation", "given", "right", "wrong"),
    [
        ("inverse_z", SPIRAL, "im((1+2j)^(k+1))/2", "re((1+2j)^(k+1))/2"),
        ("inverse_z", SPIRAL, "im(exp((k+1) ln(1+2j)))/2", "im(exp((k+1) ln(1-2j)))/2"),
        (
            "inverse_z",
            SPIRAL,
            "5^((k+1)/2)/2*sin((k+1)(pi - atan(4/3))/2)",
            "5^((k+1)/2)/2*sin((k+1)(pi + atan(4/3))/2)",
        ),
        ("inverse_z", "z/(z^2-3z+1)", "2sinh(k acosh(3/2))/sqrt(5)", "sinh(k acosh(3/2))"),
        ("inverse_z", "1/(z-1)^2", "max(k-1, 0)", "abs(k-1)"),
        ("inverse_laplace", RAMP, "(abs(t-2) + t-2)/2", "abs(t-2)"),
        ("inverse_laplace", RAMP, "t - min(t, 2)", "t - max(t, 2)"),
        ("inverse_laplace", "(s+3)/(s^2+2s+5)", "re((1-j)e^((2j-1)t))", "re((1+j)e^((2j-1)t))"),
        ("determinant", "[ln(-1+2j)]", "ln(1-2j) + j pi", "ln(1-2j) - j pi"),
        ("determinant", "[ln(-1+2j)]", "ln(5)/2 + j(pi - atan(2))", "ln(5)/2 - j atan(2)"),
        ("determinant", "[ln(1+sqrt(2))]", "-ln(sqrt(2)-1)", "ln(sqrt(2)-1)"),
        ("determinant", "[ln(1+sqrt(2))]", "atanh(1/sqrt(2))", "atanh(sqrt(2))"),
    ],
)
def test_form(operation, given, right, wrong):
    solution = getattr(symctl, operation)(given)
    assert symctl.verify(solution, right).verdict == "exact"
    refuted = symctl.verify(solution, wrong)
    assert refuted.verdict == "wrong"
    assert "but it should be" in refuted.reason


def test_a_relation_that_only_nearly_holds_is_not_used():
    solution = symctl.determinant("[atan(2)]")
    assert symctl.verify(solution, "atan(2 + 10^-70)").verdict == "wrong"


def test_the_witness_of_a_missing_impulse_is_its_weight():
    reason = symctl.verify(symctl.inverse_laplace("s/(s+1)"), "-exp(-t)").reason
    assert "The weight of δ(t) in f is 0, but it should be 1." in reason


@pytest.mark.parametrize(
    ("answer", "verdict", "digits"),
    [("0.6667^k", "rounded", "four"), ("0.6666^k", "close", "three")],
)
def test_decimals_get_the_exact_value_and_the_digits_that_hold(answer, verdict, digits):
    found = symctl.verify(symctl.inverse_z("z/(z-2/3)"), answer)
    assert found.verdict == verdict
    assert f"{digits} significant digits hold" in found.reason
    assert "The exact value of x is (2/3)" in found.reason


@pytest.mark.parametrize(
    ("pole", "remark"),
    [("0.3679", "0.3679 (not e"), ("0.4271", "0.4271 was"), ("0.25", None), ("0.3125", None)],
)
def test_an_input_that_looks_rounded_is_said_to_be_taken_as_typed(pole, remark):
    reason = symctl.verify(symctl.inverse_z(f"z/(z-{pole})"), "exp(-k)").reason
    assert ("taken as typed" in reason) == bool(remark)
    assert remark is None or remark in reason


def test_a_witness_has_enough_digits_to_show_the_difference():
    reason = symctl.verify(symctl.inverse_z("z/(z-0.3679)"), "exp(-k)").reason
    assert "≈ 0.367879, but it should be 0.3679." in reason


def test_a_rounded_frequency_whose_samples_fall_on_peaks():
    assert symctl.verify(symctl.inverse_z("z^2/(z^2+1)"), "cos(1.571k)").verdict == "rounded"


@pytest.mark.parametrize(
    ("F", "answer", "verdict"),
    [
        ("s/(3s+1)", "0.3333delta(t) - 0.1111exp(-0.3333t)", "rounded"),
        ("s/(3s+1)", "0.9delta(t) - exp(-t/3)/9", "wrong"),
        ("s/(3s+1)", "-0.1111exp(-0.3333t)", "wrong"),
        ("exp(-s/3)", "delta(t-0.3333)", "rounded"),
        ("exp(-s/3)/s", "u(t-0.3334)", "close"),
        ("exp(-s*T/3)", "delta(t-0.3333T)", "rounded"),
        ("exp(-s/3)/s", "u(t-0.34)", "wrong"),
    ],
)
def test_decimals_in_impulses_and_delays(F, answer, verdict):
    assert symctl.verify(symctl.inverse_laplace(F), answer).verdict == verdict


def test_a_late_fault_is_not_hidden_by_rounding():
    solution = symctl.inverse_z("z/(z-1/3)")
    assert symctl.verify(solution, "0.3333^k + binomial(k, 14)").verdict == "wrong"
    assert "At k = 40" in symctl.verify(solution, "0.3333^k + delta(k-40)").reason


@pytest.mark.parametrize("line", ["1/u", "1/(u - 1)", "z/(z - 1)^2", "log(u)"])
def test_a_line_with_a_pole_is_wrong(line):
    image = symctl.bilinear_map("1/(s + 1)", radius=1)
    assert symctl.verify(image, line=line).verdict == "wrong"
