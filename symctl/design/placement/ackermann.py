"""Ackermann's formula for one input, and its dual for one output."""

from __future__ import annotations

from symctl.design.placement.canonical import filled
from symctl.design.placement.poles import Wanted
from symctl.design.structure.krylov import build_matrix, invert
from symctl.design.structure.pairs import Pair
from symctl.exact import linear
from symctl.exact.tidy import tidy
from symctl.matrices.determinants.cofactors import conclude
from symctl.notation.forms import Form, Label, add, hold, multiply
from symctl.notation.reading import label
from symctl.trace.tracer import Tracer

_MOST_POWERS = 6


def by_ackermann(t: Tracer, pair: Pair, wanted: Wanted, name: Form) -> Label:
    matrix = build_matrix(t, pair)
    t.step(
        "ackermann.invert", "Invert it.", f"It has an inverse when the pair is {pair.adjective}."
    )
    inverse = invert(t, matrix)
    phi = _of_matrix(t, pair.A, wanted)
    t.step("ackermann.formula", "Apply Ackermann's formula.")
    if pair.dual:
        t.say("The gain is {phi} times the last column of {M}.", phi=phi, M=inverse)
    else:
        t.say("The gain is the last row of {M} times {phi}.", phi=phi, M=inverse)
    last = pair.turned(linear.identity(pair.n)[-1, :])
    picked = pair.applied(hold(last), inverse) if pair.n > 1 else inverse
    numbers = pair.applied(label("f", picked.value), phi)
    factors = [last] * (pair.n > 1) + [inverse, phi]
    formula = multiply(factors[::-1] if pair.dual else factors)
    return conclude(t, name, [formula, *filled(numbers)[1:]], numbers.value)


def _of_matrix(t: Tracer, A: Label, wanted: Wanted) -> Label:
    n = A.value.rows
    t.step("ackermann.polynomial", "Put {A} into the wanted polynomial.", A=A)
    powers = [label("I", linear.identity(n)), A]
    for power in range(2, n + 1):
        powers.append(label(A.name**power, linear.product(powers[-1].value, A.value)))
    if n <= _MOST_POWERS:
        _show_powers(t, powers)
    else:
        with t.substeps(routine=True):
            t.step("ackermann.powers", "Multiply out the powers.")
            _show_powers(t, powers)
    total = add(multiply([c, powers[power]]) for power, c in wanted.polynomial.terms())
    return t.let(wanted.at(A.name), total, tidy(total.value))


def _show_powers(t: Tracer, powers: list[Label]) -> None:
    for power in range(2, len(powers)):
        t.equal(powers[1] ** power, powers[power].value)
