"""The response from the transition matrix, with the convolution worked out mode by mode."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Expr
from sympy import ImmutableMatrix as Matrix

from symctl.exact import linear
from symctl.exact.atoms import Root, Step, unfold
from symctl.matrix_functions.sums import ModalSum
from symctl.matrix_functions.transition import transition_of
from symctl.notation.big_operators import integral, summed
from symctl.notation.forms.basic import Form, Label, add, hold, multiply
from symctl.notation.forms.calculus import FunctionAt
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import formula, label
from symctl.signals.pieces import pieces_of
from symctl.systems.inputs import Realisation
from symctl.systems.quantities import initial_state
from symctl.systems.responses.by_transform import forced_part, resolvent_of
from symctl.systems.responses.working import Drive, times
from symctl.transforms.equations.convolution import directly


def by_transition(
    drive: Drive, system: Realisation, x0: Matrix
) -> tuple[Label | None, Label | None]:
    """The free and the forced part of the state, or None for one that has no cause."""
    t, x = drive.t, drive.x
    t.step(
        "response.solution",
        "Write down the solution of the state equation.",
        "It has a free part, due to $x(0)$, and a forced part, due to the input:",
    )
    if drive.discrete:
        forcing = summed(formula("Phi({k} - 1 - m) B u(m)", k=x), "m = 0", x - 1)
    else:
        forcing = integral(formula("Phi({t} - tau) B u(tau)", t=x), "tau", 0, x)
    t.cite(Chain((drive.name("x"), formula("Phi({x}) x(0)", x=x) + forcing), ("=",)))
    power = formula("A^{x}" if drive.discrete else "e^(A {x})", x=x)
    t.step(
        "response.transition", "Find the transition matrix $Phi({x}) = {power}$.", x=x, power=power
    )
    with t.substeps():
        modes = transition_of(t, label("A", system.A), x)
    Phi = label(drive.name("Phi"), modes.together)
    free = None
    if any(x0):
        t.step("response.free", "Find the free part.")
        free = drive.worked_out("x_0", times(Phi, initial_state(x0)))
    if drive.is_zero:
        return free, None
    if not Phi.value.has(Root):
        return free, _forced(drive, Phi, modes, system.B)
    t.step(
        "response.theorem",
        "Use the convolution theorem for the forced part.",
        "Some eigenvalues have no short form, so it is shorter to multiply the transforms.",
    )
    return free, forced_part(drive, resolvent_of(drive, system, routine=True), system.B)


def _forced(drive: Drive, Phi: Label, modes: ModalSum, B: Matrix) -> Label:
    t, x = drive.t, drive.x
    driven = modes.times(B)
    t.step(
        "response.modes",
        "Multiply by $B$.",
        "The matrices are constant, so only the modes have to be convolved with the input.",
    )
    t.equal(times(Phi, label("B", B)), driven.apart)
    found: list[tuple[Label, Matrix]] = []
    for j, u in enumerate(drive.signals):
        letter = f"u_{j + 1}" if len(drive.signals) > 1 else "u"
        for mode, M in driven.terms:
            if u != 0 and any(M[:, j]):
                found.append((_convolved(drive, mode, u, letter, len(found) + 1), M[:, j]))
    t.step("response.forced", "Find the forced part.", "Put each convolution in place of its mode.")
    terms: Sequence[tuple[Form, Matrix]] = found
    if drive.discrete:
        t.say("The sum ends at ${k} - 1$, so each comes one sample late, and is 0 at first.", k=x)
        terms = [(_Late(v, x, hold(x - 1)), M) for v, M in found]
    total = sum((M * v.value for v, M in terms), linear.zeros(B.rows, 1))
    shown = add(multiply([v, M]) for v, M in terms) if terms else hold(total)
    return drive.worked_out("x_u", label(shown, total))


def _convolved(drive: Drive, mode: Form, u: Expr, letter: str, number: int) -> Label:
    t, x, names = drive.t, drive.x, (f"phi_{number}", letter, f"v_{number}")
    t.step(
        "response.convolve",
        "Convolve the mode {mode} with {u}.",
        mode=Chain((drive.name(names[0]), mode), ("=",)),
        u=drive.name(letter),
    )
    with t.substeps():
        found = directly(t, pieces_of(unfold(mode.value), x), pieces_of(u, x), letters=names)
    return label(drive.name(names[2]), found)


class _Late(FunctionAt):
    """v(k - 1), for a sequence that is 0 before k = 0."""

    def evaluate(self) -> Expr:
        return super().evaluate() * Step(self.point.value)
