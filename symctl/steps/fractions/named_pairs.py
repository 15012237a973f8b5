"""Joining the terms of a named complex pole and its conjugate into real terms."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.fields.normal_form import expanded
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation.forms.basic import add, hold
from symctl.steps.fractions.named_roots import show_where
from symctl.steps.fractions.terms import PartialFraction
from symctl.steps.roots import named_parts
from symctl.trace.tracer import Tracer


def parts_of(value: Expr) -> tuple[Expr, Expr]:
    """Re and Im of a named value, left as they are."""
    if value.is_Rational:
        return value, sp.S.Zero
    return sp.re(value, evaluate=False), sp.im(value, evaluate=False)


def claimed_parts(t: Tracer, pole: Expr) -> tuple[Expr, Expr]:
    """σ and ω, with the claim behind a sentence that writes the pole as σ + jω."""
    sigma, omega = named_parts(t, pole)
    t.claim([pole, hold(sigma) + hold(sp.I) * omega])
    return sigma, omega


def join_pair(
    t: Tracer, x: Symbol, upper: Sequence[PartialFraction], lower: Sequence[PartialFraction]
) -> list[PartialFraction]:
    pole, order = upper[0].pole, max(term.order for term in upper)
    sigma, omega = claimed_parts(t, pole)
    # The identity holds for any real numbers in these places, so plain symbols stand in.
    meanings: dict[Expr, Expr] = {}

    def stand_in(value: Expr) -> Expr:
        symbol = value if value.is_Rational else sp.Dummy()
        meanings[symbol] = value
        return symbol

    centre, spread = x - stand_in(sigma), stand_in(omega)
    half = sp.S.Zero
    for term in upper:
        real, imaginary = map(stand_in, parts_of(term.coefficient))
        rest = (centre - sp.I * spread) ** (order - term.order) * (centre + sp.I * spread) ** order
        half += (real + sp.I * imaginary) * rest
    top = Polynomial.of(half + half.xreplace({sp.I: -sp.I}), x)
    quadratic = Polynomial.of(centre**2 + spread**2, x)
    base = (hold(x) - sigma) ** 2 + hold(omega) ** 2
    t.say(
        "With ${p} = {sigma} + j {omega}$, the terms of {p} and {q} add up to",
        p=pole,
        q=lower[0].pole,
        sigma=sigma,
        omega=omega,
    )
    terms, constants = [], []
    for power in range(order, 0, -1):
        top, remainder = divmod(top, quadratic)
        values = [expanded(remainder.coefficient(n)).xreplace(meanings) for n in (1, 0)]
        named = [v if v == 0 else t.names.numbered_constant("c", v) for v in values]
        constants += named
        terms.append(PartialFraction(tuple(named), base, power, pole))
    sides = [add(term.written(x) for term in side) for side in ((*upper, *lower), terms)]
    show_where(t, t.claim(sides), constants)
    return terms
