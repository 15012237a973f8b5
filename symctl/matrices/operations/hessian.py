from __future__ import annotations

from itertools import combinations_with_replacement
from typing import Any

from sympy import Expr, ImmutableMatrix, Symbol

from symctl.inputs.kinds.basic import Function, Matrix
from symctl.inputs.kinds.expressions import Variables
from symctl.inputs.operation import operation
from symctl.matrices.calculus.derivatives import (
    Gradient,
    Partial,
    differentiate,
    first_partials,
    partials_of,
    smooth,
    smooth_matrix,
)
from symctl.matrices.spaces.bases import row_or_column
from symctl.notation.formulas import label
from symctl.trace.tracer import Tracer


def certify(t: Tracer, answer: dict[str, Any], f: Expr, variables: tuple[Symbol, ...]) -> None:
    gradient = Gradient(label("f", smooth(f, variables)), variables)
    t.claim([gradient, answer["gradient"]])
    t.say("The Jacobian of the gradient, with each mixed derivative taken in both orders, is $H$.")
    column = label(gradient, smooth_matrix(answer["gradient"], variables))
    t.equal(partials_of(column, variables), label("H", answer["hessian"]))


@operation(
    "Hessian",
    inputs={
        "f": Function("a scalar function"),
        "variables": Variables("the variables in order, such as x1, x2"),
    },
    results={
        "hessian": Matrix("the matrix of second partial derivatives"),
        "gradient": Matrix(
            "the first partial derivatives as a column", reference=row_or_column("gradient")
        ),
    },
    certificate=certify,
)
def hessian(t: Tracer, f: Expr, variables: tuple[Symbol, ...]) -> None:
    """Find the gradient and the Hessian matrix of a scalar function.

    The variables are real, and every other symbol is a constant. An answer may give the gradient
    as a row or as a column.
    """
    t.ask("Find the gradient and the Hessian in {x} of", t.given("f"), x=list(variables))
    function = label("f", smooth(f, variables))
    t.step(
        "hessian.gradient",
        "Find the gradient.",
        "Differentiate by each variable, holding any others constant.",
    )
    first = first_partials(t, function, variables)
    gradient = t.let(Gradient(function, variables), ImmutableMatrix(first))
    t.step("hessian.second", "Differentiate again.")
    if len(variables) > 1:
        t.say(
            "The order of differentiation does not matter, so each mixed derivative serves twice."
        )
    second = {}
    for i, j in combinations_with_replacement(range(len(variables)), 2):
        written = Partial(function, (variables[j], variables[i]))
        once = smooth(first[i], variables)
        second[i, j] = second[j, i] = differentiate(t, once, variables[j], written)
    if any(not first[i].has(variables[j]) for i, j in second if i <= j):
        t.say("Where a first derivative does not hold the variable, the entry is zero.")
    H = t.let("H", ImmutableMatrix(len(first), len(first), lambda i, j: second[i, j]))
    t.result("hessian", H.value, "H")
    t.result("gradient", gradient.value, gradient.name)
