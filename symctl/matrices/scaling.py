"""Scaling vectors as a person would: no fractions, no common factor, a positive start."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from math import gcd, lcm

import sympy as sp
from sympy import Expr
from sympy import ImmutableMatrix as Matrix

from symctl.display.room import bulk
from symctl.exact import submatrices
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Root
from symctl.exact.conditions import vanishing_factors
from symctl.exact.entries import entries_of
from symctl.exact.fields.normal_form import expanded, factors


def nice_scale(vectors: Sequence[Matrix]) -> Expr:
    """One multiplier for all the vectors. It makes the first entry of the first one positive."""
    entries = [
        entry for vector in vectors for entry in entries_of(vector) if entry is not sp.S.Zero
    ]
    if all(entry.is_Rational for entry in entries):
        sign = -1 if entries[0].p < 0 else 1
        return sp.Rational(sign * lcm(*(e.q for e in entries)), gcd(*(e.p for e in entries)))
    powers = [dict(factors(entry)[1]) if entry.free_symbols else {} for entry in entries]
    parts = {part for power in powers for part in power}
    common = (part ** min(power.get(part, 0) for power in powers) for part in parts)
    candidates = [1 / sp.Mul(*common)]
    # Only the first entries are tried, as a limit on cost.
    for unit in (e for e in entries[:4] if not e.is_Rational and not e.has(Root)):
        if not any(vanishing_factors(sp.denom(tidy(entry / unit))) for entry in entries):
            candidates.append(1 / unit)
    scales = [
        scale * whole_scale([tidy(scale * entry) for entry in entries]) for scale in candidates
    ]
    return tidy(min(scales, key=lambda scale: bulk(tidy(scale * e) for e in entries)))


def whole_scale(entries: list[Expr]) -> Expr:
    """The rational that leaves coprime integer coefficients."""
    terms = [term for entry in entries for term in sp.Add.make_args(expanded(entry))]
    content = reduce(sp.Rational.gcd, (term.as_coeff_Mul()[0] for term in terms), sp.S.Zero)
    return (-1 if entries[0].could_extract_minus_sign() else 1) / content


def nicely_scaled(vector: Matrix) -> Matrix:
    return tidy(submatrices.scaled(vector, nice_scale([vector])))
