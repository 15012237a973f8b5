"""Shifting or differentiating a long signal many times, one mode at a time.

Done on the whole expression, forty shifts of forty terms build sixteen hundred terms, which then
have to be sorted into their modes again.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import comb

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.display.room import is_large
from symctl.exact.arithmetic.field import Field
from symctl.exact.atoms import Delta, Root, Step, unfold
from symctl.exact.conditions import parameters
from symctl.exact.decisions.signals import modes, sample
from symctl.exact.derivatives import differentiate
from symctl.exact.facts import current, remembered
from symctl.exact.fields import dense
from symctl.exact.fields.dense import taylor_terms
from symctl.exact.fields.generators import collect_atoms
from symctl.exact.fields.rewrite import rewrite
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.exact.polynomials.taylor import over_real
from symctl.exact.substitution import put_in

_Mode = tuple[Expr, Polynomial]


@remembered
def _taken_apart(signal: Expr, x: Symbol) -> tuple[list[_Mode], Expr]:
    """The modes whose coefficients are polynomials in x, and the terms that are anything else."""
    plain, rest = [], []
    for term in sp.Add.make_args(signal):
        whole = unfold(term)
        # The field of all the roots of a polynomial would be far too large.
        easy = not whole.has(Step, Delta, Root) and all(
            c.is_polynomial(x) for _, c in modes(whole, x)
        )
        plain.append(whole) if easy else rest.append(term)
    found = [(b, Polynomial.of(c, x)) for b, c in modes(sp.Add(*plain), x)]
    return found, sp.Add(*rest)


def _changes(c: Polynomial, discrete: bool) -> Iterator[Polynomial]:
    """c and its differences, or its derivatives, until none is left."""
    while c.degree >= 0:
        yield c
        c = c.shifted(S.One) - c if discrete else c.derivative()


def derivative_by_modes(signal: Expr, time: Symbol, order: int) -> Expr:
    """By Leibniz's rule on each mode, which keeps high orders short."""
    terms = []
    for rate, c in modes(signal, time):
        for n in range(order + 1):
            terms.append(comb(order, n) * rate ** (order - n) * c * sp.exp(rate * time))
            if not c.has(time):
                break
            c = differentiate(c, time)
    return sp.Add(*terms)


def operated(coefficients: Sequence[Expr], signal: Expr, x: Symbol) -> Expr:
    """P(d/dt) applied to a signal, or P(advance) to a sequence. P is given from its top down.

    On c e^(bt) the derivative is b + d/dt, and on c b^k the advance is b + b Δ. So Taylor's formula
    for P about b gives the new coefficient.
    """
    discrete, (found, rest) = current().is_index(x), _taken_apart(signal, x)
    terms = []
    for b, c in found:
        field = Field((*coefficients, b))
        slopes = taylor_terms(field.elements(coefficients), field.element(b))
        for n, (change, slope) in enumerate(zip(_changes(c, discrete), slopes, strict=False)):
            if not field.is_zero(slope):
                growth = b**n * b**x if discrete else sp.exp(b * x)
                terms.append(field.value(slope) * change.expr * growth)
    for n, a in enumerate(reversed(coefficients) if rest != 0 else ()):
        if a != 0:
            later = rest.xreplace({x: x + n}) if discrete else derivative_by_modes(rest, x, n)
            terms.append(a * later)
    return sp.Add(*terms)


def starting_values(signal: Expr, x: Symbol, count: int) -> list[Expr]:
    """The first samples of a sequence, or a smooth signal and its derivatives at 0."""
    discrete = current().is_index(x)
    if parameters(signal) and not is_large(count):  # a field would only multiply the letters out
        return [_start(signal, x, n, discrete) for n in range(count)]
    found, rest = _taken_apart(signal, x)
    by_field: dict[frozenset[Expr], list[_Mode]] = {}
    for b, c in found:  # conjugate modes share a field, in which their surds cancel
        atoms: set[Expr] = set()
        for value in (b, *c.coefficients):
            collect_atoms(rewrite(value), atoms)
        by_field.setdefault(frozenset(atoms), []).append((b, c))
    rows = [_starts(group, count, discrete) for group in by_field.values()]
    if rest != 0:
        rows.append([_start(rest, x, n, discrete) for n in range(count)])
    return [sp.Add(*(row[n] for row in rows)) for n in range(count)]


def _start(signal: Expr, x: Symbol, n: int, discrete: bool) -> Expr:
    if discrete:
        return sample(signal, x, n)
    return put_in(derivative_by_modes(signal, x, n), {x: S.Zero})


def _starts(group: Sequence[_Mode], count: int, discrete: bool) -> list[Expr]:
    field = Field(value for b, c in group for value in (b, *c.coefficients))
    totals = field.elements([S.Zero] * count)
    for b, c in group:
        rate, power, f = field.element(b), field.element(S.One), field.elements(c.coefficients)
        for n in range(count):
            if discrete:
                totals[n] += dense.evaluate(f, field.element(S(n))) * power
                power *= rate
            elif f:
                totals[n] += f[-1]
                f = dense.add([a * rate for a in f], dense.derivative(f))
    return list(map(over_real, field.values(totals)))


def first_samples(X: RationalFunction, count: int, start: int = 0) -> list[Expr]:
    """`count` coefficients of the series in 1/z or 1/s, from that of the power -start on."""
    if X.numerator.degree < 0 or X.relative_degree - start >= count:
        return [sp.S.Zero] * count
    delay = X.relative_degree - start
    return [sp.S.Zero] * delay + X.series_at_infinity(count - delay)[max(-delay, 0) :]
