"""Running an operation on a posed problem: the method first, then its certificate."""

from __future__ import annotations

from dataclasses import replace

from symctl.exact.facts import assuming
from symctl.notation.forms import Label, Letter
from symctl.trace.dynamics import transform_equation
from symctl.trace.finishing import note_dropped_past, put_in_points, with_labels
from symctl.trace.operation import call_with
from symctl.trace.posing import Posed
from symctl.trace.sentences import Sentence
from symctl.trace.steps import Derivation
from symctl.trace.tracer import NoSolution


def solve(posed: Posed) -> Derivation:
    operation, t = posed.operation, posed.tracer()
    why, evaluated = None, {}
    with assuming(t.facts):
        try:
            for name, dynamics in posed.equations.items():
                transform_equation(t, dynamics, name if len(name) == 1 else "D")
            call_with(operation.function, (t,), posed.inputs)
            evaluated = put_in_points(t, posed)
            note_dropped_past(t, posed)
        except NoSolution as outcome:
            why = outcome.why
        steps = t.take_steps()
        if why is None:
            t.step("check", "")
            call_with(operation.certificate, (t, t.values), posed.inputs)
        if posed.context.values:
            t.ask("with", *(Label(Letter(n), form) for n, form in posed.context.values.items()))
        t.results.update(evaluated)
        derivation = t.finish(operation.name, operation.title, steps, why)
        derivation = replace(derivation, readings=tuple(Sentence((r,)) for r in posed.remarks))
        return with_labels(derivation, posed) if posed.headings else derivation
