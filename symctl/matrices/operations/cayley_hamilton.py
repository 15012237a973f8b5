from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Any

from sympy import ImmutableMatrix, Symbol

from symctl import limits
from symctl.display.room import Order
from symctl.errors import InputError
from symctl.exact import linear
from symctl.exact.conditions import require_defined
from symctl.exact.decisions.zero import is_zero
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.inputs.kinds.basic import Kind, Matrix, Scalar
from symctl.inputs.operation import operation
from symctl.matrices.characteristic import find_characteristic_polynomial, in_their_variable
from symctl.matrices.formulas import known, lambda_of, with_numbers
from symctl.matrices.inverses.polynomial import constant_term, find_powers, in_powers, show_inverse
from symctl.matrices.inverses.powers import find_power
from symctl.matrices.inverses.singular import require_invertible
from symctl.notation.forms.basic import Form, Label, hold, raised
from symctl.notation.forms.calculus import applied
from symctl.notation.forms.functions import call
from symctl.notation.formulas import eye, label
from symctl.trace.tracer import Tracer


@dataclass(frozen=True)
class Exponent(Kind):
    """A whole number of either sign, which the operation receives as an `int`."""

    noun = "whole number"

    def convert(self, form: Form, variable: Symbol | None) -> Any:
        if not form.value.is_Integer:
            raise InputError("it must be a whole number; for a general power k use matrix-power")
        limits.enforce("its size", min(abs(int(form.value)), 10**15), 10**9)
        return int(form.value)


def certify(t: Tracer, answer: dict[str, Any], A: ImmutableMatrix, power: int | None) -> None:
    matrix, unit = label("A", A), eye(A.rows)
    x = lambda_of(t)
    a = Polynomial.of(answer["charpoly"], x)
    t.say(
        "A monic polynomial of degree {n} is fixed by that many values, and these agree with the "
        "determinant.",
        n=A.rows,
    )
    t.claim([(a.degree, a.leading), (A.rows, 1)])
    for point in range(A.rows):
        pencil = -matrix if point == 0 else (unit if point == 1 else point * unit) - matrix
        t.equal(call("det", pencil), a(point), applied(label("a({x})", a, x=x), x, point))
    if power is not None and power < 0:
        t.say("The negative power undoes the positive one.")
        found = label(known(matrix**power, answer["power"]), answer["power"])
        t.equal(raised(matrix, -power) * found, unit)
    elif power is not None:
        t.say("Multiplying the matrices directly gives the same power.")
        t.equal(matrix**power, t.written("power", answer))


def _show_theorem(t: Tracer, A: Label, a: Polynomial, powers: list[Label]) -> None:
    n = a.degree
    t.step(
        "cayley-hamilton.zero",
        "Put $A$ into its characteristic polynomial.",
        "Call the polynomial $a({x})$. Its constant term becomes a multiple of $I$.",
        x=a.x,
    )
    t.let(
        "a(A)",
        *with_numbers(in_powers(a, powers), A),
        linear.zeros(n, n) if n <= Order.BY_HAND else 0,
    )
    t.say("Solve this for the highest power.")
    t.equal(powers[n], in_powers(-Polynomial.from_coefficients(a.coefficients[1:], a.x), powers))


@operation(
    "Cayley-Hamilton theorem",
    inputs={
        "A": Matrix("a square matrix", square=True),
        "power": Exponent("a power of A to find, which may be negative", optional=True),
    },
    results={
        "charpoly": Scalar("det(λI − A), in lambda", reference=in_their_variable("charpoly")),
        "power": Matrix("A to that power, if one is given"),
    },
    certificate=certify,
)
def cayley_hamilton(t: Tracer, A: ImmutableMatrix, power: int | None) -> None:
    """Show that a matrix satisfies its characteristic equation, and use that to find powers.

    The steps write Aⁿ in terms of lower powers. Without `power` they do the same for A⁻¹, if it
    exists. A negative power of a singular matrix has no solution. An answer may write the
    polynomial in any one letter that A does not hold.
    """
    wanted = "Show that $A$ satisfies its characteristic equation"
    if power is None:
        t.ask(wanted + ", for", t.given("A"))
    else:
        t.ask(wanted + ", and use that to find $A^{m}$, for", t.given("A"), m=power)
    matrix, x = label("A", A), lambda_of(t)
    a = find_characteristic_polynomial(t, matrix, x)
    require_defined(A)
    powers = find_powers(t, matrix, a.degree)
    _show_theorem(t, matrix, a, powers)
    if power is not None and power < 0:
        c = constant_term(t, matrix, a)
        t.say("A negative power needs $A^-1$; up to sign, $det A$ is {c}.", c=c)
        require_invertible(t, matrix, c)
    t.result("charpoly", hold(a), "a({x})", x=x)
    if power is None:
        _show_inverse_if_any(t, matrix, a, powers)
    else:
        work = show_inverse if power == -1 else partial(find_power, m=power)
        found = work(t, matrix, a, powers)
        t.result("power", found.content, found.name)


def _show_inverse_if_any(t: Tracer, A: Label, a: Polynomial, powers: list[Label]) -> None:
    if is_zero(a.coefficient(0)):
        t.claim([call("det", A), 0])
        t.say("The constant term is zero, so $A$ is singular and has no inverse.")
        return
    with t.facts.provisional() as needed:  # the polynomial itself needs no condition
        show_inverse(t, A, a, powers)
    if needed:
        t.say("The inverse exists for {these}.", these=needed)
