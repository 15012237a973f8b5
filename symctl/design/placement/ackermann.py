"""Ackermann's formula for one input, and its dual for one output."""

from __future__ import annotations

from symctl.design.placement.canonical import filled
from symctl.design.placement.poles import Wanted
from symctl.design.structure.inverting import invert
from symctl.design.structure.krylov import build_matrix
from symctl.design.structure.pairs import Pair
from symctl.display.room import Order
from symctl.exact import linear
from symctl.exact.arithmetic.tidy import tidy
from symctl.matrices.formulas import conclude
from symctl.notation.forms.basic import Form, Label, add, hold, multiply
from symctl.notation.formulas import eye, label, supplied
from symctl.trace.briefly import define_briefly, let_briefly
from symctl.trace.tracer import Tracer


def by_ackermann(t: Tracer, pair: Pair, wanted: Wanted, name: Form) -> Label:
    matrix = build_matrix(t, pair)
    if pair.n > Order.PRINTED and not matrix.value.free_symbols:
        return _by_last_row(t, pair, matrix, wanted, name)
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
    product = multiply(factors[::-1] if pair.dual else factors)
    return conclude(t, name, [product, *filled(numbers)[1:]], numbers.value)


def _by_last_row(t: Tracer, pair: Pair, M: Label, wanted: Wanted, name: Form) -> Label:
    """With many states, neither the whole inverse nor a power of A is worth forming."""
    last, line = linear.identity(pair.n)[:, -1], pair.state_line
    t.step(
        "ackermann.invert",
        f"Find the last {line} of its inverse.",
        f"Ackermann's formula needs only that {line} $f$, which row reduction finds from",
    )
    solution = linear.solve(pair.turned(M.value).T, last)
    assert solution is not None
    f = label("f", pair.turned(solution.T))
    t.show(solves := t.claim([pair.applied(f, M), pair.turned(last.T)]))
    define_briefly(t, f, by=solves)
    phi = wanted.at(pair.A)
    t.step(
        "ackermann.formula",
        "Apply Ackermann's formula.",
        "The gain is {product}. By Horner's rule, start from $f$, and for each further "
        "coefficient of {phi} multiply by {A} and add that multiple of $f$.",
        product=pair.applied(f, phi),
        phi=wanted.named,
        A=pair.A,
    )
    gain = f.value
    for coefficient in wanted.polynomial.coefficients[1:]:
        gain = tidy(pair.applied(hold(gain), pair.A).value + coefficient * f.value)
    return let_briefly(t, name, gain, by=t.claim([pair.applied(f, phi), gain]))


def _of_matrix(t: Tracer, A: Label, wanted: Wanted) -> Label:
    n = A.value.rows
    t.step("ackermann.polynomial", "Put {A} into the wanted polynomial.", A=A)
    powers = [eye(n), A]
    for power in range(2, n + 1):
        powers.append(supplied(A**power, linear.product(powers[-1].value, A.value)))
    if n <= Order.PRINTED:
        _show_powers(t, powers)
    else:
        with t.substeps(routine=True):
            t.step("ackermann.powers", "Multiply out the powers.")
            _show_powers(t, powers)
    total = add(multiply([c, powers[power]]) for power, c in wanted.polynomial.terms())
    return let_briefly(t, wanted.at(A), total, tidy(total.value))


def _show_powers(t: Tracer, powers: list[Label]) -> None:
    for power in range(2, len(powers)):
        t.equal(powers[1] ** power, powers[power].value)
