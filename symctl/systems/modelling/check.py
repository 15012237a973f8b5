"""The proof that state equations follow from the equations that were given."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy import ImmutableMatrix as Matrix
from sympy import Symbol

from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.notation.forms.basic import Letter, hold
from symctl.notation.formulas import label
from symctl.systems.modelling.assembling import StateModel
from symctl.systems.modelling.linearising import LinearModel
from symctl.systems.modelling.model import Row, SignalTerm
from symctl.systems.realising.equivalence import Matrices
from symctl.trace.tracer import Tracer


def _operator(rows: Sequence[Row], signals: Sequence[str], x: Symbol) -> Matrix:
    """The rows as polynomials in the operator x, with a column for each signal."""
    return Matrix(
        [
            [
                sp.Add(*(c * x**term.order for term, c in row.items() if term.name == name))
                for name in signals
            ]
            for row in rows
        ]
    )


def _only_shifts(weights: Matrix, x: Symbol, discrete: bool) -> bool:
    """Whether the weights are polynomials in x, or in discrete time in x and 1/x."""
    below = [RationalFunction.of(entry, x).denominator for entry in weights]
    return all(len(d.terms()) == 1 if discrete else d.degree == 0 for d in below)


def certify_model(
    t: Tracer, model: LinearModel, found: StateModel, matrices: Matrices, x: Symbol
) -> None:
    signals, clock = (*model.unknowns, *model.inputs), model.clock
    inputs = [{SignalTerm(name, 0): sp.S.One} for name in model.inputs]
    E, S, U, Y = (
        label(Letter(t.names.first_free(name, name + "_w")), _operator(rows, signals, x))
        for name, rows in zip(
            "ESUY", (model.equations, found.states, inputs, model.outputs), strict=True
        )
    )
    t.say(
        "Write {x} for {action}, and stack {signals} in a column. The linear equations say that "
        "{E} times it is 0, and {S}, {U} and {Y} take it to the states, the inputs and the "
        "outputs.",
        x=x,
        action="an advance by one step" if clock.discrete else "the derivative",
        signals=[clock.written(SignalTerm(name, 0)) for name in signals],
        E=E,
        S=S,
        U=U,
        Y=Y,
    )
    for matrix in (E, S, U, Y):
        t.let(matrix.name, matrix.value)
    A, B, C, D = (label(name, matrices[name]) for name in "ABCD")
    t.say(
        "What is left over in the state equation and in the output equation is a combination of "
        "the given equations, so it is 0."
    )
    count = len(model.unknowns)
    for residual in (hold(x) * S - A * S - B * U, Y - C * S - D * U):
        value = tidy(residual.value)
        if value.is_zero_matrix:
            t.equal(residual, 0)
            continue
        weights = linear.product(value[:, :count], linear.inverse(E.value[:, :count]))
        t.claim([_only_shifts(weights, x, clock.discrete), True])
        t.equal(residual, hold(weights) * E)
