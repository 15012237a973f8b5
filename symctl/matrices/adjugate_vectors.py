"""One eigenvector for all the roots of a factor: a column of the adjugate of xI - A."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from sympy import Expr, Symbol
from sympy import ImmutableMatrix as Matrix

from symctl.display.room import Order, bulk
from symctl.exact import linear, submatrices
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.conditions import vanishing_factors
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.entries import columns_of
from symctl.exact.fields import dense
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import Factor
from symctl.matrices.determinants.cofactors import bars
from symctl.matrices.formulas import checked_product, congruent, pencil_of
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Label, hold
from symctl.notation.formulas import label
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer


def general_eigenvector(t: Tracer, A: Label, factor: Factor) -> tuple[Matrix, Claim] | None:
    """One eigenvector, in terms of the variable, that serves for every root of a simple factor.

    It comes with the claim that shows this.
    """
    x, n = factor.polynomial.x, A.value.rows
    roots = factor.roots[:1] if factor.is_named else factor.roots
    columns = _adjugate_columns(A.value, x)
    index = _best_column(A.value, columns, x, roots)
    if index is None:
        return None
    M, column = pencil_of(A, x), submatrices.column(e.expr for e in columns[index])
    t.step(
        "jordan.adjugate",
        "Find the eigenvectors for {roots} together.",
        "Since ${M} adj({M}) = det({M}) I$, any nonzero column of the adjugate is an eigenvector "
        "when {x} is an eigenvalue. Column {j} holds the cofactors of row {j}:",
        roots=factor.roots,
        M=M,
        x=x,
        j=index + 1,
    )
    if n <= Order.BY_HAND:
        t.let("v({x})", array([[_cofactor(M.value, index, j)] for j in range(n)]), column, x=x)
    else:  # only that column of the adjugate solves this
        product = linear.characteristic_polynomial(A.value, x).expr * linear.identity(n)[:, index]
        solves = t.claim([_residual(A, x, column), product])
        t.let("v({x})", column, by=solves, x=x)
    for root in roots if A.value.free_symbols else ():
        t.require(_nonzero_entry(columns[index], x, root), "!=")
    v = _lowered(t, _without_common_factor(t, column, x), factor.polynomial)
    return v, t.claim([_residual(A, x, v), 0], [congruent(factor.polynomial)])


def _residual(A: Label, x: Symbol, v: Matrix) -> Form:
    return hold(x) * v - checked_product(A, label("v", v))


def _adjugate_columns(A: Matrix, x: Symbol) -> list[list[Polynomial]]:
    """Its coefficients are B1 = I and B(k+1) = A Bk + ak I, which need no product that holds x."""
    matrices = [linear.identity(A.rows)]
    for a in linear.characteristic_polynomial(A, x).coefficients[1:-1]:
        matrices.append(tidy(submatrices.plus_identity(linear.raw_product(A, matrices[-1]), a)))
    return [
        [Polynomial(tuple(dense.strip(list(c))), x) for c in zip(*lines, strict=True)]
        for lines in zip(*map(columns_of, matrices), strict=True)
    ]


def _best_column(
    A: Matrix, columns: Sequence[Sequence[Polynomial]], x: Symbol, roots: Sequence[Expr]
) -> int | None:
    """The shortest that is not zero at any root; with parameters, one that needs no condition."""

    def length(j: int) -> int:
        if A.rows > Order.ONE_BY_ONE:
            return bulk(c for entry in columns[j] for _, c in entry.terms())
        return bulk(tidy(entry.expr) for entry in columns[j])

    def is_nonzero(j: int) -> bool:
        return not any(all(proves_zero(e.expr.xreplace({x: r})) for e in columns[j]) for r in roots)

    usable = filter(is_nonzero, sorted(range(A.rows), key=length))
    if not A.free_symbols:
        return next(usable, None)
    costs = {j: _cost_of_requiring(_nonzero_entry(columns[j], x, roots[0])) for j in usable}
    return min(costs, key=costs.__getitem__, default=None)


def _nonzero_entry(column: Sequence[Polynomial], x: Symbol, root: Expr) -> Expr:
    values = (tidy(entry.expr.xreplace({x: root})) for entry in column)
    return min((value for value in values if value != 0), key=_cost_of_requiring)


def _cost_of_requiring(value: Expr) -> int:
    """How much has to be written to say that the value is not zero."""
    return bulk(vanishing_factors(value))


def _lowered(t: Tracer, column: Matrix, f: Polynomial) -> Matrix:
    """Where f is zero, each entry equals its remainder on division by f."""
    divisions = [divmod(Polynomial.of(entry, f.x), f) for entry in column]
    quotient, remainder = (Matrix([pair[n].expr for pair in divisions]) for n in (0, 1))
    if quotient.is_zero_matrix:
        return column
    t.say("At these eigenvalues ${f} = 0$, so only the remainders on division by it count:", f=f)
    t.equal(column, hold(f) * quotient + remainder)
    return remainder


def _cofactor(matrix: Matrix, i: int, j: int) -> Form:
    minor = bars(submatrices.struck_out(matrix, i, j))
    return -minor if (i + j) % 2 else minor


def _without_common_factor(t: Tracer, column: Matrix, x: Symbol) -> Matrix:
    """Other eigenvalues can leave a factor in the column that is of no use here."""
    entries = [Polynomial.of(entry, x) for entry in column]
    common = reduce(Polynomial.gcd, entries)
    if common.degree < 1:
        return column
    t.say("The common factor {common} only scales it, so drop that:", common=common)
    shorter = Matrix([(entry // common).expr for entry in entries])
    t.let("v({x})", hold(column) / common, shorter, x=x)
    return shorter
