import random
from collections import Counter

import numpy as np
import pytest
import sympy as sp

import symctl
from tests.matrices.planted import assert_rejected
from tests.support import compiled, lines, rules, verdict

a, b = sp.symbols("a b")


def blocks(J):
    return Counter((block[0, 0], block.rows) for block in J.get_diag_blocks())


def unimodular(generator, n):
    T = sp.eye(n)
    for _ in range(2 * n):
        i, j = generator.sample(range(n), 2)
        T[i, :] += generator.choice([-1, 1, 2]) * T[j, :]
    return T


@pytest.mark.parametrize("seed", range(15))
def test_a_random_similarity_gives_back_the_blocks(seed):
    generator = random.Random(seed)
    values = generator.sample([0, 1, -2, sp.Rational(1, 2), sp.I], 2)
    parts = [
        sp.Matrix.jordan_block(generator.randint(1, 3), generator.choice(values)) for _ in range(3)
    ]
    J = sp.diag(*parts[: 2 if sum(p.rows for p in parts) > 6 else 3])
    T = unimodular(generator, J.rows)
    A = (T * J * T.inv()).expand()
    solution = symctl.jordan(A)
    assert blocks(solution["J"]) == blocks(J)
    assert (A * solution["T"] - solution["T"] * solution["J"]).expand().is_zero_matrix
    assert verdict(solution, J=J, T=T) == "exact"


@pytest.mark.parametrize("form", ["complex", "real"])
@pytest.mark.parametrize("seed", range(6))
def test_random_integer_matrices_agree_with_numpy(seed, form):
    A = np.random.default_rng(seed).integers(-3, 4, (2 + seed % 3,) * 2)
    solution = symctl.jordan(A, form=form)
    roots = {root: root.eval_approx(20) for root in solution["J"].atoms(sp.CRootOf)}
    J, T = (np.array(solution[name].xreplace(roots).evalf(), dtype=complex) for name in "JT")
    assert np.allclose(T @ J @ np.linalg.inv(T), A)
    assert form == "complex" or not (J.imag.any() or T.imag.any())


def test_block_sizes_come_from_ranks():
    solution = symctl.jordan("[0 1 0 3; 0 -1 1 1; 0 0 0 1; 0 0 -1 -2]")
    ranks = [line for line in lines(solution, "jordan.ranks") if "rank" in line]
    assert ranks == [r"\operatorname{rank}N = 2", r"\operatorname{rank}N^{2} = 1"]
    assert lines(solution, "jordan.chains")[1].startswith("v_{2} = Nv_{3}")


def test_a_defective_pair_in_real_form():
    solution = symctl.jordan("[1 1 1 0; -2 -1 0 -1; 0 0 -1 -1; 0 0 2 1]", form="real")
    assert solution["J"] == sp.Matrix([[0, 1, 1, 0], [-1, 0, 0, 1], [0, 0, 0, 1], [0, 0, -1, 0]])
    assert "jordan.real" in rules(solution)


def test_a_repeated_irreducible_cubic():
    C = sp.Matrix([[0, 1, 0], [0, 0, 1], [1, 1, 0]])
    J = symctl.jordan(sp.BlockMatrix([[C, sp.eye(3)], [sp.zeros(3), C]]).as_explicit())["J"]
    assert [J[n, n + 1] for n in range(5)] == [1, 0, 1, 0, 1]


def test_parameters_give_conditions():
    assert symctl.jordan("[a 1; 0 b]").conditions == [sp.Ne(a, b)]
    assert symctl.jordan("[1 a; 0 1]").conditions == [sp.Ne(a, 0)]
    assert symctl.jordan("[0 w; -w 0]", assume="w > 0").conditions == []


def test_nameless_eigenvalues_fit_on_two_pages(pdflatex, tmp_path):
    pages, overflows = compiled(symctl.jordan("[2 1 1; 1 3 0; 1 0 -1]").latex(), tmp_path)
    assert pages <= 2
    assert overflows == []


@pytest.mark.parametrize(
    ("A", "answer", "expected"),
    [
        ("[5/6 -1/6; 1 0]", {"J": "[1/3 0; 0 1/2]", "T": "[-2 7; -6 14]"}, "exact"),
        ("[5/6 -1/6; 1 0]", {"J": "[1/2 0; 0 1/3]", "T": "[-2 7; -6 14]"}, "wrong"),
        ("[2 1; 0 2]", {"T": "[3 1; 0 3]"}, "exact"),
        ("[2 1; 0 2]", {"T": "[3 1; 0 1]"}, "wrong"),
        ("[2 1; 0 2]", {"T": "[1 0 0; 0 1 0; 0 0 1]"}, "wrong"),
        ("[2 1; 0 2]", {"J": "[2 0; 0 2]"}, "wrong"),
        ("[2 1; 0 2]", {"J": "[2]"}, "wrong"),
        ("[2 0; 0 3]", {"J": "[2 0; 0 3]", "T": "[1 0; 0 0]"}, "wrong"),
        ("[1 2; 3 4]", {"J": "[1 2; 3 4]", "T": "[1 0; 0 1]"}, "wrong"),
        ("[0 1; -5 -2]", {"J": "[-1 -2; 2 -1]"}, "exact"),
        ("[-3 1 2; 1 -1 0; 1 0 -2]", {"J": "[-4.2143 0 0; 0 -1.4608 0; 0 0 -0.3249]"}, "rounded"),
        (
            "[1 1; 1 0]",
            {"J": "[1.618 0; 0 -0.618]", "T": "[0.8507 -0.5257; 0.5257 0.8507]"},
            "rounded",
        ),
        (
            "[1 1; 1 0]",
            {"J": "[1.618 0; 0 -0.618]", "T": "[0.8507 0.5257; 0.5257 0.8507]"},
            "wrong",
        ),
    ],
    ids=str,
)
def test_any_right_answer_is_accepted_and_no_other(A, answer, expected):
    assert verdict(symctl.jordan(A), answer) == expected


def test_the_real_form_needs_a_real_matrix():
    with pytest.raises(symctl.InputError, match="real matrix"):
        symctl.jordan("[j 0; 0 1]", form="real")


def test_a_similar_matrix_that_is_not_in_jordan_form_is_rejected(monkeypatch):
    A = sp.Matrix([[1, 2], [0, 3]])
    assert_rejected(monkeypatch, lambda: symctl.jordan(A), J=lambda _: A, T=lambda _: sp.eye(2))
