"""Polynomials in a matrix, and the inverse as one of them (Cayley and Hamilton)."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Expr

from symctl.display.room import Order
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.matrices.characteristic import find_characteristic_polynomial
from symctl.matrices.formulas import conclude, known, lambda_of, with_numbers
from symctl.matrices.inverses.display import compact, divided
from symctl.matrices.inverses.singular import require_invertible
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, raised
from symctl.notation.forms.functions import call
from symctl.notation.formulas import eye, label
from symctl.trace.tracer import Tracer


def find_powers(t: Tracer, A: Label, highest: int) -> list[Label]:
    """I, A, ..., A^highest, with a step for the products if there are any."""
    powers = [eye(A.value.rows), A]
    if highest > 1:
        t.step("powers.multiply", "Find the powers of {A}.", A=A)
    if highest > 1 and A.value.rows > Order.ONE_BY_ONE:
        t.say("Each is {A} times the one before; they are too large to print.", A=A)
    for k in range(2, highest + 1):
        product = A * powers[-1]
        value = tidy(product.value)
        powers.append(label(known(A**k, value), value))
        if A.value.rows <= Order.ONE_BY_ONE:
            t.equal(powers[-1], product, value)
    return powers[: highest + 1]


def in_powers(polynomial: Polynomial, powers: Sequence[Form]) -> Form:
    """The polynomial with the matrix in place of its variable."""
    terms = [multiply([c, powers[k]]) for k, c in polynomial.terms()]
    return add(terms) if terms else hold(0) * powers[0]


def polynomial_in(polynomial: Polynomial, A: Label) -> Form:
    """The same, where the powers have not been worked out."""
    higher = (raised(A, k + 1) for k in range(polynomial.degree))
    return in_powers(polynomial, [eye(A.value.rows), *higher])


def constant_term(t: Tracer, A: Label, a: Polynomial) -> Expr:
    """That of the characteristic polynomial, which is claimed to be det(-A)."""
    return t.claim([call("det", -A), a.coefficient(0)]).sides[-1].value


def show_inverse(t: Tracer, A: Label, a: Polynomial, powers: list[Label]) -> Label:
    """A step that solves a(A) = 0 for the inverse. The constant term must not be zero."""
    constant, rest = a.coefficient(0), Polynomial(a.coefficients[:-1], a.x)
    t.step(
        "inverse.cayley-hamilton",
        "Write {inverse} in powers of {A}.",
        "A matrix satisfies its own characteristic equation. Move the constant term to the right "
        "and take out a factor {A}; what multiplies {A} is then a multiple of its inverse.",
        A=A,
        inverse=A**-1,
    )
    bracket = in_powers(rest, powers)
    t.equal(A * bracket, multiply([tidy(-constant), powers[0]]))
    form = divided(bracket, tidy(-constant))
    return conclude(t, A**-1, with_numbers(form, A), compact(form.value))


def by_cayley_hamilton(t: Tracer, A: Label) -> Label:
    a = find_characteristic_polynomial(t, A, lambda_of(t))
    t.say("Up to its sign, the constant term {c} is the determinant.", c=constant_term(t, A, a))
    require_invertible(t, A, a.coefficient(0))
    return show_inverse(t, A, a, find_powers(t, A, a.degree - 1))
