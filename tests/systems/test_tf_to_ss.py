import random

import control
import numpy as np
import pytest
import sympy as sp

import symctl
from symctl.errors import InputError
from symctl.systems.realising.forms import FORMS
from tests.support import record, rules, texts, verdict

s = sp.Symbol("s")


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("seed", range(4))
def test_agrees_with_python_control(seed, form):
    rng = random.Random(seed)
    below = [rng.randint(1, 5) for _ in range(seed % 3 + 2)]
    above = [rng.randint(1, 5) for _ in range(len(below) - seed % 2)]
    found = symctl.tf_to_ss(sp.Poly(above, s).as_expr() / sp.Poly(below, s).as_expr(), form=form)
    A, B, C, D = (np.array(found[name].evalf(), dtype=complex) for name in "ABCD")
    value = C @ np.linalg.solve(2j * np.eye(len(A)) - A, B) + D
    assert value[0, 0] == pytest.approx(control.tf(above, below)(2j))
    assert verdict(found, texts(found)) == "exact"


@pytest.mark.parametrize(
    ("form", "A", "B", "C"),
    [
        ("controllable", "[0, 1; -5, -4]", "[0; 1]", "[-9, -5]"),
        ("controller", "[-4, -5; 1, 0]", "[1; 0]", "[-5, -9]"),
        ("observable", "[0, -5; 1, -4]", "[-9; -5]", "[0, 1]"),
        ("observer", "[-4, 1; -5, 0]", "[-5; -9]", "[1, 0]"),
    ],
)
def test_companion_forms_are_told_apart(form, A, B, C):
    G, answer = "(2s^2 + 3s + 1)/(s^2 + 4s + 5)", {"A": A, "B": B, "C": C, "D": "[2]"}
    assert texts(symctl.tf_to_ss(G, form=form)) == answer
    assert verdict(symctl.tf_to_ss(G), answer) == "exact"
    for asked in FORMS:
        expected = "exact" if asked == form else "wrong"
        assert verdict(symctl.tf_to_ss(G, form=asked), answer) == expected


@pytest.mark.parametrize(
    "G", ["s/(s^2 + 1)^2", "1/(s^3 + s + 1)^2", "(s + 3)/(s^5 + s + 3)", "K/((s + a)^2 (s + b))"]
)
def test_jordan_form_of_awkward_poles(G):
    found = symctl.tf_to_ss(G, form="jordan")
    assert verdict(found, texts(found)) == "exact"


def test_any_order_and_scaling_of_the_modes_is_right():
    found = symctl.tf_to_ss("1/(s^2 - 2)", form="diagonal")
    A = "[-1.414 0; 0 1.414]"
    assert verdict(found, A="[-sqrt(2) 0; 0 sqrt(2)]", B="[-1; 1]", C="[1 1]/sqrt(8)") == "exact"
    assert verdict(found, A=A, B="[1; 1]", C="[-0.354 0.354]", D="0") == "rounded"
    assert verdict(found, A=A, B="[1; 1]", C="[0.354 0.354]", D="0") == "wrong"


def test_jordan_blocks_need_equal_poles():
    found = symctl.tf_to_ss("1/((s + 1)(s + 2))", form="jordan")
    assert verdict(found, A="[-1 1; 0 -2]", B="[0; 1]", C="[1 0]", D="0") == "wrong"


def test_part_of_a_companion_form():
    found = symctl.tf_to_ss("(s + 3)/((s + 1)(s + 2))", form="observer")
    assert [verdict(found, B=B) for B in ("[1; 3]", "[3; 1]")] == ["exact", "wrong"]


def test_a_cancelled_pole_is_named_and_may_be_kept():
    found = symctl.tf_to_ss("(s - 1)/((s - 1)(s + 2))", form="controllable")
    assert rules(found)[0] == "system.cancel"
    assert found["A"] == sp.Matrix([-2])
    assert verdict(found, A="[0 1; 2 -1]", B="[0; 1]", C="[-1 1]", D="0") == "exact"


def test_the_matrices_must_be_constant():
    assert verdict(symctl.tf_to_ss("1/(s + 1)"), A="0", B="s/(s + 1)", C="1", D="0") == "wrong"


def test_degenerate_cases():
    assert texts(symctl.tf_to_ss("5")) == {"D": "[5]"}
    assert record(symctl.tf_to_ss("1/s^2", form="diagonal"))["status"] == "no-solution"
    with pytest.raises(InputError, match="improper"):
        symctl.tf_to_ss("s^2/(s + 1)")
