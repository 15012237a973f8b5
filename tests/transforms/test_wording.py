import pytest

import symctl


def words(solution):
    return " ".join(solution.text().split())


@pytest.mark.parametrize(
    ("operation", "inputs", "wanted"),
    [
        (symctl.z_transform, {"x": "(2a)^k"}, "with p = 2a"),
        (symctl.z_transform, {"x": "step(k - n - 1)"}, "Here d = n + 1"),
        (symctl.inverse_z, {"X": "exp(2a/z)"}, "with p = 2a"),
        (symctl.laplace, {"f": "exp(a*t)"}, "p = -a"),
        (symctl.inverse_laplace, {"F": "1/(s - a)"}, "p = -a"),
        (symctl.sampled_z, {"G": "1/(s + 2a)", "T": "T"}, "with p = 2a"),
    ],
)
def test_a_row_of_a_table_avoids_the_letters_of_the_problem(operation, inputs, wanted):
    assert wanted in words(operation(**inputs))


@pytest.mark.parametrize("method", ["partial-fractions", "residues"])
def test_the_reduction_of_a_value_in_a_named_root_is_shown_once(method):
    text = words(symctl.inverse_laplace("s/(s^3 + 3s + 1)", method=method))
    assert text.count("p₁³ = -3p₁ - 1") == text.count("Euclid") == 1
    assert "2p₁² - p₁ + 4" in text
