import pytest
import sympy as sp
from sympy import I, Matrix, Rational, exp, pi, sin, sqrt

from symctl import InputError, LimitError
from symctl.exact.atoms import Delta, Impulse, Step
from symctl.notation.parse.reading import as_list, read_matrix, read_scalar, read_statements
from symctl.notation.text.context import Context

a, b, k, s, t, z, T, K, w = sp.symbols("a b k s t z T K w")
S = sp.Symbol
IN_S, IN_Z = Context(("s",)), Context(("z",))
SIGNAL = Context(("k", "t"), signal=True)


@pytest.mark.parametrize(
    ("text", "context", "expected"),
    [
        ("2s(s+1)", IN_S, 2 * s * (s + 1)),
        ("-2^2 + 2^3^2", IN_S, 508),
        ("z**2 - 25e-2", IN_Z, z**2 - Rational(1, 4)),
        ("0.1", IN_Z, Rational(1, 10)),
        ("1/(1 − ½·z⁻¹)", IN_Z, 1 / (1 - 1 / (2 * z))),
        ("√2 π ω²", IN_Z, sqrt(2) * pi * S("omega") ** 2),
        (r"\frac{z\left(1-e^{-aT}\right)}{z-1}", IN_Z, z * (1 - exp(-a * T)) / (z - 1)),
        (r"$\dfrac{\omega_n^2}{s \cdot \sqrt[3]{8}}$", IN_S, S("omega_n") ** 2 / (2 * s)),
        (r"\frac12 ab", IN_S, a * b / 2),
        ("2/(s[(s+1)^2+1])", IN_S, 2 / (s * ((s + 1) ** 2 + 1))),
        ("Kp/(Ts+1) + Ks", IN_S, S("Kp") / (T * s + 1) + K * s),
        ("Tis + Td", IN_S, S("Ti") * s + S("Td")),
        ("z - Ts", IN_Z, z - S("Ts")),
        ("Ks", Context(("s",), frozenset({"Ks"})), S("Ks")),
        (
            "E + I + N + gamma + i1 + t0 + T_s",
            IN_S,
            sum(map(S, ["E", "I", "N", "gamma", "i1", "t0", "T_s"])),
        ),
        ("x1 + x_1 + x₁", Context(), 3 * S("x1")),
        ("j0.5 + 0.5j + 2i + jw", IN_S, 3 * I + I * w),
        ("3 sin 2t", SIGNAL, 3 * sin(2 * t)),
        ("sin^2 t + ln 2", SIGNAL, sin(t) ** 2 + sp.log(2)),
        ("e^(-akT)/k!", SIGNAL, exp(-a * k * T) / sp.factorial(k)),
        ("u(k-2) + 1(k) + delta[k-1]", SIGNAL, Step(k - 2) + Step(k) + Delta(k - 1)),
        ("delta(t) + delta(t, 2) + step(0)", SIGNAL, Impulse(t, 0) + Impulse(t, 2) + 1),
        ("delta(s + 1)", IN_S, S("delta") * (s + 1)),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_scalars(text, context, expected):
    assert read_scalar(text, context).value == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[1 -2]", [[1, -2]]),
        ("[1 - 2]", [[-1]]),
        ("[3 - 1, 0; 1 -2;]", [[2, 0], [1, -2]]),
        ("[a (b+1); 2a -b]", [[a, b + 1], [2 * a, -b]]),
        ("[[2, 1], [0, 2]]", [[2, 1], [0, 2]]),
        ("1  1\n0  2\n", [[1, 1], [0, 2]]),
        ("[1 2\n 3 4]'", [[1, 3], [2, 4]]),
        ("1/2 [2 4]", [[1, 2]]),
        ("7", [[7]]),
        (
            r"\begin{pmatrix} \frac{5}{6} & -\frac16 \\ 1 & 0 \end{pmatrix}",
            [["5/6", "-1/6"], [1, 0]],
        ),
    ],
    ids=str,
)
def test_matrices(text, expected):
    assert read_matrix(text).value == Matrix(expected)


def test_lists_and_chains():
    assert as_list(read_matrix("-20±10j, 3")).value == (-20 + 10 * I, -20 - 10 * I, 3)
    first, second = read_statements("0 < a ≤ 1 and b != 2")
    assert (first.relations, second.relations) == (("<", "<="), ("!=",))


def test_unknown_signals():
    (chain,) = read_statements(
        r"\ddot y + y'(0) = y(t - 1)", Context(("t",), functions=frozenset("y"))
    )
    y = sp.Function("y")
    assert chain.sides[0].value == y(t).diff(t, 2) + sp.Subs(y(t).diff(t), t, 0)
    assert chain.sides[1].value == y(t - 1)


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        ("1/s(s+1)", 4, "1/(s(s+1)) or (1/s)*(s+1)"),
        ("1/2s", 4, "1/(2s) or (1/2)*s"),
        ("e^-2s", 5, "e^(-2s) or (e^-2)*s"),
        ("sin s/2", 6, "two readings"),
        ("s - 0,5", 6, "the decimal 0.5"),
        ("s/((s-1)", 3, "never closed"),
        ("s + 1)", 6, "closes nothing"),
        ("(s + 1]", 7, "does not close"),
        ("s +", 4, "ends where a value should follow"),
        (r"\begin{vmatrix}\end{vmatrix}", 1, "the matrix is empty"),
        ("2 3", 3, "operator is missing"),
        ("1/(s-s)", 2, "division by zero"),
        ("1/(sin(a)^2+cos(a)^2-1)", 2, "division by zero"),
        ("log(0)", 1, "not defined"),
        ("s*inf", 1, "infinity can only stand alone"),
        (r"\frac.5 2", 6, "needs braces"),
        ("s @ 2", 3, "no meaning"),
        (r"\input{x}", 1, r"\input"),
        ("sinc(s)", 1, "sinc is not one of the functions"),
        ("__import__('math').pi", 1, "not mathematics"),
    ],
)
def test_errors_point_at_the_column(text, column, cause):
    with pytest.raises(InputError) as caught:
        read_scalar(text, IN_S)
    message, excerpt, pointer = str(caught.value).split("\n")
    assert message.startswith(f"column {column}: ")
    assert cause in message
    assert (excerpt, pointer) == ("  " + text, " " * (column + 1) + "^")


@pytest.mark.parametrize(
    "text",
    ["9^9^9^9", "100000000!", "1e999999999", "(s+1)^1000000", "(a+b+c+d+f+g)^150", "(" * 500 + "s"],
    ids=lambda text: text[:20],
)
def test_huge_values_are_refused_before_they_are_computed(text):
    with pytest.raises(LimitError, match="over the limit"):
        read_scalar(text, IN_S)
