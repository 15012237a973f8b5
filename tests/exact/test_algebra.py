import random

import numpy as np
import pytest
import sympy as sp
from sympy import I, Rational, cos, exp, sin, sqrt

from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Root
from symctl.exact.enclosures.decimals import rounded
from symctl.exact.facts import Condition
from symctl.exact.fields.generators import NotRationalError
from symctl.exact.polynomials.numbering import public_index, root_numbered
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.exact.polynomials.roots import factorise, roots_of, square_root

a, b, w, T, zeta, s, z = sp.symbols("a b w T zeta s z")


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (1 / (1 + sqrt(2)), sqrt(2) - 1),
        ((1 + I) ** 5, -4 - 4 * I),
        ((1 - exp(-a * T)) / (exp(-a * T) - 1) ** 2, 1 / (1 - exp(-a * T))),
        ((cos(w) ** 2 + sin(w) ** 2) / sin(w), 1 / sin(w)),
        (zeta * sqrt(1 - zeta**2) / (1 - zeta**2), zeta / sqrt(1 - zeta**2)),
        ((a**2 - b**2) / (a - b), a + b),
    ],
    ids=str,
)
def test_tidy(value, expected):
    assert tidy(value) == expected


def test_tidy_adds_no_pole():
    value = tidy(1 / (s - sqrt(3)) ** 2 - s / (s - sqrt(3)) ** 3)
    assert sp.expand(value.subs(s, -sqrt(3))) == sp.Rational(1, 24)


def test_square_roots_are_denested():
    assert square_root(5 + 2 * sqrt(6)) == sqrt(2) + sqrt(3)
    assert square_root(a**2 * (1 - zeta) ** 2) == a * (1 - zeta)


def test_lowest_terms_over_an_extension():
    function = RationalFunction.of((s**2 - 2) / (2 * s - 2 * sqrt(2)), s)
    assert function.denominator.degree == 0
    assert function.numerator.coefficients == (Rational(1, 2), sqrt(2) / 2)
    with pytest.raises(NotRationalError):
        RationalFunction.of(exp(-s) / s, s)


def test_roots_agree_with_numpy():
    generator = random.Random(2)
    for _ in range(30):
        coefficients = [1] + [generator.randint(-4, 4) for _ in range(generator.randint(1, 6))]
        ours = [complex(sp.N(r)) for r in roots_of(Polynomial.from_coefficients(coefficients, s))]
        assert np.allclose(np.poly(ours), coefficients)


def test_cubics_get_named_roots_and_no_radicals():
    (factor,) = factorise(Polynomial.of(s**3 + 2 * s**2 + 3 * s + 1, s))
    assert all(isinstance(root, Root) for root in factor.roots)
    assert [str(rounded(root, 4)[0]) for root in factor.singles] == ["-0.4302"]
    assert len(factor.pairs) == 1


def test_a_quadratic_in_cosines_has_sines_in_its_roots(facts):
    (factor,) = factorise(
        Polynomial.of(z**2 - 2 * exp(-a * T) * cos(b * T) * z + exp(-2 * a * T), z)
    )
    assert sp.expand(factor.pairs[0][0] * exp(a * T)) == cos(b * T) + I * sin(b * T)
    assert facts.conditions == (Condition(sin(b * T), "!=", 0),)


def test_root_numbers_are_those_of_sympy():
    generator = random.Random(3)
    moved = 0
    for _ in range(25):
        coefficients = [1] + [generator.randint(-5, 9) for _ in range(generator.choice([4, 6]))]
        polynomial = sp.Poly(coefficients, s)
        for index in range(polynomial.degree() if polynomial.is_irreducible else 0):
            ours = root_numbered(polynomial.as_expr(), s, index)
            assert (
                abs(complex(sp.N(ours)) - complex(sp.CRootOf(polynomial, index).eval_approx(8)))
                < 1e-6
            )
            assert public_index(ours) == index
            moved += ours.index != index
    assert moved, "no polynomial here tests the translation"


def test_pivots_that_are_zero_in_disguise():
    assert linear.rank(sp.ImmutableMatrix([[1 - cos(w), sin(w)], [sin(w), 1 + cos(w)]])) == 1
    assert linear.rank(sp.ImmutableMatrix([[sqrt(3 + 2 * sqrt(2)), 1], [1, sqrt(2) - 1]])) == 1


def test_matrix_arithmetic_agrees_with_sympy():
    generator = random.Random(4)
    for _ in range(8):
        M = sp.ImmutableMatrix(3, 3, lambda i, j: generator.choice([0, 1, -2, 3, a, sqrt(2), I]))
        assert sp.expand(linear.determinant(M) - M.det()) == 0
        assert (linear.adjugate(M) - M.adjugate()).expand().is_zero_matrix
        assert sp.expand(linear.characteristic_polynomial(M, s).expr - M.charpoly(s).as_expr()) == 0
