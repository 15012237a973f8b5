import random

import pytest
import sympy as sp

import symctl
from tests.support import lines, rules, texts, verdict

s = sp.Symbol("s")


@pytest.mark.parametrize("method", ["cover-up", "coefficients"])
@pytest.mark.parametrize(
    ("F", "form", "expected"),
    [
        ("(11z^2 + 19z + 11)/(z+1)^3", None, "3/(z+1)^3 - 3/(z+1)^2 + 11/(z+1)"),
        (
            "768/(s^2+6s+25)^2",
            "complex",
            "-12/(s+3-4j)^2 - 3j/(s+3-4j) - 12/(s+3+4j)^2 + 3j/(s+3+4j)",
        ),
        ("z^2/(z - 0.9)^2", None, "1 + 1.8/(z - 0.9) + 0.81/(z - 0.9)^2"),
        ("(b - a)/((s + a)(s + b))", None, "1/(s + a) - 1/(s + b)"),
        ("1/(s^2 - 2)", None, "sqrt(2)/(4(s - sqrt(2))) - sqrt(2)/(4(s + sqrt(2)))"),
        ("2/(s[(s+1)^2+1])", None, "1/s - (s+2)/(s^2+2s+2)"),
        ("Kp/(s(Ts+1))", None, "Kp/s - Kp/(s + 1/T)"),
        ("1/(s(s^2+1)^2)", None, "1/s - s/(s^2+1) - s/(s^2+1)^2"),
        ("s^2 + 1", None, "s^2 + 1"),
    ],
)
def test_known_expansions(F, form, expected, method):
    assert verdict(symctl.partial_fractions(F, form=form, method=method), expected) == "exact"


def test_cover_up_shows_each_coefficient():
    assert lines(symctl.partial_fractions("1/((s+1)(s+2)^2)"), "expand.cover-up") == [
        r"A = \left.\frac{1}{(s + 2)^{2}}\right|_{s = -1} = 1",
        r"B = \left.\frac{1}{s + 1}\right|_{s = -2} = -1",
        r"C = \left.\frac{d}{ds}\,\frac{1}{s + 1}\right|_{s = -2}"
        r" = \left.-\frac{1}{(s + 1)^{2}}\right|_{s = -2} = -1",
    ]


def test_coefficients_is_a_different_derivation():
    solution = symctl.partial_fractions("(s+3)/(s(s^2+2s+5))", method="coefficients")
    assert "expand.cover-up" not in rules(solution)
    assert lines(solution, "expand.equate") == ["A + B = 0", "2A + C = 1", "5A = 3"]


def test_cancelling_and_dividing_are_shown():
    steps = rules(symctl.partial_fractions("(s^3+1)/((s+1)(s+2))"))
    assert steps[:2] == ["expand.cancel", "expand.divide"]


@pytest.mark.parametrize("F", ["1/(s^3+2s^2+3s+1)", "s/(s^3+s+1)^2", "(s+1)/(s(s^5-s-1))"])
def test_nameless_poles_give_a_real_expansion(F):
    solution = symctl.partial_fractions(F)
    assert "j" not in texts(solution)["expansion"]
    value = sp.sympify(F.replace("s(", "s*(").replace("2s", "2*s").replace("3s", "3*s")).subs(s, 2)
    approximate = {root: root.eval_approx(20) for root in solution["expansion"].atoms(sp.CRootOf)}
    assert abs(sp.N(solution["expansion"].xreplace(approximate).subs(s, 2)) - value) < 1e-12


def test_an_assumed_complex_pair_is_stated():
    solution = symctl.partial_fractions("1/(s(s^2+2zeta*s+1))")
    assert solution.conditions == [sp.Symbol("zeta") ** 2 < 1]


@pytest.mark.parametrize("seed", range(12))
def test_random_functions_agree_with_sympy(seed):
    generator = random.Random(seed)
    bases = [s, s + 1, s - 2, 2 * s + 3, s**2 + 1, s**2 + 2 * s + 5]
    below = sp.prod(base ** generator.randint(1, 2) for base in generator.sample(bases, 3))
    F = (
        sum(generator.randint(-5, 5) * s**n for n in range(generator.randint(1, 6))) / below
        + 1 / below
    )
    expected = {
        sp.cancel(term) for term in sp.Add.make_args(sp.apart(F, s)) if not term.is_polynomial(s)
    }
    for method in ("cover-up", "coefficients"):
        terms = sp.Add.make_args(symctl.partial_fractions(F, method=method)["expansion"])
        assert {sp.cancel(term) for term in terms if not term.is_polynomial(s)} == expected


@pytest.mark.parametrize(
    ("F", "form", "answer"),
    [
        ("1/(s(s+1))", None, "1/(s^2 + s)"),
        ("(s+2)/(s+1)^2", None, "(s+2)/(s+1)^2"),
        ("1/(s^2-2)", None, "1/(s^2-2)"),
        ("1/(s^2+1)", "complex", "1/(s^2+1)"),
        ("1/(s^2+1)", "real", "j/(2(s+j)) - j/(2(s-j))"),
    ],
)
def test_the_right_value_in_the_wrong_form_is_wrong(F, form, answer):
    found = symctl.verify(symctl.partial_fractions(F, form=form), answer)
    assert found.verdict == "wrong"
    assert found.reason.startswith("The value is right, but")
