"""The response by the Laplace transform or the z-transform."""

from __future__ import annotations

from sympy import ImmutableMatrix as Matrix

from symctl.display.room import Order
from symctl.matrices.inverses.resolvent import find_resolvent
from symctl.notation.forms.arithmetic import as_matrix
from symctl.notation.forms.basic import Form, Label, hold, multiply
from symctl.notation.formulas import label
from symctl.systems.inputs import Realisation
from symctl.systems.quantities import initial_state
from symctl.systems.responses.working import Drive, column, times
from symctl.transforms.equations.algebra import inverted, one_fraction, transformed


def _input_transforms(drive: Drive) -> list[Label]:
    several = len(drive.signals) > 1
    return [
        transformed(
            drive.t,
            hold(u),
            drive.x,
            drive.v,
            f"u_{n}" if several else "u",
            f"Transform input {n}." if several else "Transform the input.",
        )
        for n, u in enumerate(drive.signals, 1)
    ]


def through_transfer_function(drive: Drive, G: Label) -> Form:
    t, v = drive.t, drive.v
    (U,) = _input_transforms(drive)
    t.step(
        "response.multiply",
        "Multiply by the transfer function.",
        "It describes a system that starts at rest, so there is only a forced part.",
    )
    product = G * U
    sides = dict.fromkeys([product, product.filled(), one_fraction(product.value, v)])
    Y = t.let("Y({v})", *sides, v=v)
    t.step("response.invert", "Invert {Y}.", Y=Y)
    with t.substeps():
        y = inverted(t, Y, v, drive.x, "y")
    t.say("So")
    return t.let(drive.name("y"), y).content


def by_transform(
    drive: Drive, system: Realisation, x0: Matrix
) -> tuple[Label | None, Label | None]:
    """The free and the forced part of the state, or None for one that has no cause."""
    t, v = drive.t, drive.v
    t.step("response.transform", "Transform the state equation.")
    start = "z x(0)" if drive.discrete else "x(0)"
    t.cite(f"{{v}} X({{v}}) - {start} = A X({{v}}) + B U({{v}})", v=v)
    t.say("So the state has a free part, due to $x(0)$, and a forced part, due to the input:")
    t.cite(f"X({{v}}) = ({{v}} I - A)^-1 {start} + ({{v}} I - A)^-1 B U({{v}})", v=v)
    resolvent = resolvent_of(drive, system, routine=system.A.rows >= Order.SMALL)
    free = None
    if any(x0):
        t.step("response.free", "Find the free part.")
        working = multiply([resolvent, *[v] * drive.discrete, initial_state(x0)])
        free = _inverted(drive, "0", working)
    return free, None if drive.is_zero else forced_part(drive, resolvent, system.B)


def resolvent_of(drive: Drive, system: Realisation, routine: bool) -> Label:
    t = drive.t
    t.step("response.resolvent", "Find the resolvent.")
    with t.substeps(routine=routine):
        resolvent = find_resolvent(t, label("A", system.A), drive.v).inverse
    if routine:
        t.show(t.definition(resolvent))
    return resolvent


def forced_part(drive: Drive, resolvent: Label, B: Matrix) -> Label:
    U = label("U({v})", Matrix([U.value for U in _input_transforms(drive)]), v=drive.v)
    drive.t.step("response.forced", "Find the forced part.")
    return _inverted(drive, "u", times(times(resolvent, label("B", B)), U))


def _inverted(drive: Drive, mark: str, working: Form) -> Label:
    t, v = drive.t, drive.v
    entries = [one_fraction(entry, v) for entry in as_matrix(working.value)]
    t.let(f"X_{mark}({{v}})", working, column(entries), v=v)
    signals = []
    with t.substeps(routine=len(entries) >= Order.SMALL):
        for n, entry in enumerate(entries, 1):
            if entry.value == 0:
                signals.append(entry)
                continue
            F = label("F({v})", entry, v=v)
            t.step("response.invert", "Invert entry {n}.", "Call it {F}.", n=n, F=F)
            with t.substeps():
                signals.append(inverted(t, F, v, drive.x, "f"))
    t.say("Inverted entry by entry, that is")
    return t.let(drive.name("x_" + mark), column(signals))
