"""The characteristic polynomial and the eigenvalues, as a step of a larger problem."""

from __future__ import annotations

from sympy import ImmutableMatrix as Matrix
from sympy import Integer, Symbol

from symctl.display.room import Order, is_large_matrix
from symctl.exact import linear, submatrices
from symctl.exact.entries import entries_of
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import Factor
from symctl.matrices.determinants.cofactors import Written, bars, conclude, expansion, is_triangular
from symctl.notation.forms.basic import Form, Label, hold
from symctl.notation.forms.functions import call
from symctl.notation.formulas import eye, formula, label
from symctl.steps.roots import describe_roots, factored, find_roots, introduce_names
from symctl.trace.tracer import Tracer

_LARGEST_EXPANDED = 6


def find_eigenvalues(t: Tracer, A: Label, x: Symbol, real_pairs: bool = False) -> list[Factor]:
    """A step that expands and factors det(xI - A). Eigenvalues without a short form get names."""
    matrix = A.value
    polynomial = linear.characteristic_polynomial(matrix, x)
    factors = find_roots(t, polynomial, "lambda", real_pairs, extension=entries_of(matrix))
    name = formula("det({x} I - {A})", x=x, A=A)
    t.step("eigen.polynomial", "Find the eigenvalues.", "They are the roots of {name}.", name=name)
    if is_large_matrix(matrix):
        t.say("At this size only its factors are printed.")
        t.equal(label(name, polynomial), factored(factors))
    elif matrix.rows > _LARGEST_EXPANDED:
        t.let(name, polynomial, factored(factors))
    else:
        pencil = submatrices.pencil(matrix, x)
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
    if A.value.rows > _LARGEST_EXPANDED:
        t.say("At this size the expansion is too long to print.")
        t.let(name, polynomial)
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


def pencil_determinant(A: Label, x: Symbol, plus: bool = False) -> Form:
    """For a check: det(xI - A) or det(xI + A), evaluated apart from the characteristic polynomial.

    For a large rational matrix, n + 1 values fix it far sooner than an expansion would.
    """
    n = A.value.rows
    multiple = hold(x) * eye(n)
    form = call("det", multiple + A if plus else multiple - A)
    if n <= Order.ONE_BY_ONE or not linear.is_rational(A.value):
        return form
    start = A.value if plus else submatrices.scaled(A.value, Integer(-1))
    points = list(map(Integer, range(n + 1)))
    values = submatrices.column(
        linear.determinant(submatrices.plus_identity(start, p)) for p in points
    )
    powers = submatrices.from_rows([[p**k for k in range(n, -1, -1)] for p in points])
    coefficients = linear.product(linear.inverse(powers), values)
    return label(form, Polynomial(entries_of(coefficients), x))
