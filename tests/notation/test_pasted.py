"""Text from a PDF or a word processor reads as the typed text does."""

import pytest

import symctl
from symctl import InputError
from symctl.notation.parse.reading import read_matrix, read_scalar
from symctl.notation.text.context import Context

DASHES = "\u2010\u2011\u2012\u2013\u2014\u2015\u2212\ufe63\uff0d\uf02d"
SPACES = "\t\u00a0\u2002\u2003\u2009\u200a\u202f\u3000"
HIDDEN = "\u00ad\u200b\u200c\u200d\u200e\u2060\u2061\ufeff"
BREAKS = ["\r\n", "\r", "\v", "\x85", "\u2028", "\u2029", "\n\n \n", ";\n"]
IN_T = Context(("t",), signal=True)


@pytest.mark.parametrize(
    ("pasted", "typed"),
    [
        *((f"1e{dash}3 {dash} e^({dash}t)", "1e-3 - e^(-t)") for dash in DASHES),
        *((hidden.join("sin(10t) + Kp"), "sin(10t) + Kp") for hidden in HIDDEN),
        ("𝑠𝑖𝑛(𝜔𝑡) + 𝑒^(−𝑎𝑡) + 𝟏𝟐", "sin(omega t) + e^(-at) + 12"),
        ("𝑎𝑏 + 𝑇𝑖 + 𝑥1 + a\u2062b", "2a b + Ti + x1"),
        ("（１２．５ｔ＋１）／（ｔ＾２）", "(12.5t+1)/(t^2)"),
        ("2∗tˆ2 + 1⁄2", "2*t^2 + 1/2"),
        ("coeﬀ + ﬆep(t)", "coeff + step(t)"),
        ("“t + 1”", "t + 1"),
        ("cos 60º", "cos 60°"),
    ],
    ids=ascii,
)
def test_scalars(pasted, typed):
    assert read_scalar(pasted, IN_T).value == read_scalar(typed, IN_T).value


@pytest.mark.parametrize(
    "pasted",
    [
        *(f"[1{space}−2;{space}3{space}4]" for space in SPACES),
        *(f"[1 -{hidden}2; 3 4]" for hidden in HIDDEN),
        *(f"[1 -2{end}3 4{end}]" for end in BREAKS),
        *(f"1 -2{end}3 4{end}" for end in BREAKS),
        *(f"[1 3; -2 4]{prime}" for prime in "'’′ʼ´"),
        "[1, -2,; 3, 4,;];",
        "［１，－２；３，４］",
    ],
    ids=ascii,
)
def test_matrices(pasted):
    assert read_matrix(pasted).value.tolist() == [[1, -2], [3, 4]]


@pytest.mark.parametrize("left", ["y″ + y′", "y” + y’", "y’’ + y´", "𝑑^2𝑦/𝑑𝑡^2 + 𝑑𝑦/𝑑𝑡"], ids=ascii)
def test_derivatives(left):
    assert symctl.ode(f"{left} ＝ 1").result == symctl.ode("y'' + y' = 1").result


def test_blank_items_of_a_list_are_left_out():
    found = symctl.place("[0 1; 0 0]", B="[0; 1]", poles=["−1", "", "−2", "\u00a0"])
    assert found["K"].tolist() == [[2, 3]]


@pytest.mark.parametrize("text", ["[1,,2]", "[,1]", ",1", "[1, 2; , 3]"])
def test_a_missing_entry_is_not_guessed(text):
    with pytest.raises(InputError, match="an entry is missing"):
        read_matrix(text)
