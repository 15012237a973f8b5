"""The algebra that the two transform methods share."""

from __future__ import annotations

from collections.abc import Callable

import sympy as sp
from sympy import Expr, Symbol

from symctl.display.abridging import abridged
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.facts import current
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, over, raised
from symctl.notation.forms.functions import Applied, Signal
from symctl.notation.forms.statements import Chain
from symctl.notation.print.terminal import to_line
from symctl.signals.modes import exponential
from symctl.signals.writing import flat_sum, times
from symctl.trace.tracer import Tracer
from symctl.transforms.equations.linear import Linear
from symctl.transforms.equations.pieces import Pieces, pieces_of, piecewise
from symctl.transforms.laplace import inversion as laplace_inversion
from symctl.transforms.laplace.integral import laplace_of
from symctl.transforms.laplace.lookup import by_table
from symctl.transforms.laplace.windows import by_delay
from symctl.transforms.operations.z_transform import z_transform
from symctl.transforms.z import delays as z_delays
from symctl.transforms.z.forms import Z
from symctl.transforms.z.sums import z_sum
from symctl.transforms.z.table_form import table_form

Image = Callable[[int, Form], Form]
"""From i and Y, the transform of the term with shift or derivative i."""


def capital(name: str, variable: Symbol) -> Form:
    """Y(z) for y."""
    letter = name[0].upper() + name[1:]
    return Signal(letter if letter != name else name + "_1", hold(variable), variable)


def cite_images(t: Tracer, equation: Linear, name: Form, image: Image) -> None:
    """The transform of each term. A long equation shows only the lowest and the highest."""
    orders = sorted(equation.coefficients, reverse=True)
    shown = [orders[0], *orders[-2:]] if equation.is_long and orders[3:] else orders
    for i in shown:
        t.cite(Chain((equation.term(i), abridged(image(i, name))), ("<->",)))
    t.say("" if shown == orders else "The terms between go the same way.")


def solve_for_transform(
    t: Tracer,
    equation: Linear,
    name: Form,
    image: Image,
    F: Label,
    v: Symbol,
) -> Label:
    weight = equation.combination(lambda i: raised(v, i))
    early = tidy(-equation.combination(lambda i: image(i, hold(0))).value)
    right = flat_sum([hold(sp.expand_mul(early)), F.content])
    Y = Label(name, one_fraction(right.value / weight.value, v))

    def filled(i: int) -> Form:
        terms = (image(i, Y) + 0).children()
        return abridged(add(f if Y in f.walk() else tidy(f.value) for f in terms))

    t.say("With the numbers put in, the equation becomes")
    t.equal(abridged(equation.combination(filled), first=1), F.content)
    t.step("equation.solve", "Solve for {Y}.", "Collect its terms, and divide.", Y=name)
    if equation.is_long:
        start = abridged(add(sp.expand_mul(early).as_ordered_terms()))
        t.equal(multiply([abridged(weight), Y]), add([start, F.content]))
        t.show(t.definition(Y))
        return Y
    if early != 0:
        t.equal(multiply([weight, Y]), right)
    quotient = over(right, weight)
    t.equal(
        Y,
        quotient,
        *[Y.content] * (to_line(quotient.layout(t.style)) != to_line(Y.content.layout(t.style))),
    )
    return Y


def one_fraction(value: Expr, v: Symbol) -> Form:
    """One fraction for each delay."""
    if value.is_rational_function(v):
        return table_form(value, v)
    return add(times(table_form(G, v), exponential(-d, v)) for d, G in by_delay(value, v).items())


def transformed(t: Tracer, signal: Form, x: Symbol, v: Symbol, letter: str, title: str) -> Label:
    """The transform of a signal, with the working folded away. `letter` is the signal's name."""
    name = capital(letter, v)
    if signal.value == 0:
        return Label(name, hold(0))
    t.step("equation.forcing", title)
    with t.substeps(routine=True):
        if t.facts.is_index(x):
            found = hold(z_transform(t, x=signal.value, var=x)["X"])
        else:
            found = by_table(t, Label(Signal(letter, hold(x), x), signal), x, v)
    t.equal(Label(name, found), image_of(signal, x, v), found)
    return Label(name, found)


def image_of(signal: Form, x: Symbol, v: Symbol) -> Form:
    """Z{signal} or L{signal}, which evaluates by the defining sum or integral."""
    if not current().is_index(x):
        return laplace_of(signal, x, v)
    return Applied(Z, (signal,), lambda f: z_sum(pieces_of(f, x).expr, x, v), "{}")


def inverted(t: Tracer, Y: Label, v: Symbol, x: Symbol, letter: str) -> Form:
    if t.facts.is_index(x):
        return z_delays.invert(t, Y, v, x, name=letter)
    return laplace_inversion.invert(t, Y, v, x, letter)


def forcing_transform(t: Tracer, equation: Linear, forcing: Pieces, v: Symbol) -> Label:
    letter = "g" if equation.name == "f" else "f"
    return transformed(t, piecewise(forcing), equation.x, v, letter, "Transform the forcing term.")
