import random

import control
import pytest
import sympy as sp

import symctl
from tests.support import lines, rules, texts, verdict

METHODS = ("rank", "pbh", "modal", "gramian")
a, b = sp.symbols("a b")


def disguised(seed):
    """A pair with known hidden modes, which repeat its other modes, in shuffled coordinates."""
    rng = random.Random(seed)
    seen, hidden = rng.randint(1, 2), [rng.randint(-1, 1) for _ in range(rng.randint(0, 2))]
    modes = [rng.randint(-1, 1) for _ in range(seen)] + hidden
    n = len(modes)
    A = sp.diag(*modes) + sp.Matrix(
        n, n, lambda i, j: (j == i + 1) * int(bool(j < seen) or rng.randint(0, 1))
    )
    T = sp.Matrix(n, n, lambda i, j: int(i == j) + int(bool(i > j)) * rng.randint(-1, 1))
    return T * A * T.inv(), T[:, seen - 1], hidden


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(8))
def test_every_method_finds_the_planted_modes_and_so_does_its_dual(method, seed):
    A, B, hidden = disguised(seed)
    time = ("continuous", "discrete")[seed % 2]
    decays = all(mode == 0 if seed % 2 else mode < 0 for mode in hidden)
    found = symctl.controllability(A, B, time=time, method=method)
    dual = symctl.observability(A.T, B.T, time=time, method=method)
    assert sorted(found["hidden_modes"]) == sorted(dual["hidden_modes"]) == sorted(hidden)
    assert found["rank"] == dual["rank"] == A.rows - len(hidden)
    assert found["stabilizable"] == dual["detectable"] == decays
    assert found["matrix"].tolist() == control.ctrb(A.tolist(), B.tolist()).astype(int).tolist()
    assert dual["matrix"] == found["matrix"].T


@pytest.mark.parametrize("method", METHODS)
def test_the_values_that_hide_a_mode_are_named(method):
    found = symctl.controllability("[0 1; -2 -3]", "[1; b]", method=method)
    assert set(found.conditions) == {sp.Ne(b, -1), sp.Ne(b, -2)}
    assert "the hidden part has a simple eigenvalue at" in " ".join(found.text().split())


@pytest.mark.parametrize("method", METHODS)
def test_a_pivot_that_vanishes_is_no_loss(method):
    assert not symctl.controllability("[1 0; 0 2]", "[a 1; 1 a]", method=method).conditions


@pytest.mark.parametrize("method", METHODS)
def test_hidden_modes_without_a_short_form(method):
    A = "[0 1 0 0; 0 0 1 0; -1 -3 -2 0; 1 0 0 1]"
    found = symctl.controllability(A, "[0; 0; 0; 1]", method=method)
    assert found["stabilizable"]
    assert verdict(found, hidden_modes="[-0.4302, -0.7849±1.307j]") == "rounded"


def test_one_of_two_conjugate_surds_may_be_hidden():
    for method in METHODS:
        found = symctl.controllability("[0 1; 2 0]", "[1; sqrt(2)]", method=method)
        assert list(found["hidden_modes"]) == [-sp.sqrt(2)]


def test_the_methods_are_different_derivations():
    marks = ("structure.rank", "structure.pbh", "structure.modal", "structure.gramian-rank")
    for method, mark in zip(METHODS, marks, strict=True):
        found = symctl.controllability("[-1 0; 1 1]", "[-2; 1]", method=method)
        assert set(marks) & set(rules(found)) == {mark}
        assert texts(found)["hidden_modes"] == "[1]"
    assert "2I" in lines(found, "structure.shift")[0].replace(" ", "")


def test_the_modal_test_reads_rows_of_b_and_columns_of_c():
    assert "row 2 is zero" in " ".join(
        symctl.controllability("[1 1; 0 1]", "[1; 0]", method="modal").text().split()
    )
    assert "column 1 is zero" in " ".join(
        symctl.observability("[1 1; 0 1]", "[0 1]", method="modal").text().split()
    )


def test_a_parameter_that_decides_decay_becomes_a_condition():
    assert symctl.observability("[a 1; 0 -1]", "[0 1]").conditions == [a < 0]
    assert not symctl.observability("[a 1; 0 -1]", "[0 1]", assume="a > 0")["detectable"]


def test_wrong_answers_and_bad_sizes():
    found = symctl.controllability("[2 1; 0 2]", "[0; 0]")
    assert verdict(found, hidden_modes="[2]") == verdict(found, True) == "wrong"
    assert verdict(symctl.controllability("1", "1"), hidden_modes="[]") == "exact"
    with pytest.raises(symctl.InputError, match="2 columns"):
        symctl.observability("[2 1; 0 2]", "[1; 0]")
