import pytest

import symctl
from symctl.errors import UnsupportedError
from tests.support import rules, verdict


@pytest.mark.parametrize(
    ("F", "expected"),
    [
        ("(2s + 1)/(s^2 + s + 1)", "2"),
        ("1/(s + a)^2", "0"),
        ("(1 - e^(-Ts))/s", "1"),
        ("e^(-s)", "0"),
        ("1/(s(1 - e^(-s)))", "1"),
        ("(a z + 1)/(b z + 2)", "a/b"),
        ("z^-3", "0"),
        ("0", "0"),
        ("(s + 1)/(s + 2)", "none"),
        ("z^2/(z - 1)", "none"),
    ],
)
def test_known_values(F, expected):
    assert verdict(symctl.initial_value(F), expected) == "exact"


def test_the_condition_comes_first():
    assert rules(symctl.initial_value("1/s"))[0] == "initial-value.condition"
    assert rules(symctl.initial_value("s/(s + 1)")) == ["initial-value.condition"]


@pytest.mark.parametrize("F", ["e^s/s", "1/sqrt(s)"])
def test_unsupported_transforms(F):
    with pytest.raises(UnsupportedError):
        symctl.initial_value(F)
