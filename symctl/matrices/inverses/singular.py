"""Showing that a matrix has no inverse, or that an inverse is right."""

from __future__ import annotations

from typing import NoReturn

from sympy import Expr

from symctl.display.room import Order
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.zero import is_zero
from symctl.matrices.formulas import known
from symctl.matrices.inverses.display import Scaled, common_denominator
from symctl.notation.forms.basic import Form, Label, Letter, Product
from symctl.notation.forms.functions import call
from symctl.notation.formulas import eye, label
from symctl.trace.tracer import Tracer


def stop_as_singular(t: Tracer, A: Label) -> NoReturn:
    """End with a vector that A sends to zero, which a reader can check at once."""
    vector = linear.nullspace(A.value)[0]
    t.step(
        "inverse.singular",
        "Confirm that {A} is singular.",
        "It sends a nonzero vector to zero, and no inverse could bring that vector back.",
        A=A,
    )
    name = Letter(t.names.first_free("v", "w"))
    v = label(name, tidy(vector * common_denominator(vector)))
    t.let(name, v.value, by=t.claim([call("rank", v), 1]))
    t.equal(A * v, linear.zeros(A.value.rows, 1))
    t.no_solution("{A} is singular, so it has no inverse.", A=A)


def require_invertible(t: Tracer, A: Label, determinant: Expr) -> None:
    if is_zero(determinant):
        t.say("This is zero, so {A} has no inverse.", A=A)
        stop_as_singular(t, A)
    t.require(determinant, "!=")


def check_inverse(t: Tracer, matrix: Label, written: Form) -> None:
    """Claim that the matrix times what is written for its inverse is the identity."""
    size, inverse = matrix.value.rows, Label(known(matrix**-1, written), written)
    t.say("A square matrix times its inverse is the identity.")
    product = matrix * inverse
    numbers = [product.filled()] if size <= Order.SMALL else []
    if numbers and isinstance(written, Scaled):
        front, body = written.factors
        numbers = [Product((front, matrix.filled() * body))]  # dividing last keeps it whole
    t.equal(product, *numbers, eye(size))
