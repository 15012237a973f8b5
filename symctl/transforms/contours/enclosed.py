"""The sum of the residues of a rational function at the roots of some of its factors."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import sympy as sp
from sympy import Expr

from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.conditions import parameters
from symctl.exact.fields.normal_form import factors
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import Factor
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, over, raised
from symctl.notation.formulas import label
from symctl.steps.fractions.covering import Factored
from symctl.steps.fractions.principal_parts import numerator_over
from symctl.steps.fractions.terms import Pieces, product_form
from symctl.steps.residues import Kernel, Pole, find_residues, next_name
from symctl.steps.roots import find_roots
from symctl.trace.relations import equal_down_to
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


@dataclass(frozen=True)
class _One(Kernel):
    """The kernel of a rational function alone."""

    write: Writer

    def introduce(self, t: Tracer, pole: Pole) -> None:
        t.say(
            "At the simple pole {p}, cover up its factor:"
            if pole.order == 1
            else "At the pole {p} of order {m}, cover up its factor and differentiate:",
            p=pole.place,
            m=pole.order,
        )

    def constants(self, pole: Pole) -> list[Expr]:
        return pole.weights()[:1]

    def written(self, pole: Pole, constants: Sequence[Expr]) -> list[Form]:
        return [self.write(constants[0])]


def sum_of_residues(
    t: Tracer,
    operation: str,
    name: Form,
    top: Polynomial,
    inside: Pieces,
    outside: Pieces,
    write: Writer = _plainly,
) -> Form:
    """The steps that add up the residues of top/(inside · outside) at the roots of `inside`."""
    t.step(operation + ".residues", "Find the residues inside the circle.")
    whole = label("F", over(top, product_form([*inside, *outside])))
    found: list[Label] = []
    for p, count in inside if top.degree >= 0 else ():
        rest = [*(piece for piece in inside if piece[0] is not p), *outside]
        is_easy = p.degree == 1 or (p.degree == 2 and count == 1 and not parameters(p.expr))
        own = [replace(f, multiplicity=count) for f in find_roots(t, p)] if is_easy else []
        if own and not own[0].is_named:
            F = Factored(whole, top, [*own, *(Factor(q, n, ()) for q, n in rest)])
            found += [one.name for (one,) in find_residues(t, F, _One(write), own, real=False)]
        else:
            found.append(_over_factor(t, top, p, count, rest, write))
    t.say("" if found else "There are none.")
    t.step(operation + ".sum", "Add the residues.")
    return t.let(name, add(found), write(add(found).value)).content


def _over_factor(
    t: Tracer, top: Polynomial, p: Polynomial, count: int, rest: Pieces, write: Writer
) -> Label:
    """All the roots of one factor at once, so that none of them has to be found."""
    block, others = p**count, Polynomial.of(product_form(rest).value, p.x)
    share = numerator_over(top, block, others)
    t.say(
        "Take the roots of {p} together. Euclid's algorithm gives the partial fraction over them,",
        p=p,
    )
    A = label("A({x})", share, x=p.x)
    B = label("B({x})", (top - share * others) // block, x=p.x)
    apart = add([over(A, raised(p, count)), over(B, product_form(rest))])
    split = t.claim([over(top, product_form([(p, count), *rest])), apart])
    t.show(t.definition(A, by=split))
    t.say("and a polynomial {B} with", B=B)
    t.show(split)
    t.say(
        "The residues of the first fraction add up to its coefficient of $1/{x}$ for large {x}, "
        "which is that of {power} in {A}:",
        x=p.x,
        power=p.x ** (block.degree - 1),
        A=A,
    )
    total = write(share.coefficient(block.degree - 1))
    far_out = t.claim([A / block, total / p.x], [equal_down_to(p.x, -1)])
    return t.let(next_name(t), total, by=far_out)
