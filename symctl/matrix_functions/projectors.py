"""The projectors of a matrix on its generalised eigenspaces, as polynomials in it."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy import Expr
from sympy import ImmutableMatrix as Matrix

from symctl.exact import submatrices
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.exact.polynomials.roots import Factor
from symctl.matrices.spectral.eigen_checks import first_powers


def projectors(A: Matrix, polynomial: Polynomial, factors: Sequence[Factor]) -> dict[Expr, Matrix]:
    """For each root, its selector with A put in. They all share the powers of A."""
    selectors = {r: selector(polynomial, r, f.multiplicity) for f in factors for r in f.roots}
    if not selectors:
        return {}
    weights = [[p.coefficient(k) for k in range(A.rows)] for p in selectors.values()]
    values = submatrices.combinations(submatrices.from_rows(weights), first_powers(A, A.rows))
    return dict(zip(selectors, values, strict=True))


def selector(polynomial: Polynomial, root: Expr, m: int) -> Polynomial:
    """The polynomial that is 1 at the root and 0 at the other eigenvalues, to their orders."""
    x = polynomial.x
    rest = polynomial // Polynomial.of(x - root, x) ** m
    one = Polynomial((sp.S.One,), x)
    _, series = RationalFunction(one, rest).series_at(root, m)
    return rest * Polynomial.from_coefficients(series[::-1], x).shifted(-root)
