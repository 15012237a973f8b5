"""What the answer must say for a reader who sees no steps."""

import pytest
import sympy as sp

import symctl
from symctl.errors import InputError
from tests.support import record, texts


def notes(solution):
    found = " ".join(record(solution).get("notes", []))
    assert found in " ".join(solution.text(detail="answer").split())
    return found


def test_a_misspelt_signal_is_named():
    found = symctl.block_diagram("E = R - 2Yy, Y = G*E", input="R", output="Y")
    assert found["G"] == sp.Symbol("G")
    assert "This takes Yy = 0" in notes(found)
    assert "define E and Y" in notes(found)
    assert "notes" not in record(symctl.block_diagram("E = R - Y, Y = G*E", input="R", output="Y"))


@pytest.mark.parametrize(
    ("operation", "G", "words"),
    [
        (symctl.margins, "2e^(-s)/(s + 1)", "The gain margin is left out: with a delay"),
        (symctl.margins, "K/(s(s + 1)(s + 2))", "The phase margin is left out"),
        (symctl.margins, "3/(z - 1)", "The closed loop is not stable"),
        (symctl.frequency_specs, "1/(s - 1)", "G is unstable"),
        (symctl.step_specs, "1/(z^2 + z/2)", "left out, since a pole is zero or negative"),
    ],
)
def test_what_is_left_out_or_misleads(operation, G, words):
    assert words in notes(operation(G))


@pytest.mark.parametrize(
    ("operation", "den", "unit", "values"),
    [
        (symctl.margins, [2, -2], "radians per sample", ["31.42 rad/s", "5.054 rad/s"]),
        (symctl.frequency_specs, [2, -1], "radians per sample", ["= 0 rad/s", "7.227 rad/s"]),
        (symctl.step_specs, [2, -2, 1], "is in samples", ["= 0.4 s", "8.585 rad/s"]),
        (symctl.steady_state_error, [2, -2], "counted in samples", ["= 5 per second"]),
    ],
)
def test_a_sample_time_adds_real_time_and_changes_no_result(operation, den, unit, values):
    timed = operation(symctl.TransferFunction([1], den, 0.1))
    untimed = operation(num=[1], den=den, dt=True)
    assert texts(timed) == texts(untimed)
    assert unit in notes(timed)
    assert unit in notes(untimed)
    assert all(value in notes(timed) and value not in notes(untimed) for value in values)


def test_the_error_for_a_ramp_in_seconds():
    found = symctl.steady_state_error("1/(2z - 2)", input="ramp", T="0.1")
    assert found["error"] == 2
    assert notes(found).endswith("= 0.2.")


def test_a_parameter_called_t_is_not_the_sample_time():
    found = symctl.margins("T/(z - 1)", T=2)
    assert found["gain_margin"] == 2 / sp.Symbol("T")
    assert "T_s ≈ 1.571 rad/s" in notes(found)


@pytest.mark.parametrize(("G", "T"), [("1/s", 1), ("1/z", 0), ("1/z", "-T^2"), ("1/z", "j")])
def test_a_bad_sample_time(G, T):
    with pytest.raises(InputError, match=r"T (is the sample time|must be)"):
        symctl.margins(G, T=T)


def test_a_factor_that_cancels_in_a_stability_test():
    kept = symctl.routh("1 + (s - 1)/((s - 1)(s + 2)) = 0")
    assert (kept["rhp"], kept["lhp"]) == (1, 1)
    assert "s - 1 cancels in the equation" in notes(kept)
    assert "z - 2 cancels, so its roots are not counted" in notes(symctl.jury("z(z - 2)/(z - 2)"))
