from __future__ import annotations

from typing import Any

from sympy import Expr, Symbol

from symctl.display.room import Run
from symctl.errors import InputError
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Delta
from symctl.inputs.kinds.basic import Signal
from symctl.inputs.operation import operation
from symctl.notation.forms.basic import Form, Group, add, hold, multiply
from symctl.notation.formulas import label
from symctl.signals.forms import SignalAt
from symctl.signals.pieces import pieces_of, value_at
from symctl.signals.writing import from_zero
from symctl.trace.figures import Waveform
from symctl.trace.tracer import Tracer
from symctl.transforms.equations.algebra import inverted, one_fraction, transformed
from symctl.transforms.equations.convolution import directly
from symctl.transforms.pairs import image_of, transform_variable
from symctl.transforms.z.inputs import SignalOrSamples


def _variables(t: Tracer) -> tuple[Symbol, Symbol]:
    """The index or the time, and the variable of its transform."""
    x, other = t.variable_of("x1"), t.variable_of("x2")
    if x != other:
        raise InputError(f"x1 is written in {x} and x2 in {other}, but they need one variable")
    return x, transform_variable(t, x)


def certify(t: Tracer, answer: dict[str, Any], x1: Expr, x2: Expr) -> None:
    x, v = _variables(t)
    result, first, second = (
        label(name + "({x})", f, x=x)
        for name, f in (("x", t.written("x", answer)), ("x_1", x1), ("x_2", x2))
    )
    if t.facts.is_index(x):
        t.say("The first samples agree with the defining sum:")
        for n in range(Run.FEW):
            pairs = ((value_at(x1, x, m), value_at(x2, x, n - m)) for m in range(n + 1))
            total = add(
                Group(hold(tidy(a))) * Group(hold(tidy(b)))
                if (a + b).free_symbols
                else hold(tidy(a)) * tidy(b)
                for a, b in pairs
            )
            t.equal(SignalAt(result, x, hold(n)), total, tidy(total.value))
    t.say("The transform of the answer is the product of the two transforms:")
    images = [image_of(f, x, v) for f in (result, first, second)]
    t.equal(images[0], multiply(images[1:]), one_fraction(images[1].value * images[2].value, v))


@operation(
    "Convolution",
    inputs={
        "x1": SignalOrSamples(
            "a sequence in k or n, a list of samples, or a function of t", variables=("k", "t", "n")
        ),
        "x2": SignalOrSamples("another, in the same variable", variables=("k", "t", "n")),
    },
    results={"x": Signal("the convolution in closed form, from 0 on")},
    methods={
        "transform": "multiply the transforms, and invert",
        "direct": "evaluate the convolution sum or integral",
    },
    certificate=certify,
)
def convolve(t: Tracer, x1: Expr, x2: Expr, method: str | None) -> None:
    """Convolve two sequences, or two functions of time.

    Both signals are one-sided: they are 0 before the index or the time is 0. They are made of
    powers, exponentials, sines, cosines, steps and impulses. A finite sequence may be a list of its
    samples, such as [1, 2, 3]. A constant takes the variable of the other signal.
    """
    x, v = _variables(t)
    given = [t.given(f"x{n}", "x_{n}({x})", n=n, x=x) for n in (1, 2)]
    t.ask("Find the convolution $x({x})$ of", *given, x=x)
    if x1.has(v) or x2.has(v) or (x.name != "t" and (x1.has(Symbol("t")) or x2.has(Symbol("t")))):
        raise InputError("a signal can hold only one of k, t, s and z; list a constant in symbols")
    if not t.facts.is_index(x) and (x1.has(Delta) or x2.has(Delta)):
        raise InputError("a sequence cannot be convolved with a function of t")
    first, second = pieces_of(x1, x), pieces_of(x2, x)
    typed = [t.given(name, name + "({x})", x=x) for name in ("x1", "x2")]
    found = directly(t, first, second, typed) if method == "direct" else _by_transform(t, x1, x2)
    t.result("x", found, "x({x})", qualifier=from_zero(x), x=x)
    t.figure(Waveform("x", t.values["x"], x))


def _by_transform(t: Tracer, x1: Expr, x2: Expr) -> Form:
    x, v = _variables(t)
    X1, X2 = (
        transformed(t, hold(f), x, v, t.names.reserve(f"x_{n}"), f"Transform the {which} signal.")
        for n, which, f in ((1, "first", x1), (2, "second", x2))
    )
    t.step("convolve.multiply", "Multiply the transforms.", "By the convolution theorem,")
    X = t.let("X({v})", X1 * X2, one_fraction(X1.value * X2.value, v), v=v)
    return inverted(t, X, v, x, "x")
