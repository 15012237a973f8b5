import pytest

import symctl
from tests.support import record, verdict


def test_a_quadratic_with_parameters_needs_only_distinct_roots():
    assert record(symctl.jordan("[0 1; -k -c]"))["conditions"] == ["c^2 != 4*k"]


@pytest.mark.parametrize(
    ("A", "T", "expected"),
    [
        ("[1 1; 1 0]", "[1.618 -0.618; 1 1]", "rounded"),
        ("[1 1; 1 0]", "[1.7 -0.618; 1 1]", "wrong"),
        ("[0 1; -2 0]", "[1 0; 0 1.414]", "rounded"),
        ("[2 3; 0 2]", "[1 0; 0 0.3333]", "rounded"),
        ("[2 3; 0 2]", "[1 0; 0 0.4]", "wrong"),
    ],
)
def test_a_rounded_transformation_alone(A, T, expected):
    assert verdict(symctl.jordan(A), T=T) == expected
