import pytest
import sympy as sp

import symctl
from symctl.errors import UnsupportedError
from tests.support import lines, rules, texts, verdict

z = sp.Symbol("z")


@pytest.mark.parametrize(
    "F",
    [
        sp.exp(sp.sin(z)) / z**2,
        z / (sp.exp(z) - 1),
        sp.atan(z) / z**4,
        sp.log(2 + z) / sp.sinh(z),
        sp.sqrt(4 - z) / (z * (z + 3)),
        2**z / sp.tan(z),
    ],
)
def test_agrees_with_sympy(F):
    assert verdict(symctl.laurent(F, at=0), sp.series(F, z, 0, 4).removeO()) == "exact"


@pytest.mark.parametrize(
    ("F", "at", "right"),
    [
        ("z exp(1/z)", "0", "z + 1 + 1/(2z)"),
        ("cos(z/(z - 1))", "1", "cos(1) - sin(1)/(z - 1) - cos(1)/(2(z - 1)^2)"),
        ("z/(z - a)", "inf", "1 + a/z + a^2/z^2"),
        ("1/(1 - z^20)", "0", "1 + z^20 + z^40"),
        ("1/(z^2 + 1)", "j", "-j/(2(z - j)) + 1/4 + j(z - j)/8"),
        ("(z^2 + 1)/z", "0", "1/z + z"),
        ("0", "0", "0"),
    ],
)
def test_three_terms(F, at, right):
    solution = symctl.laurent(F, at=at, terms=3)
    assert verdict(solution, right) == verdict(solution, texts(solution)) == "exact"


def test_an_answer_may_be_longer_but_not_shorter():
    solution = symctl.laurent("1/(z(1 - z))", at=0, terms=2)
    answers = ("1/z + 1 + z", "1/z", "1/z + 1 + 2z", "1/(z(1 - z))")
    assert [verdict(solution, a) for a in answers] == ["exact", "wrong", "wrong", "wrong"]


def test_steps():
    solution = symctl.laurent("1/((z - 1) z)", at=1)
    assert rules(solution)[0] == "laurent.substitute"
    assert len(lines(solution, "laurent.divide")) == 4


def test_an_essential_singularity_must_be_alone():
    with pytest.raises(UnsupportedError, match="no other singularity"):
        symctl.laurent("exp(1/z)/(1 - z)", at=0)
