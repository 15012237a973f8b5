"""Keeping a solution of high degree in proportion: what is left off the page is still checked."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from sympy import Symbol

from symctl.exact.polynomials import Polynomial
from symctl.exact.roots import Factor
from symctl.notation.forms import Form, Label, Sum, add, hold
from symctl.notation.terminal import to_line
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer
from symctl.transforms.writing import DOTS

_ORDINARY_DEGREE = 12
_SHOWN = 3
_SHORT_NAME = 20  # characters


def is_large(degree: int) -> bool:
    return degree > _ORDINARY_DEGREE


def has_many_roots(factors: Iterable[Factor]) -> bool:
    return is_large(sum(f.polynomial.degree * f.multiplicity for f in factors))


def with_dots(total: Form, first: int = 2) -> Form:
    """A sum with dots between its first terms and its last. Its value is still that of them all."""
    if not isinstance(total, Sum) or len(total.terms) <= first + 1:
        return total
    return Label(Sum((*total.terms[:first], DOTS, total.terms[-1])), total)


def abridged(total: Form, first: int = 2) -> Form:
    """The sum with dots, if it has very many terms."""
    is_long = isinstance(total, Sum) and is_large(len(total.terms))
    return with_dots(total, first) if is_long else total


def abridged_polynomial(p: Polynomial) -> Form:
    terms = p.terms()
    return abridged(add(c * p.x**n for n, c in terms)) if is_large(len(terms)) else hold(p)


def briefly_named(t: Tracer, F: Label, x: Symbol) -> Label:
    """F under a name that is short enough to stand in every line."""
    if len(to_line(F.layout(t.style))) <= _SHORT_NAME:
        return F
    t.say("Write")
    return t.let(t.names.numbered("F") + "({x})", F.value, x=x)


def show_first(t: Tracer, claims: Sequence[Claim]) -> None:
    """Claims that are alike, and have been checked. Of very many, only the first are shown."""
    shown = claims[:_SHOWN] if is_large(len(claims)) else claims
    for claim in shown:
        t.show(claim)
    if left := len(claims) - len(shown):
        t.say("and likewise for the other {n}, which are checked but not shown.", n=left)
