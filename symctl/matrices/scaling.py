"""Scaling vectors as a person would: no fractions, no common factor, a positive start."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

import sympy as sp
from sympy import Expr
from sympy import ImmutableMatrix as Matrix

from symctl.exact.atoms import Root
from symctl.exact.conditions import vanishing_factors
from symctl.exact.tidy import expanded, factors, size, tidy


def nice_scale(vectors: Sequence[Matrix]) -> Expr:
    """One multiplier for all the vectors. It makes the first entry of the first one positive."""
    entries = [entry for vector in vectors for entry in vector.flat() if entry != 0]
    below: dict[Expr, int] = {}
    for entry in (entry for entry in entries if entry.free_symbols):
        for piece, count in factors(entry)[1]:
            if count < 0:
                below[piece] = max(below.get(piece, 0), -count)
    cleared = sp.Mul(*(piece**count for piece, count in below.items()))
    candidates = [cleared]
    for unit in (e for e in entries[:4] if not e.is_Rational and not e.has(Root)):
        if not any(vanishing_factors(sp.denom(tidy(entry / unit))) for entry in entries):
            candidates.append(1 / unit)
    scales = [scale * _whole([tidy(scale * entry) for entry in entries]) for scale in candidates]
    return tidy(min(scales, key=lambda scale: sum(size(tidy(scale * e)) for e in entries)))


def _whole(entries: list[Expr]) -> Expr:
    """The rational that leaves coprime integer coefficients."""
    terms = [term for entry in entries for term in sp.Add.make_args(expanded(entry))]
    content = reduce(sp.Rational.gcd, (term.as_coeff_Mul()[0] for term in terms), sp.S.Zero)
    return (-1 if entries[0].could_extract_minus_sign() else 1) / content


def nicely_scaled(vector: Matrix) -> Matrix:
    return tidy(vector * nice_scale([vector]))
