from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import sympy as sp
from sympy import Symbol

from symctl.display.letters import Names
from symctl.exact.facts import Condition, Role, current
from symctl.inputs.kinds.basic import Matrix
from symctl.inputs.operation import operation
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Listed, Words, multiply, raised
from symctl.notation.forms.statements import Chain
from symctl.systems.inputs import transform_variable
from symctl.systems.modelling.assembling import StateModel, assemble
from symctl.systems.modelling.check import certify_model
from symctl.systems.modelling.kinds import ModelEquations, Point, SignalList
from symctl.systems.modelling.linearising import LinearModel, linearise
from symctl.systems.modelling.model import read_model
from symctl.systems.realising.equivalence import (
    Matrices,
    agrees,
    equivalence_conditions,
    modes_of,
    normalised,
    require_constant,
    require_equivalent,
    require_same,
)
from symctl.trace.sentences import sentence
from symctl.trace.tracer import Tracer


def _derive(t: Tracer, inputs: Mapping[str, Any]) -> tuple[LinearModel, StateModel]:
    typed = (inputs[name] for name in ("equations", "inputs", "outputs", "states"))
    variable = next(x for x, role in t.facts.roles.items() if role is not Role.VARIABLE)
    model = linearise(t, read_model(variable, *typed), inputs["at"])
    return model, assemble(t, model)


def _modes(A: sp.ImmutableMatrix, x: Symbol, other: sp.ImmutableMatrix, discrete: bool) -> Form:
    """A stored past value only adds an eigenvalue 0, so discrete models may differ by those."""
    return multiply([raised(x, max(other.rows - A.rows, 0) if discrete else 0), modes_of(A, x)])


def certify(t: Tracer, answer: dict[str, Any], **inputs: Any) -> None:
    model, found = _derive(t.scratch(), inputs)  # an answer does not say what its states mean
    ours, discrete = found.matrices, model.clock.discrete
    theirs, x = normalised(answer, ours), transform_variable(t, discrete)
    require_constant(t, theirs, x)
    if agrees(theirs, ours):
        certify_model(t, model, found, {**ours, **theirs}, x)
    elif model.states is not None or set(theirs) == {"D"}:
        require_same(t, theirs, ours, "The matrices do not belong to these states.")
    else:
        require_equivalent(t, theirs, ours, x)
        modes = _modes(theirs["A"], x, ours["A"], discrete)
        wanted = _modes(ours["A"], x, theirs["A"], discrete).value
        t.claim([modes, wanted], fails="A has other modes than the equations.")


def constraints(answer: Matrices, **inputs: Any) -> list[Condition]:
    model, found = _derive(Tracer(current(), {}, Names()), inputs)
    ours, discrete = found.matrices, model.clock.discrete
    theirs = normalised(answer, ours)
    if model.states is not None or "A" not in theirs:
        if any(matrix.shape != ours[name].shape for name, matrix in theirs.items()):
            raise sp.ShapeError
        return [Condition(matrix, "=", ours[name]) for name, matrix in theirs.items()]
    x = next(x for x, role in current().roles.items() if role is Role.VARIABLE)
    same = equivalence_conditions(theirs, inputs["typed"], ours, x)
    left, right = (_modes(a["A"], x, b["A"], discrete) for a, b in ((theirs, ours), (ours, theirs)))
    return [*same, Condition(left.value, "=", right.value)]


@operation(
    "State-space model",
    inputs={
        "equations": ModelEquations(
            "differential or difference equations, one for each signal that is not an input",
            variables=("t", "k", "n"),
        ),
        "inputs": SignalList("the names of the inputs, such as u1, u2"),
        "outputs": SignalList("the outputs, such as y, y' or x1 + x2"),
        "states": SignalList("the states in order, such as y, y'", optional=True),
        "at": Point("the equilibrium to linearise at, such as y = 0, u = 0", optional=True),
    },
    results={
        "A": Matrix("the state matrix", unique=False),
        "B": Matrix("the input matrix", unique=False),
        "C": Matrix("the output matrix", unique=False),
        "D": Matrix("the direct term", unique=False),
    },
    certificate=certify,
    constraints=constraints,
)
def state_space(
    t: Tracer,
    equations: tuple[Chain, ...],
    inputs: tuple[Form, ...],
    outputs: tuple[Form, ...],
    states: tuple[Form, ...] | None,
    at: tuple[Chain, ...] | None,
) -> None:
    """Write differential or difference equations as a state-space model.

    The equations may be coupled or algebraic, and may hold derivatives or shifts of the inputs.
    They must be time-invariant, and solvable for the highest derivative or latest sample of each
    unknown. By default the states are each unknown and its lower derivatives or earlier samples,
    less any multiples of the input that keep its derivatives out; verify then accepts any
    coordinates. With states, which may be combinations of the signals, the answer is unique.

    A nonlinear model needs at, which must be an equilibrium; the result is in the deviations from
    it. A value that an equation fixes linearly, such as that of the input, may be left out.
    """
    parts = [
        sentence("the {noun} {these}", noun=noun + "s" * (len(forms) > 1), these=Listed(forms))
        for noun, forms in (("input", inputs), ("output", outputs), ("state", states))
        if forms
    ]
    where = sentence(", linearised at {point},", point=Listed(at)) if at else ","
    t.ask("Find a state-space model, with {parts}{where} of", *equations, parts=parts, where=where)
    given = {"equations": equations, "inputs": inputs, "outputs": outputs, "states": states}
    model, found = _derive(t, {**given, "at": at})
    column = array([[model.clock.sum(row)] for row in found.states])
    meaning = Chain((Words("state"), column), ("=",))
    for name, matrix in found.matrices.items():
        t.result(name, matrix, qualifier=meaning if name == "D" else None)
