"""A checked line must not print one formula on both of its sides."""

import pytest

import symctl
from tests.support import walk


@pytest.mark.parametrize(
    ("operation", "first", "inputs"),
    [
        (symctl.sampled_loop, "1/s", {"T": 1, "terms": 2}),
        (symctl.c2d, "(s + 2)/(s + 3)", {"T": 1, "method": "matched"}),
        (symctl.transfer_function, "1/s^2", {}),
        (symctl.jury, "z + 1", {}),
    ],
)
def test_the_sides_of_a_check_differ(operation, first, inputs):
    claims = [c for step in walk(operation(first, **inputs).steps) for c in step.claims]
    for claim in (claim for claim in claims if claim.check == "exact"):
        left, _, right = claim.latex.partition(" = ")
        assert left != right
