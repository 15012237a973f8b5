import random

import pytest
import sympy as sp
from sympy import cos, exp, sqrt

from symctl.exact.conditions import require, require_nonzero
from symctl.exact.decisions.signs import sign, signs
from symctl.exact.facts import Condition, Facts, assuming

a, b, w, T, zeta = sp.symbols("a b w T zeta")


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (1 - exp(-a * T), {1}),
        (exp(-a * T) - exp(-b * T), {1}),
        (a * b - a**2, {1}),
        (zeta**2 - 1, {-1}),
        (w**2 - w + 1, {1}),
        (sqrt(zeta + 1) - 1, {1}),
        (sqrt(2) + sqrt(3) - sp.pi, {1}),
        (sqrt(3 + 2 * sqrt(2)) - 1 - sqrt(2), {0}),
        (1 - cos(w), {0, 1}),
        (w**2, {0, 1}),
        (w, {-1, 0, 1}),
        (a - 1, {-1, 0, 1}),
        (sp.I * a, {-1, 0, 1}),
    ],
    ids=str,
)
def test_signs(value, expected):
    assert signs(value) == expected


def test_unknown_sign_is_none():
    assert sign(w) is None


def test_signs_always_include_the_true_one():
    generator = random.Random(1)
    parts = [a, b, w, zeta, 1 - zeta, b - a, exp(-a * T), cos(w), sqrt(zeta), w**2, 1, 2]
    for _ in range(120):
        terms = [
            generator.choice((1, -1, 1)) * sp.prod(generator.sample(parts, 2)) for _ in range(2)
        ]
        value = sp.sympify(sum(terms))
        claimed = signs(value)
        for _ in range(5):
            low = generator.uniform(0.01, 3)
            point = {a: low, b: low + generator.uniform(0.01, 3), T: generator.uniform(0.01, 3)}
            point |= {w: generator.uniform(-4, 4), zeta: generator.uniform(0.01, 0.99)}
            number = float(value.xreplace(point))
            assert abs(number) < 1e-12 or (1 if number > 0 else -1) in claimed, value


def test_conditions_are_recorded_only_where_needed(facts):
    require_nonzero(a * (b - a) * (w**2 + 1) * exp(w))
    assert facts.conditions == ()
    require_nonzero(3 * (w - 2) ** 2 * (T - w))
    assert set(facts.conditions) == {Condition(w, "!=", 2), Condition(T, "!=", w)}


def test_a_stronger_condition_replaces_a_weaker_one(facts):
    require_nonzero(w)
    require(a * w, ">")
    assert facts.conditions == (Condition(w, ">", 0),)


def test_a_required_sign_of_a_quotient_is_known():
    with assuming(Facts()):
        require(a / w, ">")
        assert signs(a / w) == {1}
        assert signs(-3 * w / a) == {-1}
        assert signs(a / (w * b)) >= {-1, 1}
        assert signs(a / w**2) >= {-1, 1}


def test_a_fact_that_is_not_linear_bounds_its_parameter():
    a = sp.Symbol("a")
    with assuming(Facts([Condition(a**2, "<", 8 * a)])):
        assert [signs(a + 1), signs(a - 8), signs(a - 4)] == [{1}, {-1}, {-1, 0, 1}]
    with assuming(Facts([Condition(a**2, ">=", sp.S(4))])):
        assert signs(a - 1) == {-1, 1}
