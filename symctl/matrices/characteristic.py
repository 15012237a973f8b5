"""The characteristic polynomial and the eigenvalues, as a step of a larger problem."""

from __future__ import annotations

from sympy import ImmutableMatrix as Matrix
from sympy import Symbol

from symctl.exact import linear
from symctl.exact.polynomials import Polynomial
from symctl.exact.roots import Factor
from symctl.notation.forms import Form, Label, Negative, add, array, hold, multiply
from symctl.notation.reading import formula
from symctl.trace.root_steps import describe_roots, factored, find_roots, introduce_names
from symctl.trace.tracer import Tracer

_LARGEST_WRITTEN_OUT = 6


def find_eigenvalues(t: Tracer, A: Label, x: Symbol, real_pairs: bool = False) -> list[Factor]:
    """A step that expands and factors det(xI - A). Eigenvalues without a short form get names."""
    matrix = A.value
    polynomial = linear.characteristic_polynomial(matrix, x)
    factors = find_roots(t, polynomial, "lambda", real_pairs, extension=matrix.flat())
    name = formula("det({x} I - {A})", x=x, A=A)
    t.step("eigen.polynomial", "Find the eigenvalues.", "They are the roots of {name}.", name=name)
    if matrix.rows > _LARGEST_WRITTEN_OUT:
        t.let(name, polynomial, factored(factors))
    else:
        pencil = Matrix(x * linear.identity(matrix.rows) - matrix)
        work = _expansion(t, pencil, x)
        triangular = pencil.is_upper or pencil.is_lower
        middle = [] if triangular else [*work, polynomial]
        t.let(name, array(pencil, bars=True), *middle, factored(factors))
    introduce_names(t, factors)
    if (
        not any(factor.is_named for factor in factors)
        or len(factors) > 1
        or factors[0].multiplicity > 1
    ):
        t.say("So {A} has {roots}.", A=A, roots=describe_roots(factors, "eigenvalue"))
    return factors


def _expansion(t: Tracer, pencil: Matrix, x: Symbol) -> list[Form]:
    """The lines between a determinant and its value."""
    if pencil.is_upper or pencil.is_lower:
        t.say("The matrix is triangular, so multiply along its diagonal.")
        return []
    if pencil.rows == 2:
        a, b, c, d = map(hold, pencil.flat())
        return [a * d - b * c]
    lines = [("row", i, [(i, j) for j in range(pencil.cols)]) for i in range(pencil.rows)]
    lines += [("column", j, [(i, j) for i in range(pencil.rows)]) for j in range(pencil.cols)]
    kind, index, places = min(lines, key=lambda line: sum(pencil[p] != 0 for p in line[2]))
    t.say("Expand along {kind} {number}.", kind=kind, number=index + 1)
    places = [place for place in places if pencil[place] != 0]
    minors = [pencil.minor_submatrix(*place) for place in places]
    values = [Polynomial.of(linear.determinant(minor), x) for minor in minors]

    def cofactor_sum(factors: list[Form]) -> Form:
        terms = []
        for (i, j), factor in zip(places, factors, strict=True):
            entry = pencil[i, j] * (-1) ** (i + j)
            negative = entry.could_extract_minus_sign()
            term = multiply([-entry if negative else entry, factor])
            terms.append(Negative(term) if negative else term)
        return add(terms)

    return [
        cofactor_sum([array(m, bars=True) for m in minors]),
        cofactor_sum(list(map(hold, values))),
    ]
