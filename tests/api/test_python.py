import inspect
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp

import symctl
from symctl import catalogue
from tests.support import lines, record

k, z = sp.symbols("k z")


@pytest.mark.parametrize(
    "A",
    [
        [[0.1, 1], [0, 2]],
        [["1/10", "1"], [0, Fraction(2)]],
        np.array([[0.1, 1], [0, 2]], dtype=np.float32),
        sp.Matrix([[0.1, 1], [0, 2]]),
    ],
    ids=lambda A: type(A).__name__,
)
def test_a_float_means_its_shortest_decimal(A):
    assert symctl.jordan(A)["J"] == sp.diag(2, sp.Rational(1, 10))


def test_results_are_sympy_values_in_the_users_own_symbols():
    a = sp.Symbol("a", positive=True)
    solution = symctl.inverse_z(1 / (z - a))
    assert solution.conditions == []
    assert [solution["x"].subs(k, n) for n in range(3)] == [0, 1, a]


def test_unknown_arguments_and_results_are_refused():
    with pytest.raises(symctl.SymctlError, match="did you mean 'method'"):
        symctl.inverse_z("z", metod="residues")
    with pytest.raises(KeyError, match="not a result"):
        symctl.inverse_z("1")["y"]
    with pytest.raises(symctl.InputError, match="not a finite number"):
        symctl.jordan([[float("nan")]])


@pytest.mark.parametrize("name", catalogue.families())
def test_every_argument_is_documented(name):
    function = getattr(symctl, name.replace("-", "_"))
    for argument in inspect.signature(function).parameters:
        assert f"\n    {argument}: " in function.__doc__
        assert f"\n    {argument}: \n" not in function.__doc__


def test_a_derivation_of_ones_own():
    t = symctl.Tracer("A square", assume="a > 0")
    t.step("Expand.", "Multiply out $(s + a)^2$, 100% by hand {x}.", rule="mine")
    t.define("p", "(s + a)^2")
    t.equal("p", "s^2 + 2a*s + a^2")
    t.compare("a^2", ">", 0)
    with pytest.raises(symctl.CheckError, match="is false"):
        t.equal("p", "s^2 + a^2")
    t.equal("[1 2; 3 4]*[1; 1]", [[3], [7]])
    t.equal("b/b", 1)
    t.cite(r"e^{j theta} = cos(theta) + j sin(theta)")
    t.result("p", "p")
    solution = t.finish()
    checks = [claim.check for claim in solution.steps[0].claims]
    assert checks == ["definition", "exact", "exact", "exact", "exact", "cited"]
    assert lines(solution, "mine")[1] == "p = s^{2} + 2as + a^{2}"
    assert solution.conditions == [sp.Ne(sp.Symbol("b"), 0)]
    assert "100% by hand {x}" in solution.text()


def test_a_tracer_heeds_the_sign_of_a_sympy_symbol():
    t = symctl.Tracer(variables=["x"])
    t.step("Compare.")
    t.compare(sp.Symbol("a", positive=True), ">", 0)
    with pytest.raises(symctl.CheckError):
        t.compare(sp.Symbol("b"), ">", 0)


@pytest.mark.parametrize("tolerance", [0.01, "1e-2", "1/100", Fraction(1, 100), np.float64(0.01)])
def test_ways_to_give_a_tolerance(tolerance):
    assert symctl.verify(symctl.inverse("3"), "0.335", tolerance=tolerance).verdict == "close"


@pytest.mark.parametrize("tolerance", [-1, "x", None, float("nan"), "1e999999999"])
def test_a_bad_tolerance_is_named(tolerance):
    with pytest.raises(symctl.SymctlError, match="tolerance"):
        symctl.verify(symctl.inverse("3"), "0.335", tolerance=tolerance)


def test_the_notes_are_those_of_the_json():
    solution = symctl.margins("2e^(-s)/(s + 1)")
    assert solution.notes == record(solution)["notes"]
    assert symctl.rank("1").notes == []
