"""Matrices above 12 × 12: right answers, with working that stays in proportion."""

import random

import pytest
import sympy as sp
from sympy import ImmutableMatrix as Matrix

import symctl
from symctl.errors import CheckError, LimitError
from symctl.exact import submatrices
from symctl.matrices import chains
from symctl.matrices.formulas import pencil_determinant
from symctl.matrices.spectral.eigen_checks import owners
from symctl.notation.formulas import label
from tests.support import record

N = 14
t, k, x = sp.symbols("t k x")


def integers(rows, columns, seed=0, most=9):
    generator = random.Random(seed)
    return Matrix(rows, columns, lambda *_: generator.randint(-most, most))


def jordan_matrix(*blocks):
    return Matrix(sp.diag(*(sp.Matrix.jordan_block(size, value) for value, size in blocks)))


def working(solution, **options):
    text = solution.text(**options)
    return text[text.index("\n1. ") : text.index("\nAnswer.")]


def test_a_long_reduced_form_is_left_to_the_result():
    A = integers(20, 12, 1, 30) * integers(12, 20, 2, 30)
    found = symctl.rank(A)
    assert found.result["rank"] == 12
    assert found.result["rref"] == A.to_DM().to_field().rref()[0].to_Matrix()
    assert "too long to print here" in " ".join(found.text().split())
    assert working(found).count("\n") < 30
    assert str(found.result["rref"][11, 19]) in record(found)["result"]["rref"]["text"]


def test_corners_are_shown_in_the_working_and_all_at_full_detail():
    A = Matrix(sp.diag(*range(101, 101 + N)))
    found = symctl.evaluate("A + A", let={"A": A})
    assert "⋮" in working(found)
    assert "dots stand for" in " ".join(working(found).split())
    assert ["210" in working(found), "228" in working(found)] == [False, True]
    assert "210" in working(found, detail="full")
    assert "210" in found.text(detail="answer")
    assert r"\vdots" in found.latex()


def test_an_ordinary_matrix_is_not_abridged():
    assert "⋮" not in symctl.evaluate("A + A", let={"A": integers(12, 12)}).text()


def test_long_pivots_are_not_all_listed():
    A = integers(N, N, 3, 9999) / 1000
    found = symctl.determinant(A)
    assert found.result["det"] == A.to_DM().det()
    assert "p₃" in working(found)
    assert "p₉" not in working(found)


def test_jordan_form_shows_one_eigenvalue_and_lists_the_rest():
    A = jordan_matrix((1, 5), (1, 2), (2, 4), (3, 2), (3, 1))
    found = symctl.jordan(A)
    J, T = found.result["J"], found.result["T"]
    assert A * T == T * J
    assert T.rank() == N
    words = " ".join(working(found).split())
    assert words.count("Find the block sizes") == 1
    assert "one block of size 2 and one block of size 1" in words


def test_working_that_is_left_out_is_still_checked(monkeypatch):
    reduce, calls = chains.row_reduce, []

    def spoilt(matrix):
        calls.append(matrix)
        return reduce(matrix if len(calls) < 3 else calls[0])

    monkeypatch.setattr(chains, "row_reduce", spoilt)
    with pytest.raises(CheckError):
        symctl.jordan(Matrix(sp.diag(*range(N))))
    assert len(calls) == 3


def test_eigen_prints_factors_and_returns_polynomials():
    A = Matrix(sp.ones(N) + sp.eye(N))
    found = symctl.eigen(A, normalize="max")
    variable = sp.Symbol("lambda")
    assert found.result["charpoly"] == sp.expand((variable - 15) * (variable - 1) ** 13)
    assert found.result["minpoly"] == variable**2 - 16 * variable + 15
    assert "λ¹⁴" not in found.text()


@pytest.mark.parametrize("blocks", [[(2, N)], [(-1, 3), (-1, 2), (0, 2), (-2, 4), (1, 3)]])
def test_exponential(blocks):
    def of_block(value, size):
        def entry(i, j):
            return sp.exp(value * t) * t ** (j - i) / sp.factorial(j - i) if j >= i else 0

        return sp.Matrix(size, size, entry)

    found = symctl.matrix_exp(jordan_matrix(*blocks))
    assert found.result["exp"] == sp.diag(*(of_block(*block) for block in blocks))
    assert working(found).count("\n") < 200


def test_power_with_complex_pairs():
    A = Matrix(sp.diag(*[sp.Matrix([[1, 1], [-1, 1]])] * 6, 2, 3))
    assert symctl.matrix_power(A).result["power"].subs(k, 3).expand() == A**3


def test_squares_are_gathered_in_one_product():
    B = integers(N, 10, 4, 3)
    found = symctl.definiteness(B * B.T, method="squares")
    assert found.result["kind"] == "positive semidefinite"
    assert "A = LᵀDL" in working(found)


@pytest.mark.parametrize(
    ("solve", "options", "advice"),
    [
        (symctl.determinant, {"method": "cofactors"}, "use the method elimination"),
        (symctl.eigen, {}, "degree 25 that does not factor"),
    ],
)
def test_what_would_take_minutes_is_refused(solve, options, advice):
    with pytest.raises(LimitError, match=advice):
        solve(integers(25, 25, most=2), **options)


@pytest.mark.parametrize("plus", [False, True])
def test_pencil_determinant_by_values(plus):
    A = integers(9, 9) / 2
    expected = (-A if plus else A).charpoly(x).as_expr()
    assert pencil_determinant(label("A", A), x, plus).value == expected


def test_product_by_terms():
    A, V = integers(2, 3) / 3, Matrix([[x + 1, 0], [2 * x**2 - x, 0], [sp.sqrt(2), 5]])
    assert submatrices.product_by_terms(A, V) == (A * V).expand()


def test_eigenvalues_closer_than_the_enclosures_are_told_apart():
    values = [sp.S.One, 1 + sp.Rational(1, 10**100)]
    assert owners(Matrix(sp.diag(*values)), Matrix([[0, 1], [1, 0]]), values) == values[::-1]
