import pytest
import sympy as sp

import symctl
from tests.support import texts

a, b, s = sp.symbols("a b s")


def test_let_puts_in_exact_values():
    solution = symctl.partial_fractions("1/((s+a)(s+b))", let={"a": 0.5, "b": "2a"})
    assert solution["expansion"] == 2 / (s + sp.Rational(1, 2)) - 2 / (s + 1)
    assert "b = 2a" in solution.text()


def test_assume_removes_a_condition():
    assert symctl.partial_fractions("1/((s+a)(s+b))").conditions == [sp.Ne(a, b)]
    assert symctl.partial_fractions("1/((s+a)(s+b))", assume="b > a").conditions == []


def test_symbols_stay_whole_and_var_chooses_the_variable():
    assert texts(symctl.partial_fractions("Ks/(s+1)", symbols="Ks")) == {"expansion": "Ks/(s + 1)"}
    assert "/(w + 1)" in texts(symctl.partial_fractions("s/(w(w+1))", var="w"))["expansion"]


def test_names_change_the_letters_shown():
    text = symctl.jordan("[2 1; 0 2]", names={"A": "G"}).text()
    assert "G = TJT⁻¹" in text
    assert "A =" not in text


def test_the_index_gives_way_to_a_parameter_called_k():
    assert texts(symctl.inverse_z("k*z/(z-2)"))["x"] == "k*2^n"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"F": "1/(t+1)"}, "written in t"),
        ({"F": "z/(s+1)"}, "both s and z"),
        ({"F": "exp(-s)/s"}, "holds exp(-s)"),
        ({"F": "1/s", "method": "coverup"}, "did you mean 'cover-up'"),
        ({"F": "1/s", "form": "polar"}, "not one of the choices"),
        ({"F": "1/(s+a)", "assume": "a > 1, a < 0"}, "cannot hold"),
        ({"F": "1/(s+a)", "assume": "a = 1"}, "with let"),
        ({"F": "1/(s+a)", "let": "a = b, b = 1"}, "put b first"),
        ({"F": "1/(a*s)", "let": "a = 0"}, "division by zero"),
        ({"F": ""}, "needs the input F"),
        ({"F": {"s": 1}}, "not a map"),
    ],
    ids=str,
)
def test_bad_problems_name_their_cause(arguments, cause):
    with pytest.raises(symctl.SymctlError) as caught:
        symctl.partial_fractions(**arguments)
    assert cause in str(caught.value)
    assert caught.value.code != "internal"


def test_a_lone_symbol_is_the_variable():
    assert texts(symctl.partial_fractions("1/(p^2+p)")) == {"expansion": "1/p - 1/(p + 1)"}
    with pytest.raises(symctl.InputError, match="say with var which of a, p"):
        symctl.partial_fractions("1/(p^2+a*p)")
