"""Each row and theorem of the z table, as it is printed, against the defining sum."""

import mpmath
import pytest
import sympy as sp

from symctl.exact.facts import Facts, Role, assuming
from symctl.notation.print.terminal import to_line
from symctl.notation.style import Style
from symctl.transforms.z.table import PAIRS, power_pair
from symctl.transforms.z.table_form import table_form
from symctl.transforms.z.theorems import THEOREMS

a, b, k, s, t, w, z, T = sp.symbols("a b k s t w z T")
R = sp.Rational
VALUES = {"a": R(3, 5), "b": R(7, 4), "T": R(1, 3), "r": R(-4, 5), "theta": R(2, 3), "n": 3, "m": 5}
POINT = R(7, 2) + 2 * sp.I


def defining_sum(sample, at=POINT, start=0):
    return sum(complex(sample(n)) * complex(at) ** -n for n in range(start, 40))


@pytest.mark.parametrize("name", PAIRS)
def test_row_is_the_defining_sum(name):
    pair = PAIRS[name]
    x = pair.value("sequence", **VALUES)
    total = defining_sum(lambda n: x.subs(k, n), start=int(name == "reciprocal"))
    assert complex(pair.value("transform", **VALUES).subs(z, POINT)) == pytest.approx(total, 1e-12)


@pytest.mark.parametrize("name", [name for name, pair in PAIRS.items() if pair.laplace])
def test_columns_agree(name):
    pair = PAIRS[name]
    assert sp.expand(pair.value("time").subs(t, k * T) - pair.value("sequence")) == 0
    f = sp.lambdify(t, pair.value("time", **VALUES) * sp.exp(-4 * t), "mpmath")
    expected = float(pair.value("laplace", **VALUES).subs(s, 4))
    assert float(mpmath.quad(f, [0, 3, 15])) == pytest.approx(expected, 1e-10)


@pytest.mark.parametrize("name", PAIRS)
def test_radius_is_the_rate_of_growth(name):
    x = PAIRS[name].value("sequence", **VALUES)
    rate = max(sp.N(abs(x.subs(k, n))) ** (1.0 / n) for n in (3000, 3001))
    assert rate == pytest.approx(float(PAIRS[name].value("radius", **VALUES)), abs=0.02)


def test_values_are_put_in_at_once():
    swapped = PAIRS["two-lags"].value("transform", a=b, b=a)
    assert sp.simplify(swapped + PAIRS["two-lags"].value("transform")) == 0
    general = PAIRS["power-exp"].value("transform", m=3, a=2 * a, T=a)
    assert sp.simplify(general - power_pair(3, True).value("transform", a=2 * a, T=a)) == 0


def x(n, rate=0.5):
    return (n + 2) * rate**n if n >= 0 else 0


def y(n):
    return (-0.25) ** n


def X(at, rate=0.5):
    return defining_sum(lambda n: x(n, rate), at) if abs(at) > 2 else closed(at, rate)


def closed(at, rate=0.5):
    return at * (2 * at - rate) / (at - rate) ** 2


def Y(at):
    return at / (at + 0.25)


def contour(f):
    points = [complex(mpmath.expjpi(n / 32)) for n in range(64)]
    return sum(f(p) * p for p in points) / 64


def slope(f, at):
    return (f(at + 1e-5) - f(at - 1e-5)) / 2e-5


Z = complex(POINT)
E = float(mpmath.e)
# The statement as it prints, then its left side from samples and its right side from X.
CASES = {
    "definition": ("x(k) ↔ Σ_(k=0)^∞ x(k)z⁻ᵏ", x, closed(Z)),
    "linearity": ("aX(z) + bY(z)", lambda n: 2 * x(n) + 3 * y(n), 2 * X(Z) + 3 * Y(Z)),
    "delay": ("x(k - n)u(k - n) ↔ z⁻ⁿX(z)", lambda n: x(n - 2), X(Z) / Z**2),
    "advance": ("zⁿ(X(z) - Σ_(m=0)ⁿ⁻¹", lambda n: x(n + 2), Z**2 * (X(Z) - x(0) - x(1) / Z)),
    "scaling": ("aᵏx(k) ↔ X(z/a)", lambda n: 1.5**n * x(n), X(Z / 1.5)),
    "damping": ("e^(-akT) x(k) ↔ X(z e^(aT))", lambda n: E**-n * x(n), X(Z * E)),
    "differentiation": ("kx(k) ↔ -z", lambda n: n * x(n), -Z * slope(X, Z)),
    "integration": (
        "∫_z^∞ (X(w)/w) dw",
        lambda n: n and x(n) / n,
        complex(mpmath.quad(lambda u: (closed(Z + u) - 2) / (Z + u), [0, 10, mpmath.inf])),
    ),
    "partial": ("X(z, a)", lambda n: slope(lambda r: x(n, r), 0.5), slope(lambda r: X(Z, r), 0.5)),
    "backward-difference": ("(1 - z⁻¹)X(z)", lambda n: x(n) - x(n - 1), (1 - 1 / Z) * X(Z)),
    "forward-difference": (
        "(z - 1)X(z) - zx(0)",
        lambda n: x(n + 1) - x(n),
        (Z - 1) * X(Z) - 2 * Z,
    ),
    "sum": ("(z/(z - 1))X(z)", lambda n: sum(map(x, range(n + 1))), Z / (Z - 1) * X(Z)),
    "convolution": (
        "x(m)y(k - m) ↔ X(z)Y(z)",
        lambda n: sum(x(m) * y(n - m) for m in range(n + 1)),
        X(Z) * Y(Z),
    ),
    "product": ("X(w)Y(z/w)/w", lambda n: x(n) * y(n), contour(lambda p: X(p) * Y(Z / p) / p)),
    "parseval": (
        "X(z)X(z⁻¹)/z",
        sum(x(n) ** 2 for n in range(60)),
        contour(lambda p: X(p) * X(1 / p) / p),
    ),
    "initial-value": ("x(0) = lim_(z→∞) X(z)", x(0), closed(1e12)),
    "final-value": (  # of the running sum of x
        "lim_(z→1) (z - 1)X(z)",
        sum(map(x, range(60))),
        2**-30 * (1 + 2**-30) / 2**-30 * closed(1 + 2**-30),
    ),
}


@pytest.mark.parametrize("name", THEOREMS)
def test_theorem(name):
    printed, left, right = CASES[name]
    assert printed in to_line(THEOREMS[name].statement().layout(Style()))
    assert (defining_sum(left) if callable(left) else left) == pytest.approx(right, 1e-7)


@pytest.mark.parametrize(
    "name, written",
    [
        ("lag-step", "z(1-e^(-aT))/((z-1)(z-e^(-aT)))"),
        ("two-lags", "z(e^(-aT)-e^(-bT))/((z-e^(-aT))(z-e^(-bT)))"),
        ("damped-sin", "ze^(-aT)sin(bT)/(z²-2ze^(-aT)cos(bT)+e^(-2aT))"),
    ],
)
def test_table_form_undoes_multiplying_out(name, written):
    facts = Facts()
    facts.declare(z, Role.VARIABLE)
    top, bottom = sp.fraction(sp.together(PAIRS[name].value("transform")))
    with assuming(facts):
        form = table_form(sp.expand(top * sp.exp(a * T)) / sp.expand(bottom * sp.exp(a * T)), z)
    assert to_line(form.layout(Style(variables=frozenset({z})))).replace(" ", "") == written
