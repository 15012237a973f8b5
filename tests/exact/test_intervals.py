import random

import pytest
import sympy as sp

from symctl.exact.facts import Condition
from symctl.exact.ranges.intervals import EVERYTHING, UnsolvedError, solve_inequalities
from symctl.exact.ranges.regions import Region
from symctl.notation.print.plain import to_plain

K = sp.Symbol("K")


def solved(value, relation):
    return solve_inequalities([Condition(value, relation, sp.S.Zero)], K)


@pytest.mark.parametrize(
    ("value", "relation", "text"),
    [
        (K * (6 - K), ">", "0 < K < 6"),
        ((K - 1) / (K + 2), ">=", "K < -2 or K >= 1"),
        (K**2, ">", "K != 0"),
        (K**2, "<=", "K = 0"),
        (K**2 + 1, ">", "true"),
        (K**2 + 1, "<", "false"),
        (sp.Abs(K - 1) - 2, "<", "-1 < K < 3"),
        (K**3 - K - 1, ">", "K > root(x^3 - x - 1, 0)"),
        (K * sp.exp(-1) - 1, "<", "K < exp(1)"),
    ],
)
def test_solution_in_words(value, relation, text):
    assert to_plain(Region.from_set(solved(value, relation), K)) == text


@pytest.mark.parametrize("seed", range(10))
def test_membership_and_set_algebra_agree_with_substitution(seed):
    draw = random.Random(seed)
    p, q = (sum(draw.randint(-3, 3) * K**n for n in range(5)) for _ in range(2))
    first, second = solved(p, ">"), solved(q, "<=")
    both, either = first & second, first | second
    assert first | ~first == EVERYTHING
    for point in (sp.Rational(n, 2) for n in range(-6, 7)):
        truths = bool(p.subs(K, point) > 0), bool(q.subs(K, point) <= 0)
        assert (point in both, point in either) == (all(truths), any(truths))


@pytest.mark.parametrize("value", [sp.cos(K), K - sp.Symbol("b"), K + sp.I])
def test_what_is_not_rational_in_one_real_parameter_is_refused(value):
    with pytest.raises(UnsolvedError):
        solved(value, ">")
