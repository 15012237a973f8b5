"""What both methods share: the variables, the input, and adding up the parts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from sympy import Expr, Symbol
from sympy import ImmutableMatrix as Matrix

from symctl.exact import linear
from symctl.exact.atoms import Root, unfold
from symctl.notation.forms.arithmetic import as_matrix
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Label, hold
from symctl.notation.formulas import formula, label
from symctl.signals.domain import domain_of
from symctl.signals.pieces import shortest
from symctl.systems.inputs import Realisation
from symctl.trace.tracer import Tracer


@dataclass(frozen=True)
class Drive:
    """The inputs as formulas in `x`, the time or the index, whose transforms are in `v`."""

    t: Tracer
    x: Symbol
    v: Symbol
    signals: tuple[Expr, ...]

    @property
    def discrete(self) -> bool:
        return domain_of(self.x).discrete

    @property
    def u(self) -> Label:
        return label(self.name("u"), Matrix(self.signals))

    @property
    def is_zero(self) -> bool:
        return all(u == 0 for u in self.signals)

    def name(self, letter: str) -> Form:
        return formula(letter + "({x})", x=self.x)

    def collected(self, signal: Expr) -> Form:
        """With like terms joined. Those in named roots are left as they were found."""
        return hold(signal) if signal.has(Root) else shortest(unfold(signal), self.x)

    def worked_out(self, letter: str, working: Form) -> Label:
        """`name = working = its entries, collected`."""
        found = column([self.collected(entry) for entry in working.value])
        return self.t.let(self.name(letter), working, found)


def column(entries: Sequence[Form]) -> Form:
    """A single entry needs no brackets."""
    return array([[entry] for entry in entries]) if entries[1:] else entries[0]


def times(M: Form, signal: Form) -> Form:
    """M times a signal, left as plain sums, since tidying would merge its modes."""
    return label(M * signal, linear.raw_product(as_matrix(M.value), as_matrix(signal.value)))


def conclude(
    drive: Drive, system: Realisation, free: Label | None, forced: Label | None
) -> tuple[Form, Form]:
    """The output and the state, from the parts of the state that are not zero."""
    t, C, D = drive.t, label("C", system.C), label("D", system.D)

    def output(state: Label, driven: bool) -> Form:
        direct = driven and any(system.D) and not drive.is_zero
        return times(C, state) + times(D, drive.u) if direct else times(C, state)

    if free is None or forced is None:
        t.step("response.output", "Find the output.")
        x = label(
            drive.name("x"),
            (free or forced or label("x", column([hold(0)] * system.A.rows))).content,
        )
        t.say(
            "There is no input, so the free part is all of the response."
            if free
            else "The system starts at rest, so the forced part is all of the response."
        )
        return drive.worked_out("y", output(x, True)).content, x.content
    t.step("response.parts", "Find the free and forced parts of the output.")
    parts = [
        drive.worked_out("y_0", output(free, False)),
        drive.worked_out("y_u", output(forced, True)),
    ]
    t.step("response.add", "Add the parts.", "The system is linear, so they add up.")
    x = drive.worked_out("x", _sum(free, forced))
    return drive.worked_out("y", _sum(*parts)).content, x.content


def _sum(first: Label, second: Label) -> Form:
    return label(first + second, as_matrix(first.value) + as_matrix(second.value))
