"""The inverse z-transform of a rational function by partial fractions of X(z)/z."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import factorial
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl.display.abridging import abridged
from symctl.display.room import has_many_roots
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Delta, Step
from symctl.notation.forms.basic import Form, Label, Letter, add, hold, multiply, over, raised
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import label
from symctl.signals.modes import power_of
from symctl.signals.writing import gated, pulses_form, rescaled, scaled
from symctl.steps.closed_form import closed_form, two_sided_form
from symctl.steps.fractions.expansion import expand
from symctl.steps.fractions.principal_parts import same_expansion
from symctl.steps.fractions.terms import Expansion, PartialFraction
from symctl.trace.sentences import sentence
from symctl.trace.tracer import Tracer
from symctl.transforms.z.region import Region, poles_beyond
from symctl.transforms.z.table import PAIRS


def _falling(k: Symbol, count: int) -> Form:
    """k(k - 1)...(k - count + 1)/count!"""
    return over(multiply(k - n for n in range(count)), factorial(count))


def _times_z(term: PartialFraction, z: Symbol) -> Form:
    if term.pole == 0:
        return scaled([hold(term.coefficient)], raised(z, 1 - term.order))
    return term.written(z, times=z)


def _inverted(term: PartialFraction, k: Symbol) -> Form:
    if term.pole == 0:
        return scaled([hold(term.coefficient)], hold(Delta(k - term.order + 1)))
    shift = term.order - 1
    return scaled([hold(term.coefficient)], _falling(k, shift), power_of(term.pole, k - shift))


def _row_of(term: PartialFraction) -> tuple[str, dict[str, Any]]:
    """The row of the table that inverts z times the term, and the values of its letters."""
    if term.pole == 0:
        return "delayed-pulse", {"n": term.order - 1}
    if term.order == 1:
        return "geometric", {"a": term.pole}
    return "repeated-pole", {"a": term.pole, "m": term.order}


def _cite_pairs(
    t: Tracer, terms: Sequence[PartialFraction], early: Mapping[int, Expr], z: Symbol, k: Symbol
) -> None:
    """Each row of the table that is used, with the values that its letters take."""
    letters = {name: Letter(t.names.usual(name)) for name in "amn"}
    used = [("delayed-pulse", {"n": n}, c, hold(c * z**-n)) for n, c in early.items()]
    used += [(*_row_of(term), term.coefficient, _times_z(term, z)) for term in terms]
    rows: dict[str, list[Form]] = {}
    for row, values, c, transform in used:
        t.claim([hold(c) * PAIRS[row].form("transform", z=z, **values), transform])
        taken = hold([Chain((letters[name], hold(v)), ("=",)) for name, v in values.items()])
        rows.setdefault(row, []).append(taken)
    for number, (row, uses) in enumerate(rows.items()):
        t.say("and" if number else "The table gives")
        t.cite(PAIRS[row].statement("transform", "sequence", k=k, z=z, **letters))
        in_brackets = row == "repeated-pole" and uses[1:]
        t.say("with {uses},", uses=[sentence("({u})", u=u) for u in uses] if in_brackets else uses)
    t.say("so")


def by_partial_fractions(
    t: Tracer,
    X: Label,
    z: Symbol,
    k: Symbol,
    real: bool,
    region: Region | None = None,
    name: str = "x",
) -> Form:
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
    early = {-n - 1: c for n, c in expansion.polynomial.terms()}
    t.step("inverse-z.multiply", "Multiply by {z}.", z=z)
    shown = abridged if has_many_roots(expansion.factors) else hold  # the answer has every term
    multiplied = [*(c * z**-n for n, c in early.items()), *(_times_z(term, z) for term in terms)]
    t.compare(X, same_expansion(add(multiplied).value, z, times=z), shown(add(multiplied)))
    beyond = _sort_poles(t, region, expansion, z, k) if region else []
    t.step("inverse-z.table", "Invert term by term.")
    _cite_pairs(t, terms, early, z, k)
    inverted = (_on_its_side(term, k, beyond) if region else _inverted(term, k) for term in terms)
    raw = add([*pulses_form(early, k), *inverted])
    x = label(name + "({k})", shown(raw), k=k)
    t.show(t.definition(x))
    has_pairs = any(factor.pairs for factor in expansion.factors)
    if X.value.free_symbols != {z} and not has_pairs:
        return raw  # with parameters, collecting only makes the coefficients longer
    pulses = early | {term.order - 1: term.coefficient for term in terms if term.pole == 0}
    arguments = (t, k, _modes(terms, k), expansion.factors, real)
    tails = two_sided_form(*arguments, beyond) if region else closed_form(*arguments)
    collected = add([*tails, *pulses_form(pulses, k)])
    if any(term.order > 1 and term.pole != 0 for term in terms) and collected != raw:
        t.step("inverse-z.collect", "Collect the terms of each pole.")
        t.equal(x, shown(collected))
    else:
        t.claim([x, collected])
    return collected


def _sort_poles(
    t: Tracer, region: Region, expansion: Expansion, z: Symbol, k: Symbol
) -> list[Expr]:
    away = [factor for factor in expansion.factors if factor.roots != (0,)]
    t.step("inverse-z.sides", "Place the poles against the region.")
    beyond = poles_beyond(t, region, away)
    within = [pole for factor in away for pole in factor.roots if pole not in beyond]
    if within:
        t.say(
            "The region encircles {poles}. A term with such a pole is a series in ${z}^-1$, so its "
            "table entry holds for ${k} >= 0$ and takes the factor $step({k})$.",
            poles=within,
            z=z,
            k=k,
        )
    if beyond:
        t.say(
            "Beyond the region {lie} {poles}. A term with such a pole is a series in {z}, so its "
            "table entry changes sign and holds for ${k} < 0$, as in",
            lie="lie" if beyond[1:] else "lies",
            poles=beyond,
            z=z,
            k=k,
        )
        t.cite("{z}/({z} - a) <-> -a^{k} step(-{k} - 1)", z=z, k=k)
    return beyond


def _on_its_side(term: PartialFraction, k: Symbol, beyond: Sequence[Expr]) -> Form:
    if term.pole == 0:
        return _inverted(term, k)
    if term.pole in beyond:
        return gated([rescaled(sp.S.NegativeOne, _inverted(term, k))], Step(-k - 1))
    return gated([_inverted(term, k)], Step(k))


def _modes(terms: Sequence[PartialFraction], k: Symbol) -> dict[Expr, Expr]:
    """For each pole p, the polynomial in k that multiplies p^k."""
    modes: dict[Expr, Expr] = {}
    for term in (term for term in terms if term.pole != 0):
        shift = term.order - 1
        constant = term.coefficient / term.pole**shift
        part = (tidy(constant) if shift else constant) * _falling(k, shift).value
        modes[term.pole] = modes.get(term.pole, sp.S.Zero) + part
    return modes
