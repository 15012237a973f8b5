import sympy as sp

from symctl.exact.atoms import Root
from symctl.exact.decisions.zero import is_zero


def test_factorials_that_differ_by_a_whole_number_are_related():
    x = sp.Symbol("x") + sp.Rational(1, 2)
    assert is_zero(sp.factorial(x) - x * sp.factorial(x - 1)) is True


def test_the_exponential_of_a_sum_of_roots_is_a_product():
    first, second = (Root.of(sp.S([1, 2, 3, 1]), n) for n in (0, 2))
    real = sp.re(second, evaluate=False)
    assert is_zero(sp.exp(first + real) - sp.exp(first) * sp.exp(real)) is True


def test_the_root_of_a_real_exponential_is_an_exponential():
    a, b = sp.symbols("a b")
    square = sp.exp(2 * a) * sp.cos(b) ** 2 + sp.exp(2 * a) * sp.sin(b) ** 2
    assert is_zero(sp.sqrt(square) - sp.exp(a)) is True
