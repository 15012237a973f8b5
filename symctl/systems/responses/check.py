"""The proof of a response: it obeys the equations of the system, from the right start."""

from __future__ import annotations

from sympy import Expr, S
from sympy import ImmutableMatrix as Matrix

from symctl.exact.atoms import Impulse, Step, unfold
from symctl.exact.decisions.signals import sample
from symctl.notation.forms.arithmetic import as_matrix
from symctl.notation.forms.basic import hold
from symctl.notation.forms.calculus import derivative
from symctl.notation.formulas import label
from symctl.signals.pieces import Pieces, impulse_weights, onsets
from symctl.systems.inputs import Realisation
from symctl.systems.responses.working import Drive, applied
from symctl.transforms.laplace.check import certify_pair
from symctl.transforms.pairs import image_of
from symctl.transforms.z.checks import check_one_sided


def certify_output(drive: Drive, y: Expr, G: Expr) -> None:
    t, x, v = drive.t, drive.x, drive.v
    Y = label("Y({v})", G * image_of(hold(drive.signals[0]), x, v).value, v=v)
    t.say("The answer must have the transform $Y({v}) = G({v}) U({v})$.", v=v)
    if drive.discrete:
        check_one_sided(t, Y, v, y, x, "y")
    else:
        certify_pair(t, y, Y.value, x, v, "y")


def certify_state(
    drive: Drive, y: Expr | Matrix, state: Matrix, system: Realisation, x0: Matrix
) -> None:
    t, x, state = drive.t, drive.x, as_matrix(state)
    A, B, C, D = (label(name, getattr(system, name)) for name in "ABCD")
    X, right = label(drive.name("x"), state), applied(B, drive.u)
    if drive.discrete or not drive.u.value.has(Impulse, Step):
        t.say("The state starts at the given value:")
        start = state.applyfunc(lambda entry: _at_start(drive, entry))
        t.equal(label("x(0)", start), x0)
        t.say("It obeys the state equation:")
    else:
        t.say(
            "The state obeys the state equation. Here any jump counts as an impulse in the "
            "derivative, and at $t = 0$ it is measured from the given $x(0)$:"
        )
    if drive.discrete:
        change = label("x({k} + 1)", state.xreplace({x: x + 1}), k=x)
    else:
        slopes = [_slope(drive, entry, before) for entry, before in zip(state, x0, strict=True)]
        change = label(derivative(X, x), Matrix(slopes))
    t.equal(change, applied(A, X) + right)
    t.say("And it gives the output:")
    t.equal(applied(C, X) + applied(D, drive.u), label(drive.name("y"), y))


def _at_start(drive: Drive, signal: Expr) -> Expr:
    return sample(signal, drive.x, 0) if drive.discrete else signal.xreplace({drive.x: S.Zero})


def _slope(drive: Drive, signal: Expr, before: Expr) -> Expr:
    time, plain = drive.x, unfold(signal)
    return Pieces(time, onsets(plain, time), impulse_weights(plain, time)).derivative(before).expr
