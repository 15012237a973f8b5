import random
from fractions import Fraction

import pytest
import sympy as sp

import symctl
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
