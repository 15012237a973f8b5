from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import reduce
from operator import mul
from typing import Any

from sympy import Abs, Expr, ImmutableMatrix

from symctl.display.room import is_large_matrix
from symctl.exact import linear, submatrices
from symctl.exact.polynomials.roots import Factor
from symctl.inputs.kinds.basic import Choice, Function, Matrix, Scalar, Values
from symctl.inputs.operation import operation
from symctl.matrices.chains import shifted
from symctl.matrices.characteristic import find_eigenvalues, in_their_variable
from symctl.matrices.formulas import joined, known, lambda_of, pencil_determinant
from symctl.matrices.spectral.eigen_checks import certify, constraints
from symctl.matrices.spectral.eigenspaces import (
    Spaces,
    eigenspaces,
    left_eigenspaces,
    minimal_factors,
    normalised,
    one_of_each_pair,
)
from symctl.matrices.spectral.magnitudes import magnitude, show_largest
from symctl.notation.forms.basic import Form, Label, add, hold
from symctl.notation.forms.functions import call
from symctl.notation.formulas import formula, label
from symctl.steps.roots import factored, listed_roots
from symctl.trace.tracer import Tracer


@operation(
    "Eigenvalues and eigenvectors",
    inputs={
        "A": Matrix("a square matrix", square=True),
        "normalize": Choice(
            "integer (the default: no fractions or common factors), unit (length 1) "
            "or max (largest entry 1)",
            options=("integer", "unit", "max"),
            optional=True,
        ),
    },
    results={
        "eigenvalues": Values("each repeated by its algebraic multiplicity", unordered=True),
        "charpoly": Function(
            "det(λI − A), in lambda",
            variables=("lambda",),
            reference=in_their_variable("charpoly"),
        ),
        "minpoly": Function(
            "the monic polynomial of least degree that A satisfies, in lambda",
            variables=("lambda",),
            reference=in_their_variable("minpoly"),
        ),
        "eigenvectors": Matrix("a basis of each eigenspace, as columns", unique=False, also=("v",)),
        "left_eigenvectors": Matrix("the same for wA = λw, as rows", unique=False),
        "trace": Scalar("the sum of the diagonal"),
        "spectral_radius": Scalar("the largest magnitude of an eigenvalue"),
    },
    certificate=certify,
    constraints=constraints,
)
def eigen(t: Tracer, A: ImmutableMatrix, normalize: str | None) -> None:
    """Find the eigenvalues and eigenvectors, and the characteristic and minimal polynomials.

    The eigenvectors follow the order of the eigenvalues. A defective matrix has fewer of them than
    it has rows; `jordan` finds the generalised ones. An answer gives the vectors in the order of
    its own eigenvalues, if it has those, at any scale unless `normalize` is set, and the left ones
    as rows or as columns. Above 12 × 12 the working is shown for the first eigenvalue only, and
    the polynomials are printed in factors.
    """
    t.ask("Find the eigenvalues and eigenvectors of", t.given("A"))
    matrix, x = label("A", A), lambda_of(t)
    factors = find_eigenvalues(t, matrix, x)
    eigenvalues = listed_roots(factors)
    spaces = normalised(t, eigenspaces(t, matrix, factors), normalize)
    V = _collect(t, matrix, factors, spaces)
    minimal = minimal_factors(t, matrix, factors, spaces)
    _show_polynomial(t, minimal, A)
    left = _vectors(left_eigenspaces(t, matrix, factors, spaces, normalize))
    W = joined(t, "W", left, as_rows=True)
    trace, radius = _trace_and_radius(t, matrix, eigenvalues)
    t.result("eigenvalues", eigenvalues, hold(x))
    charpoly = _written(factors, A)
    t.result("charpoly", charpoly, known(pencil_determinant(matrix, x), charpoly))
    t.result("minpoly", _written(minimal, A), "m({x})", x=x)
    t.result("eigenvectors", V.value, "V")
    t.result("left_eigenvectors", W.value, "W")
    t.result("trace", trace, call("tr", matrix))
    t.result("spectral_radius", radius, "rho(A)")


def _vectors(spaces: Spaces) -> list[Label]:
    return [vector for basis in spaces.values() for vector in basis]


def _product(factors: Sequence[Factor]) -> Expr:
    return reduce(mul, (f.polynomial for f in factors for _ in range(f.multiplicity))).expr


def _written(factors: Sequence[Factor], A: ImmutableMatrix) -> Form:
    """The product multiplied out, but printed in its factors if the matrix is large."""
    product = _product(factors)
    return label(factored(factors), product) if is_large_matrix(A) else hold(product)


def _show_polynomial(t: Tracer, factors: Sequence[Factor], A: ImmutableMatrix) -> None:
    x, single = factors[0].polynomial.x, len(factors) == 1 and factors[0].multiplicity == 1
    if is_large_matrix(A):
        t.equal(label("m({x})", _product(factors), x=x), factored(factors))
    else:
        t.let("m({x})", *([] if single else [factored(factors)]), _product(factors), x=x)


def _counts(t: Tracer, A: Label, factors: Sequence[Factor], spaces: Spaces) -> Iterator[list[Any]]:
    x = factors[0].polynomial.x
    splits = t.claim([factored(factors), linear.characteristic_polynomial(A.value, x)])
    for root, m in Counter(listed_roots(factors)).items():
        nullity = 1 if m == 1 else A.value.rows - call("rank", shifted(A, root))
        yield [root, t.cell(m, by=splits), t.cell(len(spaces[root]), nullity)]


def _collect(t: Tracer, A: Label, factors: Sequence[Factor], spaces: Spaces) -> Label:
    vectors = _vectors(spaces)
    t.step("eigen.multiplicities", "Compare the multiplicities.")
    if all(factor.multiplicity == 1 for factor in factors):
        t.say("Every eigenvalue is simple: its algebraic and geometric multiplicities are both 1.")
    else:
        t.say(
            "The algebraic multiplicity counts an eigenvalue as a root, and the geometric one "
            "counts its independent eigenvectors."
        )
        t.table(["eigenvalue", "algebraic", "geometric"], list(_counts(t, A, factors, spaces)))
    t.say(
        "So the eigenvectors form a basis, and $A$ is diagonalisable."
        if len(vectors) == A.value.rows
        else "There are too few eigenvectors for a basis, so $A$ is defective."
    )
    return joined(t, "V", vectors)


def _trace_and_radius(t: Tracer, A: Label, eigenvalues: Sequence[Expr]) -> tuple[Expr, Expr]:
    t.step("eigen.radius", "Find the trace and the spectral radius.", "Add the diagonal.")
    trace = t.work(call("tr", A), add(submatrices.diagonal(A.value)))
    t.say("The spectral radius is the largest magnitude of an eigenvalue.")
    sizes = {value: magnitude(value) for value in one_of_each_pair(eigenvalues)}
    for value, size in sizes.items():
        if size not in (value, -value) and not isinstance(size, Abs):
            t.equal(call("abs", value), size, decimals=True)
    return trace, show_largest(t, formula("rho(A)"), list(sizes.values()))
