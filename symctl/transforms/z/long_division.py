"""The samples of a rational transform, by long division in powers of 1/z, or of z."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy import Expr, Symbol

from symctl.display.abridging import DOTS
from symctl.display.room import Run
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, over, raised
from symctl.signals.writing import scaled
from symctl.trace.relations import Relation, equal_down_to
from symctl.trace.tracer import Tracer


def in_negative_powers(
    coefficients: Sequence[Expr], z: Symbol, start: int = 0, ascending: bool = False
) -> Form:
    """c0 z^-start + c1 z^-(start + 1) + ..., or with `ascending` the same in 1/z for z."""
    return add(
        scaled([hold(c)], raised(z, n if ascending else -n))
        for n, c in enumerate(coefficients, start)
        if c != 0
    )


def reflected(X: RationalFunction) -> RationalFunction:
    """X(1/z), the transform of x(-k)."""
    return RationalFunction.of(X.expr.xreplace({X.x: 1 / X.x}), X.x)


def first_index(X: RationalFunction) -> int:
    """Where the series in 1/z starts: 0, or before that if X is improper."""
    return min(X.relative_degree, 0) if X.numerator.degree >= 0 else 0


def equal_so_far(z: Symbol, last: int, ascending: bool = False) -> Relation:
    """= for two series that agree as far as z^-last, or with `ascending` as far as z^last."""
    down = equal_down_to(z, -last)
    if not ascending:
        return down
    flip = {z: 1 / z}
    return Relation(down.symbol, lambda a, b: down.holds(a.xreplace(flip), b.xreplace(flip)))


def show_series(
    t: Tracer, X: Label, z: Symbol, samples: Sequence[Expr], start: int = 0, ascending: bool = False
) -> None:
    """X(z) = x(0) + x(1) z^-1 + ..."""
    zeros = next((n for n, c in enumerate(samples) if c != 0), 0)
    shown = samples[: zeros + Run.MANY]
    series = add([in_negative_powers(shown, z, start, ascending), DOTS])
    t.compare(
        X,
        equal_so_far(z, start + len(shown) - 1, ascending),
        series if any(shown) else hold(0) + DOTS,
    )


def dividend_and_divisor(function: RationalFunction) -> tuple[list[Expr], list[Expr]]:
    """The coefficients in powers of 1/z: the dividend's start at `first_index`."""
    top = function.denominator.degree - first_index(function)
    below = [*function.denominator.coefficients, *[sp.S.Zero] * -first_index(function)]
    return [function.numerator.coefficient(top - i) for i in range(top + 1)], below


def divide(
    t: Tracer, X: Label, function: RationalFunction, count: int, ascending: bool = False
) -> list[Expr]:
    """x(0), x(1), ..., or with `ascending` the left-sided x(0), x(-1), ..."""
    z, degree = function.x, function.denominator.degree
    function = reflected(function) if ascending else function
    start, (remainder, below) = first_index(function), dividend_and_divisor(function)

    def series(coefficients: Sequence[Expr], first: int) -> Form:
        return in_negative_powers(coefficients, z, first, ascending)

    if ascending:
        t.step("divide.powers", "Write {X} in rising powers of {z}.", X=X, z=z)
        t.say("In a disc the series is one in {z}. Scale the denominator to begin with 1.", z=z)
    else:
        t.step("divide.powers", "Write {X} in powers of ${z}^-1$.", X=X, z=z)
        t.say("Divide the numerator and the denominator by {p}." if degree else "", p=z**degree)
    t.equal(X, over(series(remainder, start), series(below, 0)))
    t.step(
        "divide.rounds",
        "Divide.",
        "The first term of what is left is the next term of the "
        "quotient. Take away that term times the denominator.",
    )
    samples: list[Expr] = []
    for k in range(start, count):
        term, before = remainder[0], remainder
        samples.append(term)
        remainder = [tidy(r - term * d) for r, d in zip(remainder[1:], below[1:], strict=True)]
        remainder.append(sp.S.Zero)
        if term != 0 and k - function.relative_degree < Run.MANY:
            taken = multiply([series([term], k), series(below, 0)])
            t.equal(series(before, k) - taken, series(remainder, k + 1))
    if count - function.relative_degree > Run.MANY:
        t.say("The later rounds go the same way.")
    t.step("divide.read", "Read off the samples.", "The coefficient of ${z}^-k$ is $x(k)$.", z=z)
    show_series(t, X, z, samples, start, ascending)
    return samples[-start:]
