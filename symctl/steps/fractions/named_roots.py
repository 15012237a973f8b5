"""Saying how a fraction in a named root becomes a polynomial in it."""

from __future__ import annotations

from weakref import WeakKeyDictionary

import sympy as sp
from sympy import Expr

from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.atoms import Root
from symctl.notation.forms.basic import hold
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer

Line = Sentence | Claim

_LONGEST_SHOWN = 80  # the size of a denominator and its reciprocal together
# For each solution, the polynomials for whose roots it has been shown already.
_EXPLAINED: WeakKeyDictionary[Tracer, set[tuple[Expr, ...]]] = WeakKeyDictionary()


def reduction(t: Tracer, raw: Expr, value: Expr, root: Root) -> list[Line]:
    """The lines that lead from a value as it was put in to the same value reduced, if it is."""
    if raw == value or not raw.has(root):
        return []
    explained = _EXPLAINED.setdefault(t, set())
    if root.coefficients in explained:
        return [sentence("Reduce the value with ${f} = 0$.", f=root.polynomial(root))]
    explained.add(root.coefficients)
    power = root**root.degree
    lower = sentence(
        "As {p} is a root, ${power} = {rest}$, which removes that power and all higher ones.",
        p=root,
        power=power,
        rest=power - root.polynomial(root),
    )
    below = _divisor(raw, root)
    if below == 1 or _divisor(value, root) != 1:
        return [lower]
    reciprocal = tidy(1 / below)
    why = "Then dividing is multiplying by a polynomial in {p}, which Euclid's algorithm finds"
    if size(below) + size(reciprocal) > _LONGEST_SHOWN:
        return [lower, sentence(why + ".", p=root)]
    product = hold(below) * reciprocal
    return [lower, sentence(why + ":", p=root), t.claim([product, 1]), sentence("So")]


def _divisor(value: Expr, root: Root) -> Expr:
    parts = sp.Mul.make_args(value)
    return sp.Mul(*(1 / f for f in parts if f.is_Pow and f.exp.is_negative and f.base.has(root)))


def show(t: Tracer, lines: list[Line]) -> None:
    for line in lines:
        t.say(line) if isinstance(line, Sentence) else t.show(line)
