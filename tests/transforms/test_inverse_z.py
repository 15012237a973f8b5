import random
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp

import symctl
from symctl.errors import CheckError, InputError, UnsupportedError
from tests.support import lines, rules, texts, verdict

k, z = sp.symbols("k z")


@pytest.mark.parametrize("method", ["partial-fractions", "residues"])
@pytest.mark.parametrize(
    ("X", "expected"),
    [
        ("z^-2/(1 - z^-1)^3", "(k^2 - k)/2"),
        ("1/(z^2 (z-1)^2)", "k - 3 + 3delta(k) + 2delta(k-1) + delta(k-2)"),
        ("z/(z^2 - z + 1/2)^2", "2(sqrt(2)/2)^k*((2 - k)*sin(pi*k/4) - k*cos(pi*k/4))"),
        ("z^-2 z/(z - 1)", "step(k - 2)"),
        ("z/(z^2 - z - 1)", "(((1 + sqrt(5))/2)^k - ((1 - sqrt(5))/2)^k)/sqrt(5)"),
        ("z**2/(z**2 - 25e-2)", "((1/2)^k + (-1/2)^k)/2"),
        ("z^2/(z^2 + 1)", "(j^k + (-j)^k)/2"),
        ("z sin(bT)/(z^2 - 2z cos(bT) + 1)", "sin(bkT)"),
        ("a*z/(z - a)^2", "k a^k"),
        ("z/(z - j)", "j^k"),
        ("1 + 3z^-4", "delta(k) + 3delta(k - 4)"),
        ("0", "0"),
    ],
)
def test_known_sequences(X, expected, method):
    assert verdict(symctl.inverse_z(X, method=method), expected) == "exact"


def test_the_steps_of_a_double_pole():
    solution = symctl.inverse_z("z/((z-1)(z-0.5)^2)")
    assert rules(solution) == [
        "expand.setup",
        "expand.cover-up",
        "inverse-z.multiply",
        "inverse-z.table",
        "inverse-z.collect",
        "check",
    ]
    assert [line.rsplit("= ")[-1] for line in lines(solution, "expand.cover-up")] == [
        "4",
        "-2",
        "-4",
    ]
    assert lines(solution, "inverse-z.collect") == [
        r"x(k) = 4 - 4(k + 1)\left(\frac{1}{2}\right)^{k}"
    ]


def test_residues_treat_the_origin_apart():
    solution = symctl.inverse_z("1/(z(z-1))", method="residues")
    assert not any(rule.startswith("expand") for rule in rules(solution))
    first, second = lines(solution, "inverse-z.origin")
    assert first.endswith(r"= -1,\quad k = 0")
    assert second == r"\left.\frac{1}{z - 1}\right|_{z = 0} = -1,\quad k = 1"


def test_long_division_shows_its_rounds():
    solution = symctl.inverse_z("(10z + 5)/((z - 1)(z - 0.2))", terms=5, method="long-division")
    assert solution["samples"] == [0, 10, 17, sp.Rational("18.4"), sp.Rational("18.68")]
    assert lines(solution, "divide.rounds")[0].endswith("= 17z^{-2} - 2z^{-3}")
    assert verdict(solution, x="18.75 - 43.75(0.2)^k + 25delta(k)") == "exact"


def test_an_irreducible_cubic_is_real_and_short():
    solution = symctl.inverse_z("z/(z^3 - z - 1)", terms=8)
    assert solution["samples"] == [0, 0, 1, 0, 1, 1, 1, 2]
    assert "j" not in texts(solution)["x"]
    assert len(texts(solution)["x"]) < 70


def test_an_improper_transform_has_no_one_sided_inverse():
    solution = symctl.inverse_z("z^2/(z-1)")
    assert solution.status == "no-solution"
    assert verdict(solution, "none") == "exact"


def divided(above, below, count):
    """Long division in plain fractions."""
    above = [0] * (len(below) - len(above)) + above + [0] * count
    samples = []
    for n in range(count):
        earlier = sum(c * samples[n - i] for i, c in enumerate(below) if 0 < i <= n)
        samples.append(Fraction(above[n] - earlier) / below[0])
    return samples


@pytest.mark.parametrize("seed", range(14))
def test_random_transforms_agree_with_long_division(seed):
    generator = random.Random(seed)
    bases = [
        z,
        z - 1,
        2 * z - 1,
        z + 2,
        z**2 + 1,
        z**2 - z + 1,
        z**2 - 2 * z + 5,
        z**2 - 3,
        z**3 - z - 1,
    ]
    chosen = generator.sample(bases, 2)
    below = sp.Poly(chosen[0] * chosen[1] * generator.choice([1, chosen[0]]), z)
    above = [generator.randint(1, 5) for _ in range(generator.randint(1, below.degree() + 1))]
    X = sp.Poly(above, z).as_expr() / below.as_expr()
    expected = divided(above, list(map(int, below.all_coeffs())), 10)
    assert symctl.inverse_z(X, terms=10, method="long-division")["samples"] == expected
    for method in ("partial-fractions", "residues"):
        x = symctl.inverse_z(X, method=method)["x"]
        x = x.xreplace({root: root.eval_approx(30) for root in x.atoms(sp.CRootOf)})
        for n, sample in enumerate(expected):
            assert abs(sp.N(x.subs(k, n), 25) - sample) < 1e-15


def laurent_coefficient(X, radius, n):
    """The inversion integral by the trapezoidal rule, which converges geometrically."""
    points = radius * np.exp(2j * np.pi * np.arange(1024) / 1024)
    return np.mean(sp.lambdify(z, X)(points) * points**n)


@pytest.mark.parametrize("seed", range(10))
def test_random_regions_agree_with_the_inversion_integral(seed):
    generator = random.Random(seed)
    small = generator.choice([2 * z - 1, (3 * z + 1) ** 2, 2 * z**2 - 2 * z + 1, 1])
    large = generator.choice([z + 2, (z - 3) ** 2, z**2 + 4, 1])
    above = sum(generator.randint(1, 4) * z**n for n in generator.sample(range(7), 2))
    X = above / (small * large * z ** generator.choice([0, 1, 6]))
    for method in ("partial-fractions", "residues"):
        x = symctl.inverse_z(X, roc="3/4 < abs(z) < 2", method=method)["x"]
        for n in range(-8, 9):
            assert complex(x.subs(k, n)) == pytest.approx(laurent_coefficient(X, 1, n), abs=1e-9)


@pytest.mark.parametrize("method", ["partial-fractions", "residues"])
@pytest.mark.parametrize(
    ("roc", "expected"),
    [
        ("abs(z) > 2", "(2/3)(2^k - (1/2)^k) step(k)"),
        ("1/2 < abs(z) < 2", "-(2/3)(1/2)^k step(k) - (2/3)*2^k step(-k - 1)"),
        ("|z| < 2, |z| > 1/2", "-(2/3)*2^k step(-k) - (2/3)(1/2)^k step(k - 1)"),
        ("abs(z) < 1/2", "(2/3)((1/2)^k - 2^k) step(-k - 1)"),
    ],
)
def test_each_region_has_its_own_sequence(roc, expected, method):
    solution = symctl.inverse_z("z/((z - 1/2)(z - 2))", roc, method=method)
    assert "inverse-z.sides" in rules(solution)
    assert verdict(solution, expected) == "exact"
    assert verdict(solution, expected + " + delta(k + 30)") == "wrong"


def test_a_disc_is_divided_in_rising_powers():
    for method in ("long-division", "residues"):
        solution = symctl.inverse_z("1/(1 - z/2)", "abs(z) < 2", terms=3, method=method)
        assert solution["samples"] == [1, sp.Rational(1, 2), sp.Rational(1, 4)]
    assert verdict(symctl.inverse_z("1/(1 - z)", "abs(z) < 1"), samples="[1, 1]") == "exact"


def test_a_region_may_bound_a_parameter():
    assert symctl.inverse_z("z/(z - a)", "abs(z) > 1").conditions == [sp.Symbol("a") ** 2 <= 1]


@pytest.mark.parametrize(
    ("X", "roc", "complaint"),
    [
        ("z/(z - 1)", "abs(z) > 1/2", "holds the singular point 1"),
        ("z/(z - 1)", "abs(z) >= 1", "holds the singular point 1"),
        ("z/(z^3 - z - 1)", "abs(z) > 1", "near 1.325"),
        ("1/(z(z - 2))", "abs(z) < 2", "singular at 0"),
        ("log(1 - 1/z)", "abs(z) > 1/2", "holds the singular point 1"),
        ("z/(z - a)", "1 < abs(z) < 2", "which side"),
        ("z/(z - 1)", "3 < abs(z) < 2", "empty"),
        ("z/(z - 1)", "z > 1", "write the region"),
    ],
)
def test_bad_regions(X, roc, complaint):
    with pytest.raises(InputError, match=complaint):
        symctl.inverse_z(X, roc)


@pytest.mark.parametrize(
    ("X", "roc", "expected"),
    [
        ("exp(1/z)", None, "1/k!"),
        ("z(exp(a/z) - 1)", None, "a^(k + 1)/(k + 1)!"),
        ("log(z) - log(z - 1)", None, "step(k - 1)/k"),
        ("z log(z/(z - 1))", None, "1/(k + 1)"),
        ("log(1 + a/z)", "abs(z) > abs(a)", "(-1)^(k + 1) a^k step(k - 1)/k"),
        ("log(1 - 2z)", "abs(z) < 1/2", "2^(-k) step(-k - 1)/k"),
        ("exp(z) + exp(1/z)", "abs(z) > 0", "step(k)/k! + step(-k)/(-k)!"),
    ],
)
def test_known_series(X, roc, expected):
    assert verdict(symctl.inverse_z(X, roc), expected) == "exact"


@pytest.mark.parametrize(
    "X",
    [
        sp.sin(2 / z) + sp.cosh(1 / z) / z,
        sp.atan(1 / z) - sp.cos(1 / z),
        sp.log(2 + z**-2) + z / (z - 1),
        sp.sqrt(z / (z - 1)),
        2 ** (1 / z) + sp.sinh(1 / z) * z,
    ],
)
def test_series_agree_with_the_inversion_integral(X):
    solution = symctl.inverse_z(X, terms=7)
    assert "numerical" not in solution.json()
    expected = [laurent_coefficient(X, 2, n) for n in range(7)]
    assert list(map(complex, solution["samples"])) == pytest.approx(expected, abs=1e-9)


def test_what_has_no_series():
    assert symctl.inverse_z("z exp(1/z)").status == "no-solution"
    for X in ("exp(z)", "log(z)", "exp(1/z) z/(z - 1)", "z^(-N)", "sqrt(z)"):
        with pytest.raises(UnsupportedError, match="Supported are"):
            symctl.inverse_z(X)


@pytest.mark.parametrize(
    ("ways", "expected"),
    [
        (["z^-20/(1 - z^-1)", "1/(z^20 - z^19)"], "step(k - 20)"),
        (["(1 - z^-6)/(1 - z^-1)", "(z^5 + z^4 + z^3 + z^2 + z + 1)/z^5"], "1 - step(k - 6)"),
        (["1/(z - a)", "z^-1/(1 - a z^-1)"], "a^(k - 1)*step(k - 1)"),
        (
            ["z^2/(z^2 - 2r z cos(w) + r^2)", "1/(1 - 2r cos(w)/z + r^2/z^2)"],
            "r^k*sin(w*(k + 1))/sin(w)",
        ),
        (
            [
                "z/(z^2 - 2z cos(w) + 1)^2",
                "z/(z^4 - 4z^3 cos(w) + (2cos(2w) + 4)z^2 - 4z cos(w) + 1)",
            ],
            "(sin(w*k) - k*sin(w)*cos(w*(k - 1)))/(2*sin(w)^3)",
        ),
    ],
)
def test_the_form_is_a_tables_however_the_input_is_typed(ways, expected):
    assert [texts(symctl.inverse_z(X))["x"] for X in ways] == [expected] * 2


@pytest.mark.parametrize("seed", range(8))
def test_round_trips(seed):
    generator = random.Random(seed)
    shapes = [
        "k (1/2)^k",
        "cos(pi*k/3)",
        "(-2)^k step(k - 7)",
        "delta(k - 2)",
        "k^2",
        "step(k - 12)",
    ]
    x = " + ".join(f"{generator.randint(1, 5)}*{s}" for s in generator.sample(shapes, 3))
    X = symctl.z_transform(x)["X"]
    method = generator.choice(["partial-fractions", "residues"])
    assert verdict(symctl.inverse_z(X, method=method), x) == "exact"


@pytest.mark.parametrize("X", ["z/(z^3 - z - 1)", "-log(1 - 1/z)", "exp(1/z)/z^2"])
def test_the_exported_sequence_verifies(X):
    solution = symctl.inverse_z(X)
    assert symctl.verify(solution, solution["x"]).verdict == "exact"


def test_an_exported_step_hides_samples_without_a_value():
    x = symctl.inverse_z("-log(1 - 1/z)")["x"]
    assert [x.subs("k", n) for n in range(3)] == [0, 1, sp.Rational(1, 2)]


def test_a_round_trip_with_a_repeated_pair_at_an_awkward_angle():
    x = "2k exp(-k) sin(2k) step(k - 2) - 4(-2)^k cos(pi k/3)"
    X = sp.together(symctl.z_transform(x)["X"]).expand(denom=True)
    assert verdict(symctl.inverse_z(X, method="residues"), x) == "exact"


def test_a_pole_of_high_order():
    assert verdict(symctl.inverse_z("z/(z-1)^16"), "binomial(k, 15)") == "exact"


@pytest.mark.parametrize(
    "X, roc", [("z/(z - 2)", None), ("exp(1/z)", None), ("z/((z - 1)(z - 3))", "1 < abs(z) < 3")]
)
def test_false_samples_are_caught(X, roc, monkeypatch):
    monkeypatch.setattr("symctl.transforms.operations.inverse_z._samples", lambda *_: [sp.S(7)] * 8)
    with pytest.raises(CheckError):
        symctl.inverse_z(X, roc=roc)
