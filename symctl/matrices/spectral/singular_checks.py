"""What makes a singular value decomposition right, in full or economy size."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import combinations_with_replacement, pairwise
from typing import Any

import sympy as sp
from sympy import Expr, S
from sympy import ImmutableMatrix as Matrix

from symctl.exact import linear
from symctl.exact.atoms import Named, Root
from symctl.exact.facts import Condition
from symctl.matrices.formulas import adjoint
from symctl.matrices.spectral.eigen_checks import insist
from symctl.matrices.spectral.magnitudes import refute_if_negative, root_of
from symctl.matrices.spectral.singular import descending, diagonal_matrix, gram_factors
from symctl.notation.forms.basic import Form, Label, Product, hold
from symctl.notation.formulas import eye, label
from symctl.trace.sentences import sentence
from symctl.trace.tracer import Tracer


def _singular_values(answer: dict[str, Any], A: Matrix) -> list[Expr]:
    """Padded with zeros, so that every column of U and V has one."""
    if "S" in answer:
        values = list(answer["S"].diagonal())
    else:
        values = [root_of(square) for square in descending(gram_factors(A))]
    return values + [S.Zero] * (max(A.shape) - len(values))


def _size_fault(answer: dict[str, Any], A: Matrix) -> str | None:
    rank = linear.rank(A)
    for side, (name, rows) in enumerate((("U", A.rows), ("V", A.cols))):
        if name in answer:
            found = answer[name]
            if found.rows != rows or not rank <= found.cols <= rows:
                return f"${name}$ must be {rows} × {rows}, less any columns that only meet zeros."
            if "S" in answer and answer["S"].shape[side] != found.cols:
                return f"The sizes of ${name}$ and $S$ do not fit together."
    return None


def _equations(
    answer: dict[str, Any], A: Label, values: Sequence[Expr]
) -> Iterator[tuple[Form, Form]]:
    """The linear equations for the singular vectors that an answer gives."""
    if "U" in answer and "V" in answer:
        U, V = label("U", answer["U"]), label("V", answer["V"])
        middle = label("S", diagonal_matrix(values, U.value.cols, V.value.cols))
        yield A * V, U * middle
        yield adjoint(A) * U, V * middle.T
        return
    name = "U" if "U" in answer else "V"
    X, gram = label(name, answer[name]), A * adjoint(A) if name == "U" else adjoint(A) * A
    yield gram * X, X * diagonal_matrix([v**2 for v in values], X.value.cols, X.value.cols)


def _inner_products(
    answer: dict[str, Any], values: Sequence[Expr]
) -> Iterator[tuple[str, Form, int]]:
    """Those that the linear equations leave open, each with the value that it must have."""
    for name in (name for name in "VU" if name in answer):
        X, stem = answer[name], name.lower()
        for i, j in combinations_with_replacement(range(X.cols), 2):
            inherited = name == "U" and "V" in answer and values[i] != 0
            if values[i] == values[j] and not inherited:
                first, second = (label(f"{stem}_{k + 1}", X[:, k]) for k in (i, j))
                yield name, adjoint(first) * second, int(i == j)


def _is_plain(matrix: Matrix) -> bool:
    """Whether it has only simple surds, so that whole products are quick to work out."""
    roots = (power for power in matrix.atoms(sp.Pow) if not power.exp.is_Integer)
    return not matrix.has(Root, Named) and all(power.base.is_Rational for power in roots)


def _certify_diagonal(t: Tracer, answer: dict[str, Any], values: list[Expr]) -> None:
    """S holds the singular values and nothing else, the largest first."""
    t.claim([answer["S"], diagonal_matrix(values, *answer["S"].shape)])
    if "singular_values" in answer:
        t.claim([sorted(v, key=sp.default_sort_key) for v in (answer["singular_values"], values)])
    for value in values:
        refute_if_negative(t, value)
    for larger, smaller in pairwise(values):
        if smaller != 0:
            t.claim([larger**2, smaller**2], [">="])


def certify(t: Tracer, answer: dict[str, Any], A: Matrix) -> None:
    if fault := _size_fault(answer, A):
        insist(t, False, fault)
    matrix, values = label("A", A), _singular_values(answer, A)
    if "S" in answer:
        _certify_diagonal(t, answer, values[: min(A.shape)])
    if all(name in answer and _is_plain(answer[name]) for name in "UV"):
        U, V = label("U", answer["U"]), label("V", answer["V"])
        t.say("The columns of $U$ and of $V$ are orthonormal, and the product is $A$.")
        for X in (U, V):
            unit = eye(X.value.cols)
            t.equal(adjoint(X) * X, unit, fails=sentence("{X} is not orthonormal.", X=X))
        middle = label("S", diagonal_matrix(values, U.value.cols, V.value.cols))
        t.equal(U * middle * adjoint(V), matrix, fails="The product is not $A$.")
        return
    t.say("The columns of $U$ and $V$ are pairs of singular vectors:")
    for left, right in _equations(answer, matrix, values):
        t.equal(left, right, fails="These are not the singular vectors, in descending order.")
    t.say(
        "So those of different singular values are orthogonal, and $u_i$ is as long as $v_i$ "
        "unless $sigma_i = 0$. The remaining inner products are right too:"
    )
    for name, product, value in _inner_products(answer, values):
        t.equal(product, value, fails=f"The columns of ${name}$ are not orthonormal.")


def constraints(answer: dict[str, Any], A: Matrix) -> list[Condition]:
    if _size_fault(answer, A):
        raise sp.ShapeError
    values = _singular_values(answer, A)
    sides = [*_equations(answer, label("A", A), values)]
    sides += [(product, hold(value)) for _, product, value in _inner_products(answer, values)]
    return [Condition(_untidied(left), "=", _untidied(right)) for left, right in sides]


def _untidied(form: Form) -> Any:
    if isinstance(form, Product):
        return reduce(linear.raw_product, (factor.value for factor in form.factors))
    return form.value


def sized_like(theirs: Matrix, results: dict[str, Any]) -> Matrix:
    """Our S, cut down to an economy size if the answer has one."""
    full, rank = results["S"], sum(value != 0 for value in results["singular_values"])
    fits = rank <= theirs.rows <= full.rows and rank <= theirs.cols <= full.cols
    return full[: theirs.rows, : theirs.cols] if fits else full
