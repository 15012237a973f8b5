"""What is over a limit is refused by name before it is computed; what is inside is read."""

from decimal import Decimal
from functools import reduce

import numpy as np
import pytest
import sympy as sp
from flint import fmpq_mpoly_ctx

import symctl
from symctl import InputError, LimitError, catalogue
from symctl.exact.cost_limits import common_factor
from symctl.notation.parse.reading import as_list, read_matrix, read_scalar
from symctl.notation.text.context import Context

a, k, s, t = sp.symbols("a k s t")
(g,) = fmpq_mpoly_ctx.get(("g",), "lex").gens()
SIGNAL = Context(("k", "t"), signal=True)
DIGITS, DEGREE, TERMS = "number of digits", "degree", "expanded terms"
NESTING, SIZE, LENGTH = "depth of nesting", "size of the matrix", "length"


def joined(sign, pattern, count):
    return sign.join(pattern.replace("#", str(n)) for n in range(1, count + 1))


def short(value):
    return value[:24] if isinstance(value, str) else ""


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        *((text, DIGITS) for text in ("1e-999999999", "1" * 10_001, "(10!)!", "e^e^e^e^e")),
        *((text, DIGITS) for text in ("binomial(10^9, 10^8)", "exp(10^9)", "e^(10^9 T)")),
        *((text, DIGITS) for text in ("2^(10^9 k)", "2^((k + 10^5)^2)", "exp(10^7 t log 3)")),
        ("1e" + "9" * 5000, DIGITS),
        ("root(x^3 + x + 1, 0)^(10^9)", DIGITS),
        ("10^6000 * 10^6000 * a", DIGITS),
        (joined("*", "10^9999", 500), DIGITS),
        (joined("+", "1/(10^9000 + #)", 50), DIGITS),
        ("sqrt(10^9999 + 7)", "under a root"),
        ("log(10^9999 + 7)", "under a root"),
        ("e^(-10^9 t)", "rate"),
        *((text, DEGREE) for text in ("sin(t)^(10^6)", "z^-10^9", "root(x^10^9 + 1, 0)")),
        (joined("+", "1/(s + #)^200", 20), DEGREE),
        (joined("*", "(1 + e^a#)", 30), TERMS),
        (joined("+", "1/(a# + b#)", 30), TERMS),
        (f"sin({joined('+', 'a#', 30)})", TERMS),
        ("(a + b + c + d + f + g)^(k + 150)", TERMS),
        ("delta(t, 10^9)", "order of the impulse"),
        ("step(k - 10^9)", "shift"),
        *((text, NESTING) for text in ("-" * 5000 + "1", "1" + "!" * 5000, "1" + "/1" * 2000)),
        ("(" * 101 + "1" + ")" * 101, NESTING),
        ("1+" * 100_000 + "1", LENGTH),
    ],
    ids=short,
)
def test_text_over_a_limit(text, limit):
    with pytest.raises(LimitError, match=f"{limit}.* over the limit of"):
        read_scalar(text, SIGNAL)


@pytest.mark.parametrize(
    ("first", "rule", "limit"),
    [
        ("9", "#^#", DIGITS),
        ("9", "# * #", DIGITS),
        ("x + 1", "# * # + 1", DEGREE),
        ("1", "# + #", LENGTH),
        ("x", "sin(#)", NESTING),
        ("[1]", "[# #; # #]", SIZE),
        ("[9 9; 9 8]", "# * #", DIGITS),
    ],
)
def test_growth_behind_names(first, rule, limit):
    let = {"a0": first} | {f"a{n + 1}": rule.replace("#", f"a{n}") for n in range(110)}
    with pytest.raises(LimitError, match=limit):
        symctl.evaluate("a110", let=let)


def holding_itself():
    items = []
    items.append(items)
    return items


@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (lambda: 10**20_000, DIGITS),
        (lambda: Decimal("1e999999999"), DIGITS),
        (lambda: sp.Float(10) ** -999999999, DIGITS),
        (lambda: sp.Pow(9, sp.Pow(9, 9, evaluate=False), evaluate=False), DIGITS),
        (lambda: sp.factorial(sp.factorial(11, evaluate=False), evaluate=False), DIGITS),
        (lambda: 2**a, DIGITS),
        (lambda: s**10**9, DEGREE),
        (lambda: np.broadcast_to(1, (10**6, 10**6)), SIZE),
        (lambda: sp.SparseMatrix(10**5, 10**5, {}), SIZE),
        (lambda: sp.Identity(10**6), SIZE),
        (lambda: [[1] * 200] * 200, SIZE),
        (lambda: "eye(10^6)", SIZE),
        (lambda: "[a b c; d f g; h m n]^200", DIGITS),
        (lambda: "[p b c; d f g; h m n]^200", TERMS),
        (holding_itself, NESTING),
    ],
)
def test_arguments_over_a_limit(make, limit):
    with pytest.raises(LimitError, match=limit):
        symctl.determinant(make(), let={"a": 10**90})


@pytest.mark.parametrize(
    "call",
    [
        lambda: symctl.identity("A^(10^9) = A", matrices="A: n x n"),
        lambda: symctl.identity("A" + "'" * 5000 + " = A", matrices="A: n x n"),
        lambda: symctl.identity("(a+b+c+d+f)^20 (g+h+m+n+p)^20 = 1"),
        lambda: symctl.difference_equation("y(k + 10^9) + y(k) = 1"),
        lambda: symctl.ode("y" + "'" * 5000 + " = 1"),
        lambda: symctl.routh("s + a", assume="a > 9^9^9^9"),
        lambda: symctl.verify(symctl.evaluate("1"), "9^9^9^9"),
        lambda: symctl.inverse_z("z/(z - 10^9000)", terms=10_000),
        lambda: symctl.matrix_function("[10^9 1; 0 1]", f="2^x"),
        lambda: symctl.residue("2^z/(z - 10^9)"),
        lambda: common_factor(g**10**9 - 1, g - 1),
        lambda: symctl.z_transform("2^t", T=10**9),
        lambda: symctl.complex("10^9999 + j"),
        lambda: reduce(lambda G, _: G * G, range(60), symctl.TransferFunction(3)),
        lambda: reduce(lambda G, _: G * G, range(60), symctl.StateSpace(1, 1, 1)),
    ],
)
def test_calls_over_a_limit(call):
    with pytest.raises(LimitError, match="over the limit"):
        call()


def test_every_input_that_takes_a_value_is_limited():
    nouns = {"number", "function", "signal", "matrix", "list", "whole number", "expression"}
    kinds = [kind for name in catalogue.families() for kind in catalogue.load(name).inputs.values()]
    assert sum(kind.noun in nouns for kind in kinds) > 100
    for kind in (kind for kind in kinds if kind.noun in nouns):
        with pytest.raises(LimitError):
            kind.read("9^9^9^9", SIGNAL)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(" * 100 + "a" + ")" * 100, a),
        ("(-" * 100 + "a" + ")" * 100, a),
        (r"\frac{1}{" * 100 + "a" + "}" * 100, a),
        ("9" * 10_000, 10**10_000 - 1),
        ("10^9999 * 10^9999 / 10^9999", 10**9999),
        ("sqrt(10^9998)", 10**4999),
        (joined("+", "#", 5000), 5000 * 5001 // 2),
        ("a (s + 1)^200", a * (s + 1) ** 200),
        ("cos((a + s)^2/(a + s + 1)^9)", sp.cos((a + s) ** 2 / (a + s + 1) ** 9)),
        ("e^(-10^6 t)", sp.exp(-(10**6) * t)),
        ("binomial(10^9, 2)", 10**9 * (10**9 - 1) // 2),
    ],
    ids=short,
)
def test_text_inside_the_limits(text, expected):
    assert read_scalar(text, SIGNAL).value == expected


def test_matrices_inside_the_limits():
    assert read_matrix(joined(";", joined(" ", "1", 50), 50)).value == sp.ones(50)
    assert as_list(read_matrix(joined(" ", "#", 10_000))).value[-1] == 10_000
    assert read_matrix("[" + "(" * 100 + "1" + ")" * 100 + "]").value == sp.ones(1)
    assert read_matrix("[1 1; 0 1]^0 [1 1; 0 1]^1 [1 1; 0 1]^-3").value[0, 1] == -2


def test_the_longest_number_is_printed_in_every_format():
    number = "7" * 10_000
    solution = symctl.laplace(f"e^(-t) + {number}")
    assert number in solution.json()
    for text in (solution.text(), solution.latex(), solution.markdown(), solution.html()):
        assert text.count("7") > len(number)


def test_numbers_beyond_a_float_keep_their_value():
    assert symctl.evaluate(sp.Float("1e-400", 15))["value"] == sp.Rational(1, 10**400)
    assert symctl.evaluate(Decimal("-" + "1" * 400))["value"] == -int("1" * 400)


def test_a_matrix_expression_is_not_taken_for_a_scalar():
    assert symctl.rank(2 * sp.Identity(3))["rank"] == 3
    with pytest.raises(InputError, match="entries"):
        symctl.rank(sp.MatrixSymbol("A", 2, 2))
