import control
import numpy as np
import pytest

import symctl
from tests.support import texts, verdict

PLANT = "[0 1; -2 -3]", "[0; 1]", "[1 0]"


@pytest.mark.parametrize("time", ["continuous", "discrete"])
def test_the_loop_follows_a_step_without_error(time):
    poles = [0.5, 0.25, 0] if time == "discrete" else [-1, -2, -4]
    found = symctl.servo(*PLANT, time=time, poles=poles)
    A, B, K = (np.array(found[name], dtype=float) for name in "ABK")
    assert np.allclose(sorted(np.linalg.eigvals(A - B @ K)), sorted(poles))
    rest = np.linalg.solve(np.eye(3) * (time == "discrete") - A + B @ K, [0, 0, 1])
    assert np.isclose(rest[0], 1)


def test_the_optimal_gain_agrees_with_python_control():
    found = symctl.servo(*PLANT, Q="eye(3)", R=1)
    A, B = (np.array(found[name], dtype=float) for name in "AB")
    K = control.lqr(A, B, np.eye(3), 1)[0][0]
    assert verdict(found, "[{:.5f}, {:.5f}, {:.5f}]".format(*K)) == "rounded"


def test_a_discrete_optimal_servo():
    found = symctl.servo("0.5", "2", "1", time="discrete", Q="[100 0; 0 1]", R=1)
    assert (texts(found)["A"], texts(found)["B"]) == ("[1/2, 0; -1/2, 1]", "[2; -2]")
    assert verdict(found, "[0.2494 -0.04749]") == "rounded"
    assert verdict(found, "[0.2494 0.04749]") == verdict(found, "[1]") == "wrong"


def test_any_gain_that_places_the_poles_is_accepted():
    found = symctl.servo("0", "[1 1]", "1", poles="[-1, -1]")
    assert verdict(found, "[2 0; 0 -1]") == verdict(found, "[0 -1; 2 0]") == "exact"
    assert verdict(found, "[2 0; 0 1]") == "wrong"


def test_a_zero_at_the_origin_defeats_the_integrator():
    found = symctl.servo(*PLANT[:2], "[0 1]", poles="[-1, -2, -3]")
    assert verdict(found, "none") == "exact"
    assert "has a zero" in " ".join(found.text().split())


@pytest.mark.parametrize(
    ("design", "message"),
    [({}, "either"), ({"Q": "eye(3)"}, "either"), ({"poles": "[-1, -2]"}, "3 poles")],
)
def test_bad_input(design, message):
    with pytest.raises(symctl.InputError, match=message):
        symctl.servo(*PLANT, **design)
