"""For certificates: every root of a polynomial in the band, counted by Sturm's theorem."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symctl.exact.polynomials import Polynomial
from symctl.notation.forms import Words
from symctl.notation.reading import label
from symctl.systems.frequency.band import Band, roots_within
from symctl.trace.tracer import Tracer


def counted_roots(t: Tracer, band: Band, p: Polynomial, what: str, usual: int = 1) -> list[Expr]:
    """The roots inside the band, with a proof for rational coefficients that none is missed."""
    roots = roots_within(t, band, p, usual)
    if p.degree > 0 and all(c.is_Rational for c in p.coefficients):
        low, high = (-1, 1) if band.discrete else (0, None)
        on_ends = sum(p(end) == 0 for end in (low, high) if end is not None)
        count = sp.Poly(p.coefficients, p.x).count_roots(low, high) - on_ends
        t.say("Sturm's theorem counts the {what} inside the band, so none was missed:", what=what)
        t.equal(label(Words("number of roots"), sp.Integer(count)), len(roots))
    return roots
