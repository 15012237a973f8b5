"""What all the operations that work by residues have in common."""

import pytest
import sympy as sp

import symctl
from symctl.steps.residues import Pole

R1, k, t, z = sp.symbols("R1 k t z")
BY_RESIDUES = {"method": "residues"}


@pytest.mark.parametrize(
    ("operation", "inputs", "right"),
    [
        (
            "inverse_laplace",
            {"F": "1/((s - R1)(s - 2))", **BY_RESIDUES},
            (sp.exp(2 * t) - sp.exp(R1 * t)) / (2 - R1),
        ),
        ("inverse_z", {"X": "z/((z - R1)(z - 2))", **BY_RESIDUES}, (2**k - R1**k) / (2 - R1)),
        (
            "sampled_z",
            {"G": "R1/(s(s + R1))", "T": 1, **BY_RESIDUES},
            z / (z - 1) - z / (z - sp.exp(-R1)),
        ),
        ("z_product", {"X1": "z/(z - R1)", "X2": "z/(z - 2)"}, z / (z - 2 * R1)),
        ("parseval", {"X": "z/(z - R1)"}, 1 / (1 - R1**2)),
    ],
)
def test_no_residue_takes_the_name_of_a_parameter(operation, inputs, right):
    solution = getattr(symctl, operation)(**inputs)
    found = next(iter(solution.result.values()))
    assert sp.simplify(found - right) == 0
    lines = [line.strip() for line in solution.text(detail="full").splitlines()]
    assert any(line.startswith("R₂ =") for line in lines)
    assert not any(line.startswith("R₁ =") for line in lines)


def test_nor_does_one_in_a_contour_integral():
    solution = symctl.contour_integral("r1 R1 exp(z)/z", radius=1)
    assert "r₂ =" in solution.text(detail="full")
    assert "r₁ =" not in solution.text(detail="full")
    assert "R₁ =" not in solution.text(detail="full")


@pytest.mark.parametrize(
    ("operation", "inputs"),
    [
        ("inverse_laplace", {"F": "1/(s^3 + s + 1)^2", **BY_RESIDUES}),
        ("inverse_z", {"X": "z/((z - 2)^3 (z^2 + 1))", **BY_RESIDUES}),
        ("sampled_z", {"G": "1/(s^2 (s^2 + 1))", "T": 1, **BY_RESIDUES}),
        ("z_product", {"X1": "z/(z - 3)", "X2": "z/(z - 2)"}),
        ("parseval", {"X": "z/(z - 1/2)^2"}),
    ],
)
def test_a_wrong_weight_is_never_printed(monkeypatch, operation, inputs):
    getattr(symctl, operation)(**inputs)
    right = Pole.weights
    monkeypatch.setattr(Pole, "weights", lambda pole: [2 * w for w in right(pole)])
    with pytest.raises(symctl.CheckError):
        getattr(symctl, operation)(**inputs)
