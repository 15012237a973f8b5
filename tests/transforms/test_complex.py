import cmath

import pytest
import sympy as sp

import symctl
from symctl.errors import InputError, UnsupportedError
from tests.support import lines, rules, texts, verdict


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("(-2 - 2j)/(1 + j*sqrt(3))^3*(-8)", -2 - 2j),
        ("-2", -2 + 0j),
        ("2exp(4j)", 2 * cmath.exp(4j)),
        ("j^j", 1j**1j),
        ("sqrt(-3 - 4j)", 1 - 2j),
        ("(1 + 2j)^(1/3)", (1 + 2j) ** (1 / 3)),
        ("(2 + j)^-5", (2 + 1j) ** -5),
        ("log(-1 + 2j)", cmath.log(-1 + 2j)),
        ("sin(1 + 2j)", cmath.sin(1 + 2j)),
        ("cosh(1 - j)", cmath.cosh(1 - 1j)),
        ("1 + exp(j*pi/5)", 1 + cmath.exp(1j * cmath.pi / 5)),
    ],
)
def test_agrees_with_cmath(text, number):
    solution = symctl.complex(text)
    found = [float(solution.result[name]) for name in ("magnitude", "angle", "re", "im")]
    assert found == pytest.approx([*cmath.polar(number), number.real, number.imag])
    assert "numerically" not in solution.text(detail="full")
    assert verdict(solution, texts(solution)) == "exact"


def test_a_quotient_is_rationalised_and_its_quadrant_is_used():
    solution = symctl.complex("(1 - 7j)/(3 + 4j)")
    assert rules(solution)[0] == "complex.rationalise"
    assert r"- \pi" in lines(solution, "complex.angle")[0]
    assert verdict(solution, angle="5pi/4") == "wrong"


def test_zero_has_no_angle():
    assert texts(symctl.complex("j^2 + 1")) == {"magnitude": "0", "re": "0", "im": "0"}


def test_the_quadrant_is_not_guessed():
    assert symctl.complex("a + j").result["angle"].has(sp.atan2)


@pytest.mark.parametrize("text", ["1/(1 + j^2)", "sqrt(a)", "asin(2)", "log(0)"])
def test_refusals(text):
    with pytest.raises((InputError, UnsupportedError)):
        symctl.complex(text)


def test_the_polar_form_of_a_hold_is_checked_exactly():
    assert "numerically" not in symctl.complex("1 - exp(-j omega T)").text()


@pytest.mark.parametrize("value", ["1/(exp(j w) - 1/2)", "1/((j w + 1)(j w + 2))"])
def test_a_denominator_that_cannot_vanish_needs_no_condition(value):
    assert symctl.complex(value).conditions == []


def test_an_imaginary_value_of_unknown_sign():
    angle = symctl.complex("1/(j omega T)")["angle"]
    assert [angle.subs({"omega": w, "T": 1}).doit() for w in (2, -2)] == [-sp.pi / 2, sp.pi / 2]
