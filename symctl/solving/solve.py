"""Running an operation on a posed problem: the method first, then its certificate."""

from __future__ import annotations

from dataclasses import replace

from symctl.exact.facts import assuming
from symctl.inputs.dynamics import transform_equation
from symctl.inputs.operation import call_with
from symctl.inputs.posing import Posed
from symctl.notation.forms.basic import Label, Letter
from symctl.solving.finishing import note_dropped_past, put_in_points
from symctl.solving.lettering import with_labels, without_clashes
from symctl.trace.sentences import Sentence
from symctl.trace.steps import Derivation, Step
from symctl.trace.tracer import NoSolution, Tracer


def work(t: Tracer, posed: Posed) -> None:
    """Carry out the method, which leaves its results with the tracer."""
    for name, dynamics in posed.equations.items():
        transform_equation(t, dynamics, name if len(name) == 1 else "D")
    call_with(posed.operation.function, (t,), posed.inputs)


def solve(posed: Posed) -> Derivation:
    operation, t = posed.operation, posed.tracer()
    why, evaluated = None, {}
    with assuming(t.facts):
        try:
            work(t, posed)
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
        return _finished(t, posed, steps, why)


def _finished(t: Tracer, posed: Posed, steps: tuple[Step, ...], why: Sentence | None) -> Derivation:
    derivation = t.finish(posed.operation.name, posed.operation.title, steps, why)
    derivation = replace(derivation, readings=tuple(Sentence((r,)) for r in posed.remarks))
    derivation = with_labels(derivation, posed) if posed.headings else derivation
    return without_clashes(derivation, posed, t.names)
