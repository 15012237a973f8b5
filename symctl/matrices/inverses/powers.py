"""Any whole power of a matrix in terms of those below its size, by Cayley and Hamilton."""

from __future__ import annotations

import sympy as sp
from sympy import S

from symctl import limits
from symctl.display.room import Run
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.matrices.formulas import conclude, congruent, with_numbers
from symctl.matrices.inverses.display import compact
from symctl.matrices.inverses.polynomial import in_powers
from symctl.notation.forms.basic import Form, Label, hold
from symctl.notation.formulas import label
from symctl.trace.tracer import Tracer

_LONGEST_REMAINDER = 5_000  # a limit on cost


def _enforce_limits(remainder: Polynomial) -> None:
    numbers = remainder.expr.atoms(sp.Rational)
    bits = max((max(abs(r.p), r.q).bit_length() for r in numbers), default=0)
    limits.enforce("the number of digits in the power", bits * 0.30103, limits.DIGITS // 4)
    limits.enforce("the length of the power", size(remainder.expr), _LONGEST_REMAINDER)


def _by_division(t: Tracer, A: Label, a: Polynomial, m: int) -> Polynomial:
    x = a.x
    quotient, remainder = divmod(Polynomial((S.One,) + (S.Zero,) * m, x), a)
    t.step(
        "power.divide",
        "Divide {power} by the characteristic polynomial.",
        "The divisor is zero at {A}, so only the remainder counts there.",
        power=x**m,
        A=A,
    )
    product = hold(quotient) * a
    t.equal(x**m, product + remainder if remainder.degree >= 0 else product)
    return remainder


def _by_squaring(t: Tracer, A: Label, a: Polynomial, m: int) -> Polynomial:
    x, modulo = a.x, congruent(a)
    t.step(
        "power.square",
        "Reduce {power} by the characteristic polynomial.",
        "That polynomial is zero at {A}, so we may work modulo it, keeping only remainders.",
        power=hold(x) ** m,
        A=A,
    )
    if m > 0:
        t.say("Let $r_k$ be the remainder of ${x}^k$, and build it up by squaring.", x=x)
        base, step = Polynomial((S.One, S.Zero), x) % a, hold(x)
    else:
        base = Polynomial(a.coefficients[:-1], x) * tidy(-1 / a.coefficient(0))
        t.say(
            "Let $r_k$ be the remainder of ${x}^(-k)$. The characteristic equation gives $r_1$, "
            "and the others follow by squaring.",
            x=x,
        )
        t.show(inverts := t.claim([x * hold(base), 1], [modulo]))
        step = t.let("r1", base, by=inverts)
    k, remainder = 1, base
    for bit in bin(abs(m))[3:]:
        form: Form = (step if k == 1 else label(f"r{k}", remainder)) ** 2
        remainder = remainder * remainder % a
        if bit == "1":
            form, remainder = step * form, remainder * base % a
        _enforce_limits(remainder)
        k = 2 * k + int(bit)
        t.compare(form, modulo, remainder, "=", label(f"r{k}", remainder))
    return remainder


def find_power(t: Tracer, A: Label, a: Polynomial, powers: list[Label], m: int) -> Label:
    """Steps that find A^m from a(A) = 0, given the powers up to the degree of a."""
    name = A**m
    if 0 <= m < a.degree:
        t.step("power.known", "Read off {name}.", "It is already a lower power.", name=name)
        return conclude(t, name, [], powers[m].value)
    short = 0 <= m - a.degree < Run.SEVERAL
    remainder = (_by_division if short else _by_squaring)(t, A, a, m)
    t.step("power.evaluate", "Put {A} into the remainder.", A=A)
    form = in_powers(remainder, powers)
    return conclude(t, name, with_numbers(form, A), compact(tidy(form.value)))
