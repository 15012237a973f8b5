import itertools
import random

import pytest
import sympy as sp

import symctl
from symctl.display.letters import Names
from symctl.exact.facts import Facts, assuming
from symctl.matrices.spaces.rank_by_parameter import find_drops
from symctl.notation.formulas import label
from symctl.steps.elimination.reduction import eliminate, row_reduce
from symctl.steps.elimination.row_operations import Scale
from symctl.trace.tracer import Tracer
from tests.matrices.planted import assert_rejected
from tests.support import lines, rules, verdict

a, b = sp.symbols("a b")


def random_matrix(generator, complex_entries=False):
    """Of any shape up to 4 × 4, and often of low rank."""
    rows, inner, columns = (generator.randint(1, 4) for _ in range(3))

    def entry(*_):
        return generator.randint(-2, 2) + sp.I * int(complex_entries) * generator.randint(-1, 1)

    return (sp.Matrix(rows, inner, entry) * sp.Matrix(inner, columns, entry)).expand()


def answer(A, **inputs):
    return " ".join(symctl.rank(A, **inputs).text(detail="answer").split())


@pytest.mark.parametrize("seed", range(12))
def test_agrees_with_sympy(seed):
    A = random_matrix(random.Random(seed), seed % 3 == 0)
    found = symctl.rank(A)
    reduced, pivots = A.rref(simplify=True)
    assert found["rank"] == len(pivots)
    assert (found["rref"] - reduced).expand().is_zero_matrix


@pytest.mark.parametrize(
    "A",
    [
        "[5sqrt(2)-5, -5; 5-5sqrt(2)/2, -5sqrt(2)/2]",
        "[1-cos(a), sin(a); sin(a), 1+cos(a)]",
        "[sin(a)^2+cos(a)^2-1, 1; 0, 2]",
        "[a/b, 1; 1, b/a]",
    ],
)
def test_zero_in_disguise(A):
    found = symctl.rank(A)
    assert (verdict(found, "1"), verdict(found, "2")) == ("exact", "wrong")


@pytest.mark.parametrize(
    ("A", "words"),
    [
        ("[a 1 1; 1 a 1; 1 1 a]", "It drops to 2 where a = -2. It drops to 1 where a = 1."),
        ("[a 1]", "The rank is 1 for all real a."),
        ("[a^2+1]", "The rank is 1 for all real a."),
        ("[a b; c d]", "It drops to 1 where ad = bc. It drops to 0 where a = 0, b = 0"),
        ("[a -b; b a]", "in general. It drops to 0 where a = 0 and b = 0."),
        ("[a+j*b]", "It drops to 0 where a = 0 and b = 0."),
        ("[1/a 1; 1 a^2]", "It drops to 1 where a = 1."),
        ("[a^3+a+1]", "r₁ ≈ -0.6823 is a root of x³ + x + 1"),
        ("[1 cos(a); 0 sin(a)]", "It drops to 1 where sin(a) = 0."),
        ("[sin(a) cos(a)]", "The rank is 1 wherever A is defined."),
        ("[exp(-a) 1; exp(-b) 1]", "It drops to 1 where a = b."),
        ("[sqrt(a)-2]", "It drops to 0 where a = 4."),
        ("[log(a) a; 1 0]", "The rank is 2 wherever A is defined."),
    ],
)
def test_says_where_the_rank_drops(A, words):
    assert words in answer(A)


def test_a_vanishing_pivot_is_not_a_drop():
    text = " ".join(symctl.rank("[1 1 1 0; 1 a 1 0; 1 1 a+2 1]").text().split())
    assert "At a = -1 the rank stays at 3." in text
    assert "in general. It drops to 2 where a = 1. The" in text


def test_assumptions_rule_out_drops():
    assert "It drops to 1 where a = b. The" in answer("[a b; b a]", assume="a > 0, b > 0")


@pytest.mark.parametrize("seed", range(10))
def test_drops_give_the_rank_at_every_point_of_a_grid(seed):
    generator = random.Random(seed)
    choices = [0, 1, -1, a, a - 1, a**2] + [b, a + b, a * b] * (seed % 2)
    shape = generator.randint(2, 3), generator.randint(2, 4)
    A = sp.ImmutableMatrix(*shape, lambda *_: generator.choice(choices))
    with assuming(Facts()) as facts:
        t = Tracer(facts, {}, Names(["a", "b"]))
        t.step("test", "")
        drops = find_drops(t, label("A", A))
    general = A.subs({a: sp.Rational(17, 5), b: 23}).rank()
    for values in itertools.product((-1, 0, 1, 2), repeat=2):
        point = dict(zip((a, b), values, strict=True))
        here = [
            drop.rank
            for drop in drops
            if all(c.difference.subs(point) == 0 for c in drop.locus.conditions)
        ]
        assert min(here, default=general) == A.subs(point).rank()


def test_a_cancelled_pivot_is_no_condition():
    assert len(symctl.rank("[a b; c d]").conditions) == 1
    assert not symctl.rank("[a, a-1; a+1, a]").conditions


def test_pivots_keep_the_numbers_whole():
    reduction = row_reduce(sp.ImmutableMatrix([[3, 1, 4], [2, 1, 3], [7, 3, 10]]))
    assert all(entry.is_Integer for _, matrix in reduction.stages for entry in matrix)


def test_elimination_never_scales():
    echelon = eliminate(sp.ImmutableMatrix([[2, 4, 6], [4, 2, 2], [6, 6, 4]]))
    assert echelon.reduced.is_upper
    assert not any(isinstance(operation, Scale) for operation in echelon.operations)


def test_each_row_operation_has_a_line():
    found = symctl.rank("[1 2; 3 4]")
    assert rules(found)[:2] == ["rank.reduce", "rank.count"]
    assert "R_{2} - 3" in lines(found, "rank.reduce")[0].replace("R_2", "R_{2}")
    assert max(line.count("→") for line in found.text().splitlines()) == 1


@pytest.mark.parametrize(("size", "words"), [(9, "Apply in turn"), (40, "too many to print")])
def test_large_matrices_are_summarised(size, words):
    generator = random.Random(size)
    found = symctl.rank([[generator.randint(-9, 9) for _ in range(size)] for _ in range(size)])
    text = found.text()
    assert found["rank"] == size
    assert words in " ".join(text.split())
    assert len(text) < 40_000


@pytest.mark.parametrize("error", [1, -1])
def test_a_false_rank_is_rejected(monkeypatch, error):
    assert_rejected(monkeypatch, lambda: symctl.rank("[1 2 3; 4 5 6]"), rank=lambda r: r + error)


def test_rows_do_not_take_the_name_of_a_parameter():
    assert "row₂ - R₁ row₁" in symctl.rank("[R1 1; 1 R2]").text()
