from __future__ import annotations

from typing import Any

from sympy import Expr, ImmutableMatrix, Symbol

from symctl.display.room import Order
from symctl.inputs.kinds.basic import Choice, Matrix
from symctl.inputs.kinds.expressions import Components, Variables
from symctl.inputs.operation import operation
from symctl.matrices.calculus.derivatives import (
    Partial,
    first_partials,
    partials_of,
    smooth,
)
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Label, Letter, hold
from symctl.notation.formulas import label
from symctl.trace.tracer import Tracer


def certify(
    t: Tracer,
    answer: dict[str, Any],
    f: tuple[Expr, ...],
    variables: tuple[Symbol, ...],
    layout: str,
) -> None:
    J = label("J", answer["jacobian"])
    column = label("f", ImmutableMatrix([smooth(entry, variables) for entry in f]))
    t.say("Differentiating the whole vector by one variable at a time gives the same matrix.")
    t.equal(partials_of(column, variables), J if layout == "numerator" else J.T)


@operation(
    "Jacobian",
    inputs={
        "f": Components("a function, or a list of them"),
        "variables": Variables("the variables in order, such as x1, x2"),
        "layout": Choice(
            "numerator (a row for each component of f) or denominator (its transpose)",
            options=("numerator", "denominator"),
            default="numerator",
        ),
    },
    results={"jacobian": Matrix("the matrix of first partial derivatives")},
    certificate=certify,
)
def jacobian(t: Tracer, f: tuple[Expr, ...], variables: tuple[Symbol, ...], layout: str) -> None:
    """Find the Jacobian matrix of a vector function.

    The variables are real, and every other symbol is a constant.
    """
    given = Label(Letter("f"), hold(ImmutableMatrix(f)))
    t.ask("Find the Jacobian with respect to {x} of", given, x=list(variables))
    names = ["f"] if len(f) == 1 else [f"f{n + 1}" for n in range(len(f))]
    cells: list[list[Form]] = []
    for name, component in zip(names, f, strict=True):
        function = label(Letter(name), smooth(component, variables))
        t.step("jacobian.component", "Differentiate {f}.", f=function)
        if not cells and len(variables) > 1:
            t.say("Take one variable at a time, and hold the others constant.")
        row = zip(variables, first_partials(t, function, variables), strict=True)
        cells.append([label(Partial(function, (x,)), value) for x, value in row])
        if absent := [x for x in variables if not function.value.has(x)]:
            t.say("It does not depend on {x}, which gives zero.", x=absent)
    by_rows = layout == "numerator"
    t.step(
        "jacobian.assemble",
        "Assemble the matrix.",
        "In the {layout} layout each component of $f$ has a {line}.",
        layout=layout,
        line="row" if by_rows else "column",
    )
    pattern = array(cells if by_rows else zip(*cells, strict=True))
    small = max(len(f), len(variables)) <= Order.PRINTED
    t.result("jacobian", t.let("J", *[pattern] * small, pattern.value).value, "J")
