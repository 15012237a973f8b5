"""The proof of a response: it obeys the equations of the system, from the right start."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr
from sympy import ImmutableMatrix as Matrix

from symctl.exact.atoms import Impulse, Step, unfold
from symctl.exact.decisions.signals import sample
from symctl.notation.forms.arithmetic import as_matrix
from symctl.notation.forms.basic import hold
from symctl.notation.forms.calculus import Derivative, FunctionAt, applied
from symctl.notation.formulas import label
from symctl.signals.domain import domain_of
from symctl.signals.pieces import cut
from symctl.systems.inputs import Realisation
from symctl.systems.responses.working import Drive, times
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
    X, right = label(drive.name("x"), state), times(B, drive.u)
    if drive.discrete or not drive.u.value.has(Impulse, Step):
        t.say("The state starts at the given value:")
        t.equal(_Start(X, x, hold(0)), x0)
        t.say("It obeys the state equation:")
    else:
        t.say(
            "The state obeys the state equation. Here any jump counts as an impulse in the "
            "derivative, and at $t = 0$ it is measured from the given $x(0)$:"
        )
    change = applied(X, x, x + 1) if drive.discrete else _SlopeFrom(X, x, before=tuple(x0))
    t.equal(change, times(A, X) + right)
    t.say("And it gives the output:")
    t.equal(times(C, X) + times(D, drive.u), label(drive.name("y"), y))


class _Start(FunctionAt):
    def evaluate(self) -> Matrix:
        if domain_of(self.x).discrete:
            return self.body.value.applyfunc(lambda entry: sample(entry, self.x, 0))
        return super().evaluate()


@dataclass(frozen=True)
class _SlopeFrom(Derivative):
    """The derivative of a column, in which a jump is an impulse."""

    before: tuple[Expr, ...] = ()
    """Its entries just before 0."""

    def evaluate(self) -> Matrix:
        pairs = zip(self.body.value, self.before, strict=True)
        return Matrix([cut(unfold(x), self.x).derivative(start).expr for x, start in pairs])
