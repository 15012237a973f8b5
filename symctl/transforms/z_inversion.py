"""The inverse z-transform of a rational function by partial fractions of X(z)/z."""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial

import sympy as sp
from sympy import Expr, Symbol

from symctl.exact.atoms import Delta
from symctl.exact.tidy import tidy
from symctl.notation.forms import Form, Label, add, hold, multiply, over, raised
from symctl.notation.reading import formula, label
from symctl.trace.sentences import sentence
from symctl.trace.tracer import Tracer
from symctl.transforms.expansion import expand
from symctl.transforms.sequences import closed_form, power_of, pulses_form, scaled
from symctl.transforms.terms import Term


def _falling(k: Symbol, count: int) -> Form:
    """k(k - 1)...(k - count + 1)/count!"""
    return over(multiply(k - n for n in range(count)), factorial(count))


def _pair(order: int, z: Symbol, k: Symbol) -> Form:
    if order == 0:
        return formula("{z}^-n <-> delta({k} - n)", z=z, k=k)
    left = over(z, raised(formula("{z} - a", z=z), order))
    right = multiply([_falling(k, order - 1), formula("a") ** (k - order + 1)])
    return formula("{left} <-> {right}", left=left, right=right)


def _times_z(term: Term, z: Symbol) -> Form:
    if term.pole == 0:
        return scaled([hold(term.coefficient)], raised(z, 1 - term.order))
    return term.written(z, times=z)


def _inverted(term: Term, k: Symbol) -> Form:
    if term.pole == 0:
        return scaled([hold(term.coefficient)], hold(Delta(k - term.order + 1)))
    shift = term.order - 1
    return scaled([hold(term.coefficient)], _falling(k, shift), power_of(term.pole, k - shift))


def by_partial_fractions(t: Tracer, X: Label, z: Symbol, k: Symbol, real: bool) -> Form:
    expansion = expand(
        t,
        label(X / z, X.value / z),
        z,
        real=False,
        title=sentence("Expand ${X}/{z}$.", X=X, z=z),
        why=sentence("Every table entry has a factor {z} on top, so set it aside.", z=z),
    )
    terms = sorted(
        expansion.terms, key=lambda term: (term.pole == 0, term.pole == 0 and term.order)
    )
    t.step("inverse-z.multiply", "Multiply by {z}.", z=z)
    t.equal(X, add(_times_z(term, z) for term in terms))
    t.step("inverse-z.table", "Invert term by term.", "The table gives")
    for order in sorted({0 if term.pole == 0 else term.order for term in terms}):
        t.cite(_pair(order, z, k))
    t.say("so")
    raw = add(_inverted(term, k) for term in terms)
    x = label("x({k})", raw, k=k)
    t.show(t.definition(x))
    pulses = {term.order - 1: term.coefficient for term in terms if term.pole == 0}
    collected = add(
        [*closed_form(t, k, _modes(terms, k), expansion.factors, real), *pulses_form(pulses, k)]
    )
    if X.value.free_symbols != {z} and not any(factor.pairs for factor in expansion.factors):
        return raw  # with parameters, collecting only makes the coefficients longer
    if any(term.order > 1 and term.pole != 0 for term in terms) and collected != raw:
        t.step("inverse-z.collect", "Collect the terms of each pole.")
        t.equal(x, collected)
    else:
        t.claim([x, collected])
    return collected


def _modes(terms: Sequence[Term], k: Symbol) -> dict[Expr, Expr]:
    """For each pole p, the polynomial in k that multiplies p^k."""
    modes: dict[Expr, Expr] = {}
    for term in (term for term in terms if term.pole != 0):
        shift = term.order - 1
        constant = term.coefficient / term.pole**shift
        part = (tidy(constant) if shift else constant) * _falling(k, shift).value
        modes[term.pole] = modes.get(term.pole, sp.S.Zero) + part
    return modes
