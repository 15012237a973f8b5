import pytest
import sympy as sp
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from sympy import I, Rational, exp, sqrt

import symctl
from symctl.exact.atoms import Delta, Step
from symctl.notation.forms.basic import hold
from symctl.notation.parse.reading import read_matrix, read_scalar
from symctl.notation.print.latex import portable, to_latex
from symctl.notation.print.plain import to_plain
from symctl.notation.print.terminal import Terminal
from symctl.notation.style import Style
from symctl.notation.text.context import Context

a, b, k, s, t, z, T, zeta, omega = sp.symbols("a b k s t z T zeta omega_n")
CONTEXT = Context(("k", "s"), signal=True)


def latex(value, **style):
    return to_latex(hold(value).layout(Style(**style)))


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (omega**2 + s**2 + 2 * s * omega * zeta, r"s^{2} + 2\zeta\omega_{n}s + \omega_{n}^{2}"),
        (2 * I + 1, "1 + j2"),
        (-sqrt(3) / 2 - I / 2, r"-\frac{\sqrt{3}}{2} - j\frac{1}{2}"),
        (exp(-2 * t) / 3, r"\frac{1}{3}e^{-2t}"),
        (1 - exp(-T * k * a), "1 - e^{-akT}"),
        ((1 + sqrt(5)) / 2, r"\frac{1 + \sqrt{5}}{2}"),
        (b - a, "b - a"),
        (3 * 2**k, r"3\cdot 2^{k}"),
    ],
    ids=str,
)
def test_textbook_notation(value, expected):
    assert latex(value) == expected


def test_negative_powers_and_decimals_follow_the_problem():
    value = 1 - Rational(81, 100) / z
    assert latex(value) == r"1 - \frac{81}{100z}"
    assert latex(value, negative_powers=frozenset({z}), decimals=True) == "1 - 0.81z^{-1}"


def test_forms_keep_what_sympy_would_collapse():
    form = 2 * hold(s + 1)
    assert (latex(form), form.value) == ("2(s + 1)", 2 * s + 2)


def test_terminal_stacks_fractions_and_aligns_matrices():
    assert Terminal().block(hold(1 / (s + 1)).layout(Style())).lines == ("  1  ", "─────", "s + 1")
    matrix = hold(sp.Matrix([[10, -1], [2, 3]])).layout(Style())
    assert Terminal().block(matrix).lines == ("⎡ 10  -1 ⎤", "⎣  2   3 ⎦")


def test_markdown_mathematics_has_no_backslash_before_punctuation():
    text = portable(latex(sp.Matrix([[abs(a), sqrt(2) * s], [sp.re(b, evaluate=False), 1]])))
    assert not any(mark in text for mark in ("\\\\", "\\,", "|", "operatorname"))


leaves = st.one_of(
    st.fractions(-9, 9, max_denominator=8).map(Rational),
    st.sampled_from([a, s, k, T, zeta, omega, I, sp.pi, sp.E, sqrt(2), Step(k - 1), Delta(k - 2)]),
    st.sampled_from([sp.Integer(2) ** Rational(1, 3), sp.factorial(k), Rational(-1, 2) ** k]),
)


def grown(parts):
    small = st.sampled_from([2, 3, -1, -2, Rational(1, 2), Rational(-3, 2)])
    functions = st.sampled_from([exp, sp.sin, sp.cos, sp.atan])
    return st.one_of(
        st.builds(sp.Add, parts, parts),
        st.builds(sp.Mul, parts, parts),
        st.builds(lambda x, y: x - y, parts, parts),
        st.builds(lambda x, n: (x + a + 10) ** n, parts, small),
        st.builds(lambda f, x: f(x * b), functions, parts),
    )


values = st.recursive(leaves, grown, max_leaves=8)


def assert_same_number(first, second):
    point = {a: 0.7, b: 0.03, s: 1.3, k: 2, T: 0.4, zeta: 0.2, omega: 2.1}
    x, y = (
        complex(sp.N(value.xreplace({k: sp.Integer(2)}).subs(point))) for value in (first, second)
    )
    assert abs(x - y) <= 1e-9 * (1 + abs(x))


@settings(max_examples=200)
@given(values)
def test_printed_text_reads_back_to_the_same_value(value):
    assume(not value.has(sp.zoo, sp.nan))
    assert_same_number(read_scalar(to_plain(value), CONTEXT).value, value)


@settings(max_examples=200)
@given(values, st.booleans())
def test_printed_latex_reads_back_to_the_same_value(value, decimals):
    assume(not value.has(sp.zoo, sp.nan))
    assert_same_number(read_scalar(f"${latex(value, decimals=decimals)}$", CONTEXT).value, value)


def test_matrices_and_long_numbers_read_back():
    matrix = sp.ImmutableMatrix([[a - 1, -b], [sp.Integer(7) ** 6000, I]])
    assert read_matrix(to_plain(matrix)).value == matrix


def test_a_block_above_a_row_of_scalars_is_printed():
    solution = symctl.rank("[A; 1 2]", let={"A": "[1 2; 3 4]"})
    assert solution["rank"] == 2
    assert "[ 1  2 ]" in solution.text()
