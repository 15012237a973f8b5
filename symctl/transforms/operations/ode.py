from __future__ import annotations

from dataclasses import replace
from typing import Any

import sympy as sp
from sympy import Expr, S

from symctl.errors import UnsupportedError
from symctl.exact.atoms import Impulse, Step
from symctl.inputs.kinds.basic import Signal
from symctl.inputs.kinds.equations import Equations, InitialValues, Known, Solution
from symctl.inputs.operation import operation
from symctl.notation.forms.basic import hold
from symctl.notation.forms.statements import Chain
from symctl.signals.forms import Onset, SignalAt, first_values
from symctl.signals.pieces import pieces_of, piecewise
from symctl.trace.briefly import show_first
from symctl.trace.tracer import Tracer
from symctl.transforms.equations.classical import classically
from symctl.transforms.equations.differential import Conditions, by_laplace, conditions_of, jumps
from symctl.transforms.equations.linear import (
    Linear,
    directly,
    forcing_of,
    give_solution,
    read_linear,
    show_forcing,
    state,
)


def _conditions(t: Tracer, typed: Linear, initial: tuple[Known, ...], driven: bool) -> Conditions:
    return conditions_of(t, typed, initial, not driven and not typed.forcing.has(Step, Impulse))


def certify(
    t: Tracer,
    answer: dict[str, Any],
    equation: tuple[Chain, ...],
    initial: tuple[Known, ...] | None,
    input: Expr | None,
) -> None:
    x = t.variable_of("equation")
    typed = read_linear(equation, initial or (), input, x).equation
    forcing = pieces_of(typed.forcing, x)
    y = typed.signal(t.written("solution", answer))
    # Wrong jumps would leave impulses over in the equation, so the first claim tests them too.
    leaps = jumps(typed, forcing, sp.Dummy())[1]
    starts = first_values(typed.signal(Onset(y, x, S.Zero)), x, len(leaps))
    before = [replace(start, jump=leap) for start, leap in zip(starts, leaps, strict=True)]
    t.say(
        "The formula satisfies the equation"
        + (":" if forcing.is_smooth else ", where the derivative of a jump is an impulse:")
    )
    t.equal(typed.left_with_jumps(y, [start.value for start in before]), piecewise(forcing))
    known = _conditions(t, typed, initial or (), input is not None).known
    if known:
        t.say("It meets the conditions" + (", before the jump at 0:" if any(leaps) else ":"))
    own = (
        before[k.order] if k.point == 0 else SignalAt(y, x, hold(k.point), k.order) for k in known
    )
    show_first(t, [t.claim([value, k.value]) for value, k in zip(own, known, strict=True)])


@operation(
    "Differential equation",
    inputs={
        "equation": Equations("a linear equation in t, such as y'' + 4y = u", variables=("t",)),
        "initial": InitialValues("conditions, such as y(0) = 1, y'(0) = 0", optional=True),
        "input": Signal("the equation's other signal", variables=("t",), optional=True),
    },
    results={"solution": Solution("the signal in closed form, from t = 0 on")},
    methods={
        "laplace": "transform, solve for Y(s), and invert",
        "classical": "homogeneous plus particular solution, then the constants",
    },
    certificate=certify,
)
def ode(
    t: Tracer,
    equation: tuple[Chain, ...],
    initial: tuple[Known, ...] | None,
    input: Expr | None,
    method: str | None,
) -> None:
    """Solve a linear differential equation with constant coefficients.

    Conditions may be at any times, and each holds just before its time: an impulse at 0 acts after
    y(0). Values at 0 that are not given stay as symbols: y0 for y(0), y1 for y'(0). An input is 0
    before t = 0, so its derivatives hold impulses where it jumps; without one, u(t) is the unit
    step. The forcing term is made of powers of t, exponentials, sines, cosines, steps and impulses.
    Characteristic roots that may or may not be complex are taken to be complex, as a condition.
    """
    x, known = t.variable_of("equation"), initial or ()
    reading = read_linear(equation, known, input, x)
    state(t, reading, known, input is not None)
    typed = reading.equation
    if not typed.is_constant:
        raise UnsupportedError(f"the coefficients must be constant, but one depends on {x}")
    forcing = forcing_of(t, typed)
    conditions = _conditions(t, typed, known, input is not None)
    if input is not None:
        t.step("equation.prepare", "Put in the input.", "It is 0 before ${t} = 0$.", t=x)
        if forcing.impulses and not input.has(Impulse):
            t.say("Where it jumps, its derivative holds an impulse.")
        show_forcing(t, reading, piecewise(forcing))
    if conditions.free:
        t.step(
            "ode.start",
            "Name the initial values that are not given.",
            "Write {names}.",
            names=[Chain((hold(y), name), ("=",)) for y, name in conditions.free.items()],
        )
    if typed.high == 0:
        solution = directly(t, typed, forcing)
    elif method == "classical":
        solution = classically(t, typed, forcing, conditions.known)
    else:
        solution = by_laplace(t, typed, forcing, conditions)
    give_solution(t, typed, solution, conditions.free)
