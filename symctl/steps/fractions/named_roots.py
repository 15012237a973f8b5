"""Saying how a fraction in a named root becomes a polynomial in it, and defining long constants."""

from __future__ import annotations

from collections.abc import Sequence
from weakref import WeakKeyDictionary

import sympy as sp
from sympy import Expr

from symctl.display.room import Room
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Named, Root
from symctl.notation.forms.basic import Label, hold
from symctl.notation.forms.statements import Chain
from symctl.trace.sentences import Sentence, sentence
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer

Line = Sentence | Claim | Label
"""A label stands for the line that gives its value."""

# For each solution, the polynomials for whose roots it has been shown already.
_EXPLAINED: WeakKeyDictionary[Tracer, set[tuple[Expr, ...]]] = WeakKeyDictionary()


def reduction(t: Tracer, raw: Expr, value: Expr, root: Root) -> list[Line]:
    """The lines that lead from a value as it was put in to the same value reduced, if it is."""
    if raw == value or not raw.has(root):
        return []
    t.claim([root.polynomial(root), 0])
    explained = _EXPLAINED.setdefault(t, set())
    if root.coefficients in explained:
        return [sentence("Reduce the value with ${f} = 0$.", f=root.polynomial(root))]
    explained.add(root.coefficients)
    power = root**root.degree
    lower = sentence(
        "As {p} is a root, {equation}, which removes that power and all higher ones.",
        p=root,
        equation=Chain(t.claim([power, power - root.polynomial(root)]).sides, ("=",)),
    )
    below = _divisor(raw, root)
    if below == 1 or _divisor(value, root) != 1:
        return [lower]
    reciprocal = tidy(1 / below)
    why = "Then dividing is multiplying by a polynomial in {p}, which Euclid's algorithm finds"
    if not Room.LINE.holds(below, reciprocal):
        return [lower, sentence(why + ".", p=root)]
    product = hold(below) * reciprocal
    return [lower, sentence(why + ":", p=root), t.claim([product, 1]), sentence("So")]


def _divisor(value: Expr, root: Root) -> Expr:
    parts = sp.Mul.make_args(value)
    return sp.Mul(*(1 / f for f in parts if f.is_Pow and f.exp.is_negative and f.base.has(root)))


def show(t: Tracer, lines: list[Line], by: Claim | None = None) -> None:
    """`by` is the claim that shows the values of the labels to be right."""
    for line in lines:
        if isinstance(line, Label):
            t.show(t.definition(line, line.value.has(Root), by))
        else:
            t.say(line) if isinstance(line, Sentence) else t.show(line)


def define(t: Tracer, constants: Sequence[Expr], by: Claim) -> None:
    """The values of those that are names, which stand in the claim."""
    for constant in constants:
        if isinstance(constant, Named):
            t.let(hold(constant), constant.value, decimals=True, by=by)


def show_where(t: Tracer, claim: Claim, constants: Sequence[Expr]) -> None:
    """A claim, and then the names that it introduces."""
    t.show(claim)
    t.say("where" * any(isinstance(constant, Named) for constant in constants))
    define(t, constants, claim)
