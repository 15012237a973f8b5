from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from sympy import Expr

from symctl.exact.arithmetic.tidy import tidy
from symctl.inputs.kinds.equations import Equations, InitialValues, Known, Solution
from symctl.inputs.operation import operation
from symctl.notation.forms.basic import Form, hold
from symctl.notation.forms.statements import Chain
from symctl.signals.forms import SignalAt, first_values
from symctl.signals.pieces import pieces_of, piecewise
from symctl.signals.writing import from_zero
from symctl.trace.briefly import show_first
from symctl.trace.tracer import Tracer
from symctl.transforms.equations.algebra import by_transform
from symctl.transforms.equations.classical import classically
from symctl.transforms.equations.linear import (
    Linear,
    directly,
    forcing_of,
    give_solution,
    read_linear,
    show_forcing,
    state,
)
from symctl.transforms.equations.starting import (
    Start,
    lowest_shift,
    samples_as_known,
    show_rows,
    show_start,
    starting,
)
from symctl.transforms.equations.varying import by_products, by_substitution, cleared, settled_from
from symctl.transforms.z.inputs import SignalOrSamples


def _start(t: Tracer, equation: Linear, initial: tuple[Known, ...]) -> tuple[Start, int]:
    """The starting samples and, for varying coefficients, the index where the formula begins."""
    if equation.is_constant:
        return starting(t, equation, initial), 0
    forward = equation.shifted(-lowest_shift(equation))
    first = settled_from(forward, pieces_of(forward.forcing, forward.x))
    return starting(t, equation, initial, first + 1), first


def certify(
    t: Tracer,
    answer: dict[str, Any],
    equation: tuple[Chain, ...],
    initial: tuple[Known, ...] | None,
    input: Expr | None,
) -> None:
    k = t.variable_of("equation")
    typed = cleared(read_linear(equation, initial or (), input, k).equation)
    start, _ = _start(t, typed, initial or ())
    forward = start.forward
    y = forward.signal(t.written("solution", answer))
    t.say("The formula satisfies the equation:")
    t.equal(forward.left(y), piecewise(pieces_of(forward.forcing, k)), qualifier=from_zero(k))
    fixed = {n: v for n, v in start.samples.items() if n in start.given or v in start.free}
    if any(n >= 0 for n in fixed):
        t.say("It takes the initial values:")
    places = sorted(n for n in fixed if n >= 0)
    count = max([*(n + 1 for n in places), start.order if start.first < 0 else 0])
    own: Sequence[Form] = first_values(y, k, count)
    if not forward.is_constant:  # its solution is no sum of modes
        own = [SignalAt(y, k, hold(n)) for n in range(count)]
    show_first(t, [t.claim([own[n], fixed[n]]) for n in places])
    if start.first < 0:
        first = dict(enumerate(own[: start.order]))
        claims = [t.claim([sample, tidy(sample.value)]) for sample in first.values()]
        t.say(
            "It gives {values}, in agreement with the samples before 0:",
            values=[Chain(claim.sides, ("=",)) for claim in claims],
        )
        show_rows(t, forward, range(start.first, 0), {**start.samples, **first})


@operation(
    "Difference equation",
    inputs={
        "equation": Equations(
            "a linear equation in k or n, such as y(k+2) - y(k) = u(k)", variables=("k", "n")
        ),
        "initial": InitialValues(
            "samples of the unknown, such as y(0) = 1, y(1) = 0", optional=True
        ),
        "input": SignalOrSamples(
            "the equation's other signal, or a list of its samples",
            variables=("k", "n"),
            optional=True,
        ),
    },
    results={"solution": Solution("the sequence in closed form, from index 0 on")},
    methods={
        "z-transform": "transform, solve for Y(z), and invert",
        "classical": "homogeneous plus particular solution; the default for varying coefficients",
    },
    certificate=certify,
)
def difference_equation(
    t: Tracer,
    equation: tuple[Chain, ...],
    initial: tuple[Known, ...] | None,
    input: Expr | None,
    method: str | None,
) -> None:
    """Solve a linear difference equation.

    Shifts may be forward or backward, and initial values may be at any indices. The sequence
    begins at index 0, or at the earliest initial value if that is before 0, and the equation holds
    wherever all of its terms exist. So y(k) = 2y(k-1) + 1 holds from k = 1 with y(0) given, and
    from k = 0 with y(-1) given. Values that are not given stay as symbols: y0 for y(0), y1 for
    y(1), y_m1 for y(-1). An input is 0 before index 0; without one, u(k) is the unit step.

    The forcing term is made of powers of k, exponentials, sines, cosines, steps and pulses. The
    coefficients are constant or, in an equation of order 1, polynomials in k with rational roots.
    """
    k, known = t.variable_of("equation"), initial or ()
    reading = read_linear(equation, known, input, k)
    state(t, reading, known, input is not None)
    typed = cleared(reading.equation)
    pieces_of(typed.forcing, k)  # refuse an unsupported forcing term before any work
    start, first = _start(t, typed, known)
    window = start.window if typed.is_constant else 0
    shift = window - lowest_shift(typed)
    moved = typed.shifted(shift)
    forcing = forcing_of(t, moved)
    if shift or input is not None or typed != reading.equation:
        t.step("equation.prepare", "Write the equation for ${k} >= 0$.", k=k)
        if typed != reading.equation:
            t.say("Clear the denominators.")
        if shift:
            t.say(
                "Put {later} for {k}, so that it begins at {y}.",
                later=k + shift,
                k=k,
                y=typed.at(window),
            )
        if input is not None:
            t.say("Put in the input, which is 0 before ${k} = 0$.", k=k)
        show_forcing(t, replace(reading, equation=moved), piecewise(forcing))
    needed = range(window, window + start.order) if typed.is_constant else range(first + 1)
    show_start(t, start, needed)
    solution: Form
    if not typed.is_constant:
        vary = by_substitution if method == "z-transform" else by_products
        solution = vary(t, forcing, start, first)
    elif start.order == 0:
        solution = directly(t, moved, forcing)
    elif method == "classical":
        samples = samples_as_known(moved, {n: start.samples[n] for n in needed})
        solution = classically(t, moved, forcing, samples, window)
    else:
        solution = by_transform(t, moved, forcing, start.samples)
    give_solution(t, typed, solution, start.free)
