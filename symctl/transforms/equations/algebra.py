"""Equations with constant coefficients by the Laplace transform or the z-transform."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

import sympy as sp
from sympy import Expr, Symbol

from symctl.display.abridging import abridged
from symctl.display.room import Run
from symctl.exact.arithmetic.tidy import tidy
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, over, raised
from symctl.notation.forms.functions import Signal
from symctl.notation.forms.statements import Chain
from symctl.signals.domain import CONTINUOUS, DISCRETE, domain_of
from symctl.signals.modes import exponential
from symctl.signals.pieces import Pieces, piecewise
from symctl.signals.writing import flat_sum, times
from symctl.trace.tracer import Tracer
from symctl.transforms.equations.linear import Linear
from symctl.transforms.laplace import inversion as laplace_inversion
from symctl.transforms.laplace.delays import by_delay
from symctl.transforms.laplace.lookup import by_table
from symctl.transforms.pairs import image_of, transform_variable
from symctl.transforms.z import delays as z_delays
from symctl.transforms.z.inputs import one_sided
from symctl.transforms.z.table_form import table_form
from symctl.transforms.z.transform import find_transform

Image = Callable[[int, Form], Form]
"""From i and Y, the transform of the term with shift or derivative i."""


_THEOREM = {
    CONTINUOUS: ("ode.transform", "The derivative theorem brings in the initial values:"),
    DISCRETE: ("difference.transform", "The shift theorems bring in the starting values:"),
}


def capital(name: str, variable: Symbol) -> Form:
    """Y(z) for y."""
    letter = name[0].upper() + name[1:]
    return Signal(letter if letter != name else name + "_1", hold(variable), variable)


def by_transform(
    t: Tracer,
    equation: Linear,
    forcing: Pieces,
    start: Mapping[int, Expr],
    unknown: Sequence[Form] = (),
) -> Form:
    """The solution that has these starting values. `unknown` defines letters among them."""
    x, v = equation.x, transform_variable(t, equation.x)
    name, letter = capital(equation.name, v), "g" if equation.name == "f" else "f"
    F = transformed(t, piecewise(forcing), x, v, letter, "Transform the forcing term.")

    def image(i: int, Y: Form) -> Form:
        top = i if equation.discrete else i - 1
        early = [
            multiply([raised(v, top - n), equation.starting_value(n, start[n])])
            for n in range(min(i, 0), max(i, 0))
        ]
        return add([multiply([raised(v, i), Y]), *(term if i < 0 else -term for term in early)])

    rule, theorem = _THEOREM[domain_of(x)]
    t.step(rule, "Transform the equation.")
    if unknown:
        t.say("Not all the conditions are at 0, so put {names} for now.", names=list(unknown))
    t.say(theorem)
    _cite_images(t, equation, name, image)
    return inverted(t, _solve_for_transform(t, equation, name, image, F, v), v, x, equation.name)


def _cite_images(t: Tracer, equation: Linear, name: Form, image: Image) -> None:
    """The transform of each term. A long equation shows only the lowest and the highest."""
    orders = sorted(equation.coefficients, reverse=True)
    shown = [orders[0], *orders[-2:]] if equation.is_long and len(orders) > Run.FEW else orders
    for i in shown:
        t.cite(Chain((equation.term(i), abridged(image(i, name))), ("<->",)))
    t.say("" if shown == orders else "The terms between go the same way.")


def _solve_for_transform(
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
        t.show(claim := t.claim([multiply([abridged(weight), Y]), add([start, F.content])]))
        t.show(t.definition(Y, by=claim))
        return Y
    if early != 0:
        t.equal(multiply([weight, Y]), right)
    quotient = over(right, weight)
    t.equal(Y, quotient, *([] if t.reads_alike(quotient, Y.content) else [Y.content]))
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
            found = hold(find_transform(t, one_sided(t, signal.value, x, None))[0].value)
        else:
            found = by_table(t, Label(Signal(letter, hold(x), x), signal), x, v)
    t.equal(Label(name, found), image_of(signal, x, v), found)
    return Label(name, found)


def inverted(t: Tracer, Y: Label, v: Symbol, x: Symbol, letter: str) -> Form:
    if t.facts.is_index(x):
        return z_delays.invert(t, Y, v, x, name=letter)
    return laplace_inversion.invert(t, Y, v, x, letter)
