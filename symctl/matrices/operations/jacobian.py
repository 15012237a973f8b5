from __future__ import annotations

from typing import Any

from sympy import Expr, ImmutableMatrix, Symbol

from symctl.inputs.kinds.basic import Choice, Matrix
from symctl.inputs.kinds.expressions import Components, Variables
from symctl.inputs.operation import operation
from symctl.matrices.calculus.derivatives import differentiate, partial_name, partials_of, smooth
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Label, Letter, hold
from symctl.notation.formulas import label
from symctl.trace.tracer import Tracer

_LARGEST_BY_NAME = 6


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
    names = [Letter("f" if len(f) == 1 else f"f{n}") for n in range(1, len(f) + 1)]
    rows: list[list[Expr]] = []
    for name, component in zip(names, f, strict=True):
        t.step("jacobian.component", "Differentiate {f}.", f=name)
        if not rows and len(variables) > 1:
            t.say("Take one variable at a time, and hold the others constant.")
        value = smooth(component, variables)
        rows.append([differentiate(t, value, x, partial_name(name, x), True) for x in variables])
        if absent := [x for x in variables if not value.has(x)]:
            t.say("It does not depend on {x}, which gives zero.", x=absent)
    cells = [
        [Label(partial_name(name, x), hold(value)) for x, value in zip(variables, row, strict=True)]
        for name, row in zip(names, rows, strict=True)
    ]
    by_rows = layout == "numerator"
    t.step(
        "jacobian.assemble",
        "Assemble the matrix.",
        "In the {layout} layout each component of $f$ has a {line}.",
        layout=layout,
        line="row" if by_rows else "column",
    )
    pattern = array(cells if by_rows else zip(*cells, strict=True))
    small = max(len(f), len(variables)) <= _LARGEST_BY_NAME
    t.result("jacobian", t.let("J", *[pattern] * small, pattern.value).value, "J")
