import random

import pytest
import sympy as sp

import symctl
from symctl.exact.decisions.zero import is_zero
from symctl.exact.fields.generators import generators_for
from symctl.exact.fields.multiples import short_basis
from symctl.exact.fields.rewrite import rewrite


def test_a_sum_is_written_in_its_parts():
    assert short_basis([3141, 12371, 15512, 24742]) == [(3141, (1, 0, 1, 0)), (12371, (0, 1, 1, 2))]


@pytest.mark.parametrize("seed", range(20))
def test_the_basis_is_short_and_gives_the_numbers_back(seed):
    generator = random.Random(seed)
    hidden = [generator.randint(10**9, 10**10) for _ in range(3)]
    numbers = sorted({sum(generator.randint(0, 3) * h for h in hidden) for _ in range(12)} - {0})
    common = sp.gcd(numbers)
    numbers = [int(n // common) for n in numbers]
    basis = short_basis(numbers)
    assert len(basis) == 3
    assert [sum(size * row[n] for size, row in basis) for n in range(len(numbers))] == numbers


def test_a_relation_that_the_basis_forgets_is_still_proved():
    x, y = sp.exp(-1), sp.exp(sp.Rational(-1237, 1000))
    value = ((x + 1) ** 2 - 2 * x - 1) ** 50 - sp.exp(-100) + (y + 1) * (y - 1) - y**2 + 1
    assert generators_for([rewrite(value)]).is_spread
    assert is_zero(value) is True
    assert is_zero(value + sp.exp(-200)) is not True


@pytest.mark.parametrize("pole", ["1.2345678", "10^9"])
def test_poles_with_no_useful_common_measure_are_sampled(pole):
    a, z = sp.Rational(pole) if "." in pole else sp.Integer(10**9), sp.Symbol("z")
    expected = (z / (z - sp.exp(-1)) - z / (z - sp.exp(-a))) / (a - 1)
    found = symctl.sampled_z(f"1/((s + {pole})(s + 1))", T=1)["Gz"]
    assert abs((found - expected).subs(z, 3).evalf(50)) < 1e-40


def test_a_tall_tower_over_e_is_not_factored():
    roots = [sp.sqrt(sp.E + n) for n in (1, 2, 3, 5)]
    nested = sp.sqrt(2 + sp.sqrt(3)) * sp.I
    assert not generators_for([rewrite(sp.Add(nested, *roots))]).certain
    assert is_zero((roots[0] + nested) ** 2 - 2 * roots[0] * nested - sp.E + 1 + sp.sqrt(3))
