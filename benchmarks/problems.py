"""The problems that symctl and its peers are timed on, in a notation that all of them read."""

from __future__ import annotations

import random
from typing import NamedTuple

Rows = list[list[int]]


class Problem(NamedTuple):
    operation: str
    kind: str
    inputs: dict[str, str]


def _problem(operation: str, kind: str, **inputs: str) -> Problem:
    return Problem(operation, kind, inputs)


def random_rows(generator: random.Random, rows: int, columns: int, most: int) -> Rows:
    return [[generator.randint(-most, most) for _ in range(columns)] for _ in range(rows)]


def written(rows: Rows) -> str:
    return "[" + "; ".join(", ".join(map(str, row)) for row in rows) + "]"


_CUBIC = "[[2, 1, 1], [1, 3, 0], [1, 0, -1]]"
_I2 = "[[1, 0], [0, 1]]"
_I3 = "[[1, 0, 0], [0, 1, 0], [0, 0, 1]]"
_I4 = "[[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]"

TEXTBOOK = [
    _problem("partial-fractions", "simple poles", F="(s + 3)/(s*(s + 1)*(s + 2))"),
    _problem("partial-fractions", "triple pole", F="(s^2 + 2*s + 3)/(s*(s + 1)^3)"),
    _problem("partial-fractions", "complex pair", F="(s + 1)/(s*(s^2 + s + 1))"),
    _problem("laplace", "ramp and decay", f="t*exp(-2*t) + 3*t^2"),
    _problem("laplace", "damped wave", f="exp(-t)*cos(3*t) - 2*sin(2*t)"),
    _problem("laplace", "parameters", f="t*exp(-a*t)*sin(b*t)"),
    _problem("inverse-laplace", "simple poles", F="(s + 3)/(s*(s + 1)*(s + 2))"),
    _problem("inverse-laplace", "double pole", F="(s + 3)/((s + 1)*(s + 2)^2)"),
    _problem("inverse-laplace", "complex pair", F="(2*s + 12)/(s*(s^2 + 2*s + 5))"),
    _problem("inverse-laplace", "parameters", F="1/(s*(s + a)*(s + b))"),
    _problem("z-transform", "ramp and decay", x="k*(1/2)^k + 3"),
    _problem("z-transform", "damped wave", x="(1/2)^k*cos(pi*k/3)"),
    _problem("z-transform", "parameters", x="k^2*a^k"),
    _problem("inverse-z", "simple poles", X="10*z/((z - 1)*(z - 1/5))"),
    _problem("inverse-z", "double pole", X="z/((z - 1)*(z - 1/2)^2)"),
    _problem("inverse-z", "complex pair", X="(z^2 + z + 2)/((z - 1)*(z^2 - z + 1))"),
    _problem("inverse-z", "parameters", X="(1 - a)*z/((z - 1)*(z - a))"),
    _problem("ode", "step", equation="y'' + 3*y' + 2*y = 4", initial="y(0) = 1, y'(0) = -1"),
    _problem(
        "ode", "forced wave", equation="y'' + 2*y' + 5*y = sin(t)", initial="y(0) = 0, y'(0) = 1"
    ),
    _problem(
        "difference-equation",
        "free",
        equation="y(k + 2) + 3*y(k + 1) + 2*y(k) = 0",
        initial="y(0) = 0, y(1) = 1",
    ),
    _problem(
        "difference-equation",
        "step",
        equation="y(k + 2) - y(k + 1) + y(k)/4 = 1",
        initial="y(0) = 1, y(1) = 2",
    ),
    _problem("residue", "double pole", F="(z + 1)/((z - 2)^2*(z + 3))", at="2"),
    _problem("determinant", "3 x 3", A="[[2, -1, 3], [1, 4, 0], [5, 2, -2]]"),
    _problem("inverse", "3 x 3", A="[[1, 2, 0], [3, -1, -2], [1, 0, -3]]"),
    _problem("resolvent", "3 x 3", A="[[0, 1, 0], [0, 0, 1], [-6, -11, -6]]"),
    _problem("eigen", "3 x 3", A="[[4, 1, -2], [1, 0, 2], [1, -1, 3]]"),
    _problem("jordan", "two blocks", A="[[0, 1, 0], [0, 0, 1], [2, -5, 4]]"),
    _problem("jordan", "4 x 4", A="[[5, 4, 2, 1], [0, 1, -1, -1], [-1, -1, 3, 0], [1, 1, -1, 2]]"),
    _problem("matrix-exp", "real poles", A="[[0, 1], [-2, -3]]"),
    _problem("matrix-exp", "complex pair", A="[[0, 1], [-5, -2]]"),
    _problem("matrix-power", "real poles", A="[[0, 1], [-4/25, -1]]"),
    _problem(
        "ss-to-tf",
        "3 states",
        A="[[0, 1, 0], [0, 0, 1], [-6, -11, -6]]",
        B="[[0], [0], [1]]",
        C="[[4, 5, 2]]",
    ),
    _problem("c2d", "zero-order hold", A="[[0, 1], [0, -2]]", B="[[0], [1]]", T="T"),
    _problem("lyapunov", "2 states", A="[[0, 1], [-1, -1]]", Q=_I2),
    _problem(
        "place",
        "3 states",
        A="[[0, 1, 0], [0, 0, 1], [-1, -5, -6]]",
        B="[[0], [0], [1]]",
        polynomial="s^3 + 14*s^2 + 60*s + 200",
    ),
    _problem(
        "riccati", "2 states", A="[[0, 1], [0, 0]]", B="[[0], [1]]", Q="[[1, 0], [0, 2]]", R="[[1]]"
    ),
]

HARD = [
    _problem("inverse-laplace", "irreducible cubic", F="1/(s^3 + 2*s^2 + 3*s + 1)"),
    _problem("inverse-laplace", "irreducible quartic", F="(s + 1)/(s^4 + 2*s^3 + 4*s^2 + 3*s + 1)"),
    _problem("inverse-laplace", "triple complex pair", F="(s + 3)/(s*(s^2 + 2*s + 5)^3)"),
    _problem("inverse-z", "irreducible cubic", X="z/(z^3 - z^2 + z/2 - 1/5)"),
    _problem("inverse-z", "double complex pair", X="z/((z - 1)*(z^2 - z + 1/2)^2)"),
    _problem("jordan", "irreducible cubic", A=_CUBIC),
    _problem(
        "jordan",
        "irreducible quartic",
        A="[[1, 2, 0, 1], [0, -1, 1, 2], [3, 0, 2, 1], [1, 1, 0, -2]]",
    ),
    _problem("matrix-exp", "irreducible cubic", A=_CUBIC),
    _problem(
        "matrix-exp",
        "double complex pair",
        A="[[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [-4, -8, -8, -4]]",
    ),
    _problem(
        "riccati",
        "3 states, companion",
        A="[[0, 1, 0], [0, 0, 1], [-35, -27, -9]]",
        B="[[0], [0], [1]]",
        Q=_I3,
        R="[[1]]",
    ),
    _problem(
        "riccati",
        "3 states, dense",
        A="[[1, 2, 0], [-1, 0, 3], [2, 1, -2]]",
        B="[[1], [0], [2]]",
        Q=_I3,
        R="[[1]]",
    ),
    _problem(
        "riccati",
        "4 states, dense",
        A="[[1, 2, 0, 1], [0, -1, 1, 2], [3, 0, 2, 1], [1, 1, 0, -2]]",
        B="[[1], [0], [2], [1]]",
        Q=_I4,
        R="[[1]]",
    ),
]

# The standard table of sampled signals: x(t) and its Laplace transform.
PAIRS = {
    "1": "1/s",
    "t": "1/s^2",
    "t^2/2": "1/s^3",
    "t^3/6": "1/s^4",
    "exp(-a*t)": "1/(s + a)",
    "t*exp(-a*t)": "1/(s + a)^2",
    "t^2*exp(-a*t)/2": "1/(s + a)^3",
    "1 - exp(-a*t)": "a/(s*(s + a))",
    "t - (1 - exp(-a*t))/a": "a/(s^2*(s + a))",
    "exp(-a*t) - exp(-b*t)": "(b - a)/((s + a)*(s + b))",
    "(1 - a*t)*exp(-a*t)": "s/(s + a)^2",
    "1 - (1 + a*t)*exp(-a*t)": "a^2/(s*(s + a)^2)",
    "b*exp(-b*t) - a*exp(-a*t)": "(b - a)*s/((s + a)*(s + b))",
    "sin(a*t)": "a/(s^2 + a^2)",
    "cos(a*t)": "s/(s^2 + a^2)",
    "exp(-a*t)*cos(b*t)": "(s + a)/((s + a)^2 + b^2)",
    "exp(-a*t)*sin(b*t)": "b/((s + a)^2 + b^2)",
    "1 - exp(-a*t)*(cos(b*t) + a*sin(b*t)/b)": "(a^2 + b^2)/(s*((s + a)^2 + b^2))",
}
