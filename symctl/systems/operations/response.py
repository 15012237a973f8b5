from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from sympy import ImmutableMatrix, Symbol

from symctl.errors import InputError, UnsupportedError
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Delta, Impulse
from symctl.exact.facts import Role
from symctl.inputs.kinds.basic import Matrix, Signal, rational_function
from symctl.inputs.operation import operation
from symctl.notation.forms.arithmetic import is_matrix, size_of
from symctl.notation.forms.basic import Form, Label
from symctl.notation.formulas import label
from symctl.notation.parse import any_input
from symctl.notation.text.context import Context
from symctl.signals.domain import domain
from symctl.signals.pieces import pieces_of
from symctl.signals.writing import from_zero
from symctl.systems.excitation import TEST_SIGNALS, Excitation, is_list, signal_of
from symctl.systems.inputs import (
    SYSTEM,
    SYSTEM_TIME,
    TRANSFER_FUNCTION,
    Realisation,
    read_system,
    read_transfer,
    shared_variable,
)
from symctl.systems.operations.tf_to_ss import tf_to_ss
from symctl.systems.plants import report_cancelling, require_proper
from symctl.systems.quantities import initial_state
from symctl.systems.responses.by_transform import by_transform, through_transfer_function
from symctl.systems.responses.by_transition import by_transition
from symctl.systems.responses.check import certify_output, certify_state
from symctl.systems.responses.working import Drive, conclude, times
from symctl.trace.figures import Waveform
from symctl.trace.relations import entry_pairs
from symctl.trace.tracer import Tracer
from symctl.transforms.sampling.plan import admit


@dataclass(frozen=True)
class _Signals(Signal):
    """One signal, or a column of them, which may also be written as a row."""

    def read(self, raw: Any, context: Context) -> Form:
        return any_input.matrix_form(raw, context) if is_list(raw) else super().read(raw, context)

    def pairs(self, theirs: Any, ours: Any) -> Iterable[tuple[str, Any, Any]]:
        return entry_pairs(theirs.T if is_matrix(theirs) and theirs.rows == 1 else theirs, ours)


def _system(t: Tracer, inputs: dict[str, Any]) -> tuple[Label | Realisation, bool]:
    """G or the matrices, and whether the system is discrete."""
    G, *matrices = (inputs[name] for name in "GABCD")
    if G is not None and all(M is None for M in matrices):
        v = shared_variable(t, "G", time=inputs["time"])
        if inputs["x0"] is not None and any(inputs["x0"]):
            raise InputError(
                "a transfer function has no state, so it takes no x0; give A, B and C, or use "
                "ode or difference-equation with initial values"
            )
        if v.name == "z":
            read_transfer(t, proper=True, x=v)
        admit({"t", "k"}, "G", G)
        return t.given("G", "G({v})", v=v), v.name == "z"
    A, B, C, D = matrices
    system = read_system(t, G, A, B, C, D, inputs["time"])
    assert isinstance(system, Realisation)
    return system, system.discrete


def _drive(t: Tracer, inputs: dict[str, Any], system: Label | Realisation, discrete: bool) -> Drive:
    typed, given = t.variable_of("input"), inputs["input"]
    moving = any(not isinstance(u, str) and u.has(typed) for u in given)
    if moving and t.facts.is_index(typed) != discrete:
        raise InputError(
            f"the input is written in {typed}, but the system is "
            + ("discrete; write it in k" if discrete else "continuous; write it in t, or set time")
        )
    x = typed if moving else t.symbol(*((Role.INDEX, "k", "n") if discrete else (Role.TIME, "t")))
    signals = tuple(signal_of(u, x, discrete) for u in given)
    if any(u.has(Impulse if discrete else Delta) for u in signals):
        raise InputError("write an impulse as delta(k) if time is discrete, and as delta(t) if not")
    count = system.B.cols if isinstance(system, Realisation) else 1
    if len(signals) not in (1, count):
        raise InputError(f"input lists {len(signals)} signals, but the system takes {count}")
    for u in signals:
        pieces_of(u, x)
    if isinstance(system, Realisation):
        for name in "ABCD":
            admit({x.name}, f"{name} of a time-invariant system", getattr(system, name))
    v = t.symbol(Role.VARIABLE, domain(discrete).variable)
    return Drive(t, x, v, signals * (count // len(signals)))


def _start(system: Realisation, x0: ImmutableMatrix | None, x: Symbol) -> ImmutableMatrix:
    n = system.A.rows
    if x0 is None or x0 == linear.zeros(1, 1):
        return linear.zeros(n, 1)
    if x0.shape not in ((n, 1), (1, n)):
        raise InputError(
            f"x0 is {size_of(x0)}, but A is {size_of(system.A)}, so x0 must be {n} × 1"
        )
    admit({x.name, "s", "z"}, "x0", x0)
    return x0.reshape(n, 1)


def certify(t: Tracer, answer: dict[str, Any], **inputs: Any) -> None:
    system, discrete = _system(t, inputs)
    drive = _drive(t, inputs, system, discrete)
    if isinstance(system, Realisation):
        certify_state(
            drive, answer["y"], answer["x"], system, _start(system, inputs["x0"], drive.x)
        )
    else:
        certify_output(drive, answer["y"], system.value)


@operation(
    "Response of a system",
    inputs={
        **SYSTEM,
        "G": replace(
            TRANSFER_FUNCTION,
            help="the transfer function in s or z; in s it may have delays",
            rational=False,
            optional=True,
        ),
        "input": Excitation(
            "step, impulse, ramp or a signal; or a list, with one for each input",
            variables=("t", "k", "n"),
            default="step",
        ),
        "x0": Matrix("the initial state, zero if it is left out", optional=True),
        "time": SYSTEM_TIME,
    },
    results={
        "y": _Signals("the output from time 0 on, a column if there are several"),
        "x": _Signals("the state, for a system in state space"),
    },
    methods={
        "transform": "solve in s or z, and invert by partial fractions",
        "transition-matrix": "e^(At) or A^k times x0, plus its convolution with the input",
    },
    certificate=certify,
)
def response(t: Tracer, **inputs: Any) -> None:
    """Find the response of a system to an input and an initial state.

    The solution gives the free part, due to x0, and the forced part, due to the input, and adds
    them. The input is a unit step unless it is given, so write `input: 0` for the free response.
    A single signal drives every input of the system. Signals are made of powers, exponentials,
    sines, cosines, steps and impulses, in t or, for a discrete system, in k; there `impulse` is the
    unit pulse and `ramp` is k. x0 is the state just before t = 0, so an impulse makes it jump.

    A transfer function starts at rest. One in s may be improper or have delays, but then only the
    method `transform` applies; `transition-matrix` works on its controllable form.
    """
    system, discrete = _system(t, inputs)
    drive, method = _drive(t, inputs, system, discrete), inputs["method"]
    _ask(drive, system, inputs)
    if isinstance(system, Realisation):
        y, x = _in_state_space(drive, system, _start(system, inputs["x0"], drive.x), method)
    else:
        y, x = _from_transfer_function(drive, system, method), None
    t.result("y", y, drive.name("y"), qualifier=from_zero(drive.x))
    t.figure(Waveform("y", y.value, drive.x))
    if x is not None:
        t.result("x", x, drive.name("x"))
        t.figure(Waveform("x", x.value, drive.x))


def _ask(drive: Drive, system: Label | Realisation, inputs: dict[str, Any]) -> None:
    t, given = drive.t, inputs["input"]
    name = TEST_SIGNALS.get(given[0]) if len(drive.signals) == 1 else None
    t.ask(
        "Find the response of the {kind}system{to}, for",
        *(system.shown if isinstance(system, Realisation) else [system]),
        *([] if inputs["x0"] is None else [initial_state(t.given("x0").content)]),
        label(drive.name("u"), drive.u.content if drive.signals[1:] else drive.signals[0]),
        kind="discrete " * drive.discrete,
        to=f" to {name}" if name else "",
    )


def _in_state_space(
    drive: Drive, system: Realisation, x0: ImmutableMatrix, method: str | None
) -> tuple[Form, Form]:
    route = by_transition if method == "transition-matrix" else by_transform
    return conclude(drive, system, *route(drive, system, x0))


def _from_transfer_function(drive: Drive, G: Label, method: str | None) -> Form:
    t, v = drive.t, drive.v
    report_cancelling(t, G, v)
    if method != "transition-matrix":
        return through_transfer_function(drive, G)
    if not G.value.is_rational_function(v):
        raise UnsupportedError("a delay has no state-space form; use the method transform")
    require_proper("G", G.value, v, "the method transition-matrix")
    if not rational_function(G.value, v).denominator.degree:
        t.step("response.gain", "Multiply by the gain.", "A constant gain has no state.")
        return drive.worked_out("y", times(label(G.name, tidy(G.value)), drive.u)).content
    t.step("response.realise", "Write {G} in state space.", "Take the controllable form.", G=G)
    with t.substeps(routine=True):
        found = tf_to_ss(t, G=rational_function(G.value, v).expr, var=v)
    A, B, C, D = (t.let(name, found[name]).value for name in "ABCD")
    system = Realisation(A, B, C, D, drive.discrete)
    return _in_state_space(drive, system, linear.zeros(A.rows, 1), method)[0]
