"""Recognising a sequence that is typed as a first difference."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

import sympy as sp
from sympy import Expr, Symbol

from symctl.errors import InputError
from symctl.exact.arithmetic.tidy import size
from symctl.exact.atoms import Delta, Step
from symctl.exact.decisions.zero import proves_zero
from symctl.transforms.z.forward import as_samples
from symctl.transforms.z.pieces import standard, value_at

_MOST_TERMS = 6


def first_difference(x: Expr, k: Symbol) -> tuple[str, Expr] | None:
    """("backward", f) if the terms of x are f(k) - f(k - 1), or ("forward", f) likewise.

    Only the way that x is written counts, since every sequence is the difference of some other.
    """
    if not x.is_Add or len(x.args) > _MOST_TERMS or x.has(Delta) or as_samples(x, k) != x:
        return None
    if any(step.free_symbols != {k} for step in x.atoms(Step)):
        return None
    return min(_readings(x, k), key=lambda reading: size(reading[1]), default=None)


def _readings(x: Expr, k: Symbol) -> Iterator[tuple[str, Expr]]:
    for part in _halves(x, k):
        earlier = part.xreplace({k: k - 1})
        if _alike(x, part - earlier * Step(k - 1), k) or (
            _alike(x, part - earlier, k) and _starts_from_rest(part, k)
        ):
            yield "backward", part
    for part in _halves(-x, k):
        if _alike(x, part.xreplace({k: k + 1}) - part, k):
            yield "forward", part


def _halves(x: Expr, k: Symbol) -> Iterator[Expr]:
    terms = [term for term in x.args if term.has(k)]
    for count in range(1, len(x.args) // 2 + 1):
        yield from (sp.Add(*chosen) for chosen in combinations(terms, count))


def _alike(x: Expr, candidate: Expr, k: Symbol) -> bool:
    """Equal term by term, whether or not a(k - 1) is multiplied out."""
    other = standard(candidate, k, lambda place: place)
    return len(other.args) == len(x.args) and sp.expand_mul(x) == sp.expand_mul(other)


def _starts_from_rest(f: Expr, k: Symbol) -> bool:
    try:
        return proves_zero(value_at(f, k, -1))
    except InputError:
        return False
