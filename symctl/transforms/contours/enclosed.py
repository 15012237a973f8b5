"""The sum of the residues of a rational function at the roots of some of its factors."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import sympy as sp
from sympy import Expr

from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.conditions import parameters
from symctl.exact.fields.normal_form import factors
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import factorise
from symctl.notation.forms.basic import Form, Label, Letter, add, hold, multiply, over, raised
from symctl.notation.forms.calculus import at, derivative
from symctl.notation.formulas import label
from symctl.steps.fractions.covering import over_factorial
from symctl.steps.fractions.principal_parts import numerator_over
from symctl.steps.fractions.terms import Pieces, product_form
from symctl.steps.roots import minus
from symctl.trace.tracer import Tracer

Writer = Callable[[Expr], Form]


def _plainly(value: Expr) -> Form:
    """A value with parameters is factored, which shows where it grows without bound."""
    if not parameters(value) or value.has(sp.exp, sp.cos, sp.sin):
        return hold(tidy(value))
    constant, pieces = factors(value)
    signed = [(-f, n, -1) if f.as_coeff_Add()[0] < 0 else (f, n, 1) for f, n in pieces]
    constant *= sp.Mul(*(sign ** abs(n) for _, n, sign in signed))
    above = multiply([constant.p, *(raised(f, n) for f, n, _ in signed if n > 0)])
    return over(above, multiply([constant.q, *(raised(f, -n) for f, n, _ in signed if n < 0)]))


def enclosed_residues(
    t: Tracer, top: Polynomial, inside: Pieces, outside: Pieces, written: Writer = _plainly
) -> list[Label]:
    """Residues of top/(inside · outside), which add up to those at all the roots of `inside`."""
    found: list[Label] = []
    for p, count in inside:
        rest = [*(piece for piece in inside if piece[0] is not p), *outside]
        if p.degree == 1 or (p.degree == 2 and count == 1 and not parameters(p.expr)):
            roots = [root for factor in factorise(p) for root in factor.roots]
            for pole in roots:
                siblings = [minus(p.x, other) for other in roots if other != pole]
                cover = over(top, multiply([*siblings, *(raised(q, n) for q, n in rest)]))
                work = _at_pole(t, cover, p, pole, count)
                found.append(t.let(_next_name(found), work, written(work.value)))
        else:
            total = _over_factor(t, top, p, count, rest)
            found.append(t.let(_next_name(found), written(total)))
    return found


def _next_name(found: Sequence[Label]) -> Form:
    return Letter(f"R{len(found) + 1}")


def _at_pole(t: Tracer, cover: Form, p: Polynomial, pole: Expr, count: int) -> Form:
    if count == 1:
        t.say("At the simple pole {p}, cover up its factor:", p=pole)
    else:
        t.say(
            "At the pole {p} of order {m}, cover up its factor and differentiate:", p=pole, m=count
        )
    return over_factorial(count - 1, at(derivative(cover, p.x, count - 1), p.x, pole))


def _over_factor(t: Tracer, top: Polynomial, p: Polynomial, count: int, rest: Pieces) -> Expr:
    """All the roots of one factor at once, so that none of them has to be found."""
    block, others = p**count, Polynomial.of(product_form(rest).value, p.x)
    share = numerator_over(top, block, others)
    t.say(
        "Take the roots of {p} together. Euclid's algorithm gives the partial fraction over them,",
        p=p,
    )
    A = t.let("A({x})", share, x=p.x)
    remainder = (top - share * others) // block
    B = label("B({x})", remainder, x=p.x)
    t.say("and a polynomial {B} with", B=B)
    t.equal(
        over(top, product_form([(p, count), *rest])),
        add([over(A, raised(p, count)), over(B, product_form(rest))]),
    )
    t.say(
        "The residues of the first fraction add up to its coefficient of $1/{x}$ for large {x}, "
        "which is that of {power} in {A}:",
        x=p.x,
        power=p.x ** (block.degree - 1),
        A=A,
    )
    return share.coefficient(block.degree - 1)


def add_residues(t: Tracer, name: Form, found: Sequence[Label], written: Writer = _plainly) -> Form:
    total = add(found)
    return t.let(name, total, written(total.value)).content
