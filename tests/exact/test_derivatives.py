import random

import pytest
import sympy as sp

from symctl.exact.atoms import Named, Root, symbols_in, unfold
from symctl.exact.decisions.zero import is_zero
from symctl.exact.derivatives import differentiate
from symctl.exact.entries import columns_of, entries_of, matrix_of, rows_of

x, a = sp.symbols("x a")


def random_expression(generator, depth):
    if depth == 0:
        return generator.choice([x, x, a, sp.Rational(generator.randint(1, 5), 2)])
    u, v = (random_expression(generator, depth - 1) for _ in range(2))
    makers = [
        lambda: u + v,
        lambda: u * v,
        lambda: u / (v**2 + 1),
        lambda: u**3,
        lambda: sp.exp(-u),
        lambda: sp.sin(u) * sp.cos(v),
        lambda: sp.sqrt(u**2 + 2),
        lambda: 2**u * sp.atan(v),
    ]
    return generator.choice(makers)()


@pytest.mark.parametrize("seed", range(30))
def test_derivative_agrees_with_sympy(seed):
    value = random_expression(random.Random(seed), 3)
    point = {x: sp.Rational(3, 7), a: sp.Rational(5, 11)}
    for order in (0, 1, 2):
        difference = differentiate(value, x, order) - value.diff(x, order)
        assert abs(difference.xreplace(point).evalf(40)) < 1e-25


def test_a_name_is_differentiated_only_if_it_moves():
    still, moving = Named("c", a + 1), Named("g", x**2)
    assert differentiate(still * x, x) == still
    assert unfold(differentiate(still * moving, x)) == 2 * x * (a + 1)
    assert differentiate(sp.ImmutableMatrix([[x**2, a]]), x) == sp.Matrix([[2 * x, 0]])


def test_symbols_are_found_inside_names_and_roots():
    root = Root.of([sp.S.One, sp.S.Zero, a, sp.S.One], 0)
    assert symbols_in(Named("c", sp.exp(x)) * root + 1) == {x, a}


@pytest.mark.parametrize("shape", [(2, 3), (9, 9), (3, 0), (0, 2)])
def test_entries_go_there_and_back(shape):
    entries = [sp.Rational(n, 2) if n % 5 else n * x for n in range(shape[0] * shape[1])]
    made, expected = matrix_of(*shape, entries), sp.Matrix(*shape, entries)
    assert made == expected
    assert entries_of(made) == entries_of(expected) == tuple(entries)
    assert list(map(list, rows_of(made))) == expected.tolist()
    assert list(map(list, columns_of(made))) == expected.T.tolist()


def test_a_small_rational_function_is_decided_outright():
    assert is_zero(1 / (x - a) - 1 / (x + a) - 2 * a / (x**2 - a**2)) is True
    assert is_zero(1 / (x - a) - 1 / (x + a) - 2 * x / (x**2 - a**2)) is False
    assert is_zero(x / ((x + 1) ** 2 - x**2 - 2 * x - 1)) is not True
