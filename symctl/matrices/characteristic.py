"""The characteristic polynomial and the eigenvalues, as a step of a larger problem."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import sympy as sp
from sympy import Expr, Symbol
from sympy import ImmutableMatrix as Matrix

from symctl.display.room import Order, is_large_matrix
from symctl.exact import linear, submatrices
from symctl.exact.entries import entries_of
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import Factor, factorise
from symctl.matrices.determinants.cofactors import Written, bars, expansion, is_triangular
from symctl.matrices.formulas import conclude, known, pencil_determinant
from symctl.notation.forms.basic import Form, Label, hold
from symctl.notation.formulas import label
from symctl.steps.roots import describe_roots, factored, find_roots, introduce_names
from symctl.trace.tracer import Tracer


def find_eigenvalues(t: Tracer, A: Label, x: Symbol, real_pairs: bool = False) -> list[Factor]:
    """A step that expands and factors det(xI - A). Eigenvalues without a short form get names."""
    matrix = A.value
    polynomial = linear.characteristic_polynomial(matrix, x)
    factors = find_roots(t, polynomial, "lambda", real_pairs, extension=entries_of(matrix))
    name = pencil_determinant(A, x)
    t.step("eigen.polynomial", "Find the eigenvalues.", "They are the roots of {name}.", name=name)
    if is_large_matrix(matrix):
        t.say("At this size only its factors are printed.")
        t.equal(label(known(name, polynomial), polynomial), factored(factors))
    elif matrix.rows > Order.PRINTED:
        t.let(known(name, polynomial), polynomial, factored(factors))
    else:
        pencil = submatrices.pencil(matrix, x)
        work = _expansion(t, pencil, x)
        middle = [] if is_triangular(pencil) else [*work, polynomial]
        t.let(known(name, polynomial), bars(pencil), *middle, factored(factors))
    introduce_names(t, factors)
    if len(factors) > 1 or factors[0].multiplicity > 1 or not factors[0].is_named:
        t.say("So {A} has {roots}.", A=A, roots=describe_roots(factors, "eigenvalue"))
    return factors


def eigenvalue_factors(A: Matrix) -> list[Factor]:
    """The same factors, without the steps."""
    return factorise(linear.characteristic_polynomial(A, sp.Dummy()), extension=entries_of(A))


def find_characteristic_polynomial(t: Tracer, A: Label, x: Symbol) -> Polynomial:
    """A step that expands det(xI - A), and leaves it unfactored."""
    polynomial = linear.characteristic_polynomial(A.value, x)
    name = pencil_determinant(A, x)
    t.step("characteristic.expand", "Find the characteristic polynomial.")
    if A.value.rows > Order.PRINTED:
        t.say("At this size the expansion is too long to print.")
        conclude(t, name, [], polynomial)
    else:
        pencil = submatrices.pencil(A.value, x)
        conclude(t, name, [bars(pencil), *_expansion(t, pencil, x)], polynomial)
    return polynomial


def _expansion(t: Tracer, pencil: Matrix, x: Symbol) -> list[Form]:
    """The lines between a determinant and its value."""
    how, lines = expansion(pencil, in_powers_of(x))
    t.say(how)
    return lines


def in_powers_of(x: Symbol) -> Written:
    return lambda value: hold(value if value.is_Rational else Polynomial.of(value, x))


def in_variable(polynomial: Expr, A: Matrix, x: Expr) -> Expr:
    """A polynomial of A, with x for the one letter in it that A does not hold."""
    letters = polynomial.free_symbols - A.free_symbols
    return polynomial.xreplace({letters.pop(): x}) if len(letters) == 1 else polynomial


def in_their_variable(name: str) -> Callable[..., Expr]:
    """The reference for a polynomial, which may be answered in s or z as well as in lambda."""

    def reference(theirs: Expr, results: dict[str, Any], A: Matrix) -> Expr:
        letters = theirs.free_symbols - A.free_symbols
        return in_variable(results[name], A, *letters) if len(letters) == 1 else results[name]

    return reference
