import pytest

import symctl


@pytest.mark.parametrize(
    ("operation", "inputs"),
    [
        (symctl.z_transform, {"x": "2^t", "T": 10**6}),
        (symctl.inverse_laplace, {"F": "2^(-s)/(s - 10^6)"}),
        (symctl.laplace, {"f": "exp(10^6*t)*step(t - log(2))"}),
        (symctl.sampled_z, {"G": "1/(s + 10^6)", "T": "log(2)"}),
    ],
)
def test_an_exponential_that_is_a_huge_whole_number_is_refused(operation, inputs):
    with pytest.raises(symctl.LimitError, match="number of digits"):
        operation(**inputs)
