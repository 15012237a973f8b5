"""What makes eigenvalues, eigenvectors and the minimal polynomial right, in any order and scale."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

import sympy as sp
from flint import acb_mat, ctx
from sympy import Expr, S, Symbol
from sympy import ImmutableMatrix as Matrix

from symctl.display.room import is_large_matrix
from symctl.exact import linear, submatrices
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Root
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.enclosures.balls import enclose
from symctl.exact.enclosures.sample_points import generic_point
from symctl.exact.entries import entries_of, rows_of
from symctl.exact.facts import Condition
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.matrices.characteristic import eigenvalue_factors, in_variable
from symctl.matrices.formulas import checked_product, known, lambda_of, pencil_determinant
from symctl.matrices.spectral.eigenspaces import one_of_each_pair
from symctl.matrices.spectral.magnitudes import (
    Length,
    certify_largest,
    in_bars,
    magnitude,
    squared_length,
)
from symctl.notation import boxes
from symctl.notation.forms.arithmetic import transposed
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, raised
from symctl.notation.forms.functions import Applied, call
from symctl.notation.formulas import eye, label, supplied
from symctl.steps.roots import listed_roots, minus
from symctl.trace.tracer import Tracer

_BITS = 256


def insist(t: Tracer, holds: bool, fails: str) -> None:
    """Refute an answer on a point of form, where there are no two values to show."""
    t.claim([int(holds), 0], [">"], fails=fails)


def spectrum(A: Matrix) -> list[Expr]:
    return list(listed_roots(eigenvalue_factors(A)))


def _misfits(A: Matrix, V: Matrix, eigenvalues: Sequence[Expr]) -> list[dict[Expr, float]]:
    """For each column v and eigenvalue λ, a lower bound on the size of Av - λv."""
    point = generic_point(A.free_symbols | V.free_symbols) or {}

    def balls(matrix: Matrix) -> acb_mat:
        return acb_mat([[enclose(e, point, _BITS) for e in row] for row in rows_of(matrix)])

    values = {value: enclose(value, point, _BITS) for value in eigenvalues}
    with ctx.workprec(_BITS):
        vectors = balls(V)
        sides = (side.transpose().tolist() for side in (balls(A) * vectors, vectors))
        return [
            {
                value: sum(float((a - ball * b).abs_lower()) for a, b in zip(image, v, strict=True))
                for value, ball in values.items()
            }
            for image, v in zip(*sides, strict=True)
        ]


def owners(A: Matrix, V: Matrix, eigenvalues: Sequence[Expr]) -> list[Expr]:
    """For each column, the eigenvalue that it comes nearest to being an eigenvector of."""
    found = []
    for v, misfits in zip(submatrices.columns(V), _misfits(A, V, eigenvalues), strict=True):
        nearest = min(misfits, key=misfits.__getitem__)
        close = [value for value, misfit in misfits.items() if misfit == misfits[nearest]]
        if len(close) > 1:  # the enclosures cannot tell them apart
            fitting = (
                e for e in close if submatrices.is_null(linear.raw_product(_pencil(A, e), v))
            )
            nearest = next(fitting, nearest)
        found.append(nearest)
    return found


def _pencil(A: Matrix, value: Expr) -> Matrix:
    return submatrices.plus_identity(A, -value)


def _as_rows(A: Matrix, W: Matrix, eigenvalues: Sequence[Expr]) -> bool:
    """Left eigenvectors are rows, but some books transpose them. Go by which fits better."""
    if W.shape != A.shape:
        return bool(W.cols == A.rows or W.rows != A.rows)

    def misfit(V: Matrix) -> float:
        return sum(min(each.values()) for each in _misfits(linear.transpose(A), V, eigenvalues))

    by_rows = misfit(linear.transpose(W))
    return by_rows == 0 or by_rows <= misfit(W) + 1e-50


def _eigenvector_count(A: Matrix, eigenvalues: Sequence[Expr]) -> int:
    return sum(
        1 if m == 1 else A.rows - linear.rank(tidy(_pencil(A, value)))
        for value, m in Counter(eigenvalues).items()
    )


def certify(t: Tracer, answer: dict[str, Any], A: Matrix, normalize: str | None) -> None:
    matrix, x = label("A", A), lambda_of(t)
    eigenvalues = answer.get("eigenvalues") or spectrum(A)
    answer = answer | {n: in_variable(answer[n], A, x) for n in answer if n.endswith("poly")}
    if "eigenvalues" in answer:
        _certify_eigenvalues(t, answer, matrix, x)
    if "minpoly" in answer:
        _certify_minimal(t, Polynomial.of(answer["minpoly"], x), matrix)
    order = answer.get("eigenvalues")
    if "eigenvectors" in answer:
        V = label("V", answer["eigenvectors"])
        _certify_vectors(t, matrix, V, eigenvalues, normalize, order)
    if "left_eigenvectors" in answer:
        W = label("W", answer["left_eigenvectors"])
        columns = W.T if _as_rows(A, W.value, eigenvalues) else W
        _certify_vectors(t, matrix.T, columns, eigenvalues, normalize, order)


def _certify_eigenvalues(t: Tracer, answer: dict[str, Any], A: Label, x: Symbol) -> None:
    eigenvalues = answer["eigenvalues"]
    t.say("The eigenvalues give back the characteristic polynomial, and add up to the trace.")
    product = multiply(_linear_factors(t, eigenvalues, x))
    determinant = pencil_determinant(A, x)
    claim = t.claim([product, *([answer["charpoly"]] if "charpoly" in answer else []), determinant])
    t.show(t.claim([product, determinant]) if is_large_matrix(A.value) else claim)
    if "trace" in answer:
        t.equal(add(eigenvalues), answer["trace"])
    if "spectral_radius" in answer:
        t.say("The spectral radius is the size of one eigenvalue, and none is larger.")
        sizes = [in_bars(value) for value in one_of_each_pair(eigenvalues)]
        certify_largest(t, label("rho({A})", answer["spectral_radius"], A=A), sizes)


def _linear_factors(t: Tracer, eigenvalues: Sequence[Expr], x: Symbol) -> Iterator[Form]:
    """Those of named roots are multiplied out a polynomial at a time, which is far quicker."""
    counts = Counter(eigenvalues)

    def family(value: Expr) -> tuple[Any, int]:
        return value.coefficients if isinstance(value, Root) else value, counts[value]

    for (_, m), group in groupby(counts, family):
        roots = list(group)
        written = multiply(raised(minus(x, root), m) for root in roots)
        if isinstance(roots[0], Root) and len(roots) == roots[0].degree:
            f = t.claim([multiply(minus(x, root) for root in roots), roots[0].polynomial(x)])
            written = supplied(written, f.sides[-1].value ** m)
        yield written


def polynomial_at(polynomial: Polynomial, A: Matrix) -> Matrix:
    """By Horner's rule."""
    total = linear.zeros(A.rows, A.rows)
    for c in polynomial.coefficients:
        total = tidy(submatrices.plus_identity(linear.raw_product(total, A), c))
    return total


def first_powers(A: Matrix, count: int) -> list[Matrix]:
    """I, A, ..., A^(count - 1)."""
    powers = [linear.identity(A.rows)]
    while len(powers) < count:
        powers.append(linear.product(powers[-1], A))
    return powers


def dimension_of_span(*matrices: Matrix) -> Expr:
    return S(linear.rank(submatrices.from_rows(list(map(entries_of, matrices)))))


def _certify_minimal(t: Tracer, minimal: Polynomial, A: Label) -> None:
    t.say("$A$ satisfies the minimal polynomial, and its lower powers are independent.")
    t.equal(Applied(boxes.name("m"), (A,), lambda a: polynomial_at(minimal, a)), 0)
    t.claim([minimal.leading, 1], fails="The minimal polynomial is monic.")
    values = enumerate(first_powers(A.value, minimal.degree))
    powers = tuple(known(raised(A, k), power) if k else eye(A.value.rows) for k, power in values)
    t.equal(Applied(boxes.function("rank"), powers, dimension_of_span, "{}"), minimal.degree)


def _certify_vectors(
    t: Tracer,
    A: Form,
    V: Form,
    eigenvalues: Sequence[Expr],
    normalize: str | None,
    order: Sequence[Expr] | None,
) -> None:
    n, count = A.value.rows, _eigenvector_count(A.value, eigenvalues)
    insist(t, V.value.rows == n, f"Each eigenvector must have {n} entries.")
    insist(t, V.value.cols == count, f"The number of independent eigenvectors is {count}.")
    t.say("The columns of {V} are independent eigenvectors of {A}.", V=V, A=A)
    found = owners(A.value, V.value, eigenvalues)
    stray = "A vector is not an eigenvector of the eigenvalue that is given in its place."
    insist(t, _in_order(found, order), stray)
    t.equal(
        checked_product(A, V), V * call("diag", *found), fails="A vector is not an eigenvector."
    )
    t.equal(call("rank", V), count, fails="The eigenvectors are not independent, or one is zero.")
    for j, column in enumerate(submatrices.columns(V.value) if normalize else ()):
        if normalize == "unit":
            t.claim([Length(hold(column)) ** 2, 1], fails=f"Vector {j + 1} does not have length 1.")
        elif normalize == "max":
            _certify_max(t, column, f"The largest entry of vector {j + 1} is not 1 in size.")
        elif normalize == "integer" and linear.is_rational(A.value) and found[j].is_Rational:
            whole = all(tidy(entry).is_Integer for entry in column)
            insist(t, whole, f"The entries of vector {j + 1} are not integers.")


def _in_order(found: Sequence[Expr], order: Sequence[Expr] | None) -> bool:
    """Whether the vectors follow the eigenvalues. A defective one is listed more often."""
    left = iter(order or found)
    return all(value in left for value in found)


def _certify_max(t: Tracer, column: Matrix, fails: str) -> None:
    sizes = [in_bars(entry) for entry in column]
    peak = next((s for s in sizes if proves_zero(s.value - 1)), sizes[0])
    t.claim([peak, 1], fails=fails)
    for entry in column:
        t.claim([_size_against_one(entry), 0], ["<="], fails=fails)


def _size_against_one(entry: Expr) -> Expr:
    """A value with the sign of |entry| - 1, in the form that the conditions can decide."""
    top, bottom = sp.fraction(sp.together(entry)) if entry.free_symbols else (entry, S.One)
    return magnitude(top) - magnitude(bottom)


def constraints(
    answer: dict[str, Any], typed: dict[str, Any], A: Matrix, normalize: str | None
) -> list[Condition]:
    order = answer.get("eigenvalues")
    eigenvalues, found = order or spectrum(A), []
    if "eigenvectors" in answer:
        found += _near(
            A, answer["eigenvectors"], typed["eigenvectors"], eigenvalues, normalize, order
        )
    if "left_eigenvectors" in answer:
        pair = answer["left_eigenvectors"], typed["left_eigenvectors"]
        W, as_typed = (m.T for m in pair) if _as_rows(A, pair[1], eigenvalues) else pair
        found += _near(A.T, W, as_typed, eigenvalues, normalize, order)
    return found


def _near(
    A: Matrix,
    V: Matrix,
    typed: Matrix,
    eigenvalues: Sequence[Expr],
    normalize: str | None,
    order: Sequence[Expr] | None,
) -> list[Condition]:
    """Each column lies in the eigenspace that it is nearest to, and they fill those spaces."""
    if V.shape != (A.rows, _eigenvector_count(A, eigenvalues)):
        raise sp.ShapeError
    found = owners(A, typed, eigenvalues)
    conditions = [Condition(S(int(_in_order(found, order))), "=", S.One)]
    for value in dict.fromkeys(found):
        pencil = _pencil(A, value)
        space = V[:, [j for j, owner in enumerate(found) if owner == value]]
        conditions.append(Condition(linear.raw_product(pencil, space), "=", S.Zero))
        gram = linear.raw_product(transposed(space, True), space)
        conditions.append(Condition(gram.det(method="laplace"), "!=", S.Zero))
    for j in range(V.cols):
        if normalize == "unit":
            conditions.append(Condition(squared_length(V[:, j]), "=", S.One))
        elif normalize == "max":
            point = generic_point(typed.free_symbols) or {}
            peak = max(range(V.rows), key=lambda i: abs(enclose(typed[i, j], point)).mid())
            conditions.append(Condition(squared_length(Matrix([V[peak, j]])), "=", S.One))
            conditions += [Condition(squared_length(Matrix([e])), "<=", S.One) for e in V[:, j]]
        elif normalize == "integer" and linear.is_rational(A) and found[j].is_Rational:
            conditions.append(Condition(V[:, j], "=", typed[:, j].applyfunc(_nearest_integer)))
    return conditions


def _nearest_integer(value: Expr) -> Expr:
    return sp.floor(value + S.Half) if value.is_Rational else S.Zero
