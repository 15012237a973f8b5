"""Running an operation on a posed problem: the method first, then its certificate."""

from __future__ import annotations

from symctl.exact.facts import assuming
from symctl.notation.forms import Label, Letter
from symctl.trace.operation import call_with
from symctl.trace.posing import Posed
from symctl.trace.steps import Derivation
from symctl.trace.tracer import NoSolution


def solve(posed: Posed) -> Derivation:
    operation, t = posed.operation, posed.tracer()
    why = None
    with assuming(t.facts):
        try:
            call_with(operation.function, (t,), posed.inputs)
        except NoSolution as outcome:
            why = outcome.why
        steps = t.take_steps()
        if why is None:
            t.step("check", "")
            call_with(operation.certificate, (t, t.values), posed.inputs)
        if posed.context.values:
            t.ask("with", *(Label(Letter(n), form) for n, form in posed.context.values.items()))
        return t.finish(operation.name, operation.title, steps, why)
