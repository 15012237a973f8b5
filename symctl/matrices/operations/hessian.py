from __future__ import annotations

from itertools import combinations_with_replacement
from typing import Any

from sympy import Expr, ImmutableMatrix, Symbol

from symctl.inputs.kinds.basic import Function, Matrix
from symctl.inputs.kinds.expressions import Variables
from symctl.inputs.operation import operation
from symctl.matrices.calculus.derivatives import (
    differentiate,
    partial_name,
    partials_of,
    smooth,
    smooth_matrix,
)
from symctl.notation import boxes
from symctl.notation.forms.basic import Letter, Mark
from symctl.notation.formulas import label
from symctl.trace.tracer import Tracer

_GRADIENT = Mark(boxes.row(boxes.Glyph("letter", "∇", r"\nabla"), boxes.name("f")))


def certify(t: Tracer, answer: dict[str, Any], f: Expr, variables: tuple[Symbol, ...]) -> None:
    gradient = label(_GRADIENT, answer["gradient"])
    t.claim([partials_of(label("f", smooth(f, variables)), variables).T, gradient])
    t.say("The Jacobian of the gradient, with each mixed derivative taken in both orders, is $H$.")
    column = label(_GRADIENT, smooth_matrix(gradient.value, variables))
    t.equal(partials_of(column, variables), label("H", answer["hessian"]))


def as_written(theirs: ImmutableMatrix, results: dict[str, Any]) -> ImmutableMatrix:
    return results["gradient"].T if theirs.rows == 1 else results["gradient"]


@operation(
    "Hessian",
    inputs={
        "f": Function("a scalar function"),
        "variables": Variables("the variables in order, such as x1, x2"),
    },
    results={
        "hessian": Matrix("the matrix of second partial derivatives"),
        "gradient": Matrix("the first partial derivatives as a column", reference=as_written),
    },
    certificate=certify,
)
def hessian(t: Tracer, f: Expr, variables: tuple[Symbol, ...]) -> None:
    """Find the gradient and the Hessian matrix of a scalar function.

    The variables are real, and every other symbol is a constant. An answer may give the gradient
    as a row or as a column.
    """
    t.ask("Find the gradient and the Hessian in {x} of", t.given("f"), x=list(variables))
    name, value = Letter("f"), smooth(f, variables)
    t.step(
        "hessian.gradient",
        "Find the gradient.",
        "Differentiate by each variable, holding any others constant.",
    )
    first = [differentiate(t, value, x, partial_name(name, x), True) for x in variables]
    gradient = t.let(_GRADIENT, ImmutableMatrix(first))
    t.step("hessian.second", "Differentiate again.")
    if len(variables) > 1:
        t.say(
            "The order of differentiation does not matter, so each mixed derivative serves twice."
        )
    second = {}
    for i, j in combinations_with_replacement(range(len(variables)), 2):
        written = partial_name(name, variables[j], variables[i])
        once = smooth(first[i], variables)
        second[i, j] = second[j, i] = differentiate(t, once, variables[j], written, True)
    if any(not first[i].has(variables[j]) for i, j in second if i <= j):
        t.say("Where a first derivative does not hold the variable, the entry is zero.")
    H = t.let("H", ImmutableMatrix(len(first), len(first), lambda i, j: second[i, j]))
    t.result("hessian", H.value, "H")
    t.result("gradient", gradient.value, _GRADIENT)
