"""Checking where roots lie from the coefficients alone, apart from the steps in `poles`."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

import sympy as sp

from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.conditions import parameters
from symctl.exact.decisions.signs import sign, signs
from symctl.exact.enclosures.sample_points import sample_points
from symctl.exact.fields.rewrite import conjugate, is_real
from symctl.exact.polynomials.location import (
    Counts,
    all_inside,
    count,
    routh_column,
    sides_by_routh,
)
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.notation.forms.basic import Form, hold, raised
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.signals.domain import Domain
from symctl.steps.fractions.terms import Pieces
from symctl.steps.stability.poles import claim_terms, claimed_tests
from symctl.trace.tracer import Tracer

_IN_S = "{lead}: the first column of Routh's array for {p} is positive."
_IN_Z = (
    "{lead}: each step of the Schur-Cohn reduction of {p} ends in a "
    "coefficient $c$ with $1 - abs(c)^2$ positive."
)


def _prepared(p: Polynomial, domain: Domain) -> Polynomial:
    """Monic, and for Routh's array real: conjugate roots have the same real parts."""
    p = p.monic()
    if domain.discrete or p.is_real:
        return p
    return p * Polynomial(tuple(map(conjugate, p.coefficients)), p.x)


def _margins(p: Polynomial, domain: Domain) -> Iterator[Form]:
    """Values that are all positive just when the roots decay, as far as the first zero."""
    if not domain.discrete:
        yield from map(hold, islice(routh_column(p), 1, None))
        return
    row = list(p.coefficients)
    while row[1:]:
        last = row[-1]
        yield (form := 1 - raised(last if is_real(last) else call("abs", last), 2))
        if (margin := tidy(form.value)) == 0:
            return
        mirrored = map(conjugate, row[:0:-1])
        row = [tidy((a - last * b) / margin) for a, b in zip(row[:-1], mirrored, strict=True)]


def check_decay(
    t: Tracer, pieces: Pieces, domain: Domain, lead: str = "The other terms die out"
) -> None:
    """With parameters, the signs may be beyond proof; the method's conditions are then sampled."""
    for n, (piece, _) in enumerate(pieces):
        p = _prepared(piece, domain)
        values = {form: tidy(form.value) for form in _margins(p, domain)}
        claim_terms(t, p)
        if any(parameters(value) and sign(value) is None for value in values.values()):
            claim_verdict(t, p, domain, True)
            t.say("The roots of {p} decay under the conditions found above.", p=p)
            continue
        t.say("Likewise for {p}:" if n else _IN_Z if domain.discrete else _IN_S, p=p, lead=lead)
        for form, value in values.items():
            t.compare(form, *(["=", value] if domain.discrete else []), ">", 0)


def check_lasting(t: Tracer, p: Polynomial, domain: Domain) -> bool:
    """Show a test of the coefficients that a real, monic factor fails, if there is one."""
    for n in range(0 if domain.discrete else p.degree):
        if 1 not in signs(p.coefficient(n)):
            claim_terms(t, p)
            t.say(
                "If the roots of {p} lay {where}, its coefficients would all be positive. But {a}, "
                "that of {power}, is not:",
                p=p,
                where=domain.place(),
                a=(a := label(f"a_{n}", p.coefficient(n))),
                power=p.x**n if n else hold(p.x) ** 0,
            )
            t.compare(a, "<=", 0)
            return True
    lead, forms = claimed_tests(t, p, domain)
    for form in (form for form in forms if 1 not in signs(tidy(form.value))):
        tested = "this is" if p.degree == 2 else "its coefficients and determinants are"
        t.say("{lead} only if {tested} positive. But", lead=lead, tested=tested)
        t.compare(form, "<=", 0)
        return True
    return False


def _verdict(p: Polynomial, domain: Domain) -> bool | None:
    found = set()
    for piece, _ in sorted(p.factor(), key=lambda item: bool(parameters(item[0].expr))):
        for margin in _margins(_prepared(piece, domain), domain):
            found.add(known := signs(tidy(margin.value)))
            if 1 not in known:
                return False
    return found <= {frozenset({1})} or None


def claim_verdict(t: Tracer, p: Polynomial, domain: Domain, stable: bool) -> None:
    """Unprinted: whether all the roots decay. Where signs are open, a sample point stands in."""
    found = _verdict(p, domain)
    for point in sample_points(parameters(p.expr))[:1] if found is None else ():
        there = [c.xreplace(point) for c in p.coefficients]
        if not any(c.has(sp.zoo, sp.nan) for c in there):
            found = _verdict(Polynomial.from_coefficients(there, p.x), domain)
    if found is not None:
        t.claim([found, stable])


def claimed_count(t: Tracer, p: Polynomial, domain: Domain) -> Counts | None:
    """The roots on each side, with a claim that stands behind any sentence about them."""
    found = count(p, domain.boundary)
    if found is not None and (sides := sides_by_routh(p, domain.boundary)) is not None:
        t.claim([found, [sides.count(side) for side in (-1, 0, 1)]])
    elif found is not None:
        claim_verdict(t, p, domain, found.inside == p.degree)
    return found


def check_verdict(t: Tracer, p: Polynomial, domain: Domain, stable: bool) -> None:
    """Count the roots that decay, where the facts settle the count."""
    decays = all_inside(p, domain.boundary)
    if decays is not None:
        t.claim([decays, stable])
    if decays is not None and p.degree > 1:
        claim_terms(t, p)
        share = "every root" if stable else "not every root"
        t.say(f"An exact count shows that {share} of {{p}} lies {domain.place()}.", p=p)
