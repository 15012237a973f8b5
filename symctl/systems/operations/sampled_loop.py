from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from sympy import Expr, S, Symbol

from symctl import limits
from symctl.display.abridging import DOTS, with_dots
from symctl.display.decimals import Rounded
from symctl.display.letters import Names
from symctl.display.room import Room, Run
from symctl.errors import InputError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Impulse, Root, Step
from symctl.exact.facts import Role, current
from symctl.inputs.kinds.basic import Choice, Count, Function, Scalar, Values
from symctl.inputs.operation import operation
from symctl.notation.forms.basic import Form, Label, Listed, add, hold, multiply
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import formula, label
from symctl.notation.parse import any_input
from symctl.notation.text.context import Context
from symctl.systems.excitation import TEST_SIGNALS, Excitation, is_list, signal_of
from symctl.systems.inputs import read_transfer
from symctl.systems.loops import closing
from symctl.systems.loops.blocks import Loop, contrast_sensor, contrast_stages, describe, transform
from symctl.systems.loops.opaque_constants import formally, series_of
from symctl.systems.plants import report_cancelling
from symctl.trace.figures import PoleZero, Sampled
from symctl.trace.sentences import sentence
from symctl.trace.tracer import Tracer
from symctl.transforms.equations.algebra import transformed
from symctl.transforms.pairs import image_of
from symctl.transforms.sampling.check import certify_pulse
from symctl.transforms.sampling.grid import Grid
from symctl.transforms.sampling.holds import HOLDS
from symctl.transforms.sampling.inputs import PERIOD, with_period, with_sample_time
from symctl.transforms.sampling.plan import admit, admit_fraction, admit_period
from symctl.transforms.z.long_division import equal_so_far

_TERMS, _MOST_TERMS = 8, 200
_MOST_STAGES = 8


@dataclass(frozen=True)
class _Stages(Function):
    """One block, or a list of them. The operation receives a tuple."""

    def read(self, raw: Any, context: Context) -> Form:
        return any_input.list_form(raw, context) if is_list(raw) else super().read(raw, context)

    def convert(self, form: Form, variable: Symbol | None) -> Any:
        stages = _listed(form)
        if not stages:
            raise InputError("the list of stages is empty")
        limits.enforce("the number of stages", len(stages), _MOST_STAGES)
        return tuple(Function.convert(self, stage, variable) for stage in stages)


def _listed(form: Form) -> tuple[Form, ...]:
    return form.items if isinstance(form, Listed) else (form,)


def _blocks(t: Tracer, inputs: dict[str, Any]) -> tuple[list[Label], Label | None, Label | None]:
    """The stages, the controller and the sensor, as they were typed."""
    forms = _listed(t.given("G").content)
    stages = [label(f"G_{n}(s)" if forms[1:] else "G(s)", G) for n, G in enumerate(forms, 1)]
    controller = None if inputs["controller"] is None else t.given("controller", "D(z)")
    return stages, controller, None if inputs["H"] is None else t.given("H", "H(s)")


def _loop(t: Tracer, inputs: dict[str, Any]) -> Loop:
    T, (stages, controller, sensor) = inputs["T"], _blocks(t, inputs)
    admit_period(T)
    grid = Grid.of(t, T, t.symbol(Role.VARIABLE, "s"))

    def prepared(block: Label, x: Symbol, name: str) -> Label:
        admit({"s", "z"} - {x.name}, name, block.value)
        block = with_sample_time(t, block, T, "a block")
        report_cancelling(t, block, x)
        return block

    if controller is not None:
        read_transfer(t, "controller", proper=True)
    return Loop(
        grid,
        inputs["hold"],
        tuple(prepared(stage, grid.s, "G") for stage in stages),
        controller and prepared(controller, grid.z, "the controller"),
        prepared(sensor, grid.s, "H") if sensor and sensor.value != 1 else None,
    )


def _reference(grid: Grid, signals: tuple[str | Expr, ...], variable: Symbol) -> Expr:
    """The samples of the reference, as a formula in k."""
    if len(signals) != 1:
        raise InputError("the loop has one input, so give one signal")
    (given,) = signals
    if given == "ramp":
        return grid.k * grid.T
    r = with_period(signal_of(given, grid.k, True), grid.T)
    if r.has(Impulse):
        raise InputError("an impulse in t has no samples; write impulse for the unit pulse")
    if isinstance(given, str) or variable.name != "t":
        return r if isinstance(given, str) else r.xreplace({variable: grid.k})
    r = r.xreplace({variable: grid.k * grid.T})
    return r.xreplace({u: Step(tidy(u.args[0] / grid.T)) for u in r.atoms(Step)})


def _paths(
    loop: Loop, pulses: list[Label], returning: Label | None
) -> tuple[list[Label], list[Label]]:
    """The blocks from the error to the output, and those from the error back to itself."""
    forward = [*filter(None, [loop.controller]), *pulses]
    return forward, [*forward[:-1], returning or forward[-1]]


def certify(t: Tracer, answer: dict[str, Any], **inputs: Any) -> None:
    with t.substeps(routine=True):
        loop = _loop(t, inputs)
    grid, m, z = loop.grid, inputs["m"] or S.Zero, loop.grid.z
    cascades = [
        *loop.forward,
        *filter(None, [loop.returning]),
        *([loop.between(m)] * (m not in (0, 1))),
    ]
    proved = {cascade: loop.suggested(cascade) for cascade in cascades}
    t.say("Each pulse transfer function is the sum that defines it.")
    with t.substeps(routine=True):
        for cascade, Gz in proved.items():
            t.step("check.pulse", "Test {Gz}.", Gz=Gz)
            certify_pulse(t, Gz, cascade.whole.value, grid.s, grid.T, loop.hold, cascade.m)
    pulses = [proved[cascade] for cascade in loop.forward]
    forward, around = _paths(loop, pulses, proved[loop.returning] if loop.returning else None)
    difference = 1 + multiply(around)
    t.say("The closed loop satisfies the equation of the loop:")
    t.compare(difference * label(closing.CLOSED, answer["closed"]), formally(), multiply(forward))
    r = _reference(grid, inputs["input"], t.variable_of("input"))
    R, samples = label("R(z)", image_of(hold(r), grid.k, z).value), answer["samples"]
    if inputs["terms"] is not None:
        t.claim([len(samples), inputs["terms"]], fails="that is not as many samples as were wanted")
    if m == 1:  # c(T), c(2T), ... follow c(0)
        samples = (*series_of(answer["closed"] * R.value, z, 1), *samples)
    elif m != 0:
        forward = [*forward[:-1], label(hold(z), z), proved[loop.between(m)]]
    names = ["c(0)"] * (m == 1) + [f"c_{k}" for k in range(len(answer["samples"]))]
    named = [label(name, c) for name, c in zip(names, samples, strict=True)]
    terms = [multiply([c, hold(z) ** -k if k else 1]) for k, c in enumerate(named)]
    series = add([*terms, DOTS] if len(terms) <= Run.SAMPLES else [with_dots(add(terms)), DOTS])
    t.say("So do the samples, as far as they go:")
    agree = formally(equal_so_far(z, len(terms) - 1))
    t.compare(difference * series, agree, multiply([*forward, R]))


def right_samples(theirs: tuple[Expr, ...], results: dict[str, Any], **inputs: Any) -> Any:
    """Unless `terms` is given, an answer may list any number of samples."""
    count = max(len(theirs), 1)
    if inputs["terms"] is not None or count <= len(results["samples"]):
        return results["samples"][: inputs["terms"] or count]
    limits.enforce("the number of samples", count, _MOST_TERMS)
    values = {name: value for name, value in inputs.items() if name in sampled_loop.inputs}
    scratch = Tracer(current().copy(), {}, Names())
    return sampled_loop(scratch, **{**values, "terms": count})["samples"]


@operation(
    "Sampled feedback loop",
    inputs={
        "G": _Stages(
            "the plant in s, or a list of stages with a sampler between each", variables=("s",)
        ),
        "T": PERIOD,
        "hold": Choice(
            "the hold after each sampler", options=("zoh", "none", "foh"), default="zoh"
        ),
        "controller": Function(
            "D(z), which acts on the sampled error", variables=("z",), rational=True, optional=True
        ),
        "H": Function("the sensor in the feedback path, in s", variables=("s",), optional=True),
        "m": Scalar("read the output this fraction of a period after each sample", optional=True),
        "input": Excitation(
            "the reference: step, impulse, ramp, or a signal in t or k",
            variables=("t", "k"),
            default="step",
        ),
        "terms": Count("how many samples to list", optional=True, most=_MOST_TERMS),
    },
    results={
        "closed": Function("C(z)/R(z), at the sampling instants", variables=("z",)),
        "samples": Values(
            "c(kT), or with m c((k + m)T), from k = 0 on", reference=right_samples, endless=True
        ),
    },
    certificate=certify,
)
def sampled_loop(t: Tracer, **inputs: Any) -> None:
    """Find the pulse transfer function and the response of a loop whose error is sampled.

    The error r - Hc is sampled, and passes through the controller, the hold and G to the output c.
    If G is a list, there is a sampler with the same kind of hold in front of every stage. There is
    none in front of H, so the last stage and H are transformed as one. The solution shows how that
    differs from the product of their transforms.

    With m, from 0 to 1, the samples are c((k + m)T), by the modified z-transform; `closed` is still
    that of the sampling instants. At a jump a sample is the value just after it. `impulse` is the
    unit pulse, and `ramp` is r = t. Without `terms` there are 8 samples, or 4 if there are
    parameters or poles with no short form. Exact samples grow long, so a hundred may be slow.

    Holds and delays are those of `sampled-z`, so `foh` extrapolates from the last two samples. A
    delay of a symbolic number of periods is not supported.
    """
    _ask(t, inputs)
    loop, m = _loop(t, inputs), inputs["m"] or S.Zero
    grid = loop.grid
    admit_fraction(m)
    r = _reference(grid, inputs["input"], t.variable_of("input"))
    describe(loop)
    pulses = [transform(loop, cascade) for cascade in loop.forward]
    if len(pulses) > 1:
        contrast_stages(loop, *pulses[:2])
    returning = transform(loop, loop.returning) if loop.returning else None
    if returning:
        contrast_sensor(loop, pulses[-1], returning)
    forward, around = _paths(loop, pulses, returning)
    closed = closing.close(grid, forward, around)
    t.result("closed", closed.content, closed.name)
    R = transformed(t, hold(r), grid.k, grid.z, "r", "Transform the samples of the reference.")
    C = closing.output_transform(loop, closed, forward, around, R, m)
    is_heavy = C.value.free_symbols - {grid.z} or C.value.has(Root)
    count = inputs["terms"] or (closing.FEW_TERMS if is_heavy else _TERMS)
    _give_samples(t, closing.samples_of(grid, C, count, m), m)
    held = multiply([*forward[:-1], R]) / (1 + multiply(around))  # what enters the last hold
    plant = loop.stages[-1].value
    t.figure(Sampled("c", plant, grid.s, grid.T, loop.hold, grid.z, held.value, m, count))
    t.figure(PoleZero(sentence("the closed loop"), closed.value, grid.z))


def _ask(t: Tracer, inputs: dict[str, Any]) -> None:
    stages, controller, sensor = _blocks(t, inputs)
    given, hold_ = inputs["input"][0], inputs["hold"]
    named = TEST_SIGNALS.get(given) if isinstance(given, str) else None
    t.ask(
        "The error of a feedback loop is sampled with the period $T$, with {hold}. Find "
        "the closed-loop pulse transfer function, and the response to {r}{when}, for",
        *stages,
        *filter(None, [controller, sensor]),
        *[t.given("T")] * (inputs["T"] != Symbol("T")),
        *([t.given("m")] if inputs["m"] not in (None, Symbol("m")) else []),
        *([] if named else [t.given("input", "r({x})", x=t.variable_of("input"))]),
        hold="no hold" if hold_ == "none" else "a " + HOLDS[hold_].name,
        r=(named or "the reference").replace("impulse", "pulse"),
        when=sentence(" at the times $(k + m) T$" if inputs["m"] is not None else ""),
    )


def _give_samples(t: Tracer, samples: list[Expr], m: Expr) -> None:
    """Long numbers are shown rounded; the result itself stays exact."""
    name = formula("c((k + {m}) T)" if m != 0 else "c(k T)", m=m)
    if any(c.free_symbols for c in samples) or Room.ENTRY.holds_each(samples):
        t.result("samples", samples, name, qualifier=formula("k = 0, 1, ..."))
        return
    rounded = Chain((name, Listed(tuple(Rounded(hold(c)) for c in samples))), ("~=",))
    t.result("samples", samples, sentence("From $k = 0$ on, {c}.", c=rounded))
