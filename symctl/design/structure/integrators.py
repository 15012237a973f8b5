"""A plant with an integrator on the error of each output."""

from __future__ import annotations

from sympy import ImmutableMatrix as Matrix

from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Label
from symctl.notation.forms.functions import call
from symctl.notation.formulas import eye, zero
from symctl.trace.tracer import Tracer


def augmented(A: Label, B: Label, C: Label, discrete: bool) -> tuple[Form, Form]:
    """The pair for the state [x; v], in blocks."""
    (n, m), p = B.value.shape, C.value.rows
    if discrete:
        return array([[A, zero(n, p)], [-(C * A), eye(p)]]), array([[B], [-(C * B)]])
    return array([[A, zero(n, p)], [-C, zero(p, p)]]), array([[B], [zero(p, m)]])


def augment(t: Tracer, A: Label, B: Label, C: Label, discrete: bool) -> tuple[Label, Label]:
    t.step("servo.augment", "Add the integrator." if C.value.rows == 1 else "Add the integrators.")
    if discrete:
        t.say("Let $v(k) = v(k - 1) + r(k) - y(k)$ sum the error. One step later,")
        t.cite("v(k + 1) = v(k) + r(k + 1) - C (A x(k) + B u(k))")
    else:
        t.say(r"Let $v$ be the integral of the error, so that $\dot v = r - C x$.")
    t.say("The reference $r$ moves no pole. Without it, the states $x$ and $v$ have the pair")
    first, second = augmented(A, B, C, discrete)
    return t.let("A_a", first, tidy(first.value)), t.let("B_a", second, tidy(second.value))


def examine_zeros(t: Tracer, A: Label, B: Label, C: Label, discrete: bool) -> None:
    """A step that says whether the input can move the integrators' poles."""
    (n, m), p = B.value.shape, C.value.rows
    corner = A - eye(n) if discrete else A
    test = array([[corner, B], [C, zero(p, m)]])
    place = "$z = 1$" if discrete else "$s = 0$"
    t.step(
        "servo.zeros",
        "Test whether the integral action can work.",
        f"The input can move every pole at {place} exactly when this matrix has rank {{full}}.",
        full=n + p,
    )
    rank = linear.rank(value := tidy(test.value))
    t.equal(call("rank", test), call("rank", value), rank)
    if rank < n + p:
        cause = f"The plant has a zero or a hidden mode at {place}"
        cause = "There are fewer inputs than outputs" if m < p else cause
        t.say(cause + ", so one such pole stays, and no gain makes the loop stable.")


def certify_pair(
    t: Tracer, A_a: Matrix, B_a: Matrix, A: Matrix, B: Matrix, C: Matrix, discrete: bool
) -> None:
    """Claim that the pair follows the plant in x, and the integrator's own equation in v."""
    n, p = A.rows, C.rows
    motion, unit = Matrix.hstack(A_a, B_a), linear.identity(n + p + B.cols)
    x, v, u = unit[:n, :], unit[n : n + p, :], unit[n + p :, :]
    t.claim([motion[:n, :], A * x + B * u])
    t.claim([motion[n:, :], v - C * motion[:n, :] if discrete else -C * x])
