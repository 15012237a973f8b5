"""An inverse on the way to something else: how it is found, with the details folded."""

from __future__ import annotations

from sympy import Expr
from sympy import ImmutableMatrix as Matrix

from symctl.display.room import Room, is_bulky
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.conditions import require_nonzero
from symctl.exact.submatrices import scaled
from symctl.matrices.inverses.choice import find_inverse, suited_method
from symctl.matrices.inverses.display import divided
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Group, Label, Letter, hold
from symctl.notation.forms.functions import call
from symctl.notation.formulas import eye, label, supplied
from symctl.trace.tracer import Tracer


def invert(t: Tracer, T: Label) -> Label:
    """Add T^-1 to the current step, with the arithmetic at full detail."""
    inverse = show_inverse(t, T)
    if not is_bulky(inverse.value):
        with t.substeps(routine=True):
            find_inverse(t, T)
    return inverse


def show_inverse(t: Tracer, M: Label, name: str | None = None) -> Label:
    """Add M^-1 to the current step. With a `name`, M is itself the inverse of that matrix."""
    require_nonzero(determinant := linear.determinant(M.value))
    power = (M if name is None else Group(M)) ** -1
    value = linear.inverse(M.value)
    inverse = label(name, value) if name else supplied(power, value)
    names = [power] if name is None else [inverse, power]
    if is_bulky(inverse.value):
        t.say(
            "Row reduction gives {inverse}. Its entries are too long to print in this step, but",
            inverse=inverse,
        )
        t.equal(M * inverse, eye(M.value.rows))
    else:
        t.equal(*names, *_working(t, M, inverse, determinant), inverse.value)
    return inverse


def as_inverse(name: str, inverse: Matrix) -> Label:
    """T⁻¹, where that is found first and T is defined by it."""
    return supplied(label(name, linear.inverse(inverse)) ** -1, inverse)


def _working(t: Tracer, M: Label, inverse: Label, determinant: Expr) -> list[Form]:
    """Say how the inverse is found. Returns the forms that lead to its value."""
    matrix, n = M.value, M.value.rows
    if n == 1:
        return [] if inverse.value == matrix else [array([[1 / hold(matrix[0])]])]
    if linear.identity(n) == matrix:
        t.say("{M} is the identity, which is its own inverse.", M=M)
        return []
    if matrix.is_diagonal():
        t.say("{M} is diagonal, so take the reciprocal of each diagonal entry.", M=M)
        return []
    if inverse.value == matrix.T:
        t.say("The columns of {M} are orthonormal, so its inverse is its transpose.", M=M)
        return []
    if suited_method(matrix) != "adjugate":
        t.say(
            "Row operations turn {start} into {end}.",
            start=array([[M, Letter("I")]], [1]),
            end=array([[Letter("I"), inverse]], [1]),
        )
        return []
    t.say(
        "Swap the two diagonal entries of {M}, change the signs of the other two, and divide by "
        "the determinant{value}."
        if n == 2
        else "Transpose the matrix of cofactors of {M} to get its adjugate, and divide by the "
        "determinant{value}.",
        M=M,
        value=", which is 1" * (determinant == 1),
    )
    adjugate = tidy(scaled(inverse.value, determinant))
    ratio = divided(call("adj", M), call("det", M))
    short = determinant != 1 and Room.LINES.holds(adjugate)
    return [ratio, divided(adjugate, determinant)] if short else [ratio]
