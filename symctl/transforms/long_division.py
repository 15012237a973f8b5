"""The samples of a rational transform, by long division in powers of 1/z."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.polynomials import RationalFunction
from symctl.exact.tidy import tidy
from symctl.notation import boxes
from symctl.notation.forms import Form, Label, Mark, add, hold, multiply, over, raised
from symctl.trace.relations import equal_down_to
from symctl.trace.sentences import sentence
from symctl.trace.tracer import Tracer
from symctl.transforms.sequences import scaled

DOTS = Mark(boxes.DOTS, sp.S.Zero)  # the rest of a series, which equal_down_to ignores
_ROUNDS_SHOWN = 12
_SERIES_SHOWN = 24


def in_negative_powers(coefficients: Sequence[Expr], z: Symbol, start: int = 0) -> Form:
    """c0 z^-start + c1 z^-(start + 1) + ..."""
    return add(
        scaled([hold(c)], raised(z, -n)) for n, c in enumerate(coefficients, start) if c != 0
    )


def first_samples(X: RationalFunction, count: int) -> list[Expr]:
    if X.numerator.degree < 0:
        return [sp.S.Zero] * count
    delay = min(X.relative_degree, count)
    return [sp.S.Zero] * delay + X.series_at_infinity(count - delay)


def show_series(t: Tracer, X: Label, z: Symbol, samples: Sequence[Expr]) -> None:
    """X(z) = x(0) + x(1) z^-1 + ..."""
    shown = samples[:_SERIES_SHOWN]
    t.compare(X, equal_down_to(z, 1 - len(shown)), in_negative_powers(shown, z) + DOTS)


def divide(t: Tracer, X: Label, function: RationalFunction, count: int) -> list[Expr]:
    z, n = function.x, function.denominator.degree
    below = list(function.denominator.coefficients)
    remainder = [function.numerator.coefficient(n - i) for i in range(n + 1)]
    divisor = in_negative_powers(below, z)
    t.step("divide.powers", "Write {X} in powers of ${z}^-1$.", X=X, z=z)
    t.say("Divide the numerator and the denominator by {power}." if n else "", power=z**n)
    t.equal(X, over(in_negative_powers(remainder, z), divisor))
    t.step(
        "divide.rounds",
        "Divide.",
        "The first term of what is left is the next term of the "
        "quotient. Take away that term times the denominator.",
    )
    samples: list[Expr] = []
    for k in range(count):
        term, before = remainder[0], remainder
        samples.append(term)
        remainder = [tidy(r - term * d) for r, d in zip(remainder[1:], below[1:], strict=True)]
        remainder.append(sp.S.Zero)
        if term != 0 and k < _ROUNDS_SHOWN + function.relative_degree:
            taken = multiply([scaled([hold(term)], raised(z, -k)), divisor])
            t.equal(
                in_negative_powers(before, z, k) - taken, in_negative_powers(remainder, z, k + 1)
            )
    if count > _ROUNDS_SHOWN + function.relative_degree:
        t.say(sentence("The later rounds go the same way."))
    t.step("divide.read", "Read off the samples.", "The coefficient of ${z}^-k$ is $x(k)$.", z=z)
    show_series(t, X, z, samples)
    return samples
