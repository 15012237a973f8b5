"""Deciding from its determinant whether a matrix has an inverse."""

from __future__ import annotations

from typing import NoReturn

from sympy import Expr

from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.zero import is_zero
from symctl.matrices.inverses.display import common_denominator
from symctl.notation.forms.basic import Label, Letter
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
    v = t.let(name, tidy(vector * common_denominator(vector)))
    t.equal(A * v, linear.zeros(A.value.rows, 1))
    t.no_solution("{A} is singular, so it has no inverse.", A=A)


def require_invertible(t: Tracer, A: Label, determinant: Expr) -> None:
    if is_zero(determinant):
        t.say("This is zero, so {A} has no inverse.", A=A)
        stop_as_singular(t, A)
    t.require(determinant, "!=")
