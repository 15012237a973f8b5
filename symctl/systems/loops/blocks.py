"""The blocks of a sampled loop, and the pulse transfer function from each sampler to the next."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from sympy import Expr

from symctl.errors import InputError, UnsupportedError
from symctl.exact.decisions.zero import is_zero
from symctl.notation.forms.basic import Form, Label, multiply
from symctl.notation.forms.functions import Applied
from symctl.notation.formulas import formula, label
from symctl.systems.plants import rational_parts, report_cancelling
from symctl.trace.tracer import Tracer
from symctl.transforms.sampling.grid import Grid
from symctl.transforms.sampling.holds import HOLDS
from symctl.transforms.sampling.plan import plan
from symctl.transforms.sampling.pulse import Pulse, pulse_transform
from symctl.transforms.z.sums import Z


@dataclass(frozen=True)
class Cascade:
    """Blocks with no sampler between them, which are therefore transformed as one."""

    blocks: tuple[Label, ...]
    name: Form
    m: Expr | None = None

    @property
    def whole(self) -> Label:
        return label(multiply(self.blocks), multiply(block.content for block in self.blocks))


@dataclass(frozen=True)
class Loop:
    grid: Grid
    hold: str
    stages: tuple[Label, ...]
    controller: Label | None
    sensor: Label | None

    def _letter(self, n: int) -> str:
        return "G" if len(self.stages) == 1 else f"G_{n}"

    @property
    def forward(self) -> list[Cascade]:
        return [
            Cascade((G,), formula(self._letter(n) + "(z)")) for n, G in enumerate(self.stages, 1)
        ]

    @property
    def returning(self) -> Cascade | None:
        """From the last sampler, through the sensor, back to the first."""
        if self.sensor is None:
            return None
        letter = self._letter(len(self.stages))
        return Cascade((self.stages[-1], self.sensor), formula(letter + " H(z)"))

    def between(self, m: Expr) -> Cascade:
        name = formula(self._letter(len(self.stages)) + "(z, {m})", m=m)
        return Cascade(self.stages[-1:], name, m)

    def starred(self, *blocks: Form) -> Form:
        """Z{hold times blocks}, as notation."""
        held = [formula("G_h(s)")] * (self.hold != "none")
        return Applied(Z, (multiply([*held, *blocks]),), brackets="{}")

    def pulse(self, t: Tracer, cascade: Cascade) -> Pulse:
        grid = self.grid
        return pulse_transform(
            t, cascade.whole, grid.s, grid.T, hold=self.hold, m=cascade.m, name=cascade.name
        )

    def suggested(self, cascade: Cascade) -> Label:
        """The transform with no working, for a certificate that goes on to prove it."""
        return label(cascade.name, self.pulse(self.grid.t.scratch(), cascade).value)


def describe(loop: Loop) -> None:
    t = loop.grid.t
    t.step(
        "loop.samplers",
        "Cut the loop at its samplers.",
        "Whatever lies between two samplers takes in one sequence and gives out another, so it "
        "has a pulse transfer function. Blocks with no sampler between them must be multiplied "
        "in $s$ first, because the transform of a product is not the product of the transforms.",
    )
    if loop.hold != "none":
        t.say("So the hold $G_h(s)$ goes with the block that it drives.")
    if loop.sensor is not None:
        t.say("On the way back, {H} goes with {G}.", H=loop.sensor, G=loop.stages[-1])


def transform(loop: Loop, cascade: Cascade) -> Label:
    t = loop.grid.t
    if len(cascade.blocks) > 1:
        report_cancelling(t, cascade.whole, loop.grid.s)
    if cascade.m is None:
        t.step("loop.pulse", "Find {name}.", name=cascade.name)
        t.say("It is {Z}.", Z=loop.starred(*cascade.blocks))
    else:
        t.step(
            "loop.modified",
            "Look between the samples.",
            "The last stage is driven by the same samples as before; only the instants at which "
            "its output is read move, to $(k + {m}) T$. That is what the modified transform "
            "{name} of {G} describes.",
            m=cascade.m,
            name=cascade.name,
            G=multiply([*[formula("G_h(s)")] * (loop.hold != "none"), *cascade.blocks]),
        )
    with t.substeps():
        pulse = loop.pulse(t, cascade)
    if pulse.plan.count != 0:
        raise UnsupportedError("a delay in a loop must be a known number of periods, not a letter")
    return label(cascade.name, pulse.form)


def _can_be_sampled(loop: Loop, G: Expr) -> bool:
    try:
        with loop.grid.t.facts.provisional():
            found = plan(loop.grid, G, HOLDS[loop.hold], None)
    except (InputError, UnsupportedError):
        return False
    delays = rational_parts(G, loop.grid.s)
    return found.count == 0 and not any(delay.is_negative for delay in delays)


def contrast_stages(loop: Loop, first: Label, second: Label) -> None:
    """What the first two stages would give with no sampler between them."""
    joined = Cascade(loop.stages[:2], formula("G_1 G_2(z)"))
    if not _can_be_sampled(loop, joined.whole.value):
        return
    loop.grid.t.step(
        "loop.contrast",
        "See what the sampler between the stages does.",
        "With it, {second} sees only the samples of the output of {first}, so the pulse transfer "
        "functions multiply. Without it, {second} would see that output at all times, and the "
        "product in $s$ would be transformed as a whole, to {name}, which is {Z}.",
        first=loop.stages[0],
        second=loop.stages[1],
        name=joined.name,
        Z=loop.starred(*joined.blocks),
    )
    _contrast(loop, joined, lambda other: (other, first * second))


def contrast_sensor(loop: Loop, last: Label, returning: Label) -> None:
    """What a sampler in front of H would give."""
    sensor = loop.sensor
    if sensor is None or not sensor.value.has(loop.grid.s):
        return
    if not _can_be_sampled(loop, sensor.value):
        return
    loop.grid.t.step(
        "loop.contrast",
        "See why {GH} is not {product}.",
        "{H} sees the output at all times, not only at the samples. The product would describe "
        "a loop with one more sampler, in front of {H}, where $H(z)$ is {Z}.",
        GH=returning,
        product=last * formula("H(z)"),
        H=sensor,
        Z=loop.starred(sensor),
    )
    _contrast(loop, Cascade((sensor,), formula("H(z)")), lambda other: (returning, last * other))


def _contrast(loop: Loop, cascade: Cascade, sides: Callable[[Label], tuple[Form, Form]]) -> None:
    """An aside: whatever it has to assume is no condition of the answer."""
    t = loop.grid.t
    with t.facts.provisional() as assumed:
        before = t.facts.conditions
        with t.substeps(routine=True):
            form = loop.pulse(t, cascade).form
        t.say("That gives")
        whole, product = sides(t.let(cascade.name, form))
        needed = t.facts.since(before)
        if is_zero(whole.value - product.value):
            t.say("Here the two happen to agree, which in general they do not:")
            t.equal(whole, product)
        else:
            t.say("The two differ:")
            t.compare(whole, "!=", product, "=", product.filled())
    if needed := [c for c in needed if c in assumed]:
        t.say("Only this comparison needs {these}.", these=needed)
