"""Q(θ), primitive elements, and the proof that numbers are the roots of a polynomial."""

import pytest
import sympy as sp

from symctl.exact.arithmetic.primitive import primitive_element
from symctl.exact.arithmetic.splitting import are_the_roots
from symctl.exact.atoms import Named, Root
from symctl.exact.facts import Facts, assuming
from symctl.exact.fields.number_field import field_holding, vanishes_in_number_field

CUBIC = [sp.Integer(c) for c in (1, 0, -3, 1)]
THETA, OTHER, THIRD = (Root.of(CUBIC, n) for n in range(3))
ONE = sp.S.One


@pytest.fixture(autouse=True)
def facts():
    with assuming(Facts()):
        yield


def test_names_and_inverses_are_computed_in_the_field():
    a = Named("a", 3 - THETA**2)
    assert vanishes_in_number_field(1 / THETA - a)
    assert not vanishes_in_number_field(1 / THETA - a + sp.Rational(1, 10**200))
    assert not vanishes_in_number_field(1 / (THETA * a - 1) - 1 / (THETA * a - 1) ** 2)


def test_only_one_root_of_an_irreducible_polynomial_makes_a_field():
    reducible = Root.of([sp.Integer(c) for c in (1, -1, -2, 2)], 0)
    for values in ([THETA + OTHER], [THETA, OTHER], [THETA * sp.sqrt(2)], [reducible], [ONE]):
        assert field_holding(values) is None


def test_a_primitive_element_gives_each_surd():
    values = [sp.sqrt(2), sp.sqrt(3) / 2 + 1]
    found = primitive_element(values)
    assert found.degree == 4
    for value in values:
        terms = enumerate(found.polynomial(value).coeffs())
        assert sp.expand(sum(sp.Rational(str(c)) * found.alpha**n for n, c in terms)) == value
    assert primitive_element([sp.pi]) is None


def test_roots_are_proved_with_their_multiplicities():
    rest = [ONE, THETA, THETA**2 - 3]  # the cubic over x - θ
    assert are_the_roots(rest, [OTHER, THIRD])
    assert not are_the_roots(rest, [THETA, THIRD])
    assert not are_the_roots(rest, [OTHER, OTHER])
    square = [ONE, -2 * sp.sqrt(2), 2 * ONE]
    assert are_the_roots(square, [sp.sqrt(2)] * 2)
    assert not are_the_roots(square, [sp.sqrt(2), -sp.sqrt(2)])
