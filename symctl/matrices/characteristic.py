"""The characteristic polynomial and the eigenvalues, as a step of a larger problem."""

from __future__ import annotations

from sympy import ImmutableMatrix as Matrix
from sympy import Symbol

from symctl.exact import linear
from symctl.exact.polynomials import Polynomial
from symctl.exact.roots import Factor
from symctl.matrices.determinants.cofactors import bars, conclude, expansion, is_triangular
from symctl.notation.forms import Form, Label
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
        middle = [] if is_triangular(pencil) else [*work, polynomial]
        t.let(name, bars(pencil), *middle, factored(factors))
    introduce_names(t, factors)
    if (
        not any(factor.is_named for factor in factors)
        or len(factors) > 1
        or factors[0].multiplicity > 1
    ):
        t.say("So {A} has {roots}.", A=A, roots=describe_roots(factors, "eigenvalue"))
    return factors


def find_characteristic_polynomial(t: Tracer, A: Label, x: Symbol) -> Polynomial:
    """A step that expands det(xI - A), and leaves it unfactored."""
    polynomial = linear.characteristic_polynomial(A.value, x)
    name = formula("det({x} I - {A})", x=x, A=A.name)
    t.step("characteristic.expand", "Find the characteristic polynomial.")
    if A.value.rows > _LARGEST_WRITTEN_OUT:
        t.say("At this size the expansion is too long to print.")
        t.let(name, polynomial)
    else:
        pencil = Matrix(x * linear.identity(A.value.rows) - A.value)
        conclude(t, name, [bars(pencil), *_expansion(t, pencil, x)], polynomial)
    return polynomial


def _expansion(t: Tracer, pencil: Matrix, x: Symbol) -> list[Form]:
    """The lines between a determinant and its value."""
    how, lines = expansion(pencil, lambda minor: Polynomial.of(minor, x))
    t.say(how)
    return lines
