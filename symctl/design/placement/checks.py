"""What makes a gain right, whichever way it was found."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy import Expr
from sympy import ImmutableMatrix as Matrix

from symctl.design.placement.poles import from_roots, has_no_imaginary_part, wanted_polynomial
from symctl.display.room import Room
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.facts import Condition, current
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation.forms.basic import Form, Group, Label, hold, multiply, raised
from symctl.notation.forms.functions import call
from symctl.notation.formulas import eye, label, supplied
from symctl.steps.roots import minus
from symctl.trace.tracer import Tracer


def require_gain(t: Tracer, name: str, gain: Matrix, shape: tuple[int, int], *pair: Label) -> Label:
    """The named gain, if it is constant, of the right size, and real if the system is."""
    if gain == linear.zeros(1, 1):  # a bare 0 serves for any size
        gain = linear.zeros(*shape)
    t.claim([gain.shape, shape], fails=f"${name}$ must be {shape[0]} × {shape[1]}.")
    t.claim(
        [gain.free_symbols.isdisjoint(t.facts.roles), True], fails=f"${name}$ must be constant."
    )
    if all(has_no_imaginary_part(matrix.value) for matrix in pair):
        t.claim([has_no_imaginary_part(gain), True], fails=f"${name}$ must be real.")
    return label(name, gain)


def show_loop(t: Tracer, loop: Form) -> None:
    value = tidy(loop.value)
    if Room.HALF_PAGE.holds(value):
        t.equal(loop, value)


def certify_loop(
    t: Tracer, loop: Form, target: Polynomial, poles: Sequence[Expr] | None, whose: str
) -> None:
    t.say("The characteristic polynomial of {whose} is the wanted one.", whose=whose)
    show_loop(t, loop)
    x = target.x
    pencil = hold(x) * eye(target.degree) - Group(loop)
    own = linear.characteristic_polynomial(tidy(loop.value), x)
    sides = [supplied(call("det", pencil), own), hold(target)]
    if poles and len(poles) > 1 and any(pole != 0 for pole in poles):
        sides.append(multiply(raised(minus(x, p), poles.count(p)) for p in dict.fromkeys(poles)))
    t.equal(*sides, fails=f"This gain does not give {whose} the wanted poles.")


def certify_gain(
    t: Tracer,
    A: Label,
    B: Label,
    gain: Matrix,
    poles: Sequence[Expr] | None,
    polynomial: Expr | None,
    time: str,
) -> None:
    K = require_gain(t, "K", gain, B.value.T.shape, A, B)
    wanted = wanted_polynomial(t, A.value, B.value, poles, polynomial, time)
    certify_loop(t, A - B * K, wanted.polynomial, poles, "the closed loop")


def closed_loop(A: Matrix, B: Matrix, K: Matrix) -> Matrix:
    """A - BK. Raises ShapeError if the gain does not fit."""
    return A - linear.raw_product(B, K)


def gain_constraints(
    A: Matrix, B: Matrix, K: Matrix, poles: Sequence[Expr] | None, polynomial: Expr | None
) -> list[Condition]:
    """An equation for each coefficient of the closed loop's characteristic polynomial."""
    if polynomial is None:
        target = from_roots(poles or (), x := sp.Dummy())
    else:
        (x,) = polynomial.free_symbols & current().roles.keys()
        target = Polynomial.of(polynomial, x).monic()
    actual = linear.characteristic_polynomial(closed_loop(A, B, K), x)
    pairs = zip(actual.coefficients, target.coefficients, strict=True)
    real = has_no_imaginary_part([*A.flat(), *B.flat()])
    imaginary = [sp.im(e, evaluate=False) for e in K if real and not has_no_imaginary_part([e])]
    return [Condition(a, "=", b) for a, b in (*pairs, *((part, sp.S.Zero) for part in imaginary))]
