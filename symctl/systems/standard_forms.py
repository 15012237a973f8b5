"""The zero-pole-gain form and the time-constant form of a transfer function."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.decisions.signs import sign
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.exact.polynomials.roots import Factor
from symctl.notation.forms.basic import Form, Label, hold, multiply, over, raised
from symctl.notation.forms.calculus import at
from symctl.steps.roots import minus
from symctl.trace.tracer import Tracer


def root_product(roots: Sequence[Expr], x: Symbol) -> list[Form]:
    """The factors x - root, with a bare power of x first."""
    distinct = sorted(dict.fromkeys(roots), key=lambda root: root != 0)
    return [raised(minus(x, root), roots.count(root)) for root in distinct]


def show_zero_pole_gain(
    t: Tracer, G: Label, gain: Expr, zeros: Sequence[Expr], poles: Sequence[Expr], x: Symbol
) -> None:
    t.step(
        "transfer-function.zero-pole-gain",
        "Write the zero-pole-gain form.",
        "Each zero and each pole gives a factor, and the gain {k} is the ratio of the leading "
        "coefficients:",
        k=gain,
    )
    t.equal(G, over(multiply([gain, *root_product(zeros, x)]), multiply(root_product(poles, x))))


def _real_pieces(factor: Factor) -> list[Polynomial]:
    """A quadratic whose roots are real numbers holds two time constants."""
    p = factor.polynomial
    if (
        p.degree != 2
        or p.expr.free_symbols != {p.x}
        or sign(p.discriminant()) != 1
        or not p.is_real
    ):
        return [p]
    return [Polynomial.from_coefficients((1, -root), p.x) for root in factor.roots]


def _normalised(factors: Sequence[Factor]) -> tuple[Expr, list[Form], list[Polynomial]]:
    """The constant that is taken out, and the factors scaled to end in 1."""
    constant, forms, scaled = sp.S.One, [], []
    for factor in sorted(factors, key=lambda factor: factor.roots != (0,)):
        for p in _real_pieces(factor):
            if (last := p.coefficient(0)) != 0:
                constant *= last**factor.multiplicity
                scaled.append(p := p * (1 / last))
            forms.append(raised(p, factor.multiplicity))
    return tidy(constant), forms, scaled


def show_time_constants(
    t: Tracer, G: Label, F: RationalFunction, zeros: Sequence[Factor], poles: Sequence[Factor]
) -> None:
    (above, tops, _), (below, bottoms, lags) = _normalised(zeros), _normalised(poles)
    if all(factor.roots == (0,) for factor in (*zeros, *poles)):
        return
    t.step(
        "transfer-function.time-constants",
        "Write the time-constant form.",
        "Divide each factor by its constant term, and gather those terms in front:",
    )
    gain = tidy(F.numerator.leading * above / below)
    t.equal(G, over(multiply([gain, *tops]), multiply(bottoms)))
    constants = [p.leading for p in lags if p.degree == 1 and sign(p.leading) in (1, None)]
    if constants := [tau for tau in constants if not tau.has(sp.I)]:
        for tau in constants:
            t.claim([at(F.denominator, F.x, -over(1, tau)), 0])
        lead = (
            "The real poles have the time constants"
            if constants[1:]
            else "A real pole has the time constant"
        )
        t.say(lead + " {taus}.", taus=list(map(hold, constants)))
