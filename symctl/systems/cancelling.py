"""Reducing a transfer function to lowest terms, and saying which modes that hides."""

from __future__ import annotations

import sympy as sp

from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.facts import assuming
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.notation.forms.basic import Form, hold, multiply, over, raised
from symctl.signals.domain import Domain
from symctl.steps.roots import describe_roots, find_roots, introduce_names
from symctl.steps.stability.check import claimed_count
from symctl.systems.inputs import Transfer
from symctl.trace.sentences import sentence
from symctl.trace.tracer import Tracer


def _pieces(p: Polynomial) -> list[tuple[Polynomial, int]]:
    return sorted(p.factor(), key=lambda piece: (piece[0].coefficient(0) != 0, piece[0].degree))


def in_factors(p: Polynomial) -> Form:
    """The leading coefficient times the irreducible factors, a bare power of x first."""
    return multiply([p.leading, *(raised(piece, n) for piece, n in _pieces(p))])


def claim_factor(t: Tracer, factor: Form, *multiples: Polynomial) -> Form:
    """The factor, once it has been claimed to divide each of these polynomials."""
    with t.facts.provisional():  # the cofactor is not shown, so what it divides by is no condition
        for p in multiples:
            t.claim([factor * (p // factor.value), p])
    return factor


def lowest_terms(G: Transfer) -> Form:
    """G without its common factor, and with the coefficients scaled as they were written."""
    if G.numerator.degree < 0:
        return hold(0)
    top, bottom = G.numerator // G.common, G.denominator // G.common
    if bottom.leading.could_extract_minus_sign():
        top, bottom = -top, -bottom
    if bottom.degree == 0:
        return hold(G.reduced.numerator)
    return over(_neatest(top), _neatest(bottom))


def _neatest(p: Polynomial) -> Form:
    """In factors, unless that brings in fractions: K(Ts + 1), and not KT(s + 1/T)."""
    if p.leading == 1:
        return in_factors(p)
    constant, forms = p.leading, []
    for piece, n in _pieces(p):
        scale = sp.denom(sp.together(piece.expr))
        constant = tidy(constant / scale**n)
        forms.append(raised(piece * scale, n))
    return multiply([constant, *forms]) if sp.denom(constant) == 1 else hold(p)


def reduce_transfer(t: Tracer, G: Transfer) -> RationalFunction:
    """G in lowest terms. It takes a step of its own if, and only if, a factor cancels."""
    common = G.common
    if common.degree < 1:
        return G.reduced
    if G.numerator.degree < 0:
        t.step("system.cancel", "Note that the numerator is zero.", "No mode reaches the output.")
        t.equal(G.given, 0)
    else:
        t.step(
            "system.cancel",
            "Cancel the common factor.",
            "The numerator and the denominator of {G} share the factor {common}.",
            G=G.given,
            common=claim_factor(t, in_factors(common), G.numerator, G.denominator),
        )
        top, bottom = (in_factors(p) for p in (G.numerator, G.denominator))
        left = over(in_factors(G.reduced.numerator), in_factors(G.reduced.denominator))
        t.equal(G.given, over(top, bottom), left)
    report_hidden(t, common, G.domain)
    return G.reduced


def report_hidden(t: Tracer, common: Polynomial, domain: Domain) -> None:
    """Name the cancelled poles in the current step, and warn unless their modes decay."""
    with assuming(t.facts.copy()):  # the cancelled poles need not differ from one another
        factors = find_roots(t, common)
    introduce_names(t, factors)
    t.say("This removes {poles}.", poles=describe_roots(factors, "pole"))
    counts = {f: claimed_count(t, f.polynomial, domain) for f in factors}
    lasting = {f: n.outside > 0 for f, n in counts.items() if n and n.on + n.outside}
    where = domain.place()
    if lasting:
        worst, grows = max(lasting.items(), key=lambda item: item[1])
        t.say(
            "Warning: a cancelled mode {fate}, since {pole} lies {place}. It is hidden from the "
            "transfer function but is still in the system, which is therefore not internally "
            "stable.",
            fate="is unstable" if grows else "does not decay",
            pole=sentence("the pole {p}", p=worst.roots[0])
            if len(worst.roots) == 1
            else sentence("a root of {p}", p=worst.polynomial),
            place=domain.region(grows),
        )
    elif None in counts.values():
        t.say(
            "Warning: a cancelled mode is still in the system, and is unstable unless its pole "
            "lies {where}.",
            where=where,
        )
    else:
        t.say(
            "{modes} still in the system, but {decay}, since {poles} {where}.",
            modes="The hidden mode is" if common.degree == 1 else "The hidden modes are",
            decay="it decays" if common.degree == 1 else "they decay",
            poles="its pole lies" if common.degree == 1 else "their poles lie",
            where=where,
        )
